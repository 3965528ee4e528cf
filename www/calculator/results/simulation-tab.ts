/** An independent check of the solver by kinetic Monte Carlo. */

import { html, nothing } from 'lit';
import type { Point, SimulationResult } from '../../solver/types.ts';
import { USELESS_ERROR } from '../../views/curves.ts';
import { fixed } from '../../views/number.ts';
import { degrees } from '../../views/units.ts';
import { cautions, refusal, term } from '../controls/parts.ts';
import { diffusivityDigits } from '../controls/units.ts';
import type { App } from '../state/app.ts';

function comparison(app: App, estimate: NonNullable<SimulationResult['estimate']>, exact: Point) {
  const rows = (estimate.Dv ? (['Dv'] as const) : (['Lss', 'Lsv'] as const)).flatMap((name) =>
    exact[name].map((row, i) => {
      const [value, error] = [estimate[name]!.value[i][i], estimate[name]!.error[i][i]];
      if (!(error > 0)) return nothing;
      const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 2;
      return html`<tr>
        <th scope="row">${term(name, name)}, <i>${'xyz'[i].repeat(2)}</i></th>
        <td>${diffusivityDigits(app, row[i], 5)}</td>
        <td>${diffusivityDigits(app, value, Math.max(1, Math.min(digits, 6)))} ± ${diffusivityDigits(app, error, 2)}</td>
        <td>${fixed(Math.abs(value - row[i]) / error, 1)} σ</td>
      </tr>`;
    }),
  );
  return html`<div class="scroll" tabindex="0">
      <table class="data simulation">
        <thead>
          <tr>
            <th scope="col">At ${degrees(exact.temperature, app.view.units)}</th>
            <th scope="col">Solver (${app.view.units.diffusivity.name})</th>
            <th scope="col">Simulation (${app.view.units.diffusivity.name})</th>
            <th scope="col">Apart by</th>
          </tr>
        </thead>
        <tbody>${rows}</tbody>
      </table>
    </div>
    <p class="hint">σ is one standard error. By chance, about one row in twenty is over 2 σ apart.</p>`;
}

function outcome(app: App, result: SimulationResult) {
  if (result.stiff) return result.temperature === app.view.temperature ? cautions(result.warnings) : nothing;
  const { problem, answers } = app;
  const exact = answers.simulated.ask([{ ...problem, temperatures: [result.temperature] }])?.points[0];
  const comparable =
    exact?.temperature === result.temperature && (result.estimate?.Dv || (exact.Lss && exact.error < USELESS_ERROR));
  const cells = result.cells.map(
    ({ repeats, sites }) => `${repeats.join(' × ')} (${sites.toLocaleString('en')} sites)`,
  );
  return html`<p class="cells">
      ${(result.steps / 1e6).toFixed(0)} million jumps ${cells.length > 0 ? `in periodic cells of ${cells.join(' and ')}, extrapolated to the infinite crystal` : 'of the defect alone'}.
    </p>
    ${result.estimate && comparable ? comparison(app, result.estimate, exact) : nothing}
    ${app.simulation.running ? nothing : cautions(result.warnings)}`;
}

export function simulationTab(app: App) {
  const { simulation, view, answers } = app;
  const { result, running, goal, fault } = simulation;
  const resumes = result?.temperature === view.temperature && !result.stiff;
  return html`<p>
      An independent check: a kinetic Monte Carlo run walks ${app.problem.defect ? 'the defect' : 'one vacancy past one solute'}
      with the same rates, and uses no Green function.
    </p>
    <div class="row toolbar">
      <button class=${running ? '' : 'primary'} ?disabled=${answers.stale && !running} @click=${() => (running ? simulation.stop() : simulation.start())}>
        ${running ? 'Stop' : resumes ? 'Simulate for longer' : `Check by simulation at ${degrees(view.temperature, app.view.units)}`}
      </button>
      ${running ? html`<progress aria-label="Progress of the simulation" value=${(result?.steps ?? 0) / goal}></progress>` : nothing}
    </div>
    ${fault?.temperature === view.temperature ? refusal(fault.message) : nothing} ${result ? outcome(app, result) : nothing}`;
}
