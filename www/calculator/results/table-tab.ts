/** The numbers behind the plots. */

import { html, nothing } from 'lit';
import type { Curve, Direction, Report } from '../../solver/types.ts';
import { diffusivityOf, diffusivitySymbol, isNamed, soluteIsKnown } from '../../views/curves.ts';
import { number } from '../../views/number.ts';
import { htmlLabel, type Label, rich } from '../../views/text.ts';
import { inUnit, type Unit } from '../../views/units.ts';
import { shorten, term } from '../controls/parts.ts';
import { exportButtons } from '../controls/export-buttons.ts';
import type { App } from '../state/app.ts';
import { namesOf } from './names.ts';
import { reading } from './reading.ts';
import { stageNote } from './status.ts';

/** With its key in the glossary, and the unit of a diffusivity. */
type Column = [string, Label, (direction: Direction) => Curve | undefined, Unit?];

/** The estimated error of the numbers that are shown. That of Dv is always far below its digits. */
function errorNote({ points }: Report, known: boolean[]) {
  const errors = points.filter((_, index) => known[index]).map(({ error }) => error);
  return errors.length > 0 ? html`Estimated relative error: ${number(Math.max(...errors), 2)}.` : nothing;
}

export function tableTab(app: App) {
  const shown = app.answers.table();
  if (!shown) return nothing;
  const { report, problem } = shown;
  const { solute } = namesOf(problem);
  const known = soluteIsKnown(report);
  const { directions, points, vacancyConcentration } = report;
  const { diffusivity: unit, temperature } = app.view.units;
  const ofAtoms: Column[] = [
    [vacancyConcentration ? 'D' : 'perDefect', diffusivitySymbol(report), diffusivityOf, unit],
    ['self', rich`*D*_{self}`, ({ selfDiffusivity }) => (solute ? selfDiffusivity : undefined), unit],
    ['f', rich`*f*`, ({ correlation }) => correlation],
    ['drag', 'Drag', ({ drag }) => drag],
  ];
  const quantities: Column[] = [...(known.includes(true) ? ofAtoms : []), ['Dv', rich`*D*_{v}`, ({ Dv }) => Dv, unit]];
  const columns = quantities.flatMap(([id, label, curveOf, unit]) =>
    directions.flatMap((direction) => {
      const curve = curveOf(direction);
      return curve ? { id, label, curve, unit, direction: isNamed(direction) ? direction.label : '' } : [];
    }),
  );
  const { rows, more } = shorten(app, 'points', [...points.keys()], 100);
  return html`<div class="row toolbar">
      <span class="hint">${errorNote(report, known)} The files hold every tensor, in m²/s and K.</span>
      <span class="end">${exportButtons(app, 'results')}</span>
    </div>
    ${stageNote(shown)}
    <div class="scroll" tabindex="0">
      <table class="data points">
        <thead>
          <tr>
            <th scope="col"><i>T</i> (${temperature.name})</th>
            ${columns.map(({ id, label, unit, direction }) => html`<th scope="col">${term(id, htmlLabel(label))} ${unit && `(${unit.name})`}<small>${direction}</small></th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.map(
            (i) => html`<tr>
              <th scope="row">${+inUnit(points[i].temperature, temperature).toFixed(2)}</th>
              ${columns.map(({ curve, unit }) => html`<td>${reading(report, curve, 5, unit, i)}</td>`)}
            </tr>`,
          )}
        </tbody>
      </table>
    </div>
    ${more}`;
}
