/** Says when the results are on their way, refused or out of date. */

import { html, nothing } from 'lit';
import { SLOW_MS } from '../../solver/latest.ts';
import { LISTS } from '../../shared/kinds.ts';
import type { Fault } from '../../solver/types.ts';
import { foldable, reveal } from '../controls/parts.ts';
import { withExtras } from '../on-demand.ts';
import { type App, describe } from '../state/app.ts';
import { listAt, setListAt } from '../state/entries.ts';
import type { Shown } from '../state/stages.ts';

export const isSlow = ({ answers }: App) => performance.now() - (answers.working?.since ?? Infinity) >= SLOW_MS;

function mends(app: App, { code, path }: Fault) {
  if (code === 'crashed') return html`<button class="small" @click=${() => app.resume()}>Try again</button>`;
  const show = (event: Event) =>
    reveal(event, '.inputs [aria-invalid="true"]', '.inputs .message.error') ??
    withExtras(app, (extras) => new extras.TextDialog(app).open());
  const [, list, index] = /^(\w+\.\w+)\[(\d+)\]/.exec(path) ?? [];
  const remove = () => app.edit((draft) => setListAt(draft, list, listAt(draft, list).toSpliced(Number(index), 1)));
  return html`<button class="small" @click=${show}>Show the field</button>
    ${LISTS.includes(list) ? html`<button class="small" @click=${remove}>Remove the entry</button>` : nothing}`;
}

function progress(app: App) {
  const { fraction } = app.answers.working!;
  return html`<div class="banner working">
    <span>Computing…</span>
    <progress aria-label="Progress" value=${fraction ?? nothing}></progress>
    <button class="small" @click=${() => app.cancel()}>Cancel</button>
  </div>`;
}

function staleBanner(app: App) {
  const { fault, point } = app.answers;
  const heading = point.value ? 'Stale result.' : 'No result.';
  const banner = (text: string, actions: unknown) =>
    html`<div class="banner error"><span><b>${heading}</b> ${text}</span><span class="row">${actions}</span></div>`;
  if (app.cancelled) {
    return banner(
      'You cancelled the calculation.',
      html`<button class="small" @click=${() => app.resume()}>Resume</button>`,
    );
  }
  if (app.mistyped.size > 0) {
    return banner('A field needs mending.', mends(app, { code: 'invalid', path: '', message: '' }));
  }
  return fault ? banner(app.answers.classes ? fault.message : describe(fault), mends(app, fault)) : nothing;
}

export function status(app: App) {
  return html`<div class="status" role="status">${isSlow(app) ? progress(app) : nothing}${staleBanner(app)}</div>`;
}

/** Says that a table or plot stands in for one that is on its way. */
export function stageNote({ stage, report }: Shown) {
  if (stage === 'final') return nothing;
  const text =
    stage === 'vacancy'
      ? 'So far the defect alone. The rest is on its way.'
      : `Coarse curves, from ${report.points.length} temperatures. They are being refined.`;
  return html`<p class="hint provisional">${text}</p>`;
}

export function warningList(app: App) {
  const { warnings } = app.answers;
  if (warnings.length === 0 || app.answers.stale) return nothing;
  const rest = warnings.length > 1 ? ` (and ${warnings.length - 1} more)` : '';
  const summary = html`<span><b>Check:</b> ${warnings[0].message}${rest}</span>`;
  const list = () => html`<ul>${warnings.map((warning) => html`<li>${describe(warning)}</li>`)}</ul>`;
  return html`<div class="message warning warnings">${foldable(app, 'warnings', summary, list)}</div>`;
}
