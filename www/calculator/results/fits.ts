/** The table of D0, Q and the temperature at which the drag changes sign, for each case. */

import { html, nothing } from 'lit';
import type { Curve, Direction, Report } from '../../solver/types.ts';
import { diffusivityOf, isNamed } from '../../views/curves.ts';
import { fixed } from '../../views/number.ts';
import { degrees } from '../../views/units.ts';
import { term } from '../controls/parts.ts';
import { diffusivityDigits, energyDigits } from '../controls/units.ts';
import type { App } from '../state/app.ts';
import type { Compared } from '../state/compared.ts';
import { rangeOf } from '../state/temperatures.ts';
import { isOfSolute } from './headline.ts';
import { namesOf } from './names.ts';
import { showsAtoms, showsVacancy } from './plots.ts';

function rangeText({ view }: App, { points }: Report) {
  const { from, to } = rangeOf(points.map(({ temperature }) => temperature));
  return `${degrees(from, view.units, 0).split(' ')[0]} to ${degrees(to, view.units, 0)}`;
}

/** Where the drag changes sign, or else which sign it keeps. */
function crossover({ view }: App, { drag, dragReversals }: Direction) {
  if (dragReversals.length > 0) return dragReversals.map((one) => degrees(one, view.units, 0)).join(', ');
  const sure = drag.values.filter((_, index) => drag.digits[index] > 0);
  const sign = sure.every((value) => value > 0) ? 'drag throughout' : sure.every((value) => value < 0) ? 'no drag' : '';
  return html`<span class="hint">${sure.length > 0 ? sign : ''}</span>`;
}

export function fitsTable(app: App, cases: Compared[]) {
  const fitted = cases.flatMap(({ name, problem, fitted: report }) => (report ? { name, problem, report } : []));
  if (fitted.length === 0) return nothing;
  const range = rangeText(app, fitted[0].report);
  const hasDrag = fitted.some(isOfSolute);
  /** A row for each direction in which the curve has a fit. */
  const rowsOf = (
    name: unknown,
    report: Report,
    curveOf: (direction: Direction) => Curve | undefined,
    withDrag = false,
  ) =>
    report.directions.flatMap((direction) => {
      const { fit, digits } = curveOf(direction) ?? {};
      const notes = [
        digits?.includes(0) && 'where known',
        rangeText(app, report) !== range && rangeText(app, report),
      ].filter(Boolean);
      if (!fit) return [];
      return html`<tr>
        <th scope="row">${name}${isNamed(direction) ? `, ${direction.label}` : ''} <span class="hint">${notes.join(', ')}</span></th>
        <td>${diffusivityDigits(app, fit.D0, 3)}</td>
        <td>${energyDigits(app, fit.Q)}</td>
        ${hasDrag ? html`<td>${withDrag ? crossover(app, direction) : nothing}</td>` : nothing}
        <td>${fixed(100 * fit.deviation, 1)} %</td>
      </tr>`;
    });

  const solutes = fitted.filter(isOfSolute).flatMap(({ name, report }) => {
    const perDefect = report.vacancyConcentration ? nothing : html`, <i>D</i>/<i>c</i><sub>v</sub>`;
    return rowsOf(html`${name}${perDefect}`, report, diffusivityOf, true);
  });
  // Cases with one defect in one host have these rows in common.
  const hostOf = ({
    problem: { crystal, network, vacancy, defect, strain, stress, pressure },
  }: (typeof fitted)[number]) => JSON.stringify([crystal, network, vacancy, defect, strain, stress, pressure]);
  const hosts = fitted.filter((one, index) => fitted.findIndex((other) => hostOf(other) === hostOf(one)) === index);
  const ofHosts = hosts.flatMap((one) => {
    const { name, problem, report } = one;
    const whose = hosts.length > 1 && isOfSolute(one) ? ` (${name})` : '';
    const mover =
      isOfSolute(one) || problem.solute ? (problem.defect?.name ?? (problem.defect ? 'Defect' : 'Vacancy')) : name;
    const self = `${namesOf(problem).host} self-diffusion${hosts.length > 1 ? ` (${name})` : ''}`;
    return [
      ...(showsVacancy(one) ? rowsOf(html`${mover}${whose}, <i>D</i><sub>v</sub>`, report, ({ Dv }) => Dv) : []),
      ...(showsAtoms(one) ? rowsOf(self, report, ({ selfDiffusivity }) => selfDiffusivity) : []),
    ];
  });
  if (solutes.length + ofHosts.length === 0) return nothing;
  const { diffusivity, energy } = app.view.units;
  return html`<table class="data fits">
    <thead>
      <tr>
        <th scope="col">Fit of <i>D</i> = <i>D</i><sub>0</sub> exp(−<i>Q</i>/<i>kT</i>), ${range}</th>
        <th scope="col">${term('D0', html`<i>D</i><sub>0</sub>`)} (${diffusivity.name})</th>
        <th scope="col">${term('Q', html`<i>Q</i>`)} (${energy.name})</th>
        ${hasDrag ? html`<th scope="col">${term('crossover', 'Crossover')}</th>` : nothing}
        <th scope="col">${term('deviation', 'Deviation')}</th>
      </tr>
    </thead>
    <tbody>${solutes}${ofHosts}</tbody>
  </table>`;
}
