/** Measured points, typed, pasted or chosen as a file. */

import { html } from 'lit';
import { state } from 'lit/decorators.js';
import { define } from '../../views/define.ts';
import { field, icon, refusal, valueOf } from '../controls/parts.ts';
import { chooseFiles } from '../controls/transfer.ts';
import { type App, describe } from '../state/app.ts';
import { addMeasured } from '../workspace/measured.ts';
import { Modal } from './modal.ts';

@define('lw-measured')
export class MeasuredDialog extends Modal {
  @state() private complaint?: string;

  private name = '';
  private text = '';

  constructor(app: App) {
    super(app, 'Measured points');
  }

  protected content() {
    const { temperature, diffusivity } = this.app.view.units;
    const example = `T (${temperature.name})   D (${diffusivity.name})   error\n700   2.1e-14   3e-15`;
    const typed = (name: 'name' | 'text') => (event: Event) => {
      this[name] = valueOf(event);
      this.complaint = undefined;
    };
    const addFile = async ([file]: File[]) =>
      file && this.add(await file.arrayBuffer(), file.name.replace(/\.\w+$/, ''));
    return html`<p class="hint">
        Give a temperature and a diffusivity on each row, and an error if there is one. A heading may name other units, 1000/T, log10 D or
        an error in %.
      </p>
      ${field('Name in the legend', html`<input type="text" placeholder="Measured" spellcheck="false" @input=${typed('name')} />`)}
      ${field('Points', html`<textarea rows="10" wrap="off" spellcheck="false" placeholder=${example} @input=${typed('text')}></textarea>`)}
      ${refusal(this.complaint)}
      <div class="row">
        <button class="primary" @click=${() => this.add(new TextEncoder().encode(this.text))}>Add the points</button>
        <button @click=${() => chooseFiles(this.app, addFile)}>${icon('open')}Choose a file</button>
      </div>`;
  }

  private async add(bytes: ArrayBuffer | Uint8Array, fileName = '') {
    const fault = await this.app.attempt(() =>
      addMeasured(this.app, new Uint8Array(bytes), this.name.trim() || fileName),
    );
    if (fault) this.complaint = describe(fault);
    else this.close();
  }
}
