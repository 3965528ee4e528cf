/** A dialog that stands by itself in the page, so that the calculator need not know of it. */

import { type CSSResultGroup, html, LitElement, unsafeCSS } from 'lit';
import tokens from '../../shared/tokens.css?inline';
import { iconButton } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import controls from '../styles/controls.css?inline';
import fields from '../styles/fields.css?inline';
import modal from './modal.css?inline';

export abstract class Modal extends LitElement {
  static override styles: CSSResultGroup = [tokens, controls, fields, modal].map(unsafeCSS);

  /** Is aborted when the dialog closes. */
  protected readonly closing = new AbortController();

  constructor(
    protected readonly app: App,
    private readonly heading: string,
  ) {
    super();
    app.addEventListener('change', () => this.requestUpdate(), { signal: this.closing.signal });
  }

  protected abstract content(): unknown;

  /** It takes the place of any other that is open. */
  open() {
    this.app.view.modal?.close();
    this.app.view.modal = document.body.appendChild(this);
    return this;
  }

  close() {
    this.renderRoot.querySelector('dialog')?.close();
    this.closing.abort();
    if (this.app.view.modal === this) this.app.view.modal = undefined;
    this.remove();
  }

  override firstUpdated() {
    if (this.isConnected) this.renderRoot.querySelector('dialog')!.showModal();
  }

  override render() {
    return html`<dialog aria-label=${this.heading} @close=${this.close}>
      <div class="card-head"><h2>${this.heading}</h2>${iconButton('close', 'Close', () => this.close())}</div>
      ${this.content()}
    </dialog>`;
  }
}
