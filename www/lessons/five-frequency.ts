/** Lesson 3: the five-frequency model of a solute in fcc. */

import { css, html } from 'lit';
import { state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import type { Problem } from '../solver/types.ts';
import { define } from '../views/define.ts';
import type { Point } from '../views/plot.ts';
import { type Label, rich } from '../views/text.ts';
import { slider } from '../widget/slider.ts';
import { Clock, redraw } from './parts/clock.ts';
import { decades, live } from './parts/controls.ts';
import './parts/drag-map.ts';
import type { DragGrid } from './parts/drag-map.ts';
import { fiveJumps, fiveJumpsStyles } from './parts/five-jumps.ts';
import { type Call, type Content, Lesson } from './parts/lesson.ts';
import { pairFlow } from './parts/pair-flow.ts';

/** ω1, ω2 and ω4 in units of ω0 = ω3. Drag and correlation depend on these three ratios alone. */
interface Rates {
  swing: number;
  exchange: number;
  arrival: number;
}

const AXES = {
  x: { label: rich`Circling *ω*_{1}/*ω*_{3}`, values: decades(-1, 2, 8) },
  y: { label: rich`Arriving *ω*_{4}/*ω*_{0}`, values: decades(-2, 2, 6) },
};
const EXCHANGES = [1e-17, 1, 1e17];
/** In jumps a second, beside the solute and away from it. */
const SPEEDS = { near: 14, far: 70 };

@define('lw-lesson-five-frequency')
export class FiveFrequencyLesson extends Lesson {
  @state() private rates: Rates = { swing: 1, exchange: 1, arrival: 1 };
  @state() private flow = pairFlow(this.rates);
  @state() private problem?: Problem;
  @state() private grid: DragGrid = { ...AXES, rows: [] };
  /** At each of EXCHANGES, with the other rates as they are. */
  @state() private sweep: { speed: number; drag: number }[] = [];
  @state() private tracerDrag?: number;
  private fcc?: Problem;
  private readonly clock = new Clock(this, (seconds) =>
    this.advance(seconds * SPEEDS[this.flow.isNearTracer ? 'near' : 'far']),
  );

  static override styles = [
    ...Lesson.styles,
    fiveJumpsStyles,
    css`
      .panels {
        grid-template: 13em minmax(0, 1fr) / 1.2fr 1fr;
      }
      lw-pair-flow {
        grid-column: span 2;
      }
      figure > .panels > lw-pair-flow {
        max-height: 13em;
      }
      .sketch {
        align-content: center;
      }
      figure > .panels > .sketch {
        height: auto;
      }
      .controls {
        gap: 0.25em;
      }
    `,
  ];

  private async pose(call: Call, { swing, exchange, arrival }: Rates) {
    this.fcc ??= { ...(await call('preset', 'fcc-tracer')), title: 'Five-frequency model', source: 'Invented rates.' };
    const [w0, w1, w2, w3, w4] = [1, swing, exchange, 1, arrival].map((frequency) => ({ barrier: 0, frequency }));
    return call('withFiveFrequencies', this.fcc, { w0, w1, w2, w3, w4 });
  }

  private async solve(call: Call, rates: Rates) {
    const [{ Lss, Dv, drag }] = (await call('solve', await this.pose(call, rates))).points;
    return { speed: Lss[0][0] / Dv[0][0], drag: drag[0][0] };
  }

  protected start() {
    this.set({});
    this.task('map', async (call) => {
      this.tracerDrag = (await this.solve(call, { swing: 1, exchange: 1, arrival: 1 })).drag;
      const rows = [];
      for (const arrival of AXES.y.values) {
        const row = await Promise.all(AXES.x.values.map((swing) => this.solve(call, { swing, arrival, exchange: 1 })));
        rows.push(row.map(({ drag }) => drag));
        this.grid = { ...AXES, rows: [...rows] };
      }
    });
  }

  private set(change: Partial<Rates>) {
    const rates = (this.rates = { ...this.rates, ...change });
    this.task('point', async (call) => void (this.problem = await this.pose(call, rates)));
    if (change.exchange) return;
    this.flow = pairFlow(rates);
    this.task('sweep', async (call) => {
      this.sweep = await Promise.all(EXCHANGES.map((exchange) => this.solve(call, { ...rates, exchange })));
    });
  }

  private advance(jumps: number) {
    this.flow.advance(jumps);
    redraw(this, 'lw-pair-flow');
  }

  private slider(name: keyof Rates, label: Label, range: number[], step: number) {
    const onInput = (value: number) => this.set({ [name]: value });
    return slider({ label, value: this.rates[name], min: range[0], max: range.at(-1)!, step, log: true, onInput });
  }

  protected content(): Content {
    const { rates, problem, sweep } = this;
    const w = (index: number) => html`<i>ω</i><sub>${index}</sub>`;
    return {
      text: html`<p>
          A flow of <b class="vacancy">vacancies</b> moves a <b class="solute">solute</b> against it with each swap. But a vacancy that
          circles the solute, or keeps coming back, swaps from every side, and the pair drifts as one.
        </p>
        <p>
          <i>L</i><sub>ss</sub> is the solute's flux for a push on itself, and <i>L</i><sub>sv</sub> for a push on the vacancies. Their ratio
          is the <b>drag</b>.
        </p>`,
      controls: html`${this.slider('swing', AXES.x.label, AXES.x.values, 0.01)}
        ${this.slider('arrival', AXES.y.label, AXES.y.values, 0.01)}
        ${this.slider('exchange', rich`Exchange *ω*_{2}/*ω*_{3}`, EXCHANGES, 0.25)}
        ${problem && html`<lattice-walk quantity="drag correlation" .problem=${guard([problem], () => problem)}></lattice-walk>`}`,
      figure: html`<lw-pair-flow .flow=${this.flow}></lw-pair-flow>
        <lw-drag-map
          .grid=${this.grid}
          .point=${[rates.swing, rates.arrival]}
          @pick=${({ detail: [swing, arrival] }: CustomEvent<Point>) => this.set({ swing, arrival })}
        ></lw-drag-map>
        <div class="sketch">
          ${fiveJumps([1, rates.swing, rates.exchange, 1, rates.arrival])}
          <p>Beside the solute a vacancy can circle (${w(1)}), swap (${w(2)}) or leave (${w(3)}). It arrives at ${w(4)}, and elsewhere jumps at ${w(0)}.</p>
          <div class="choice">${this.clock.buttons(() => this.advance(1))}</div>
        </div>`,
      credit: 'Click the map to move the point. Here ω₃ = ω₀, so a pair is bound when ω₄ exceeds ω₀.',
      questions: [
        {
          ask: html`Does a faster exchange always help?`,
          answer: html`No. It swaps back and forth with the same vacancy, and <i>f</i> falls as fast as ${w(2)} rises. Call the
            vacancy's own diffusivity <i>D</i><sub>v</sub>. With your other rates, the solute's for each vacancy, over <i>D</i><sub>v</sub>, goes from ${live(sweep[EXCHANGES.indexOf(1)]?.speed)} at
            ${w(2)} = ${w(3)} to only ${live(sweep.at(-1)?.speed)} at 10<sup>17</sup> times that.`,
        },
        {
          ask: html`Can the exchange reverse the drag?`,
          answer: html`No. With your other rates the drag is ${live(sweep[0]?.drag, 4)} at the slowest exchange and
            ${live(sweep.at(-1)?.drag, 4)} at the fastest. The exchange sets how often the solute moves; the other
            jumps decide from which side the vacancy comes. With all rates equal, the drag is ${live(this.tracerDrag, 4)}.`,
        },
      ],
    };
  }
}
