/** A report's curves against temperature, as plots. */

import type { Curve, Direction, Report } from '../solver/types.ts';
import type { Plot, Series } from './plot-drawing.ts';
import { GREY } from './colours.ts';
import { type Label, rich } from './text.ts';
import { degrees, DOCUMENT_UNITS, fromUnit, inUnit, type Units } from './units.ts';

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

const isDiffusivity = (quantity: Quantity) => quantity === 'diffusivity' || quantity === 'vacancy';

/** One curve of a report, in order of temperature. Diffusivities are drawn against 1000/T. */
export function curveSeries(report: Report, curve: Curve, quantity: Quantity, units = DOCUMENT_UNITS): Series {
  const temperature = (i: number) => report.points[i].temperature;
  const order = [...report.points.keys()].sort((a, b) => temperature(a) - temperature(b));
  const factor = isDiffusivity(quantity) ? units.diffusivity.factor : 1;
  const { low, high } = curve;
  return {
    points: order.map((i) => [
      isDiffusivity(quantity) ? 1000 / temperature(i) : inUnit(temperature(i), units.temperature),
      factor * valueAt(report, curve, i),
    ]),
    band: low && high && order.map((i) => [factor * low[i], factor * high[i]]),
  };
}

/** A quantity's curve in each principal direction. */
export function soluteSeries(report: Report, quantity: Quantity, name: Label, units = DOCUMENT_UNITS): Series[] {
  return report.directions.map((direction, colour) => ({
    ...curveSeries(report, curveOf(direction, quantity), quantity, units),
    label: along(name, direction),
    colour,
  }));
}

export function arrheniusAxes(symbol: Label, { diffusivity, temperature }: Units): Omit<Plot, 'series'> {
  return {
    title: 'Arrhenius plot.',
    x: { label: rich`1000/*T* (1/K)` },
    y: { label: rich`${symbol} (${diffusivity.name})`, log: true },
    top: {
      label: rich`*T* (${temperature.name})`,
      fromX: (x) => inUnit(1000 / x, temperature),
      toX: (shown) => 1000 / fromUnit(shown, temperature),
    },
  };
}

export const diffusivitySymbol = (report: Report) => (report.vacancyConcentration ? rich`*D*` : rich`*D*/*c*_{v}`);

/** The host's self-diffusion, to set a solute's diffusivity beside. */
export function selfDiffusionSeries(report: Report, host: string, units: Units): Series[] {
  return report.directions.flatMap((direction, colour): Series[] => {
    if (!direction.selfDiffusivity) return [];
    const label = along(`${host} self-diffusion`, direction);
    const { points } = curveSeries(report, direction.selfDiffusivity, 'diffusivity', units);
    return [{ points, label, style: 'dotted', colour: report.directions.length > 1 ? colour : GREY }];
  });
}

/** Where the drag changes sign, each with its direction when there are several. */
export function reversalMarkers({ directions }: Report, units = DOCUMENT_UNITS) {
  return directions.flatMap(({ dragReversals, label }, colour) =>
    dragReversals.map((temperature) => ({
      x: inUnit(temperature, units.temperature),
      y: 0,
      label: `${degrees(temperature, units, 0)}${directions.length > 1 ? ` ${label}` : ''}`,
      colour,
    })),
  );
}

/** The axes of the drag or of the correlation factor. The latter is logarithmic where its `series` come near 0. */
export function ratioAxes(quantity: Quantity, series: Series[], units: Units): Omit<Plot, 'series'> {
  const x = { label: rich`*T* (${units.temperature.name})` };
  if (quantity === 'drag') return { x, y: { label: rich`Drag *L*_{sv}/*L*_{ss}`, include: [0] } };
  const values = series.flatMap(({ points }) => points.map(([, y]) => y)).filter(Number.isFinite);
  const log = values.some((value) => value < 0.01) && values.every((value) => value > 0);
  return { x, y: { label: rich`Correlation *f*`, log } };
}

/** Leave `solute` out for a tracer. */
export function curvePlot(
  report: Report,
  quantity: Quantity,
  { solute, host = 'host' }: { solute?: string; host?: string } = {},
  units = DOCUMENT_UNITS,
): Plot {
  if (quantity === 'diffusivity') {
    const own = soluteSeries(report, quantity, solute ?? `${host} tracer`, units);
    const series = [...own, ...(solute ? selfDiffusionSeries(report, host, units) : [])];
    return { ...arrheniusAxes(diffusivitySymbol(report), units), series };
  }
  const series = soluteSeries(report, quantity, '', units);
  if (quantity === 'vacancy') return { ...arrheniusAxes(rich`*D*_{v}`, units), series };
  const markers = quantity === 'drag' ? [{ y: 0 }, ...reversalMarkers(report, units)] : [];
  return { ...ratioAxes(quantity, series, units), series, markers };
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
