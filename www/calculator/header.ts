/** The bar at the top, and the notice beneath it. */

import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { icon, iconButton } from './controls/parts.ts';
import { chooseFiles, saveWork } from './controls/transfer.ts';
import { withExtras } from './on-demand.ts';
import type { App } from './state/app.ts';
import { storeTheme } from './state/storage.ts';

function switchTheme() {
  const { style } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const next = (style.colorScheme || system) === 'dark' ? 'light' : 'dark';
  style.colorScheme = next === system ? '' : next;
  storeTheme(style.colorScheme);
}

export function header(app: App) {
  const { history, links } = app;
  const action = (name: 'open' | 'save' | 'link', text: string, click: () => unknown, kind = 'quiet') =>
    html`<button class=${kind} aria-label=${text} ?disabled=${!history.present} @click=${click}>${icon(name)}<span class="roomy">${text}</span></button>`;
  return html`<header>
    <svg class="logo" viewBox="0 0 24 24" aria-hidden="true">
      <circle cx="6" cy="18" r="5" fill="var(--lw-solute)" />
      <rect x="14" y="2" width="8" height="8" rx="1" fill="none" stroke="var(--lw-vacancy)" stroke-width="2.5" />
      <circle cx="6" cy="6" r="3" fill="var(--lw-edge)" />
      <circle cx="18" cy="18" r="3" fill="var(--lw-edge)" />
    </svg>
    <h1>latticewalk</h1>
    <p class="tagline">From jump energies to diffusivities, in any crystal</p>
    ${links.lessons ? html`<a class="lessons" href=${links.lessons}>Lessons</a>` : nothing}
    ${links.manual ? html`<a class="lessons" href=${links.manual}>Manual</a>` : nothing}
    <div class="actions">
      ${iconButton('undo', 'Undo', () => app.travel('undo'), !history.canUndo)}
      ${iconButton('redo', 'Redo', () => app.travel('redo'), !history.canRedo)}
      ${iconButton('theme', 'Switch between light and dark', switchTheme)}
      ${action('open', 'Open', () => chooseFiles(app))} ${action('save', 'Save', () => saveWork(app))}
      ${action('link', 'Share', () => withExtras(app, (extras) => new extras.ShareDialog(app).open()), 'primary')}
    </div>
  </header>`;
}

export function notice(app: App) {
  const { notice } = app.view;
  if (!notice) return nothing;
  const dismiss = () => app.show({ notice: undefined });
  const box = html`<div class="notice ${notice.kind}" role=${notice.kind === 'error' ? 'alert' : 'status'} @animationend=${dismiss}>
    <div>
      ${notice.text} ${notice.undo ? html`<button class="link" @click=${() => app.travel('undo')}>Undo that</button>` : nothing}
      ${notice.details?.length ? html`<ul tabindex="0">${notice.details.map((line) => html`<li>${line}</li>`)}</ul>` : nothing}
    </div>
    ${iconButton('close', 'Dismiss', dismiss)}
  </div>`;
  return keyed(notice, box);
}
