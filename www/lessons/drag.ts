/** Lesson 4: the drag of Si in Ni against temperature, and what it does at a sink. */

import { css, html } from 'lit';
import { state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import type { DragCurve, Point, Problem, Report } from '../solver/types.ts';
import { curvePlot, soluteSeries } from '../views/curves.ts';
import { define } from '../views/define.ts';
import { fixed } from '../views/number.ts';
import type { Plot, Series } from '../views/plot.ts';
import type { LatticeWalkResult } from '../widget/api.ts';
import { slider } from '../widget/slider.ts';
import { Clock, redraw } from './parts/clock.ts';
import { live } from './parts/controls.ts';
import { type Content, Lesson } from './parts/lesson.ts';
import { Sink } from './parts/sink.ts';

/** The error in a barrier that the second question supposes, in eV. */
const DOUBT = 0.02;

/**
 * Vacancies that end at a boundary send as many atoms away from it, so the solute is at rest beside the boundary when it leaves in
 * proportion: J_s = −c_s J_v. With the fluxes of docs/conventions.md that is Lss ∇ln c_s = −(Lsv + Dv) ∇ln c_v, so c_s goes as
 * c_v to the power of minus this. It is 0 for a tracer, whose Lsv is −Dv.
 */
const segregation = ({ Dv, Lss, Lsv }: Point) => (Lsv[0][0] + Dv[0][0]) / Lss[0][0];

/** Where that changes sign, between two points of a curve. */
function depletionStart({ points }: Report) {
  const after = points.findIndex((point) => segregation(point) < 0);
  if (after < 1) return undefined;
  const [cold, hot] = [points[after - 1], points[after]];
  return (
    cold.temperature +
    ((hot.temperature - cold.temperature) * segregation(cold)) / (segregation(cold) - segregation(hot))
  );
}

@define('lw-lesson-drag')
export class DragLesson extends Lesson {
  @state() private temperature = 800;
  /** Added to the barrier of the jump around the solute, in eV. */
  @state() private shift = 0;
  @state() private problem?: Problem;
  @state() private curves?: Report;
  @state() private drag?: number;
  @state() private known?: { original: Problem; swing: number; curves: Report; doubted: Report; meanField: DragCurve };

  private readonly sink = new Sink();
  private readonly clock = new Clock(this, (seconds) => this.advance(seconds));

  static override styles = [
    ...Lesson.styles,
    css`
      .panels {
        grid-template: minmax(0, 1fr) auto / 1.15fr 1fr;
      }
      figure > .panels > .flows {
        display: grid;
        grid-column: span 2;
        grid-template-columns: minmax(0, 23em) minmax(6em, 1fr);
        align-items: center;
        gap: 0.1em 1em;
        height: auto;
        padding: 0.5em 1em;
        border: 1px solid var(--lw-line);
        border-radius: var(--lw-radius);
      }
      .flows svg {
        width: 100%;
        height: 1.7em;
        fill: currentColor;
      }
    `,
  ];

  protected start() {
    this.task('published', async (call) => {
      const original = await call('preset', 'ni-si');
      const { classes } = await call('analyze', original);
      // The listed jump that starts and ends at the nearest neighbours.
      const swing = classes.find(
        ({ kind, origin, start, end }) => kind === 'soluteJump' && origin === 'listed' && start === end,
      )!.entries[0];
      const curves = await call('report', original);
      const doubted = await call('report', shifted(original, swing, DOUBT));
      this.known = { original, swing, curves, doubted, meanField: (await call('published')).niSiMeanField };
      [this.problem, this.curves, this.shift] = [original, curves, 0];
    });
  }

  private setShift(shift: number) {
    if (!this.known) return;
    const problem = shifted(this.known.original, this.known.swing, shift);
    [this.shift, this.problem] = [shift, problem];
    this.task('curve', async (call) => void (this.curves = await call('report', problem)));
  }

  private advance(seconds: number) {
    this.sink.advance(seconds);
    redraw(this, 'lw-sink');
  }

  private solved({ detail }: CustomEvent<LatticeWalkResult>) {
    const [point] = detail.point!.points;
    this.drag = point.drag[0][0];
    this.sink.exponent = segregation(point);
    redraw(this, 'lw-sink');
  }

  private plot(): Plot | undefined {
    const { known, curves, drag, shift } = this;
    if (!known || !curves) return undefined;
    const { temperatures, drag: published } = known.meanField;
    const depletion = depletionStart(curves);
    const base = curvePlot(curves, 'drag');
    const before: Series[] = shift
      ? [{ ...soluteSeries(known.curves, 'drag', 'As computed')[0], colour: 5, style: 'dashed' }]
      : [];
    return {
      ...base,
      y: { ...base.y, include: [-0.5, 0.9] },
      series: [
        { ...base.series[0], label: shift ? 'With your barrier' : 'Exact', colour: 1 },
        ...before,
        {
          label: 'Published estimate',
          style: 'rings',
          colour: 5,
          points: temperatures.map((t, k) => [t, published[k]]),
        },
      ],
      markers: [
        ...base.markers!.map((marker) => ({ ...marker, colour: 5 })),
        ...(depletion ? [{ x: depletion, label: `Thins out from ${depletion.toFixed(0)} K` }] : []),
        ...(drag === undefined ? [] : [{ x: this.temperature }, { x: this.temperature, y: drag, colour: 1 }]),
      ],
    };
  }

  protected content(): Content {
    const { known, problem, temperature, shift, drag = 0 } = this;
    const solute = known?.original.solute;
    const reversal = (report?: Report) => {
      const kelvins = report && Math.round(report.directions[0].dragReversals[0]);
      return live(kelvins, String(kelvins).length);
    };
    const barrier = solute?.jumps![known!.swing].barrier ?? 0;
    const shown = `${fixed(barrier + shift, 3)} eV`;
    return {
      text: html`<p>
          In an irradiated metal, <b class="vacancy">vacancies</b> stream to grain boundaries. In nickel they bind to
          <b class="solute">silicon</b> by ${live(solute && -solute.pairs![0].energy!, 2)} eV, and drag it along. Heat breaks the pairs, and at
          ${reversal(known?.curves)} K its flow turns.
        </p>
        <p>
          Yet it still piles up: each vacancy that arrives sends an atom away, and nickel leaves faster. Silicon thins out only once it
          outruns the nickel, from ${live(known && depletionStart(known.curves), 4)} K.
        </p>`,
      controls: html`<div class="choice">${this.clock.buttons(() => this.advance(1))}</div>
        ${slider({ label: 'Temperature', value: temperature, min: 500, max: 1500, step: 5, shown: `${temperature} K`, onInput: (value) => (this.temperature = value) })}
        ${slider({ label: 'Barrier to circle the silicon', value: shift, min: -0.1, max: 0.1, step: 0.005, shown, onInput: (value) => this.setShift(value) })}
        ${
          problem &&
          html`<lattice-walk
          quantity="drag correlation"
          .problem=${guard([problem], () => problem)}
          .temperature=${temperature}
          @result=${this.solved}
        ></lattice-walk>`
        }`,
      figure: html`<lw-plot
          .plot=${this.plot()}
          @pick=${({ detail }: CustomEvent<number>) => (this.temperature = Math.min(Math.max(5 * Math.round(detail / 5), 500), 1500))}
        ></lw-plot>
        <lw-sink .sink=${this.sink}></lw-sink>
        <div class="flows">
          <b class="vacancy">Vacancies flow to a boundary</b>${arrow(1, 'vacancy')}
          <b class="solute">Silicon ${drag > 0 ? 'follows, and piles up' : this.sink.exponent > 0 ? 'flows away, yet piles up' : 'flows away, and thins out'}</b>${arrow(drag, 'solute')}
        </div>`,
      credit: known && `${known.original.source} The estimate is theirs too. The vacancies' profile is invented.`,
      questions: [
        {
          ask: html`At 1200 K silicon flows away from a boundary. Is it depleted there?`,
          answer: html`No. The drag is ${live(known?.curves.points.find((point) => point.temperature === 1200)?.drag[0][0], 2)}, so silicon does
            move against the vacancies, as every host atom does. But it is slower to, so its share of what stays behind still grows. An atom
            that is just like nickel has a negative drag too, and neither piles up nor thins out.`,
        },
        {
          ask: html`Computed barriers can be off by ${DOUBT} eV. Does that matter here?`,
          answer: html`Yes. Raising the one barrier for circling by ${DOUBT} eV moves the reversal from
            ${reversal(known?.curves)} K to ${reversal(known?.doubted)} K. That is far more than the gap between the
            exact curve and the published estimate: what limits the prediction is the energies.`,
        },
      ],
    };
  }
}

function shifted(original: Problem, jump: number, shift: number) {
  const problem = structuredClone(original);
  const entry = problem.solute!.jumps![jump];
  entry.barrier = Number((entry.barrier! + shift).toFixed(6));
  if (shift) problem.source = `${problem.source} One barrier is changed.`;
  return problem;
}

/** From the middle of its row; a length of 1 reaches the end. */
function arrow(length: number, kind: string) {
  const tip = 95 * Math.min(Math.abs(length), 1);
  const neck = tip - Math.min(7, tip);
  return html`<svg class=${kind} viewBox="-100 -5 200 10" preserveAspectRatio="none" aria-hidden="true">
    <path d="M0 -5V5" stroke="currentColor" vector-effect="non-scaling-stroke" />
    <path transform="scale(${Math.sign(length)} 1)" d="M0 -1.6H${neck}V-4.5L${tip} 0L${neck} 4.5V1.6H0Z" />
  </svg>`;
}
