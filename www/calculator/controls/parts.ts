/** Small pieces of form that the cards share. */

import { html, nothing, svg } from 'lit';
import { live } from 'lit/directives/live.js';
import { emit } from '../../views/define.ts';
import type { App } from '../state/app.ts';

export const valueOf = (event: Event) => (event.target as HTMLInputElement).value;

const ICONS = {
  undo: 'M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
  redo: 'm10 3 3 3-3 3m3-3H6.5a3.5 3.5 0 0 0 0 7H9',
  open: 'M8 10V2.5M5 5.5l3-3 3 3M2.5 10v3.5h11V10',
  save: 'M8 2.5V10M5 7l3 3 3-3M2.5 10v3.5h11V10',
  link: 'm6.5 9.5 3-3M7.5 4.5l1-1a2.8 2.8 0 0 1 4 4l-1 1m-3 3-1 1a2.8 2.8 0 0 1-4-4l1-1',
  theme: 'M8 2a6 6 0 0 0 0 12A6 6 0 0 0 8 2v12m2-11.5v11M12 3.7v8.6',
  close: 'm4 4 8 8m0-8-8 8',
  plus: 'M8 3v10M3 8h10',
  pin: 'M5.5 2.5h5M6.5 2.5v4L4 9.5h8L9.5 6.5v-4M8 9.5V14',
};

export const icon = (name: keyof typeof ICONS) =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true">${svg`<path d=${ICONS[name]} />`}</svg>`;

export const iconButton = (name: keyof typeof ICONS, label: string, click: () => unknown, disabled = false) =>
  html`<button class="quiet square" aria-label=${label} title=${label} ?disabled=${disabled} @click=${click}>${icon(name)}</button>`;

/** A word or symbol that says what it means when it is clicked. `id` is its key in the glossary. */
export const term = (id: string, content: unknown) =>
  html`<button class="term" @click=${({ currentTarget }: Event) => emit(currentTarget!, 'explain', { id, button: currentTarget })}>${content}</button>`;

/** A control under its caption. */
export const field = (caption: unknown, control: unknown, kind = '') =>
  html`<label class="field ${kind}"><span>${caption}</span>${control}</label>`;

export function textField(label: string, value: string, commit: (text: string) => unknown, placeholder = '') {
  const changed = (event: Event) => commit(valueOf(event).trim());
  return html`<input type="text" spellcheck="false" aria-label=${label} placeholder=${placeholder} .value=${value} @change=${changed} />`;
}

export type Choice = [value: string, text: string];

export const options = (choices: Choice[], chosen: string) =>
  choices.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`);

export function select(label: string, choices: Choice[], chosen: string, choose: (value: string) => unknown) {
  return html`<select aria-label=${label} @input=${(event: Event) => choose(valueOf(event))}>${options(choices, chosen)}</select>`;
}

/** Buttons of which one is pressed. */
export function segments(label: string, choices: Choice[], chosen: string, choose: (value: string) => unknown) {
  return html`<div class="segments" role="group" aria-label=${label}>
    ${choices.map(([value, text]) => html`<button aria-pressed=${value === chosen} @click=${() => choose(value)}>${text}</button>`)}
  </div>`;
}

export function unfold(app: App, name: string, open = true) {
  app.view.unfolded[open ? 'add' : 'delete'](name);
  app.changed();
}

/** A section whose content is drawn only while it is open. */
export function foldable(app: App, name: string, summary: unknown, content: () => unknown) {
  const open = app.view.unfolded.has(name);
  return html`<details .open=${open} @toggle=${(event: ToggleEvent) => unfold(app, name, event.newState === 'open')}>
    <summary>${summary}</summary>
    ${open ? content() : nothing}
  </details>`;
}

/** The first rows of a long list and those that must stay in sight, with a button for the rest. */
export function shorten<T>(app: App, name: string, rows: T[], count: number, stays: (row: T) => boolean = () => false) {
  if (rows.length <= count + 3) return { rows, more: nothing };
  const all = app.view.unfolded.has(name);
  const toggle = () => unfold(app, name, !all);
  return {
    rows: all ? rows : rows.filter((row, index) => index < count || stays(row)),
    more: html`<button class="link more" @click=${toggle}>${all ? 'Show fewer' : `Show all ${rows.length}`}</button>`,
  };
}

/** Scrolls to the first of these that exists, and gives it the focus. */
export function reveal(event: Event, ...selectors: string[]) {
  const root = (event.target as Node).getRootNode() as ShadowRoot;
  const target = selectors.map((selector) => root.querySelector<HTMLElement>(selector)).find(Boolean);
  target?.scrollIntoView({ block: 'center' });
  target?.focus({ preventScroll: true });
  return target;
}

/** Whether `path` is `parent` or a field within it. */
export const within = (path: string, parent: string) =>
  path.startsWith(parent) && /^($|[.[])/.test(path.slice(parent.length));

export const refusal = (message?: string) =>
  message ? html`<p class="message error" role="alert">${message}</p>` : nothing;

export const cautions = (warnings: { message: string }[]) =>
  warnings.map(({ message }) => html`<p class="message warning">${message}</p>`);

/** The refusal and the warnings whose path passes a test, to show beside that field. */
export function messages({ answers }: App, concerns: (path: string) => boolean) {
  const fault = answers.fault && concerns(answers.fault.path) ? answers.fault : undefined;
  const warnings = answers.warnings.filter(({ path }) => concerns(path));
  return fault || warnings.length > 0 ? html`${refusal(fault?.message)}${cautions(warnings)}` : undefined;
}

export const messagesAt = (app: App, ...parents: string[]) =>
  messages(app, (path) => parents.some((parent) => within(path, parent)));

export function card(step: number | string, title: string, actions: unknown, content: unknown) {
  return html`<section class="card" aria-label=${title}>
    <div class="card-head"><h2><span class="step">${step}</span>${title}</h2>${actions}</div>
    ${content}
  </section>`;
}
