/** Which plots a comparison has, and what is in each. One problem alone is a comparison of one case. */

import { hasSolute } from '../../shared/defect.ts';
import type { Problem, Report } from '../../solver/types.ts';
import { GREY } from '../../views/colours.ts';
import {
  arrheniusAxes,
  curvePlot,
  type Quantity,
  ratioAxes,
  readableDrag,
  reversalMarkers,
  selfDiffusionSeries,
  soluteIsKnown,
  soluteSeries,
} from '../../views/curves.ts';
import type { Plot, Series } from '../../views/plot.ts';
import { type Label, rich } from '../../views/text.ts';
import { inUnit } from '../../views/units.ts';
import type { App } from '../state/app.ts';
import { CASE_COLOURS } from '../state/cases.ts';
import { rangeOf } from '../state/temperatures.ts';
import { isCostly } from '../state/workload.ts';
import { isOfSolute } from './headline.ts';
import { namesOf } from './names.ts';

/** A case whose curves have come. */
export interface Drawn {
  name: string;
  colour: number;
  problem: Problem;
  report: Report;
}

/** With several cases, the colour tells the case and the style the direction. */
const DIRECTION_STYLES = ['line', 'dashed', 'dotted'] as const;
/** A curve that changes by less than this part of itself is flat. */
const FLAT = 1e-6;

/** The published curve goes with the Si in Ni example, wherever it was opened from. */
export function meanField({ answers }: App, { title }: Problem) {
  const example = answers.presets.value?.find(({ id }) => id === 'ni-si');
  return example && title === example.title ? answers.published.value?.niSiMeanField : undefined;
}

/** Beside a solute, Dv gets a plot and a fit where the rest has gaps, and in the problems in which it was shown first. */
export const showsVacancy = (one: Pick<Drawn, 'report' | 'problem'>) =>
  !isOfSolute(one) || isCostly(one.problem) || soluteIsKnown(one.report).includes(false);

/** Whether a case has a diffusivity of atoms that is worth a curve: a solute's, or the host's own in absolute units. */
export const showsAtoms = (one: Pick<Drawn, 'report' | 'problem'>) =>
  isOfSolute(one) || (Boolean(one.report.vacancyConcentration) && soluteIsKnown(one.report).includes(true));

function varies({ report }: Drawn, quantity: Quantity) {
  return soluteSeries(report, quantity, '').some(({ points }) => {
    const values = points.map(([, y]) => y).filter(Number.isFinite);
    return Math.max(...values) - Math.min(...values) > FLAT * Math.abs(values[0]);
  });
}

/** In the order of the page. Without a solute, what does not depend on the temperature has no plot. */
export function quantitiesOf(app: App, cases: Drawn[]): Quantity[] {
  const wanted: [Quantity, boolean][] = cases.some(isOfSolute)
    ? [
        ['diffusivity', true],
        ['drag', true],
        ['correlation', true],
        ['vacancy', cases.some(showsVacancy)],
      ]
    : [
        [
          'vacancy',
          Boolean(app.work.measured) || cases.some((one) => varies(one, 'vacancy') || hasSolute(one.problem)),
        ],
        ['diffusivity', cases.some(showsAtoms)],
        ['correlation', cases.some((one) => varies(one, 'correlation'))],
      ];
  return wanted.flatMap(([quantity, isWanted]) => (isWanted ? quantity : []));
}

