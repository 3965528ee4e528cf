/** Sharing, and the document as text. */

import { html, LitElement, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { encodeLink } from '../shared/link.ts';
import { define } from '../views/define.ts';
import { field, iconButton, refusal, valueOf } from './controls/parts.ts';
import { copyButton, documentText } from './controls/transfer.ts';
import { type App, describe } from './state/app.ts';
import { openBytes } from './state/opening.ts';

const TITLES = { share: 'Share', text: 'The problem as text' };

function embedCode({ problem, links, view }: App) {
  // Escaped so that no title can end the script element.
  const json = JSON.stringify(problem).replaceAll('<', '\\u003c');
  return [
    `<script src="${new URL(links.widget!, location.href).href}" defer></script>`,
    `<lattice-walk view="plot" temperature="${view.temperature}" sliders="temperature"><script type="application/json">${json}</script></lattice-walk>`,
  ].join('\n');
}

function copyable(caption: string, text: string, button: string, kind = '') {
  const selectAll = ({ target }: Event) => (target as HTMLTextAreaElement).select();
  return html`${field(caption, html`<textarea readonly rows="3" .value=${text} @focus=${selectAll}></textarea>`)}
    <div class="row">${copyButton(button, text, kind)}</div>`;
}

/** It opens when added to the page. */
@define('lw-dialog')
export class Dialog extends LitElement {
  @property({ attribute: false }) app!: App;
  @property() kind!: keyof typeof TITLES;
  /** The link, or the text being edited. */
  @state() private text = '';
  @state() private complaint?: string;

  override createRenderRoot() {
    return this;
  }

  override async firstUpdated() {
    this.querySelector('dialog')!.showModal();
    await this.app.act(() => {});
    try {
      this.text =
        this.kind === 'text'
          ? documentText(this.app)
          : location.href.split('#')[0] + (await encodeLink(this.app.problem));
    } catch (error) {
      this.complaint = (error as Error).message;
    }
  }

  override render() {
    return html`<dialog aria-label=${TITLES[this.kind]} @close=${() => this.app.show({ dialog: undefined })}>
      <div class="card-head"><h2>${TITLES[this.kind]}</h2>${iconButton('close', 'Close', () => this.close())}</div>
      ${this.kind === 'share' ? this.share() : this.editor()}
    </dialog>`;
  }

  private close() {
    this.querySelector('dialog')!.close();
  }

  private share() {
    return html`${refusal(this.complaint)}
      ${this.text ? copyable('This link holds the whole problem. Nothing is uploaded.', this.text, 'Copy link', 'primary') : nothing}
      ${this.app.links.widget ? copyable('This code puts a live plot in a web page.', embedCode(this.app), 'Copy embed code') : nothing}`;
  }

  private editor() {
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
    const fault = await this.app.attempt(() => openBytes(this.app, new TextEncoder().encode(this.text), ''));
    if (fault) this.complaint = describe(fault);
    else this.close();
  }
}
