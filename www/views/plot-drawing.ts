/** Lays a plot out and draws it, legend included, so that the SVG stands alone. */

import { nothing, svg } from 'lit';
import { seriesColour } from './colours.ts';
import { type Axis, drawable, extent, scale, type Tick, ticks } from './scale.ts';
import type { Box } from './sized.ts';
import { type Label, labelWidth, svgLabel } from './text.ts';

export type Point = [x: number, y: number];

export interface Series {
  /** Without one, it stays out of the legend. */
  label?: Label;
  /** One that cannot be drawn, such as NaN, leaves a gap in the line and in the band. */
  points: Point[];
  style?: 'line' | 'dashed' | 'dotted' | 'dots' | 'rings';
  /** Index of a series colour; by default its place in the list. 5 is grey. */
  colour?: number;
  /** Low and high y at each point: shaded along a line, and error bars on dots. */
  band?: [low: number, high: number][];
}

/** A vertical line at `x`, a horizontal one at `y`, or with both a labelled point. */
export interface Marker {
  x?: number;
  y?: number;
  label?: Label;
  colour?: number;
}

export interface Plot {
  /** What it shows, for screen readers. */
  title?: string;
  x: Axis;
  y: Axis;
  /** A second scale along the top, such as T above 1000/T. */
  top?: { label: Label; fromX(x: number): number; toX(value: number): number };
  series: Series[];
  markers?: Marker[];
}

export type Frame = ReturnType<typeof layOut>;

/** In ems, so that they scale with the type. */
const DASHES: Record<string, number[]> = { dashed: [0.5, 0.4], dotted: [0.08, 0.35] };
const isDots = ({ style }: Series) => style === 'dots' || style === 'rings';

/** Places the legend, the axes and the data's rectangle within the box. */
export function layOut(plot: Plot, box: Box) {
  const em = box.fontSize;
  const widthOf = (label: Label) => labelWidth(label, em, box.fontFamily);
  const series = plot.series.map((one, index) => ({ ...one, colour: one.colour ?? index }));

  let [cursor, rows] = [Infinity, 0];
  const legend = series.flatMap((one) => {
    if (!one.label) return [];
    const width = widthOf(one.label) + 3.4 * em;
    if (cursor + width > box.width + em) [cursor, rows] = [0.2 * em, rows + 1];
    cursor += width;
    return { series: one, label: one.label, x: cursor - width, y: (1.5 * rows - 0.7) * em };
  });

  const top = (1.5 * rows + (plot.top ? 3.3 : 0.8)) * em;
  const bottom = Math.max(box.height - 3.3 * em, top + em);
  const xs = series.flatMap(({ points }) => points.map(([x]) => x));
  const ys = series.flatMap(({ points, band }) => [...points.map(([, y]) => y), ...(band?.flat() ?? [])]);
  const xDomain = extent(plot.x, xs, series.some(isDots) ? 0.03 : 0);
  const yDomain = extent(plot.y, ys, 0.06);
  const yTicks = ticks(yDomain, Math.max(4, (bottom - top) / (1.8 * em)), plot.y.log);
  const left = Math.max(0, ...yTicks.map(({ label }) => widthOf(label))) + 2.5 * em;
  const right = Math.max(box.width - 1.3 * em, left + em);
  const xTicks = ticks(xDomain, Math.max(3, (right - left) / (3.8 * em)), plot.x.log);
  const x = scale(xDomain, [left, right], plot.x.log);
  const y = scale(yDomain, [bottom, top], plot.y.log);
  return { em, widthOf, series, legend, left, right, top, bottom, x, y, xDomain, xTicks, yTicks };
}

function text(frame: Frame, label: Label, x: number, y: number, anchor = 'middle', kind = '') {
  return svg`<text class=${kind} x=${x} y=${y + 0.35 * frame.em} text-anchor=${anchor}>${svgLabel(label, frame.em)}</text>`;
}

/** The top scale is uneven, so it keeps only the ticks that have room, the roundest first. */
function drawTopAxis(frame: Frame, { label, fromX, toX }: NonNullable<Plot['top']>) {
  const { em, top, left, right } = frame;
  const placed: (Tick & { x: number })[] = [];
  const domain: [number, number] = [fromX(frame.xDomain[0]), fromX(frame.xDomain[1])];
  for (const tick of [5, 10].flatMap((count) => ticks(domain, count))) {
    const x = frame.x.toPixel(toX(tick.value));
    if (placed.every((other) => Math.abs(other.x - x) > frame.widthOf(tick.label) + em)) placed.push({ ...tick, x });
  }
  return svg`${text(frame, label, (left + right) / 2, top - 2.3 * em)}${placed.map(
    ({ label, x }) =>
      svg`<path class="axis" d="M${x} ${top}v4"/>${text(frame, label, x, top - 0.9 * em, 'middle', 'tick')}`,
  )}`;
}

function drawAxes(plot: Plot, frame: Frame) {
  const { em, left, right, top, bottom } = frame;
  return svg`
    ${frame.xTicks.map(({ value, label }) => {
      const x = frame.x.toPixel(value);
      return svg`<path class="axis" d="M${x} ${bottom}v-4"/>${text(frame, label, x, bottom + em, 'middle', 'tick')}`;
    })}
    ${frame.yTicks.map(({ value, label }) => {
      const y = frame.y.toPixel(value);
      return svg`<path class="grid" d="M${left} ${y}H${right}"/>${text(frame, label, left - 0.5 * em, y, 'end', 'tick')}`;
    })}
    <path class="axis" d="M${left} ${top}H${right}V${bottom}H${left}Z"/>
    ${text(frame, plot.x.label, (left + right) / 2, bottom + 2.4 * em)}
    <g transform="translate(${0.7 * em} ${(top + bottom) / 2}) rotate(-90)">${text(frame, plot.y.label, 0, 0)}</g>
    ${plot.top ? drawTopAxis(frame, plot.top) : nothing}`;
}