/** Diffusivities of different kinds share an axis only with their symbols in the legend. */
function comparedDiffusivities(app: App, cases: Drawn[]): Plot {
  const { units } = app.view;
  const symbols = { atoms: rich`*D*`, perDefect: rich`*D*/*c*_{v}`, defect: rich`*D*_{v}` };
  const kindOf = (one: Drawn) =>
    !showsAtoms(one) ? 'defect' : one.report.vacancyConcentration ? 'atoms' : 'perDefect';
  const shown = cases.some(isOfSolute) ? cases : cases.filter(showsAtoms);
  const isMixed = new Set(shown.map(kindOf)).size > 1;
  const series = shown.flatMap((one) => {
    const kind = kindOf(one);
    const name = kind === 'atoms' && !isOfSolute(one) ? `${one.name}, self-diffusion` : one.name;
    return seriesOf(
      app,
      one,
      kind === 'defect' ? 'vacancy' : 'diffusivity',
      isMixed && kind !== 'atoms' ? rich`${name}, ${symbols[kind]}` : name,
    );
  });
  const first = shown.find((one) => isOfSolute(one) && kindOf(one) === 'atoms');
  const host = first ? selfDiffusionSeries(first.report, namesOf(first.problem).host, units) : [];
  series.push(...host.map((one, direction) => ({ ...one, colour: GREY, style: DIRECTION_STYLES[direction] })));
  return { ...arrheniusAxes(symbols[isMixed ? 'atoms' : kindOf(shown[0])], units), series };
}

const seriesOf = ({ view }: App, { report, colour }: Drawn, quantity: Quantity, name: Label) =>
  soluteSeries(report, quantity, name, view.units).map((one, direction) => ({
    ...one,
    colour,
    style: DIRECTION_STYLES[direction],
  }));

function comparedPlot(app: App, cases: Drawn[], quantity: Quantity): Plot {
  const { units } = app.view;
  if (quantity === 'diffusivity') return comparedDiffusivities(app, cases);
  const shown = cases.filter(
    (one) => quantity === 'vacancy' || isOfSolute(one) || (quantity === 'correlation' && varies(one, quantity)),
  );
  const series = shown.flatMap((one) => seriesOf(app, one, quantity, one.name));
  if (quantity === 'vacancy') return { ...arrheniusAxes(rich`*D*_{v}`, units), series };
  // The table has the temperatures, which would crowd each other here.
  const crossings = shown.flatMap(({ report, colour }) =>
    reversalMarkers(report, units).map(({ x, y }) => ({ x, y, colour })),
  );
  return {
    ...ratioAxes(quantity, series, units),
    series,
    markers: quantity === 'drag' ? [{ y: 0 }, ...crossings] : [],
  };
}

/** A set has the colour of the case that it is named after, or else one from the end of the list. */
function measuredSeries({ work, view }: App, cases: Drawn[]): Series[] {
  const shown = (value: number) => inUnit(value, view.units.diffusivity);
  return (work.measured ?? []).map(({ name, points }, index) => ({
    label: name,
    style: index % 2 ? 'rings' : 'dots',
    colour: cases.find((one) => name.split(/[\s,_-]+/).includes(one.name))?.colour ?? CASE_COLOURS.at(-1 - index),
    points: points.map(({ temperature, diffusivity }) => [1000 / temperature, shown(diffusivity)]),
    band: points.map(({ diffusivity, bar = [diffusivity, diffusivity] }) => [shown(bar[0]), shown(bar[1])]),
  }));
}

function meanFieldSeries(app: App, { problem }: Drawn): Series[] {
  const published = meanField(app, problem);
  if (!published) return [];
  const { from, to } = rangeOf(problem.temperatures);
  const points = published.temperatures.flatMap((at, i): Series['points'] =>
    i % 2 === 0 && at >= from && at <= to ? [[inUnit(at, app.view.units.temperature), published.drag[i]]] : [],
  );
  return [{ label: 'mean field (published)', points, style: 'rings', colour: 1 }];
}

/** `withMeasured` is for the one Arrhenius plot that has the measured points. */
export function plotOf(app: App, cases: Drawn[], quantity: Quantity, withMeasured: boolean): Plot {
  const [first] = cases;
  const isAlone = !app.work.others;
  const plot = isAlone
    ? curvePlot(first.report, quantity, namesOf(first.problem), app.view.units)
    : comparedPlot(app, cases, quantity);
  const added = withMeasured
    ? measuredSeries(app, cases)
    : isAlone && quantity === 'drag'
      ? meanFieldSeries(app, first)
      : [];
  if (added.length > 0 && plot.series.length > 0) plot.series[0].label ||= first.name;
  const whole = { ...plot, series: [...plot.series, ...added] };
  return quantity === 'drag' ? readableDrag(whole) : whole;
}
