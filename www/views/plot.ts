/** `<lw-plot .plot=${…}>`: a line plot that fills its CSS box. A click or Enter sends `pick` with an x value. */

import { css, html, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { define, emit } from './define.ts';
import { number, numberLabel, numberStyles } from './number.ts';
import { drawPlot, type Frame, layOut, type Plot, type Point } from './plot-drawing.ts';
import { drawable } from './scale.ts';
import { SizedElement } from './sized.ts';
import { htmlLabel, type Label, plain } from './text.ts';

export type { Marker, Plot, Point, Series } from './plot-drawing.ts';

/** What every drawing's SVG shares. A page is laid out for print with no chance to draw again, so there it is scaled to its box. */
export const drawingStyles = css`
  :host {
    display: block;
    position: relative;
    height: 25em;
    font-size: var(--lw-plot-font-size, 0.8125em);
  }
  svg {
    position: absolute;
    inset: 0;
    border-radius: 4px;
    user-select: none;
  }
  @media print {
    svg {
      width: 100%;
      height: 100%;
    }
  }
  svg:focus:not(:focus-visible) {
    outline: 0;
  }
  text {
    fill: var(--lw-text);
  }
  .tick {
    fill: var(--lw-muted);
  }
  .grid {
    stroke: var(--lw-line);
  }
  .axis {
    fill: none;
    stroke: var(--lw-edge);
  }
  .rule {
    stroke: var(--lw-muted);
    stroke-dasharray: 2 3;
  }
`;

/** The text equivalent: where each series starts and ends. */
function describe({ title, x, y, series }: Plot) {
  const at = (point: Point) => `${plain(numberLabel(point[1], 3))} at ${plain(numberLabel(point[0], 4))}`;
  const lines = series
    .map(({ label, points }) => ({ label, points: points.filter((point) => Number.isFinite(point[1])) }))
    .filter(({ points }) => points.length > 0)
    .map(({ label, points }) => `${plain(label ?? 'Curve')}: from ${at(points[0])} to ${at(points.at(-1)!)}.`);
  return [title, `${plain(y.label)} against ${plain(x.label)}.`, ...lines, 'The arrow keys read the points.'].join(' ');
}

@define('lw-plot')
export class PlotView extends SizedElement {
  @property({ attribute: false }) plot?: Plot;
  /** Index in `points` of the one being read. */
  @state() private cursor?: number;

  private frame?: Frame;
  private points: { point: Point; label?: Label; x: number; y: number }[] = [];

  static override styles = [
    drawingStyles,
    numberStyles,
    css`
      .point {
        fill: var(--lw-surface);
        stroke-width: 2;
      }
      .cursor {
        fill: none;
        stroke: var(--lw-text);
        stroke-width: 1.5;
      }
      .reading {
        position: absolute;
        z-index: 1;
        padding: 0.3em 0.6em;
        border: 1px solid var(--lw-edge);
        border-radius: 6px;
        background: var(--lw-surface);
        color: var(--lw-text);
        line-height: 1.45;
        white-space: nowrap;
        pointer-events: none;
      }
    `,
  ];

  override willUpdate(changed: PropertyValues) {
    const { plot, box } = this;
    if (!plot || !box || !(changed.has('plot') || changed.has('box'))) return;
    const frame = (this.frame = layOut(plot, box));
    this.points = plot.series.flatMap(({ label, points }) =>
      points
        .filter(([x, y]) => drawable(x, plot.x) && drawable(y, plot.y))
        .map((point) => ({ point, label, x: frame.x.toPixel(point[0]), y: frame.y.toPixel(point[1]) })),
    );
  }

  override render() {
    const { plot, box, frame } = this;
    if (!plot || !box || !frame) return nothing;
    const read = this.points[this.cursor ?? -1];
    return html`<svg
        width=${box.width}
        height=${box.height}
        viewBox="0 0 ${box.width} ${box.height}"
        role="img"
        tabindex="0"
        aria-label=${describe(plot)}
        @pointermove=${this.follow}
        @pointerleave=${this.leave}
        @blur=${this.leave}
        @click=${(event: PointerEvent) => emit(this, 'pick', frame.x.toValue(this.locate(event)[0]))}
        @keydown=${this.step}
      >
        ${drawPlot(plot, frame)}
        <circle class="cursor" cx=${read?.x ?? 0} cy=${read?.y ?? 0} r=${read ? 5 : 0} />
      </svg>
      <div aria-live="polite">${read ? this.reading(plot, read) : nothing}</div>`;
  }

  private reading({ x: across, y: up, top }: Plot, { point, label, x, y }: PlotView['points'][number]) {
    const { width, height } = this.box!;
    const place = `${x < width / 2 ? 'left' : 'right'}: ${Math.min(x, width - x) + 10}px;
      ${y < height / 2 ? 'top' : 'bottom'}: ${Math.min(y, height - y) + 10}px`;
    return html`<div class="reading" .style=${place}>
      ${label ? html`<b>${htmlLabel(label)}</b><br />` : nothing}
      ${htmlLabel((top ?? across).label)}: ${number(top ? top.fromX(point[0]) : point[0])}<br />
      ${htmlLabel(up.label)}: ${number(point[1], 3)}
    </div>`;
  }

  private locate({ clientX, clientY }: PointerEvent): Point {
    const { left, top } = this.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  private follow(event: PointerEvent) {
    const [px, py] = this.locate(event);
    let nearest = 40;
    this.cursor = undefined;
    for (const [index, { x, y }] of this.points.entries()) {
      const distance = Math.hypot(x - px, y - py);
      if (distance < nearest) [nearest, this.cursor] = [distance, index];
    }
  }

  private leave() {
    this.cursor = undefined;
  }

  private step(event: KeyboardEvent) {
    const read = this.points[this.cursor ?? -1];
    if (event.key === 'Enter' && read) emit(this, 'pick', read.point[0]);
    const stride = { ArrowRight: 1, ArrowLeft: -1, ArrowUp: 10, ArrowDown: -10 }[event.key];
    if (!stride) return;
    event.preventDefault();
    this.cursor = read ? Math.max(0, Math.min(this.cursor! + stride, this.points.length - 1)) : 0;
  }
}
