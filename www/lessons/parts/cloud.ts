/** `<lw-cloud .cloud>`: how far every atom of a recorded walk has come, beside walkers that have jumped as often, at random. */

import { css, html, nothing, svg } from 'lit';
import { property } from 'lit/decorators.js';
import type { Trajectory } from '../../solver/types.ts';
import { lengthOf, plus, type Vector } from '../../views/camera.ts';
import { define } from '../../views/define.ts';
import { fixed } from '../../views/number.ts';
import { drawingStyles } from '../../views/plot.ts';
import { SizedElement } from '../../views/sized.ts';
import { captionStyles } from './styles.ts';

const meanSquare = (points: Vector[]) => points.reduce((sum, point) => sum + lengthOf(point) ** 2, 0) / points.length;

export class Cloud {
  /** The displacement of each atom, and of the walker that jumps whenever it does. */
  readonly tracers: Vector[];
  readonly walkers: Vector[];
  /** The vacancy's jumps so far. */
  hops = 0;
  /** The jumps from one site. On the honeycomb, those from the next are their reverses. */
  readonly steps: Vector[];

  private readonly atomOn: number[];
  private readonly counts: number[];

  constructor(readonly trajectory: Trajectory) {
    const { sites, hops } = trajectory;
    this.atomOn = [...sites.keys()];
    this.counts = sites.map(() => 0);
    this.tracers = sites.map(() => [0, 0, 0]);
    this.walkers = sites.map(() => [0, 0, 0]);
    this.steps = [
      ...new Map(
        hops.filter(({ from }) => from === hops[0].from).map(({ to, displacement }) => [to, displacement]),
      ).values(),
    ];
  }

  get isOver() {
    return this.hops === this.trajectory.hops.length;
  }

  /** Goes on until each atom has made so many more jumps, on average. */
  advance(jumps: number) {
    const { hops, sites } = this.trajectory;
    for (const { from, to, displacement } of hops.slice(this.hops, this.hops + Math.ceil(jumps * sites.length))) {
      const atom = this.atomOn[to];
      [this.atomOn[from], this.atomOn[to]] = [atom, this.atomOn[from]];
      this.tracers[atom] = plus(this.tracers[atom], displacement, -1);
      const step = this.steps[Math.floor(Math.random() * this.steps.length)];
      this.walkers[atom] = plus(this.walkers[atom], step, this.counts[atom]++ % 2 ? -1 : 1);
      this.hops++;
    }
  }
}

/** Atoms that have come equally far would hide each other, so each is drawn a little aside, by a part of a jump. */
const aside = (atom: number, axis: number) => 0.7 * (((atom * (axis ? 0.7549 : 0.5698)) % 1) - 0.5);

@define('lw-cloud')
export class CloudView extends SizedElement {
  @property({ attribute: false }) cloud?: Cloud;

  static override styles = [
    drawingStyles,
    captionStyles,
    css`
      path {
        stroke-linecap: round;
        opacity: 0.6;
      }
      circle {
        fill: none;
        stroke: var(--lw-text);
        stroke-width: 2;
      }
    `,
  ];

  override render() {
    const { box, cloud } = this;
    if (!box || !cloud) return nothing;
    const { tracers, walkers, hops, trajectory } = cloud;
    const jump = lengthOf(cloud.steps[0]);
    const height = box.height - 3 * box.fontSize;
    const zoom =
      Math.min(box.width / 4, height / 2.1) / (2.1 * jump * Math.sqrt(trajectory.hops.length / tracers.length));
    const side = (points: Vector[], centre: number, name: string, colour: string) => {
      const dots = points.map(
        (point, atom) => `M${[0, 1].map((axis) => (zoom * (point[axis] + jump * aside(atom, axis))).toFixed(1))}h0`,
      );
      return svg`<g transform="translate(${centre * box.width} ${height / 2})">
        <path d=${dots.join('')} stroke=${colour} stroke-width=${box.fontSize / 4} /><circle r=${zoom * Math.sqrt(meanSquare(points))} />
        <text y=${1.2 * box.fontSize - height / 2} text-anchor="middle">${name}</text>
      </g>`;
    };
    return html`<svg width=${box.width} height=${height} viewBox="0 0 ${box.width} ${height}" role="img" aria-label="Two clouds spread from a point. That of the tracers stays the smaller.">
        ${side(tracers, 0.25, 'Tracers', 'var(--lw-solute)')} ${side(walkers, 0.75, 'Walkers with no memory', 'var(--lw-muted)')}
      </svg>
      <p>
        Jumps of each: <b>${fixed(hops / tracers.length, 0)}</b><br />Ratio of the circles' areas:
        <b class="ratio">${hops ? fixed(meanSquare(tracers) / meanSquare(walkers), 2) : '…'}</b>
      </p>`;
  }
}
