/**
 * `<lw-pair-flow .flow>`: one solute in fcc, and a vacancy that is pushed to the right through a box whose ends are joined.
 * The push is far stronger than any in a metal, so that the solute's drift shows within a minute.
 */

import { css, html, nothing, svg } from 'lit';
import { property } from 'lit/decorators.js';
import { lengthOf, plus, type Vector } from '../../views/camera.ts';
import { define } from '../../views/define.ts';
import { drawingStyles } from '../../views/plot.ts';
import { SizedElement } from '../../views/sized.ts';
import { type Bond, Walk } from './walk.ts';

/** In halves of the cube's edge, in which the sites of fcc are the points with an even sum. */
const BOX: Vector = [20, 6, 4];
/** A jump to the right is this many times as fast as one across, and one to the left as many times slower. */
const PUSH = 1.35;

const POINTS = Array.from({ length: BOX[0] * BOX[1] * BOX[2] }, (_, k): Vector => [
  k % BOX[0],
  Math.floor(k / BOX[0]) % BOX[1],
  Math.floor(k / BOX[0] / BOX[1]),
]);
const SITES = POINTS.filter(([x, y, z]) => (x + y + z) % 2 === 0);
const STEPS = [-1, 0, 1]
  .flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z): Vector => [x, y, z])))
  .filter((step) => lengthOf(step) === Math.SQRT2);
const INDICES = new Map(SITES.map((site, index) => [String(site), index]));
const siteAt = (point: Vector) => INDICES.get(String(point.map((x, axis) => (x + BOX[axis]) % BOX[axis])))!;
const PATCH = {
  sites: SITES,
  bonds: SITES.map((site) => STEPS.map((displacement) => ({ to: siteAt(plus(site, displacement)), displacement }))),
};

/** ω1 and ω4 over ω0 = ω3. */
export interface FlowRates {
  swing: number;
  arrival: number;
}

/** The exchange is given a rate at which it can be seen, since the drag does not depend on it. */
export function pairFlow({ swing, arrival }: FlowRates) {
  const walk = new Walk(PATCH, siteAt([9, 3, 2]), siteAt([10, 2, 2]));
  walk.rate = ({ to, displacement }: Bond) => {
    const endsNear = PATCH.bonds[to].some((bond) => bond.to === walk.tracer);
    const ofPair = to === walk.tracer ? 2 * Math.max(1, swing) : endsNear ? swing : 1;
    return PUSH ** displacement[0] * (walk.isNearTracer ? ofPair : endsNear ? arrival : 1);
  };
  return walk;
}

@define('lw-pair-flow')
export class PairFlowView extends SizedElement {
  @property({ attribute: false }) flow?: Walk;

  static override styles = [
    drawingStyles,
    css`
      path {
        fill: none;
        stroke-linecap: round;
      }
      .sites {
        stroke: var(--lw-line);
      }
      .bound {
        stroke: var(--lw-muted);
      }
      circle {
        fill: var(--lw-solute);
      }
      rect {
        fill: var(--lw-surface);
        stroke: var(--lw-vacancy);
        stroke-width: 3;
      }
    `,
  ];

  override render() {
    const { box, flow } = this;
    if (!box || !flow) return nothing;
    const em = box.fontSize;
    const unit = Math.min(box.width / BOX[0], (box.height - 2 * em) / BOX[1]);
    const place = ([x, y]: Vector) => [box.width / 2 + unit * (x + 0.5 - BOX[0] / 2), unit * (y + 0.5)];
    const [[x, y], [soluteX, soluteY]] = [flow.vacancyPoint, flow.pointOf(flow.tracer)].map(place);
    const drift = flow.tracerJumps.reduce((sum, { displacement }) => sum + displacement[0], 0);
    const isBound = flow.isNearTracer && Math.hypot(x - soluteX, y - soluteY) < 2 * unit;
    const dots = POINTS.filter(([, , z]) => z === 0).map((point) => `M${place(point)}h0`);
    return html`<svg width=${box.width} height=${box.height} viewBox="0 0 ${box.width} ${box.height}" role="img" aria-label="A vacancy drifts to the right past a solute, and stays with it for a while.">
      <path class="sites" d=${dots.join('')} stroke-width=${0.45 * unit} />
      ${isBound ? svg`<path class="bound" d="M${x} ${y}L${soluteX} ${soluteY}" stroke-width="4" />` : nothing}
      <rect x=${x - 0.28 * unit} y=${y - 0.28 * unit} width=${0.56 * unit} height=${0.56 * unit} rx="2" />
      <circle cx=${soluteX} cy=${soluteY} r=${0.4 * unit} />
      <text x=${box.width / 2} y=${BOX[1] * unit + 1.3 * em} text-anchor="middle">
        Vacancies flow →. Solute so far: ${Math.abs(drift)} ${['← against', '', '→ along'][Math.sign(drift) + 1]}
      </text>
    </svg>`;
  }
}
