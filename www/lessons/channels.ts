/** Lesson 8: a vacancy among ions whose fast jumps make channels or layers. The barriers are invented. */

import { css, html } from 'lit';
import { state } from 'lit/decorators.js';
import type { Point, Problem, Report } from '../solver/types.ts';
import type { Vector } from '../views/camera.ts';
import { curveSeries } from '../views/curves.ts';
import { define } from '../views/define.ts';
import { fixed } from '../views/number.ts';
import type { Plot } from '../views/plot.ts';
import { rich } from '../views/text.ts';
import { vacancyReport } from '../views/vacancy.ts';
import { slider } from '../widget/slider.ts';
import { choice, live } from './parts/controls.ts';
import { type Content, Lesson } from './parts/lesson.ts';
import { finitePatch } from './parts/patches.ts';
import { WalkLesson } from './parts/walk-lesson.ts';
import { type Bond, Walk } from './parts/walk.ts';

const SHAPES = { channels: 'Channels', layers: 'Layers' };
type Shape = keyof typeof SHAPES;

/** In Å: a fast jump, and a slow one. */
const [NEAR, FAR] = [3, 4];
/** In eV. */
const EASY = 0.3;
const ROOM = 300;
const TEMPERATURES = Array.from({ length: 15 }, (_, k) => 250 + 25 * k);
/** The axis that is always fast, and the one that is always slow. */
const [FAST, SLOW] = [1, 2];

function pose(shape: Shape, hard: number): Problem {
  const sides = [shape === 'layers' ? NEAR : FAR, NEAR, FAR];
  const along = (axis: number, length = 1) => sides.map((_, k) => (k === axis ? length : 0));
  return {
    version: 1,
    title: `Ions in ${shape}`,
    source: 'Invented barriers.',
    crystal: { lattice: sides.map((side, axis) => along(axis, side)), sites: [{ species: 'Li', position: [0, 0, 0] }] },
    network: { species: 'Li', cutoff: FAR + 0.1 },
    vacancy: {
      jumps: [FAST, SLOW].map((axis) => ({
        from: [0, 0, 0],
        to: along(axis),
        barrier: axis === FAST ? EASY : hard,
        frequency: 10,
      })),
    },
    temperatures: [ROOM],
    accuracy: 1e-4,
  };
}

@define('lw-lesson-channels')
export class ChannelsLesson extends WalkLesson {
  @state() private shape: Shape = 'channels';
  @state() private hard = 0.45;
  @state() private points: Partial<Record<Shape, Point>> = {};
  @state() private curves?: Report;

  static override styles = [
    ...Lesson.styles,
    css`
      .panels {
        grid-template-columns: 1.25fr 1fr;
      }
    `,
  ];

  protected start() {
    this.show(this.shape, this.hard);
  }

  private show(shape: Shape, hard: number) {
    if (shape !== this.shape || !this.walk) {
      const [width, length] = shape === 'layers' ? [2.1 * NEAR, 2.1 * NEAR] : [1.1 * FAR, 3.1 * NEAR];
      const patch = finitePatch(
        pose(shape, hard),
        ([x, y, z]) => Math.abs(x) < width && Math.abs(y) < length && Math.abs(z) < 1.1 * FAR,
      );
      const rate = ({ displacement }: Bond) => (Math.hypot(...displacement) < FAR - 0.1 ? 1 : this.slowOverFast);
      this.walk = new Walk(patch, 1, 0, rate);
    }
    [this.shape, this.hard] = [shape, hard];
    this.task('solve', async (call) => {
      const solved = async (one: Shape) => (await call('solve', pose(one, hard))).points[0];
      this.points = { channels: await solved('channels'), layers: await solved('layers') };
      this.curves = vacancyReport(await call('diffusivity', { ...pose(shape, hard), temperatures: TEMPERATURES }));
    });
  }

  /** The ratio of the two rates. Along each axis, Dv is the rate times the square of the jump. */
  private get slowOverFast() {
    const { Dv } = this.points[this.shape] ?? {};
    return Dv ? Dv[SLOW][SLOW] / FAR ** 2 / (Dv[FAST][FAST] / NEAR ** 2) : 0;
  }

  private plot(): Plot | undefined {
    const { curves, shape } = this;
    if (!curves) return undefined;
    const series = curves.directions.map(({ axes, Dv }) => {
      const isFast = axes.some((axis) => axis[FAST]);
      return {
        ...curveSeries(curves, Dv, 'vacancy'),
        label: `${isFast ? 'Along' : 'Across'} the ${shape}`,
        colour: isFast ? 0 : 3,
      };
    });
    return {
      x: { label: rich`1000/*T* (1/K)` },
      y: { label: 'Diffusivity of the vacancy (m²/s)', log: true, domain: [1e-22, 1e-8] },
      series,
      markers: [{ x: 1000 / ROOM, label: `${ROOM} K` }],
    };
  }

  protected content(): Content {
    const { shape, hard, points } = this;
    const f = (one: Shape) => live(points[one]?.correlation[FAST][FAST], 2);
    const speedUp = points[shape] && points[shape].Dv[FAST][FAST] / points[shape].Dv[SLOW][SLOW];
    const planes = [-FAR, 0, FAR].map((z) =>
      [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ].map(([x, y]): Vector => [2.2 * NEAR * x, 2.2 * NEAR * y, z]),
    );
    return {
      text: html`<p>
          In a battery's electrode the easy jumps often keep to <b>channels</b>, as in LiFePO<sub>4</sub>, or to <b>layers</b>, as in
          LiCoO<sub>2</sub>. A slightly higher barrier makes a jump far rarer.
        </p>
        <p>
          The <b class="vacancy">vacancy</b> runs freely along either. But watch one <b class="solute">marked ion</b>. In a channel, a
          vacancy that has passed it can only come back the way that it went.
        </p>`,
      controls: html`<div class="choice">${choice('Shape', SHAPES, shape, (shape) => this.show(shape, hard))} ${this.walkButtons()}</div>
        ${slider({ label: `Barrier across (${EASY} eV along)`, value: hard, min: EASY, max: 0.7, step: 0.01, shown: `${fixed(hard, 2)} eV`, onInput: (hard) => this.show(shape, hard) })}
        <div class="readout">At ${ROOM} K the vacancy is ${live(speedUp, 2)} times faster along than across. Along them, an ion has <i>f</i> = ${f(shape)}.</div>`,
      figure: html`${this.walkView({ label: `Ions in ${shape}. A thicker bond is a faster jump.`, faces: shape === 'layers' ? planes : [], trail: true })}
        <lw-plot .plot=${this.plot()}></lw-plot>`,
      credit:
        'The crystal and its barriers are invented. Drag the picture to turn it, or pause and click a ringed ion.',
      questions: [
        {
          ask: html`Does a marked ion spread as well in a channel as in a layer?`,
          answer: html`No. Ions in single file cannot pass each other, so each waits for the vacancy to change channels. With your barrier,
            <i>f</i> = ${f('channels')} in a channel and ${f('layers')} in a layer, where the vacancy can go round. Charge still flows fast
            in both, since it does not matter which ion carries it.`,
        },
        {
          ask: html`Why does one misplaced atom harm a channel more than a layer?`,
          answer: html`In a layer the vacancy walks round it. In a channel it is a plug, and the only way past is a jump across, which
            with your barrier is ${live(this.slowOverFast ? 1 / this.slowOverFast : undefined, 2)} times rarer. This is one reason why
            LiFePO<sub>4</sub> is made as very small grains: few channels then hold two plugs.`,
        },
      ],
    };
  }
}
