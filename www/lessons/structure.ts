/** Lesson 2: the tracer correlation factors of ten crystals, against their coordination and their shortest rings. */

import { css, html, nothing } from 'lit';
import { state } from 'lit/decorators.js';
import type { TracerRow, TracerTable } from '../solver/types.ts';
import { cross, lengthOf, lookingAlong, plus, type Rotation, turn, type Vector } from '../views/camera.ts';
import { define } from '../views/define.ts';
import { fixed } from '../views/number.ts';
import type { Plot, Point } from '../views/plot.ts';
import { rich } from '../views/text.ts';
import { live } from './parts/controls.ts';
import { type Content, Lesson } from './parts/lesson.ts';
import { finitePatch, shortestRings, within } from './parts/patches.ts';
import { WalkLesson } from './parts/walk-lesson.ts';
import { Walk } from './parts/walk.ts';

interface Solved {
  published: TracerRow;
  coordination: number;
  fxx: number;
  fzz: number;
}

const DECIMALS = 4;
/** The shortest ring of each of these crystals lies within so many jumps' lengths of its first site. */
const RING_REACH = 3.2;

@define('lw-lesson-structure')
export class StructureLesson extends WalkLesson {
  @state() private chosen = 'garnet-tracer';
  /** Through the jump that the tracer has just made. */
  @state() private rings: Vector[][] = [];
  @state() private view?: Rotation;
  @state() private table?: TracerTable;
  @state() private solved: Solved[] = [];

  static override styles = [
    ...Lesson.styles,
    css`
      .panels {
        grid-template-columns: minmax(0, 1fr) auto;
      }
      .controls {
        gap: 0.3em;
        padding-bottom: 0.2em;
      }
      .controls lw-plot {
        height: 13em;
        --lw-plot-font-size: 0.8em;
      }
      figure > .panels > .table {
        height: auto;
        overflow-x: auto;
      }
      table {
        height: 100%;
        border-collapse: collapse;
        font-size: 0.92em;
        font-variant-numeric: tabular-nums;
      }
      th,
      td {
        padding: 0.2em 0.5em;
        border-bottom: 1px solid var(--lw-line);
        font-weight: normal;
        text-align: right;
      }
      th:first-child {
        max-width: 10.5em;
        text-align: left;
      }
      thead th {
        white-space: nowrap;
      }
      tbody tr {
        cursor: pointer;
      }
      tbody tr:hover,
      .chosen {
        background: var(--lw-accent-soft);
      }
    `,
  ];

  protected start() {
    this.clock.play(false);
    this.show(this.chosen);
    this.task('table', async (call) => {
      this.table = (await call('published')).tracerTable;
      this.solved = [];
      for (const published of this.table.rows) {
        const problem = await call('preset', published.preset);
        const { coordination } = (await call('analyze', problem)).network!;
        const { correlation } = (await call('solve', problem)).points[0];
        const row = { published, coordination, fxx: correlation[0][0], fzz: correlation[2][2] };
        this.solved = [...this.solved, row].sort((a, b) => a.coordination - b.coordination || a.fxx - b.fxx);
      }
    });
  }

  /** The tracer, the vacancy that it has just swapped with, their neighbours, and the shortest rings through both. */
  private show(preset: string) {
    this.chosen = preset;
    this.task('rings', async (call) => {
      const problem = await call('preset', preset);
      const whole = finitePatch(problem, (point) => lengthOf(point) < RING_REACH * problem.network!.cutoff);
      const [tracer, vacancy] = [0, whole.bonds[0][0].to];
      const rings = shortestRings(whole, vacancy, tracer);
      const beside = [tracer, vacancy].flatMap((site) => whole.bonds[site].map(({ to }) => to));
      this.rings = rings.map((ring) => ring.map((site) => whole.sites[site]));
      // Nearly square on to the first ring, whose last site is at the origin.
      const [first, second] = this.rings[0];
      this.view = turn(lookingAlong(cross(first, second), plus(second, first, -0.5)), 0.35, 0.3);
      this.walk = new Walk(within(whole, [...new Set([tracer, vacancy, ...beside, ...rings.flat()])]), 1, 0);
    });
  }

  protected override get speed() {
    return 2;
  }

