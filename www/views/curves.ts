/** A report's curves against temperature, as plots. */

import type { Curve, Direction, Report } from '../solver/types.ts';
import type { Plot, Series } from './plot-drawing.ts';
import { type Label, rich } from './text.ts';

export type Quantity = 'diffusivity' | 'drag' | 'correlation' | 'vacancy';

/** Without a vacancy concentration, the diffusivity is known only per vacancy. */
export const diffusivityOf = (direction: Direction): Curve => direction.soluteDiffusivity ?? direction.Lss;

export function curveOf(direction: Direction, quantity: Quantity): Curve {
  if (quantity === 'diffusivity') return diffusivityOf(direction);
  return quantity === 'vacancy' ? direction.Dv : direction[quantity];
}

/** Past this relative error, a value with no sure digit is unknown, not zero. */
export const USELESS_ERROR = 0.05;

/** A curve's value at one point: 0 if it is zero within the error, and NaN if nothing is known of it. */
export function valueAt({ points }: Report, { values, digits }: Curve, index: number) {
  if (digits[index] > 0 || Number.isNaN(values[index])) return values[index];
  return points[index].error < USELESS_ERROR ? 0 : NaN;
}

/** For each point, whether the solute's own transport is known there. One that never moves has none. */
export function soluteIsKnown(report: Report) {
  return report.points.map(
    ({ drag }, index) =>
      drag !== undefined &&
      report.directions.some(({ Lss, drag, correlation }) =>
        [Lss, drag, correlation].some((curve) => !Number.isNaN(valueAt(report, curve, index))),
      ),
  );
}

/** Whether a direction needs its label. A lone one does too, if it is that of chains or layers. */
export const isNamed = ({ label }: { label: string }) => label !== 'isotropic';

/** A name, with the direction unless all are alike. */
export function along(name: Label, direction: { label: string }): Label {
  if (!isNamed(direction)) return name;
  return name ? rich`${name}, ${direction.label}` : direction.label;
}

/** One curve of a report, in order of temperature. Diffusivities are drawn against 1000/T. */
export function curveSeries(report: Report, curve: Curve, quantity: Quantity): Series {
  const temperature = (i: number) => report.points[i].temperature;
  const order = [...report.points.keys()].sort((a, b) => temperature(a) - temperature(b));
  const { low, high } = curve;
  return {
    points: order.map((i) => [
      quantity === 'diffusivity' || quantity === 'vacancy' ? 1000 / temperature(i) : temperature(i),
      valueAt(report, curve, i),
    ]),
    band: low && high && order.map((i) => [low[i], high[i]]),
  };
}

/** A quantity's curve in each principal direction. */
export function soluteSeries(report: Report, quantity: Quantity, name: Label): Series[] {
  return report.directions.map((direction, colour) => ({
    ...curveSeries(report, curveOf(direction, quantity), quantity),
    label: along(name, direction),
    colour,
  }));
}

function arrheniusAxes(label: Label): Omit<Plot, 'series'> {
  return {
    title: 'Arrhenius plot.',
    x: { label: rich`1000/*T* (1/K)` },
    y: { label, log: true },
    top: { label: rich`*T* (K)`, fromX: (x) => 1000 / x, toX: (temperature) => 1000 / temperature },
  };
}

function arrhenius(report: Report, solute?: string, host = 'host'): Plot {
  const { directions } = report;
  const self = directions.flatMap((direction, colour): Series[] => {
    if (!solute || !direction.selfDiffusivity) return [];
    const label = along(`${host} self-diffusion`, direction);
    const { points } = curveSeries(report, direction.selfDiffusivity, 'diffusivity');
    return [{ points, label, style: 'dotted', colour: directions.length > 1 ? colour : 5 }];
  });
  return {
    ...arrheniusAxes(report.vacancyConcentration ? rich`*D* (m²/s)` : rich`*D*/*c*_{v} (m²/s)`),
    series: [...soluteSeries(report, 'diffusivity', solute ?? `${host} tracer`), ...self],
  };
}

/** Where the drag changes sign, each with its direction when there are several. */
export function reversalMarkers({ directions }: Report) {
  return directions.flatMap(({ dragReversals, label }, colour) =>
    dragReversals.map((x) => ({
      x,
      y: 0,
      label: `${x.toFixed(0)} K${directions.length > 1 ? ` ${label}` : ''}`,
      colour,
    })),
  );
}

/** Leave `solute` out for a tracer. */
export function curvePlot(report: Report, quantity: Quantity, names: { solute?: string; host?: string } = {}): Plot {
  if (quantity === 'diffusivity') return arrhenius(report, names.solute, names.host);
  const series = soluteSeries(report, quantity, '');
  if (quantity === 'vacancy') return { ...arrheniusAxes(rich`*D*_{v} (m²/s)`), series };
  const x = { label: rich`*T* (K)` };
  if (quantity === 'correlation') {
    const values = series.flatMap(({ points }) => points.map(([, y]) => y)).filter(Number.isFinite);
    const log = values.some((value) => value < 0.01) && values.every((value) => value > 0);
    return { x, y: { label: rich`Correlation *f*`, log }, series };
  }
  const markers = [{ y: 0 }, ...reversalMarkers(report)];
  return { x, y: { label: rich`Drag *L*_{sv}/*L*_{ss}`, include: [0] }, series, markers };
}

/** A drag that is negative throughout, and spans more than this factor, is flat but for one spike on a linear axis. */
const WIDEST_LINEAR_DRAG = 1e4;

/** A finished plot of the drag, turned over onto a logarithmic axis where it needs one, as a tracer in channels does. */
export function readableDrag(plot: Plot): Plot {
  const sizes = plot.series.flatMap(({ points }) => points.map(([, y]) => -y)).filter(Number.isFinite);
  const least = Math.min(...sizes);
  if (!(least > 0 && Math.max(...sizes) > WIDEST_LINEAR_DRAG * least)) return plot;
  return {
    ...plot,
    y: { label: rich`−*L*_{sv}/*L*_{ss}`, log: true },
    series: plot.series.map((one) => ({
      ...one,
      points: one.points.map(([x, y]) => [x, -y]),
      band: one.band?.map(([low, high]) => [-high, -low]),
    })),
    markers: plot.markers?.filter(({ y }) => y !== 0).map((marker) => ({ ...marker, y: marker.y && -marker.y })),
  };
}
