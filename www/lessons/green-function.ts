/** Lesson 5: the Green function as the field of a source that the reader places, and its tail. */

import { css, html } from 'lit';
import { state } from 'lit/decorators.js';
import type { GreenTable, Problem, PublishedValue } from '../solver/types.ts';
import { define } from '../views/define.ts';
import type { Plot } from '../views/plot.ts';
import { rich } from '../views/text.ts';
import { choice, live } from './parts/controls.ts';
import { type Call, type Content, Lesson } from './parts/lesson.ts';
import './parts/site-values.ts';
import type { SiteValue } from './parts/site-values.ts';

const CRYSTALS = { fcc: 'fcc', hcp: 'hcp' };
type Name = keyof typeof CRYSTALS;
const TOOLS = { source: 'Place the source', sink: 'Place a sink' };

/** The first two lattice vectors span a close-packed plane: at 60° in fcc, and at 120° in hcp. */
const SHEAR = { fcc: 0, hcp: 1 };
/** The patch is a hexagon of this many rings. */
const RINGS = 4;
/** In ps. */
const FULL_SHADE = 0.7;

/** The sites of a hexagon, in steps along two vectors at 60°. */
function hexagon(rings: number) {
  const steps = Array.from({ length: 2 * rings + 1 }, (_, k) => k - rings);
  return steps.flatMap((j) => steps.map((i) => [i, j])).filter(([i, j]) => Math.abs(i + j) <= rings);
}

const PATCH = hexagon(RINGS);
/** Every step from one site of the patch to another. */
const OFFSETS = hexagon(2 * RINGS);

/** The vacancy leaves its site once a picosecond, as in Watson's integral. */
async function pose(call: Call, name: Name): Promise<Problem> {
  const problem = await call('preset', `${name}-tracer`);
  for (const jump of problem.vacancy!.jumps!) jump.frequency = 1 / 12;
  return problem;
}

@define('lw-lesson-green-function')
export class GreenFunctionLesson extends Lesson {
  @state() private name: Name = 'fcc';
  @state() private tool: keyof typeof TOOLS = 'source';
  /** Indices in PATCH. */
  @state() private source = PATCH.length >> 1;
  @state() private sink?: number;
  /** −g⁰ for each of OFFSETS, and its distinct values by distance. */
  @state() private solved: Partial<Record<Name, { times: Map<string, number>; table: GreenTable }>> = {};
  @state() private watson?: PublishedValue;

  static override styles = [
    ...Lesson.styles,
    css`
      .panels {
        grid-template-columns: 1.4fr 1fr;
      }
    `,
  ];

  protected start() {
    this.task('tables', async (call) => {
      this.watson = (await call('published')).watson;
      for (const name of ['fcc', 'hcp'] as const) {
        const problem = await pose(call, name);
        const from = problem.crystal.sites[0].position;
        const pairs = OFFSETS.map(([i, j]) => ({ from, to: [from[0] + i + SHEAR[name] * j, from[1] + j, from[2]] }));
        const { values } = await call('greenFunction', problem, { pairs });
        const times = new Map(OFFSETS.map((offset, k) => [String(offset), -values[k].value]));
        this.solved = { ...this.solved, [name]: { times, table: await call('greenFunction', problem, {}) } };
      }
    });
  }

  /** The time on one site of a vacancy that starts on another. */
  private time(from: number, to: number, name = this.name) {
    return this.solved[name]?.times.get(String(PATCH[to].map((step, axis) => step - PATCH[from][axis])));
  }

  /** The chance that a vacancy from the source ever reaches a site: its time there, over that of one which starts there. */
  private chanceToReach(site: number) {
    const time = this.time(this.source, site);
    return time && time / this.time(site, site)!;
  }

  /** A sink takes away, from then on, the time that each vacancy which reaches it would have gone on to spend. */
  private field(): SiteValue[] {
    const { source, sink } = this;
    if (!this.solved[this.name]) return [];
    return PATCH.map(([i, j], site) => ({
      x: i + j / 2,
      y: (j * Math.sqrt(3)) / 2,
      value: this.time(source, site)! - (sink === undefined ? 0 : this.chanceToReach(sink)! * this.time(sink, site)!),
      isMarked: site === source || site === sink,
    }));
  }

  private tail(): Plot {
    const apart = this.solved[this.name]?.table.values.filter(({ distance }) => distance > 0) ?? [];
    return {
      x: { label: rich`Distance *r* from the source (Å)`, include: [0] },
      y: { label: 'Time, with no sink (ps)', domain: [0, 0.4] },
      series: [
        { label: 'On the lattice', style: 'dots', points: apart.map(({ distance, value }) => [distance, -value]) },
        {
          label: rich`∝ 1/*r*`,
          style: 'dashed',
          colour: 5,
          points: apart.map(({ distance, continuum }) => [distance, -continuum!]),
        },
      ],
    };
  }

  private place({ detail: site }: CustomEvent<number>) {
    if (site !== (this.tool === 'source' ? this.sink : this.source)) this[this.tool] = site;
  }

  protected content(): Content {
    const { name, tool, source, sink, watson } = this;
    const [visits, hcpVisits] = (['fcc', 'hcp'] as const).map((one) => this.time(0, 0, one));
    return {
      text: html`<p>
          Release a <b class="vacancy">vacancy</b> that jumps once a picosecond, and add up all the time that it ever spends on each site.
          That is the <b>Green function</b>. Click or drag to move its <b>source</b>.
        </p>
        <p>
          Far away it falls as 1/<i>r</i>, like the potential of a charge. Now place a <b>sink</b>, which swallows the vacancy. The new field
          is two copies of the old, one taken from the other. A solute is treated the same way, and that gives every exact number in these
          lessons.
        </p>`,
      controls: html`${choice('Tool', TOOLS, tool, (tool) => (this.tool = tool))}
        <div class="choice">
          ${choice('Crystal', CRYSTALS, name, (name) => (this.name = name))}
          <button ?disabled=${sink === undefined} @click=${() => (this.sink = undefined)}>Remove the sink</button>
        </div>
        <div class="readout" role="status">
          ${sink === undefined ? html`On the source: ${live(this.time(source, source), 7)} ps. Watson's closed form gives ${live(watson && -watson.value, 7)}.` : html`The chance that the sink gets the vacancy is ${live(this.chanceToReach(sink))}.`}
        </div>`,
      figure: html`<lw-site-values .sites=${this.field()} .current=${tool === 'sink' ? (sink ?? source) : source} .full=${FULL_SHADE}
          caption="Picoseconds on the sites of one plane of the crystal" @pick=${this.place}></lw-site-values>
        <lw-plot .plot=${this.tail()}></lw-plot>`,
      credit: watson?.source,
      questions: [
        {
          ask: html`In fcc, how likely is a vacancy ever to come back?`,
          answer: html`Each visit lasts a picosecond on average, so it makes ${live(visits, 4)} visits, counting the first. If it returns with
            chance <i>p</i>, that number is 1/(1 − <i>p</i>), so <i>p</i> = ${live(visits && 1 - 1 / visits)}. In two dimensions it always
            returns, and the Green function is infinite.`,
        },
        {
          ask: html`Does a vacancy come back more often in hcp than in fcc?`,
          answer: html`No: exactly as often, with ${live(visits, 8)} and ${live(hcpVisits, 8)} visits. The two stackings differ in where a
            step out of the plane lands, but they have the same number of closed paths of every length.`,
        },
      ],
    };
  }
}
