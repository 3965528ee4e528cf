/** The numbers behind the plots. */

import { html, nothing } from 'lit';
import type { Curve, Direction, Report } from '../../solver/types.ts';
import { diffusivityOf, isNamed, soluteIsKnown } from '../../views/curves.ts';
import { number } from '../../views/number.ts';
import { htmlLabel, type Label, rich } from '../../views/text.ts';
import { shorten } from '../controls/parts.ts';
import { exportButtons } from '../controls/transfer.ts';
import type { App } from '../state/app.ts';
import { namesOf } from './names.ts';
import { reading } from './reading.ts';
import { stageNote } from './status.ts';

type Column = [Label, (direction: Direction) => Curve | undefined];

/** The bound on the error of the numbers that are shown. That of Dv is always far below its digits. */
function errorNote({ points }: Report, known: boolean[]) {
  const errors = points.filter((_, index) => known[index]).map(({ error }) => error);
  return errors.length > 0 ? html`Relative error below ${number(Math.max(...errors), 2)}.` : nothing;
}

export function tableTab(app: App) {
  const shown = app.answers.table();
  if (!shown) return nothing;
  const { report, problem } = shown;
  const { solute } = namesOf(problem);
  const known = soluteIsKnown(report);
  const { directions, points, vacancyConcentration } = report;
  const ofSolute: Column[] = [
    [vacancyConcentration ? rich`*D* (m²/s)` : rich`*D*/*c*_{v} (m²/s)`, diffusivityOf],
    [rich`*D*_{self} (m²/s)`, ({ selfDiffusivity }) => (solute ? selfDiffusivity : undefined)],
    [rich`*f*`, ({ correlation }) => correlation],
    ['Drag', ({ drag }) => drag],
  ];
  const quantities: Column[] = [...(known.includes(true) ? ofSolute : []), [rich`*D*_{v} (m²/s)`, ({ Dv }) => Dv]];
  const columns = quantities.flatMap(([label, curveOf]) =>
    directions.flatMap((direction) => {
      const curve = curveOf(direction);
      return curve ? { label, curve, direction: isNamed(direction) ? direction.label : '' } : [];
    }),
  );
  const { rows, more } = shorten(app, 'points', [...points.keys()], 100);
  return html`<div class="row toolbar">
      <span class="hint">${errorNote(report, known)} The files hold every tensor, with units.</span>
      <span class="end">${exportButtons(app, 'results')}</span>
    </div>
    ${stageNote(shown)}
    <div class="scroll" tabindex="0">
      <table class="data points">
        <thead>
          <tr>
            <th scope="col"><i>T</i> (K)</th>
            ${columns.map(({ label, direction }) => html`<th scope="col">${htmlLabel(label)}<small>${direction}</small></th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows.map(
            (i) => html`<tr>
              <th scope="row">${+points[i].temperature.toFixed(2)}</th>
              ${columns.map(({ curve }) => html`<td>${reading(report, curve, 5, i)}</td>`)}
            </tr>`,
          )}
        </tbody>
      </table>
    </div>
    ${more}`;
}
