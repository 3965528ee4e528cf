/** Files and text on their way in and out. */

import { html } from 'lit';
import type { ExportFormat } from '../../solver/types.ts';
import type { App } from '../state/app.ts';
import { openFiles } from '../state/opening.ts';

/** Saves a file named after the problem, as in `si-in-ni-drag.svg`. */
export function download(app: App, ending: string, content: BlobPart) {
  const words = app.problem.title?.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['latticewalk'];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = words.join('-').slice(0, 60) + ending;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function chooseFiles(app: App) {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = true;
  input.onchange = () => openFiles(app, input.files ?? []);
  input.click();
}

/** The document as JSON, with each position and each entry on one line. */
export function documentText({ problem }: App) {
  const write = (value: unknown, indent: string): string => {
    const flat = JSON.stringify(value);
    if (typeof value !== 'object' || !/[[{]/.test(flat.slice(1))) return flat;
    const inner = `${indent}  `;
    if (Array.isArray(value)) return `[\n${value.map((item) => inner + JSON.stringify(item)).join(',\n')}\n${indent}]`;
    const fields = Object.entries(value!).filter(([, item]) => item !== undefined);
    return `{\n${fields.map(([name, item]) => `${inner}"${name}": ${write(item, inner)}`).join(',\n')}\n${indent}}`;
  };
  return `${write(problem, '')}\n`;
}

export const saveDocument = (app: App) => app.act(() => download(app, '.json', documentText(app)));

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

/** Says on itself whether it worked, since the clipboard can be forbidden. */
export function copyButton(label: string, text: string, kind = '') {
  async function copy(event: Event) {
    const status = (event.currentTarget as Element).nextElementSibling!;
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = 'Copied';
    } catch {
      status.textContent = 'Select the text and copy it';
    }
    setTimeout(() => (status.textContent = ''), 3000);
  }
  return html`<button class=${kind} @click=${copy}>${label}</button><span class="hint" role="status"></span>`;
}
