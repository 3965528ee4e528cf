/** The plots against temperature, the Arrhenius fits, and results pinned for comparison. */

import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { withoutMark } from '../../shared/credit.ts';
import { nounOf } from '../../shared/defect.ts';
import type { Curve, Direction, Problem, Report } from '../../solver/types.ts';
import {
  curvePlot,
  diffusivityOf,
  isNamed,
  type Quantity,
  readableDrag,
  soluteIsKnown,
  soluteSeries,
} from '../../views/curves.ts';
import { fixed, number } from '../../views/number.ts';
import type { Plot, Series } from '../../views/plot.ts';
import { rich } from '../../views/text.ts';
import { figure } from '../controls/figure.ts';
import { numberField } from '../controls/number-field.ts';
import { icon, iconButton, textField } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import type { Shown } from '../state/stages.ts';
import { rangeOf } from '../state/temperatures.ts';
import { isCostly } from '../state/workload.ts';
import { namesOf } from './names.ts';
import { stageNote } from './status.ts';

/** Each pin has a colour that no live curve uses. */
const PIN_COLOURS = [3, 4, 5];
const PIN_STYLES = ['dashed', 'dotted', 'rings'] as const;

const captionsOf = (noun: string): Record<Quantity, string> => ({
  diffusivity: 'Diffusivity',
  drag: noun === 'vacancy' ? 'Vacancy drag' : 'Drag',
  correlation: 'Correlation',
  vacancy: `Diffusivity of the ${noun}`,
});

/** The published curve goes with the Si in Ni example, wherever it was opened from. */
export function meanField({ answers }: App, { title }: Problem) {
  const example = answers.presets.value?.find(({ id }) => id === 'ni-si');
  return example && title === example.title ? answers.published.value?.niSiMeanField : undefined;
}

function pinnedSeries(app: App, live: Report, quantity: Quantity): Series[] {
  return app.view.pins.flatMap(({ name, report }, pin) => {
    // D and D/c_v have the same unit, but do not belong on one axis.
    if (quantity === 'diffusivity' && !report.vacancyConcentration !== !live.vacancyConcentration) return [];
    return soluteSeries(report, quantity, name).map(({ label, points }, i) => ({
      label,
      points,
      style: PIN_STYLES[i],
      colour: PIN_COLOURS[pin],
    }));
  });
}

function plotOf(app: App, report: Report, problem: Problem, quantity: Quantity): Plot {
  const names = namesOf(problem);
  const plot = curvePlot(report, quantity, names);
  const extra = pinnedSeries(app, report, quantity);
  const published = quantity === 'drag' && meanField(app, problem);
  if (published) {
    const { from, to } = rangeOf(problem.temperatures);
    const points = published.temperatures.flatMap((at, i): Series['points'] =>
      i % 2 === 0 && at >= from && at <= to ? [[at, published.drag[i]]] : [],
    );
    extra.push({ label: 'mean field (published)', points, style: 'rings', colour: 1 });
  }
  if (extra.length > 0 && plot.series.length > 0)
    plot.series[0].label ||= quantity === 'vacancy' ? nounOf(problem) : (names.solute ?? 'tracer');
  const whole = { ...plot, series: [...plot.series, ...extra] };
  return quantity === 'drag' ? readableDrag(whole) : whole;
}

/** Dv gets a plot and a fit where the rest has gaps, and in the problems in which it was shown first. */
const showsVacancy = (report: Report, problem: Problem) => isCostly(problem) || soluteIsKnown(report).includes(false);

function fits(app: App) {
  const { answer, recent } = app.answers.report;
  if (!answer || !(recent || app.answers.stale)) return nothing;
  const report = answer.value;
  const { directions, vacancyConcentration, points } = report;
  const { host, solute } = namesOf(answer.args[0]);
  const { from, to } = rangeOf(points.map(({ temperature }) => temperature));
  const row = (name: unknown, direction: Direction, { fit, digits }: Curve) =>
    fit &&
    html`<tr>
      <th scope="row">${name}${isNamed(direction) ? `, ${direction.label}` : ''}${digits.includes(0) ? html` <span class="hint">where known</span>` : nothing}</th>
      <td>${number(fit.D0, 3)}</td>
      <td>${fixed(fit.Q, 3)}</td>
      <td>${fixed(100 * fit.deviation, 1)} %</td>
    </tr>`;
  const ofVacancy = showsVacancy(report, answer.args[0]) ? directions : [];
  const rows = [
    ...directions.map((one) => row(solute ?? `${host} tracer`, one, diffusivityOf(one))),
    ...directions.map(
      (one) => solute && one.selfDiffusivity && row(`${host} self-diffusion`, one, one.selfDiffusivity),
    ),
    ...ofVacancy.map((one) =>
      row(html`${answer.args[0].defect ? 'Defect' : 'Vacancy'}, <i>D</i><sub>v</sub>`, one, one.Dv),
    ),
  ].filter(Boolean);
  if (rows.length === 0) return nothing;
  const perVacancy = !vacancyConcentration && soluteIsKnown(report).includes(true);
  return html`<table class="data fits">
    <thead>
      <tr>
        <th scope="col">Fit of <i>D</i>${perVacancy ? html`/<i>c</i><sub>v</sub>` : ''} = <i>D</i><sub>0</sub> exp(−<i>Q</i>/<i>kT</i>), ${from}–${to} K</th>
        <th scope="col"><i>D</i><sub>0</sub> (m²/s)</th>
        <th scope="col"><i>Q</i> (eV)</th>
        <th scope="col">Largest deviation</th>
      </tr>
    </thead>
    <tbody>${rows}</tbody>
  </table>`;
}