  private find(preset: string) {
    return this.solved.find(({ published }) => published.preset === preset);
  }

  private plot(): Plot {
    const chosen = this.find(this.chosen);
    const rule = Array.from({ length: 41 }, (_, k): Point => [3 + k / 4, 1 - 2 / (3 + k / 4)]);
    return {
      x: { label: rich`Neighbours *z*`, domain: [3, 13] },
      y: { label: rich`*f*_{xx}`, domain: [0.3, 0.9] },
      series: [
        {
          label: 'Exact',
          style: 'dots',
          colour: 0,
          points: this.solved.map(({ coordination, fxx }) => [coordination, fxx]),
        },
        { label: rich`1 − 2/*z*`, style: 'dashed', colour: 5, points: rule },
      ],
      markers: chosen && [{ x: chosen.coordination, y: chosen.fxx, colour: 1 }],
    };
  }

  private row({ published: { preset, name }, coordination, fxx, fzz }: Solved) {
    return html`<tr class=${preset === this.chosen ? 'chosen' : nothing} @click=${() => this.show(preset)}>
      <th scope="row">${name}</th>
      <td>${Number(coordination.toFixed(1))}</td>
      <td>${fixed(fxx, DECIMALS)}</td>
      <td>${fixed(fzz, DECIMALS)}</td>
    </tr>`;
  }

  protected content(): Content {
    const { chosen, table, solved } = this;
    const f = (name: string, digits?: number) => live(this.find(`${name}-tracer`)?.fxx, digits);
    const { rings } = this;
    return {
      text: html`<p>
          When all jumps have one rate, <i>f</i> is pure geometry. A vacancy with <i>z</i> neighbours swaps with the tracer again at once
          one time in <i>z</i>, and that wastes two jumps. So <i>f</i> ≈ 1 − 2/<i>z</i>.
        </p>
        <p>
          The rule leaves out vacancies that return another way. The shaded <b>rings</b> are the shortest such ways. Click the ringed atoms to
          lead the <b class="vacancy">vacancy</b> round one, and see where the <b class="solute">tracer</b> goes next.
        </p>`,
      controls: html`<select aria-label="Crystal" @change=${({ target }: Event) => this.show((target as HTMLSelectElement).value)}>
          ${table?.rows.map(({ preset, name }) => html`<option value=${preset} .selected=${preset === chosen}>${name}</option>`)}
        </select>
        <div class="choice">${this.walkButtons()}<button @click=${() => this.show(chosen)}>Restart</button></div>
        <lw-plot .plot=${this.plot()}></lw-plot>`,
      figure: html`${this.walkView({
        label: 'A tracer and a vacancy, with their neighbours and the shortest rings through both.',
        faces: rings,
        view: this.view,
        caption: () =>
          html`Rings through this jump: <b>${rings.length}</b>, of <b>${rings[0]?.length}</b> sites<br />Drag to turn`,
      })}
        <div class="table" tabindex="0" role="group" aria-label="Correlation factors">
          <table>
            <thead>
              <tr><th>Crystal</th><th>Mean <i>z</i></th><th><i>f</i><sub>xx</sub></th><th><i>f</i><sub>zz</sub></th></tr>
            </thead>
            <tbody>${solved.map((row) => this.row(row))}</tbody>
          </table>
        </div>`,
      credit: table && `The crystals are those of ${table.source}`,
      questions: [
        {
          ask: html`Why is garnet's <i>f</i> below diamond's?`,
          answer: html`Garnet's sites form triangles. One hop takes the vacancy to the third corner, from where the next swap partly undoes the
            last. Diamond's shortest ring has six sites, and brings it back from the far side, so that the tracer goes on.
            That gives <i>f</i> = ${f('garnet')} against
            ${f('diamond')}.`,
        },
        {
          ask: html`Could a measurement of <i>f</i> tell fcc from hcp?`,
          answer: html`Hardly. They have ${f('fcc', 5)} and, in the basal plane, ${f('hcp', 5)}. Both are close-packed with
            twelve neighbours, and the short paths that matter most are nearly the same. Correlation tells far more
            about the mechanism: an interstitial atom needs no vacancy, and has <i>f</i> = 1.`,
        },
      ],
    };
  }
}
