/** Which barrier matters: every energy, ranked by its effect. */

import { html, nothing } from 'lit';
import { isAlone, KINDS } from '../../shared/kinds.ts';
import type { Effect } from '../../solver/types.ts';
import { fixed } from '../../views/number.ts';
import { degrees } from '../../views/units.ts';
import { cautions, type Choice, refusal, segments, shorten } from '../controls/parts.ts';
import { exportButtons } from '../controls/export-buttons.ts';
import { energyText } from '../controls/units.ts';
import type { App, View } from '../state/app.ts';

/** Effects are shown for a rise of 10 meV, small enough for the first order to hold. */
const RISE_EV = 0.01;

const RANKINGS: Choice[] = [
  ['diffusivity', 'By diffusivity'],
  ['drag', 'By drag'],
];

function bar(value: number, largest: number, text: string) {
  const width = `${largest > 1e-9 ? (50 * Math.abs(value)) / largest : 0}%`;
  return html`<td class="effect">
    <div>
      <span class="track"><span class=${value < 0 ? 'down' : 'up'} .style=${`width: ${width}`}></span></span>
      <span>${/[1-9]/.test(text) && value > 0 ? '+' : ''}${text}</span>
    </div>
  </td>`;
}

function advice(ranked: Effect[], by: View['rankBy']) {
  const next = ranked.find(({ origin, kind }) => origin !== 'listed' && kind && !isAlone({ kind }));
  if (!next || Math.abs(next[by]) < 1e-6) return nothing;
  return html`<p class="message">Compute next: the ${KINDS[next.kind!].name} <b>${next.label}</b>. Of the energies that you have not given, it moves the ${by} most.</p>`;
}

export function sensitivityTab(app: App) {
  const { answers, view } = app;
  const result = answers.sensitivity.ask([app.problem, view.temperature]);
  if (!answers.fault && answers.sensitivity.fault) return refusal(answers.sensitivity.fault.message);
  if (!result) return nothing;
  const direction = Math.min(view.direction, result.directions.length - 1);
  const { effects } = result.directions[direction];
  const hasDrag = result.of === 'solute';
  const rankBy = hasDrag ? view.rankBy : 'diffusivity';
  const ranked = rankBy === 'drag' ? effects.toSorted((a, b) => a.dragRank - b.dragRank) : effects;
  const largest = (of: View['rankBy']) => effects.reduce((most, effect) => Math.max(most, Math.abs(effect[of])), 0);
  const [onDiffusivity, onDrag] = [largest('diffusivity'), largest('drag')];
  const { rows, more } = shorten(app, 'effects', ranked, 20);
  const directions = result.directions.map(({ label }, index): Choice => [String(index), label]);
  const row = (effect: Effect) =>
    html`<tr class=${effect.class !== undefined && effect.class === view.selected ? 'lit' : ''}>
      <th scope="row">
        ${effect.class === undefined ? effect.label : html`<button class="link" @click=${() => app.light(effect.class)}>${effect.label}</button>`}
        <span class="hint">${effect.kind && KINDS[effect.kind].name}</span>
        ${effect.origin === 'listed' ? nothing : html`<span class="tag">${effect.origin}</span>`}
      </th>
      ${bar(effect.diffusivity, onDiffusivity, `${fixed(100 * RISE_EV * effect.diffusivity, 2)} %`)}
      ${hasDrag ? bar(effect.drag, onDrag, fixed(RISE_EV * effect.drag, 4)) : nothing}
    </tr>`;
  return html`<div class="row toolbar">
      ${hasDrag ? segments('Rank by', RANKINGS, rankBy, (by) => app.show({ rankBy: by as View['rankBy'] })) : nothing}
      ${directions.length > 1 ? segments('Direction', directions, String(direction), (index) => app.show({ direction: Number(index) })) : nothing}
      <span class="end">${exportButtons(app, 'sensitivity')}</span>
    </div>
    ${answers.sensitivity.recent ? advice(ranked, rankBy) : nothing} ${cautions(answers.unsaid(answers.sensitivity))}
    <table class="data effects">
      <thead>
        <tr>
          <th scope="col">If this energy rose by ${energyText(app, RISE_EV)}, at ${degrees(result.temperature, app.view.units)}</th>
          <th scope="col">Diffusivity</th>
          ${hasDrag ? html`<th scope="col">Drag</th>` : nothing}
        </tr>
      </thead>
      <tbody>${rows.map(row)}</tbody>
    </table>
    ${more}
    <p class="hint">The other typed numbers stay as they are, so raising a pair also raises the saddles that are measured from it.</p>`;
}
