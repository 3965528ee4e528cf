/** Lesson 6: tracer correlation in hcp and wurtzite against the ratio of their two jump rates. */

import { css, html } from 'lit';
import { state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import type { HcpTracer, Problem } from '../solver/types.ts';
import type { Vector } from '../views/camera.ts';
import { define } from '../views/define.ts';
import type { Plot, Point, Series } from '../views/plot.ts';
import { rich } from '../views/text.ts';
import type { LatticeWalkResult } from '../widget/api.ts';
import { slider } from '../widget/slider.ts';
import { choice, decades, live } from './parts/controls.ts';
import { type Call, type Content, Lesson } from './parts/lesson.ts';
import { finitePatch } from './parts/patches.ts';
import { WalkLesson } from './parts/walk-lesson.ts';
import { type Bond, Walk } from './parts/walk.ts';

const CRYSTALS = { hcp: 'hcp', wurtzite: 'Wurtzite' };
type Name = keyof typeof CRYSTALS;

/** Index in each preset's `vacancy.jumps` of the jump between layers. */
const BETWEEN = { hcp: 1, wurtzite: 0 };
const RATIOS = decades(-3, 3, 5);
const RATIO_LABEL = 'Rate between layers / within a layer';

/** Of both presets, in Å: the spacing within a layer, and from one layer to the next. */
const [SIDE, GAP] = [3, Math.sqrt(6)];
/** The heights of the three layers that are drawn, from the first site. A layer of wurtzite is puckered, and that site is at its top. */
const HEIGHTS = { hcp: [-GAP, 0, GAP], wurtzite: [-GAP, 0, GAP].map((height) => height - GAP / 8) };
const RADIUS = 2.1 * SIDE;

const layersOf = (name: Name) =>
  HEIGHTS[name].map((z) =>
    Array.from({ length: 6 }, (_, k): Vector => [
      RADIUS * Math.sin((k * Math.PI) / 3),
      RADIUS * Math.cos((k * Math.PI) / 3),
      z,
    ]),
  );

async function pose(call: Call, name: Name, ratio: number): Promise<Problem> {
  const problem = await call('preset', `${name}-tracer`);
  problem.vacancy!.jumps![BETWEEN[name]].frequency = ratio;
  // Four digits are plenty to draw, and come at once.
  return { ...problem, source: undefined, accuracy: 1e-4 };
}

@define('lw-lesson-anisotropy')
export class AnisotropyLesson extends WalkLesson {
  @state() private name: Name = 'hcp';
  @state() private ratio = 1;
  @state() private problem?: Problem;
  /** f within the layers and across them, at the chosen ratio and at each of RATIOS. */
  @state() private now: number[] = [];
  @state() private curves: Record<Name, number[][]> = { hcp: [], wurtzite: [] };
  @state() private published?: HcpTracer;

  static override styles = [
    ...Lesson.styles,
    css`
      .panels {
        grid-template-columns: 1fr 1.1fr;
      }
    `,
  ];

  protected start() {
    this.show(this.name, this.ratio);
    this.task('curves', async (call) => {
      this.published = (await call('published')).hcpTracer;
      this.curves = { hcp: [], wurtzite: [] };
      for (const name of ['hcp', 'wurtzite'] as const) {
        for (const ratio of RATIOS) {
          const { correlation } = (await call('solve', await pose(call, name, ratio))).points[0];
          this.curves = { ...this.curves, [name]: [...this.curves[name], [correlation[0][0], correlation[2][2]]] };
        }
      }
    });
  }

  private show(name: Name, ratio: number) {
    if (name !== this.name) this.walk = undefined;
    [this.name, this.ratio] = [name, ratio];
    this.task('point', async (call) => {
      this.problem = await pose(call, name, ratio);
      if (this.walk || name !== this.name) return;
      const patch = finitePatch(
        this.problem,
        ([x, y, z]) => Math.hypot(x, y) < RADIUS && Math.abs(z - HEIGHTS[name][1]) < 1.3 * GAP,
      );
      const rate = ({ displacement: [, , z] }: Bond) => (Math.abs(z) > GAP / 2 ? this.ratio : 1);
      this.walk = new Walk(patch, 1, 0, rate);
    });
  }

  private solved({ detail }: CustomEvent<LatticeWalkResult>) {
    const { correlation } = detail.point!.points[0];
    this.now = [correlation[0][0], correlation[2][2]];
  }

  private plot(): Plot {
    const { name, ratio } = this;
    const curve = (axis: number) => this.curves[name].map((f, k): Point => [RATIOS[k], f[axis]]);
    const points = this.published?.points.flatMap(({ basal, pyramidal, fx, fz }) =>
      [fx, fz].map((f): Point => [pyramidal / basal, f]),
    );
    // The published ends, with one jump off, are drawn at the plot's edges.
    const atEdges = points?.map(([x, f]): Point => [Math.min(Math.max(x, RATIOS[0]), RATIOS.at(-1)!), f]);
    const published: Series[] =
      name === 'hcp' && atEdges ? [{ label: 'Published', style: 'rings', colour: 5, points: atEdges }] : [];
    return {
      x: { label: RATIO_LABEL, log: true, domain: [RATIOS[0], RATIOS.at(-1)!] },
      y: { label: rich`Correlation factor *f*`, domain: [name === 'hcp' ? 0.5 : 0.2, 1.02] },
      series: [
        { label: rich`In the layers, ⊥ *z*`, points: curve(0) },
        { label: rich`Across, ∥ *z*`, points: curve(1) },
        ...published,
      ],
      markers: [{ x: ratio }, ...this.now.map((y, colour) => ({ x: ratio, y, colour }))],
    };
  }

  protected content(): Content {
    const { name, ratio, problem, published, curves } = this;
    const [layered, fast] = [curves.hcp[0], curves.wurtzite[RATIOS.length - 1]];
    const onInput = (ratio: number) => this.show(name, ratio);
    return {
      text: html`<p>
          Hexagonal crystals are stacks of layers. Symmetry does not make a jump between layers as fast as a jump within
          one, so there are two rates, and two correlation factors.
        </p>
        <p>
          A rare jump is hardly ever undone: the <b class="vacancy">vacancy</b> wanders off before it can repeat it. A
          frequent one often is, and the more so the fewer there are to choose from. In hcp an atom has six jumps
          between layers; in wurtzite it has just one.
        </p>`,
      controls: html`<div class="choice">${choice('Crystal', CRYSTALS, name, (name) => this.show(name, ratio))} ${this.walkButtons()}</div>
        ${slider({ label: RATIO_LABEL, value: ratio, min: RATIOS[0], max: RATIOS.at(-1)!, step: 0.05, log: true, onInput })}
        ${problem && html`<lattice-walk .problem=${guard([problem], () => problem)} @result=${this.solved}></lattice-walk>`}`,
      figure: html`${this.walkView({ label: 'Three layers of sites. A thicker bond is a faster jump.', faces: layersOf(name), trail: true, stretch: 2.2 })}
        <lw-plot .plot=${this.plot()}></lw-plot>`,
      credit: published && `The layers are drawn apart; drag to turn them. Published hcp points: ${published.source}`,
      questions: [
        {
          ask: html`In hcp, what does <i>f</i> become as the layers decouple?`,
          answer: html`In the layers, that of one layer alone: the triangular net of lesson 1. At a ratio of 1/1000 it is already down to
            ${live(layered?.[0])}. Across the layers <i>f</i> = ${live(layered?.[1])}: those jumps are too rare to
            remember one another.`,
        },
        {
          ask: html`In wurtzite, why does a very fast jump not drive <i>f</i> to zero?`,
          answer: html`Rattling on one bond gets an atom nowhere, and <i>f</i> does not count it: it compares the tracer with
            a walker that has the same jumps but needs no vacancy. Both must wait for the slow jumps to get anywhere,
            so at a ratio of 1000 <i>f</i> across the layers has levelled off at ${live(fast?.[1])}.`,
        },
      ],
    };
  }
}
