/** Draws a computed result in one of the four views. */

import { html, nothing, type TemplateResult } from 'lit';
import { hostOf, loneOf } from '../shared/defect.ts';
import type { Curve, GreenTable, Problem, Report } from '../solver/types.ts';
import {
  along,
  curveOf,
  curvePlot,
  type Quantity,
  readableDrag,
  soluteIsKnown,
  soluteSeries,
  valueAt,
} from '../views/curves.ts';
import { greenDigits, greenPlot } from '../views/green.ts';
import '../views/member.ts';
import { fixed, number } from '../views/number.ts';
import '../views/plot.ts';
import { htmlLabel, type Label, rich } from '../views/text.ts';
import type { Computed } from './compute.ts';

/** Energies are known to a few digits, but without them a tracer's correlation factor is pure geometry. */
const DIGITS = { measured: 4, geometric: 8 };

interface Column {
  label: Label;
  cell(row: number): TemplateResult | string;
}

export function showResult(computed: Computed, stale: string) {
  const { settings, problem, jump, green, point, curves } = computed;
  const { view } = settings;
  const figure = (drawing: TemplateResult) => html`<div class="figure ${stale}" part="figure">${drawing}</div>`;
  if (jump) {
    const solute = problem.solute?.name ?? 'solute';
    return figure(html`<lw-member .picture=${jump.picture} .label=${jump.label} .solute=${solute}></lw-member>`);
  }
  if (green) {
    if (view === 'plot') return figure(html`<lw-plot .plot=${greenPlot(green)}></lw-plot>`);
    return view === 'table'
      ? table(greenColumns(green), green.values.length, stale)
      : values(firstGreenValues(green), stale);
  }

  const asked = settings.quantities as Quantity[];
  const defaults: Quantity[] = problem.solute ? ['drag', 'correlation', 'diffusivity'] : ['correlation'];
  if (!problem.solute && (curves ?? point)!.vacancyConcentration) defaults.push('diffusivity');
  const wanted = asked.length > 0 ? asked : view === 'plot' ? defaults.slice(0, 1) : defaults;
  const columns = (report: Report) =>
    reportColumns(
      report,
      problem.defect ? 'Defect' : 'Vacancy',
      knownOf(report, wanted),
      problem.solute || hasEnergies(problem) ? DIGITS.measured : DIGITS.geometric,
    );
  const athermal = !hasEnergies(problem) && !settings.sliders.includes('temperature');
  const readout = point ? values(columns(point).slice(athermal ? 1 : 0), stale) : nothing;
  if (!curves) return readout;
  const drawn =
    view === 'table'
      ? table(columns(curves), curves.points.length, stale)
      : figure(plot(computed, knownOf(curves, wanted)[0]));
  return html`${drawn}${readout}`;
}

/** Dv joins the quantities where they have gaps, and takes their place where they are unknown throughout. */
function knownOf(report: Report, quantities: Quantity[]): Quantity[] {
  const known = soluteIsKnown(report);
  if (!known.includes(true)) return ['vacancy'];
  return known.includes(false) ? [...quantities, 'vacancy'] : quantities;
}

/** Without any, nothing depends on the temperature. */
function hasEnergies(problem: Problem) {
  const { vacancy, defect, solute = {} } = problem;
  const ofSolute = [solute.sites, solute.pairs, solute.states, solute.jumps, solute.exchanges];
  const lists = [vacancy?.sites, vacancy?.jumps, defect?.states, defect?.jumps, ...ofSolute];
  const entries = lists.flatMap((list): { energy?: number; barrier?: number; frequency?: number }[] => list ?? []);
  return Boolean(loneOf(problem)?.formation) || entries.some(({ energy, barrier }) => energy || barrier);
}

function plot({ problem, curves, point }: Computed, quantity: Quantity) {
  const names = { solute: problem.solute && (problem.solute.name ?? 'solute'), host: hostOf(problem) };
  const drawn = curvePlot(curves!, quantity, names);
  const now = point ? soluteSeries(point, quantity, '').map(({ points: [[x, y]], colour }) => ({ x, y, colour })) : [];
  const marked = { ...drawn, markers: [...(drawn.markers ?? []), ...now] };
  return html`<lw-plot .plot=${quantity === 'drag' ? readableDrag(marked) : marked}></lw-plot>`;
}

/** The temperature, then each quantity in each principal direction. */
function reportColumns(report: Report, defect: string, quantities: Quantity[], most: number): Column[] {
  const { points, directions, vacancyConcentration } = report;
  const names = {
    correlation: rich`Correlation *f*`,
    drag: rich`Drag *L*_{sv}/*L*_{ss}`,
    diffusivity: vacancyConcentration ? rich`*D* (m²/s)` : rich`*D*/*c*_{v} (m²/s)`,
    vacancy: rich`${defect} *D*_{v} (m²/s)`,
  };
  const column = (quantity: Quantity, label: Label, curve: Curve): Column => ({
    label,
    cell: (row) =>
      number(
        valueAt(report, curve, row),
        Math.min(curve.digits[row], quantity === 'correlation' ? most : DIGITS.measured),
      ),
  });
  return [
    { label: rich`*T* (K)`, cell: (row) => String(Number(points[row].temperature.toPrecision(6))) },
    ...quantities.flatMap((quantity) =>
      directions.map((direction) => column(quantity, along(names[quantity], direction), curveOf(direction, quantity))),
    ),
  ];
}

function greenColumns(green: GreenTable): Column[] {
  const { values, differences } = green;
  const digits = greenDigits(green);
  return [
    { label: 'Distance (Å)', cell: (row) => fixed(values[row].distance, 3) },
    {
      label: differences ? rich`*g*^{0} − *g*^{0}(0) (ps)` : rich`*g*^{0} (ps)`,
      cell: (row) => number(values[row].value, Math.min(digits(values[row].value), 10)),
    },
  ];
}

/** On the site itself, or at the first neighbour where only differences exist. */
function firstGreenValues(green: GreenTable): Column[] {
  const row = green.differences
    ? Math.max(
        green.values.findIndex(({ distance }) => distance > 0),
        0,
      )
    : 0;
  const [distance, value] = greenColumns(green);
  return [
    { label: rich`${value.label} at ${row ? `${distance.cell(row)} Å` : 'the origin'}`, cell: () => value.cell(row) },
  ];
}

function values(columns: Column[], stale: string) {
  return html`<dl class=${stale} part="values">
    ${columns.map(({ label, cell }) => html`<div><dt>${htmlLabel(label)}</dt> <dd>${cell(0)}</dd></div> `)}
  </dl>`;
}

function table(columns: Column[], rows: number, stale: string) {
  return html`<div class="scroller ${stale}" part="table" tabindex="0" role="group" aria-label="Results">
    <table>
      <tr>${columns.map(({ label }) => html`<th scope="col">${htmlLabel(label)}</th>`)}</tr>
      ${Array.from({ length: rows }, (_, row) => html`<tr>${columns.map(({ cell }) => html`<td>${cell(row)}</td>`)}</tr>`)}
    </table>
  </div>`;
}
