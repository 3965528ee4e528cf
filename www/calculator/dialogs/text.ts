/** The document as text. */

import { html } from 'lit';
import { state } from 'lit/decorators.js';
import { define } from '../../views/define.ts';
import { field, refusal, valueOf } from '../controls/parts.ts';
import { documentText } from '../controls/transfer.ts';
import { type App, describe } from '../state/app.ts';
import { openBytes } from '../state/files.ts';
import { withTemperatures } from '../state/temperatures.ts';
import { workspaceOf } from '../state/work.ts';
import { Modal } from './modal.ts';

@define('lw-text')
export class TextDialog extends Modal {
  @state() private text = '';
  @state() private complaint?: string;

  constructor(app: App) {
    super(app, 'The problem as text');
    void app.act(() => void (this.text = documentText(app)));
  }

  protected content() {
    const caption = 'Edit the document, or paste over it: a CIF, a POSCAR, a worksheet or another document.';
    const typed = (event: Event) => {
      this.text = valueOf(event);
      this.complaint = undefined;
    };
    return html`${field(caption, html`<textarea rows="20" wrap="off" spellcheck="false" .value=${this.text} @input=${typed}></textarea>`)}
      ${refusal(this.complaint)}
      <div class="row"><button class="primary" @click=${this.apply}>Use this text</button></div>`;
  }

  private async apply() {
    const { app, text } = this;
    const fault = await app.attempt(async () => {
      // Where more is set beside the problem, an edit of its text must leave that in place.
      const edited = workspaceOf(app.work) && (await app.call('parseProblem', [text]).catch(() => undefined));
      if (!edited) return openBytes(app, new TextEncoder().encode(text), '');
      app.commitAlone({ problem: withTemperatures(edited), origin: {} });
      app.dispatchEvent(new Event('replace'));
    });
    if (fault) this.complaint = describe(fault);
    else this.close();
  }
}
