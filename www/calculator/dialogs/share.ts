/** The link and the embed code. */

import { html, nothing } from 'lit';
import { state } from 'lit/decorators.js';
import { define } from '../../views/define.ts';
import { field, refusal } from '../controls/parts.ts';
import { copyButton } from '../controls/transfer.ts';
import type { App } from '../state/app.ts';
import { workspaceOf } from '../state/work.ts';
import { linkTo } from '../workspace/keeping.ts';
import { Modal } from './modal.ts';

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

@define('lw-share')
export class ShareDialog extends Modal {
  @state() private link = '';
  @state() private complaint?: string;

  constructor(app: App) {
    super(app, 'Share');
    void app
      .attempt(async () => void (this.link = location.href.split('#')[0] + (await linkTo(app))))
      .then((fault) => (this.complaint = fault?.message));
  }

  protected content() {
    const held = workspaceOf(this.app.work) ? 'every case, the measured points' : 'the whole problem';
    return html`${refusal(this.complaint)}
    ${this.link ? copyable(`This link holds ${held} and the temperature. Nothing is uploaded.`, this.link, 'Copy link', 'primary') : nothing}
    ${this.app.links.widget ? copyable('This code puts a live plot of the problem in a web page.', embedCode(this.app), 'Copy embed code') : nothing}`;
  }
}
