import { html } from 'lit';
import type { ExportFormat } from '../../solver/types.ts';
import type { App } from '../state/app.ts';
import { download } from './transfer.ts';

const EXPORTS = [
  { format: 'csv', name: 'CSV', ending: '.csv', hint: 'For a spreadsheet, with the warnings and the problem' },
  { format: 'plain-csv', name: 'Plain CSV', ending: '-plain.csv', hint: 'The table alone, for pandas or R' },
  { format: 'json', name: 'JSON', ending: '.json', hint: 'For a program, with the warnings and the problem' },
] as const;

/** Buttons that save a table of results. */
export function exportButtons(app: App, table: 'results' | 'green' | 'sensitivity') {
  const save = (format: ExportFormat, ending: string) =>
    app.act(async () => {
      const { temperature, greenRange, uncertainty } = app.view;
      const options = {
        results: { uncertainty },
        green: { temperature, range: greenRange },
        sensitivity: { temperature },
      };
      const caller = table === 'results' ? app.workers.forSweep(app.problem) : app.workers.forPoint(app.problem);
      const text = await caller.call('exportTable', [app.problem, { table, format, ...options[table] }]);
      download(app, `-${table}${ending}`, text);
    }, 'The table could not be exported.');
  return html`<span class="exports">
    ${EXPORTS.map(
      ({ format, name, ending, hint }) =>
        html`<button class="quiet small" aria-label="Save the table as ${name}" title=${hint} ?disabled=${app.answers.stale} @click=${() => save(format, ending)}>${name}</button>`,
    )}
  </span>`;
}