/** A series' line or dots through points that are already in pixels. */
function drawStroke({ style = 'line', colour = 0 }: Series, pixels: Point[], em: number) {
  const paint = seriesColour(colour);
  if (style === 'dots' || style === 'rings' || pixels.length === 1) {
    const fill = style === 'dots' || style === 'line' ? paint : 'none';
    return pixels.map(
      ([x, y]) => svg`<circle cx=${x} cy=${y} r=${0.22 * em} stroke-width=${em / 10} stroke=${paint} fill=${fill} />`,
    );
  }
  return svg`<polyline points=${pixels.join(' ')} fill="none" stroke=${paint} stroke-width=${em / 6}
    stroke-linejoin="round" stroke-linecap="round" stroke-dasharray=${DASHES[style]?.map((length) => length * em).join(' ') ?? 'none'} />`;
}

/** The indices of each stretch of neighbouring points that can be drawn. */
function unbrokenRuns({ x, y }: Pick<Plot, 'x' | 'y'>, points: Point[]) {
  const runs: number[][] = [[]];
  for (const [index, point] of points.entries()) {
    if (drawable(point[0], x) && drawable(point[1], y)) runs.at(-1)!.push(index);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** With a cap at each end, unless it has no length. */
const errorBar = ([x, low]: Point, [, high]: Point, cap: number) =>
  low === high ? '' : `M${x} ${low}V${high}m${-cap} 0h${2 * cap}M${x - cap} ${low}h${2 * cap}`;

function drawRun(plot: Plot, frame: Frame, series: Series, kept: number[]) {
  const pixel = (i: number, y: number): Point => [
    frame.x.toPixel(series.points[i][0]),
    drawable(y, plot.y) ? frame.y.toPixel(y) : frame.bottom,
  ];
  const [low, high] = [0, 1].map((end) => (series.band ? kept.map((i) => pixel(i, series.band![i][end])) : []));
  const paint = seriesColour(series.colour ?? 0);
  const band =
    isDots(series) || kept.length === 1
      ? svg`<path class="band" d=${low.map((from, i) => errorBar(from, high[i], 0.2 * frame.em)).join('')} stroke=${paint} stroke-width=${frame.em / 10} />`
      : svg`<polygon class="band" points=${[...low, ...high.toReversed()].join(' ')} fill=${paint} fill-opacity="0.16" />`;
  return svg`${series.band ? band : nothing}${drawStroke(
    series,
    kept.map((i) => pixel(i, series.points[i][1])),
    frame.em,
  )}`;
}

/** A label that would cover an earlier one moves up a line, or down from the top edge. */
function drawMarkers(frame: Frame, markers: Marker[] = []) {
  const { em, left, right, top, bottom } = frame;
  const placed: { start: number; end: number; line: number }[] = [];
  return markers.map(({ x, y, label = '', colour }) => {
    const px = x === undefined ? right : frame.x.toPixel(x);
    const py = y === undefined ? top + 1.9 * em : frame.y.toPixel(y);
    if (!(px >= left - 1 && px <= right + 1 && py >= top - 1 && py <= bottom + 1)) return nothing;
    const width = frame.widthOf(label);
    const start = px + width + em > right ? px - 0.5 * em - width : px + 0.5 * em;
    const own = { start, end: start + width, line: py - 0.9 * em };
    const covers = (other: typeof own) =>
      own.start < other.end && other.start < own.end && Math.abs(own.line - other.line) < 1.1 * em;
    while (placed.some(covers)) own.line += (py - top > 3 * em ? -1.2 : 1.2) * em;
    if (width > 0) placed.push(own);
    const shape =
      x === undefined || y === undefined
        ? svg`<path class="rule" d=${x === undefined ? `M${left} ${py}H${right}` : `M${px} ${top}V${bottom}`} />`
        : svg`<circle class="point" cx=${px} cy=${py} r=${0.33 * em} stroke=${seriesColour(colour ?? 0)} />`;
    return svg`${shape}${text(frame, label, start, own.line, 'start', 'note')}`;
  });
}

/** Everything inside the `<svg>`. */
export function drawPlot(plot: Plot, frame: Frame) {
  const { em, left, right, top, bottom } = frame;
  // A dot on the edge stays whole, but a curve ends at a limit that was set.
  const spill = plot.x.domain || plot.y.domain ? 0 : 4;
  return svg`
    <clipPath id="data"><rect x=${left - spill} y=${top - spill} width=${right - left + 2 * spill} height=${bottom - top + 2 * spill} /></clipPath>
    ${drawAxes(plot, frame)}
    <g clip-path="url(#data)">${frame.series.map((series) =>
      unbrokenRuns(plot, series.points).map((run) => drawRun(plot, frame, series, run)),
    )}</g>
    ${drawMarkers(frame, plot.markers)}
    ${frame.legend.map(({ series, label, x, y }) => {
      const sample: Point[] = isDots(series)
        ? [[x + 0.8 * em, y]]
        : [
            [x, y],
            [x + 1.6 * em, y],
          ];
      return svg`${drawStroke(series, sample, em)}${text(frame, label, x + 2.1 * em, y, 'start')}`;
    })}`;
}
