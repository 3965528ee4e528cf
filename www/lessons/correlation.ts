/** Lesson 1: one tracer and a vacancy that the reader can move, and then a cloud of tracers beside uncorrelated walkers. */

import { html } from 'lit';
import { state } from 'lit/decorators.js';
import { lengthOf, plus } from '../views/camera.ts';
import { define } from '../views/define.ts';
import { slider } from '../widget/slider.ts';
import { redraw } from './parts/clock.ts';
import { Cloud } from './parts/cloud.ts';
import { choice, live } from './parts/controls.ts';
import type { Content } from './parts/lesson.ts';
import { periodicPatch } from './parts/patches.ts';
import { WalkLesson } from './parts/walk-lesson.ts';
import { type Bond, Walk } from './parts/walk.ts';

const NETS = { honeycomb: 'Honeycomb', square: 'Square', triangular: 'Triangular' };
type Net = keyof typeof NETS;
const STAGES = { one: '1. One tracer', cloud: '2. A cloud' };

/** Every atom of this cell is a tracer, and makes about a hundred jumps. */
const CLOUD = { sites: 900, steps: 90_000 };
/** Far from the tracer, the vacancy is shown so many times faster. */
const HURRY = 5;

@define('lw-lesson-correlation')
export class CorrelationLesson extends WalkLesson {
  @state() private net: Net = 'square';
  @state() private stage: keyof typeof STAGES = 'one';
  /** In jumps a second: of the vacancy beside the tracer, or of each atom of the cloud. */
  @state() private pace = 3;
  @state() private exact: Partial<Record<Net, number>> = {};
  @state() private cloud?: Cloud;

  private seed = 0;

  protected start() {
    // The reader makes the first move.
    this.clock.play(false);
    this.task('exact', async (call) => {
      for (const net of Object.keys(NETS)) {
        const { points } = await call('solve', await call('preset', `${net}-tracer`));
        this.exact = { ...this.exact, [net]: points[0].correlation[0][0] };
      }
    });
    this.restart(this.net);
  }

  private restart(net: Net) {
    this.net = net;
    this.task('walk', async (call) => {
      const problem = await call('preset', `${net}-tracer`);
      const patch = periodicPatch(
        await call('trajectory', problem, { sites: net === 'honeycomb' ? 50 : 49, steps: 20_000 }),
      );
      const middle = patch.sites.reduce((sum, site) => plus(sum, site, 1 / patch.sites.length), [0, 0, 0]);
      const offCentre = patch.sites.map((site) => lengthOf(plus(site, middle, -1)));
      const tracer = offCentre.indexOf(Math.min(...offCentre));
      this.walk = new Walk(patch, patch.bonds[tracer][0].to, tracer);
      this.cloud = new Cloud(await call('trajectory', problem, { ...CLOUD, seed: this.seed++ }));
    });
  }

  protected override get speed() {
    return this.pace * (this.walk?.isNearTracer ? 1 : HURRY);
  }

  protected override advance(seconds: number) {
    if (this.stage === 'one') return super.advance(seconds);
    this.cloud?.advance(seconds * this.pace * HURRY);
    redraw(this, 'lw-cloud');
  }

  protected override step(bond?: Bond) {
    if (this.stage === 'one') return super.step(bond);
    this.cloud?.advance(1);
    redraw(this, 'lw-cloud');
  }

  protected content(): Content {
    const { net, exact, stage } = this;
    const ofOne = html`<p>
        Mark one atom, the <b class="solute">tracer</b>. It can move only by swapping with a <b class="vacancy">vacancy</b>. Click a ringed
        atom to move the vacancy yourself, and try to take the tracer two sites in a line.
      </p>
      <p>
        After a swap the vacancy is behind the tracer. Going round takes many jumps, so a vacancy that walks at random is likeliest to
        <b>undo</b> the tracer's last jump. Press Play, and count.
      </p>`;
    const ofCloud = html`<p>
        Now every atom is a <b class="solute">tracer</b>, drawn by how far it has come. Beside them are walkers that jump just as often, but
        need no vacancy, and so have no memory.
      </p>
      <p>
        Each circle's area is a mean square distance, and grows with the diffusivity. The ratio of the two is the
        <b>correlation factor</b> <i>f</i>: the part of its jumps that a tracer does not waste.
      </p>`;
    return {
      text: stage === 'one' ? ofOne : ofCloud,
      controls: html`${choice('Stage', STAGES, stage, (stage) => (this.stage = stage))} ${choice('Net', NETS, net, (net) => this.restart(net))}
        <div class="choice">${this.walkButtons()}<button @click=${() => this.restart(net)}>Restart</button></div>
        ${slider({ label: 'Speed', value: this.pace, min: 1, max: 100, step: 0.05, log: true, shown: '', onInput: (pace) => (this.pace = pace) })}
        <lattice-walk preset="${net}-tracer"></lattice-walk>`,
      figure:
        stage === 'cloud'
          ? html`<lw-cloud .cloud=${this.cloud}></lw-cloud>`
          : this.walkView({
              label: 'A vacancy among atoms, of which one is marked: the tracer.',
              caption: ({ tracerJumps, undone }) =>
                html`Jumps of the tracer: <b>${tracerJumps.length}</b><br />Those that undid the one before: <b>${undone}</b>`,
            }),
      credit:
        stage === 'one'
          ? 'What leaves at one edge comes back at the other.'
          : 'With so few atoms, the ratio misses the exact value by a few hundredths.',
      questions: [
        {
          ask: html`Which net wastes the most jumps?`,
          answer: html`The honeycomb, where <i>f</i> = ${live(exact.honeycomb)}. With only three neighbours, the vacancy has the fewest
            ways round. The square net has four neighbours and <i>f</i> = ${live(exact.square)}; the triangular net has six and
            <i>f</i> = ${live(exact.triangular)}.`,
        },
        {
          ask: html`On the square net, is one in four undone?`,
          answer: html`More are. One time in four the vacancy swaps again <b>at once</b>. But it may also wander, and come back from the
            same side. Jumps that undo the last outnumber those that repeat it by ${live(exact.square && (1 - exact.square) / (1 + exact.square))}
            of all, which is (1 − <i>f</i>)/(1 + <i>f</i>).`,
        },
      ],
    };
  }
}
