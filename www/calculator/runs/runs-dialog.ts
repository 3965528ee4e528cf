/** The progress of reading some runs, and then the table of what each was taken for. */

import { html, nothing, unsafeCSS } from 'lit';
import { state } from 'lit/decorators.js';
import type { Run, RunsRead } from '../../solver/types.ts';
import { define } from '../../views/define.ts';
import { cautions, refusal } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { Modal } from '../dialogs/modal.ts';
import { profile } from './profile.ts';
import runs from './runs.css?inline';

const lines = (texts: string[] = [], kind = '') => texts.map((text) => html`<p class=${kind}>${text}</p>`);

function row({ path, takenFor, reason, sites, gives, notes, profile: images = [] }: Run) {
  return html`<tr class=${takenFor ? '' : 'left-out'}>
    <th scope="row">${path}${sites ? html`<p class="hint">${sites} sites</p>` : nothing}</th>
    <td><p class="taken">${takenFor ?? 'Left out'}</p>${lines(reason ? [reason] : gives, 'hint')}${lines(notes, 'message warning')}</td>
    <td>${images.length > 1 ? profile(images) : nothing}</td>
  </tr>`;
}

@define('lw-runs')
export class RunsDialog extends Modal {
  static override styles = [Modal.styles, unsafeCSS(runs)];

  /** The table, or the refusal. */
  @state() outcome?: RunsRead | string;
  @state() private fraction?: number;

  /** Closing the dialog stops the reading. */
  readonly signal = this.closing.signal;
  readonly advance = (fraction: number) => void (this.fraction = fraction);

  constructor(app: App, from: string) {
    super(app, `The runs in ${from}`);
  }

  protected content() {
    const { outcome } = this;
    if (typeof outcome === 'string') return html`${refusal(outcome)}<p class="hint">Your problem is as it was.</p>`;
    if (outcome) return this.table(outcome);
    return html`<p role="status">Reading the runs on your machine. Nothing is uploaded.</p>
      <div class="row">
        <progress aria-label="Progress of the reading" value=${this.fraction ?? nothing}></progress>
        <button @click=${this.close}>Stop</button>
      </div>`;
  }

  private table({ runs, warnings, otherFiles }: RunsRead) {
    const used = runs.filter(({ takenFor }) => takenFor).length;
    const inRows = runs.flatMap(({ reason, notes = [] }) => (reason ? [reason, ...notes] : notes));
    const general = warnings.filter(({ message }) => !inRows.some((text) => message.endsWith(text)));
    return html`<p role="status">
        ${used} of ${runs.length} runs are used.
        ${otherFiles > 0 ? html`<span class="hint">${otherFiles} other ${otherFiles === 1 ? 'file is' : 'files are'} no output of a run.</span>` : nothing}
      </p>
      <div class="findings" tabindex="0" role="group" aria-label="Warnings and runs">
        ${cautions(general)}
        <table>
          <thead>
            <tr><th scope="col">Run</th><th scope="col">Taken for</th><th scope="col">Energy along the band</th></tr>
          </thead>
          <tbody>${runs.map(row)}</tbody>
        </table>
      </div>
      <div class="row"><button class="primary" @click=${this.close}>See the results</button></div>`;
  }
}
