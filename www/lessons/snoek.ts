/** Lesson 7: carbon in iron under a vibrating stress, in real time, and its peak of internal friction. */

import { css, html } from 'lit';
import { state } from 'lit/decorators.js';
import type { InternalFriction, Problem } from '../solver/types.ts';
import { define } from '../views/define.ts';
import { fixed } from '../views/number.ts';
import type { Plot } from '../views/plot.ts';
import { rich } from '../views/text.ts';
import { slider } from '../widget/slider.ts';
import { Clock, redraw } from './parts/clock.ts';
import { choice, live } from './parts/controls.ts';
import { type Content, Lesson } from './parts/lesson.ts';
import { Specimen } from './parts/snoek-view.ts';

const MODES = { vibrate: 'Vibrate', hand: 'Pull by hand' };
const [COLDEST, HOTTEST] = [260, 370];
const TEMPERATURES = Array.from({ length: HOTTEST - COLDEST + 1 }, (_, k) => COLDEST + k);
/** Carbon atoms for each of iron. */
const CONCENTRATION = 1e-4;
/** In Hz: the two vibrations of the second question. */
const [SLOW, FAST] = [0.1, 1];

@define('lw-lesson-snoek')
export class SnoekLesson extends Lesson {
  @state() private mode: keyof typeof MODES = 'vibrate';
  @state() private temperature = 310;
  @state() private frequency = 0.5;
  @state() private friction?: InternalFriction;
  /** The relaxation time at the chosen temperature, in s. */
  @state() private time?: number;
  @state() private known?: { problem: Problem; peaks: number[] };

  private phase = 0;
  private readonly specimen = new Specimen();
  private readonly clock = new Clock(this, (seconds) => this.advance(seconds));

  static override styles = [
    ...Lesson.styles,
    css`
      .panels {
        grid-template-columns: 1.1fr 1fr;
      }
      figure > .panels > lw-snoek {
        min-height: 24em;
      }
    `,
  ];

  protected start() {
    this.task('peaks', async (call) => {
      const problem = { ...(await call('preset', 'fe-c')), temperatures: TEMPERATURES };
      const peakAt = async (frequency: number) =>
        (await call('internalFriction', problem, { frequency, concentration: CONCENTRATION })).peaks[0].temperature;
      this.known = { problem, peaks: [await peakAt(SLOW), await peakAt(FAST)] };
      this.set(this.temperature, this.frequency);
    });
  }

  private set(temperature: number, frequency: number) {
    [this.temperature, this.frequency] = [Math.min(Math.max(Math.round(temperature), COLDEST), HOTTEST), frequency];
    const problem = this.known?.problem;
    if (!problem) return;
    this.task('point', async (call) => {
      this.specimen.rate = (await call('relaxation', problem, this.temperature)).modes[0].rate;
      this.time = 1 / this.specimen.rate;
      this.friction = await call('internalFriction', problem, { frequency, concentration: CONCENTRATION });
    });
  }

  private advance(seconds: number) {
    if (this.mode === 'vibrate') this.specimen.pull = Math.sin((this.phase += 2 * Math.PI * this.frequency * seconds));
    this.specimen.advance(seconds);
    redraw(this, 'lw-snoek');
  }

  private pullByHand(pull: number) {
    this.specimen.pull = pull;
    this.advance(0);
    this.requestUpdate();
  }

  private plot(): Plot | undefined {
    const { friction, temperature } = this;
    if (!friction) return undefined;
    const here = friction.points.find((point) => point.temperature === temperature)!;
    return {
      x: { label: rich`*T* (K)` },
      y: { label: rich`Internal friction *Q*^{−1}`, domain: [0, 1.25e-3] },
      series: [{ points: friction.points.map((point) => [point.temperature, point.friction]), colour: 1 }],
      markers: [{ x: temperature }, { x: temperature, y: here.friction, colour: 1 }],
    };
  }

  protected content(): Content {
    const { mode, temperature, frequency, known } = this;
    const drive =
      mode === 'hand'
        ? slider({
            label: 'Pull',
            value: this.specimen.pull,
            min: -1,
            max: 1,
            step: 0.05,
            shown: '',
            onInput: (pull) => this.pullByHand(pull),
          })
        : slider({
            label: 'Vibration',
            value: frequency,
            min: SLOW,
            max: 2,
            step: 0.05,
            log: true,
            shown: `${fixed(frequency, 2)} Hz`,
            onInput: (value) => this.set(temperature, value),
          });
    return {
      text: html`<p>
          Carbon in iron is an <b>interstitial</b>: it sits between the atoms, and needs no vacancy to jump. It pushes two of them apart, so a
          pull favours the sites that <b class="solute">lie along it</b>.
        </p>
        <p>
          The atoms take ${live(this.time, 2)} s to follow, just as you see it. If the pull swings about that fast, the strain lags, and the
          loop's area is lost as heat. That is the <b>Snoek peak</b>.
        </p>`,
      controls: html`<div class="choice">${choice('Drive', MODES, mode, (mode) => (this.mode = mode))} ${this.clock.buttons(() => this.advance(0.1))}</div>
        ${slider({ label: 'Temperature', value: temperature, min: COLDEST, max: HOTTEST, step: 1, shown: `${temperature} K`, onInput: (value) => this.set(value, frequency) })}
        ${drive}`,
      figure: html`<lw-snoek .specimen=${this.specimen}></lw-snoek>
        <lw-plot .plot=${this.plot()} @pick=${({ detail }: CustomEvent<number>) => this.set(detail, frequency)}></lw-plot>`,
      credit: known && `${known.problem.source} The picture exaggerates the carbon and the strain.`,
      questions: [
        {
          ask: html`Why is there little friction both when cold and when hot?`,
          answer: html`When cold, the atoms have no time to move, and add no strain. When hot, they keep up with the pull, so the strain is in
            step and gives back what it took. In both the loop is a line. At ${FAST} Hz it is widest at ${live(known?.peaks[1], 4)} K.`,
        },
        {
          ask: html`How does the peak give the barrier of one jump?`,
          answer: html`At the peak, the rate of jumping is in a fixed ratio to the vibration's. From ${SLOW} to ${FAST} Hz the peak moves from
            ${live(known?.peaks[0], 4)} to ${live(known?.peaks[1], 4)} K, so the rate grows tenfold between them. Arrhenius's law then gives the
            barrier, ${live(known?.problem.defect!.jumps[0].barrier)} eV, at temperatures where diffusion is too slow to measure.`,
        },
      ],
    };
  }
}