function toolbar(app: App, { stage, report, problem }: Shown) {
  const { pins, uncertainty } = app.view;
  const whole = problem.title ?? 'result';
  // A long title is cut short, but never its mark.
  const title = withoutMark(whole).slice(0, 20) + whole.slice(withoutMark(whole).length);
  const unused = [1, 2, 3].map((n) => `Pin ${n}: ${title}`).find((name) => pins.every((one) => one.name !== name))!;
  const pin = () => app.show({ pins: [...pins, { name: unused, report }] });
  const chip = (one: (typeof pins)[number], index: number) => {
    const rename = (name: string) => app.show({ pins: pins.with(index, { ...one, name: name || one.name }) });
    const remove = () => app.show({ pins: pins.toSpliced(index, 1) });
    return html`<span class="chip">${textField(`Name of pin ${index + 1}`, one.name, rename)}${iconButton('close', `Remove ${one.name}`, remove)}</span>`;
  };
  const band = numberField(app, {
    label: 'Uncertainty of each energy',
    value: uncertainty,
    placeholder: '0',
    optional: true,
    step: 0.01,
    check: (value) => (value >= 0 && value <= 1 ? undefined : 'From 0 to 1 eV.'),
    commit: (value) => app.show({ uncertainty: value || undefined }),
  });
  return html`<div class="row toolbar">
    <button class="small" ?disabled=${pins.length >= PIN_COLOURS.length || app.answers.stale || stage !== 'final'} @click=${pin}>${icon('pin')}Pin to compare</button>
    ${pins.map(chip)}
    <label class="inline end">Bands for each energy ± ${band} eV</label>
  </div>`;
}

/** A coarse curve is a dot at each of its few temperatures, with dashes between them. */
function roughened(plot: Plot): Plot {
  const dots = plot.series.map(({ points, colour }): Series => ({ points, colour, style: 'dots' }));
  return { ...plot, series: [...plot.series.map((one): Series => ({ style: 'dashed', ...one })), ...dots] };
}

function drawFigure(app: App, { stage, report, problem, vacancy = report }: Shown, quantity: Quantity) {
  const plot = plotOf(app, quantity === 'vacancy' ? vacancy : report, problem, quantity);
  const clean = stage === 'coarse' && quantity !== 'vacancy' ? roughened(plot) : plot;
  const { temperature } = app.view;
  const here = { x: clean.top?.toX(temperature) ?? temperature, label: clean.top ? rich`${temperature} K` : '' };
  const pick = (x: number) => x > 0 && app.show({ temperature: Math.max(1, Math.round(clean.top?.fromX(x) ?? x)) });
  return figure(app, {
    name: quantity,
    caption: captionsOf(nounOf(problem))[quantity],
    clean,
    plot: { ...clean, markers: [here, ...(clean.markers ?? [])] },
    pick,
    provisional: stage !== 'final',
  });
}

function quantitiesOf({ stage, report, problem }: Shown): Quantity[] {
  if (!soluteIsKnown(report).includes(true)) return ['vacancy'];
  const ofSolute: Quantity[] = ['diffusivity', 'drag', 'correlation'];
  return stage === 'coarse' || showsVacancy(report, problem) ? [...ofSolute, 'vacancy'] : ofSolute;
}

export function curvesTab(app: App) {
  const shown = app.answers.curves();
  if (!shown) return nothing;
  const { temperature, pins, uncertainty } = app.view;
  const drawnFrom = [shown.report, temperature, pins, app.answers.stale, meanField(app, shown.problem)];
  return html`${toolbar(app, shown)} ${stageNote(shown)}
    <div class="plots">${guard(drawnFrom, () => quantitiesOf(shown).map((quantity) => drawFigure(app, shown, quantity)))}</div>
    ${uncertainty ? html`<p class="hint">A band is one standard deviation, to first order, with every energy independent.</p>` : nothing}
    <div class="scroll">${shown.stage === 'final' ? fits(app) : nothing}</div>`;
}
