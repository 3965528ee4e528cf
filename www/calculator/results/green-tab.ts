/** The lone defect's Green function, against distance and as a table. */

import { html, nothing } from 'lit';
import { nounOf } from '../../shared/defect.ts';
import type { GreenTable, GreenValue, Position, State } from '../../solver/types.ts';
import { greenDigits, greenPlot } from '../../views/green.ts';
import { stateText } from '../../views/member-text.ts';
import { fixed, number, vector } from '../../views/number.ts';
import { degrees } from '../../views/units.ts';
import { figure } from '../controls/figure.ts';
import { numberField, positive } from '../controls/number-field.ts';
import { cautions, refusal, shorten, term } from '../controls/parts.ts';
import { exportButtons } from '../controls/export-buttons.ts';
import type { App, View } from '../state/app.ts';

type Column = View['greenOrder']['by'];

/** A state's centre, and for one of several atoms where they are. */
function end(centre: Position, state?: State) {
  const isPlain = !state || (state.vacant?.length ?? 0) + (state.atoms?.length ?? 0) === 1;
  return isPlain ? vector(centre, 4) : html`<span class="state">${stateText(state)}</span>`;
}

function table(app: App, green: GreenTable) {
  const { values, differences } = green;
  const sureDigits = greenDigits(green);
  const { by, sign } = app.view.greenOrder;
  const sorted = values.toSorted((a, b) => sign * ((a[by] ?? -Infinity) - (b[by] ?? -Infinity) || 0));
  const { rows, more } = shorten(app, 'green', sorted, 30);
  const heading = (column: Column, text: unknown) =>
    html`<th scope="col" aria-sort=${column !== by ? nothing : sign > 0 ? 'ascending' : 'descending'}>
      <button class="sort" @click=${() => app.show({ greenOrder: { by: column, sign: column === by ? -sign : 1 } })}>${text}</button>
    </th>`;
  const row = ({ from, to, fromState, toState, distance, value, continuum }: GreenValue) =>
    html`<tr>
      <th scope="row">${end(from, fromState)} → ${end(to, toState)}</th>
      <td>${fixed(distance, 3)}</td>
      <td>${number(value, sureDigits(value))}</td>
      ${differences ? nothing : html`<td>${continuum === undefined ? '' : number(continuum, 4)}</td>`}
    </tr>`;
  return html`<div class="scroll" tabindex="0">
      <table class="data green">
        <thead>
          <tr>
            <th scope="col">Sites (fractional)</th>
            ${heading('distance', 'Distance (Å)')}
            ${heading('value', html`<i>g</i><sup>0</sup>${differences ? ' difference' : ''} (ps)`)}
            ${differences ? nothing : heading('continuum', 'Continuum (ps)')}
          </tr>
        </thead>
        <tbody>${rows.map(row)}</tbody>
      </table>
    </div>
    ${more}`;
}

export function greenTab(app: App) {
  const { answers, view } = app;
  const green = answers.green.ask([app.problem, { temperature: view.temperature, range: view.greenRange }]);
  const refused = !answers.fault && answers.green.fault;
  const range = numberField(app, {
    label: 'Longest distance',
    value: view.greenRange,
    placeholder: 'auto',
    optional: true,
    step: 1,
    check: positive,
    commit: (greenRange) => app.show({ greenRange }),
  });
  return html`<div class="row toolbar">
      <label class="inline">Out to ${range} Å</label>
      <span class="end">${exportButtons(app, 'green')}</span>
    </div>
    ${
      refused
        ? refusal(refused.message)
        : green &&
          html`${cautions(answers.unsaid(answers.green))} ${figure(app, { name: 'green-function', caption: html`${term('green', 'Green function')} of the bare ${nounOf(app.problem)} at ${degrees(green.temperature, app.view.units)}`, plot: () => greenPlot(green) })}
          <p class="hint">
            ${
              green.differences
                ? 'In two dimensions the Green function diverges, so these are differences from its on-site value.'
                : html`−<i>g</i><sup>0</sup> is the time that a ${app.problem.defect ? 'defect spends in one state after starting in' : 'vacancy spends on one site after starting on'} another, symmetrised between the two.`
            }
            The estimated error is ${number(green.error, 2)} of the largest value, from ${green.kPoints.toLocaleString('en')} k-points.
          </p>
          ${table(app, green)}`
    }`;
}
