/** The calculator's state: the document with its history, and what the user has chosen to look at. */

import { withLowestVersion } from '../../shared/defect.ts';
import { isAbort, type SolverClient } from '../../solver/client.ts';
import type { Fault, FrictionOptions, Problem } from '../../solver/types.ts';
import type { Units } from '../../views/units.ts';
import { Answers } from './answers.ts';
import { following, isSame } from './cases.ts';
import { History } from './history.ts';
import { renamed } from './naming.ts';
import type { QueryHost } from './query.ts';
import { SimulationRun } from './simulation.ts';
import { attempt, storedUnits, storeWork } from './storage.ts';
import { forDrawing, middle, rangeOf } from './temperatures.ts';
import type { Work } from './work.ts';
import type { Workers } from './workers.ts';

/** Addresses of the site's other files, relative to the page. */
export interface Links {
  lessons?: string;
  manual?: string;
  licences: string;
  offline?: string;
  widget?: string;
}

export interface Notice {
  kind: 'info' | 'warning' | 'error';
  text: string;
  details?: string[];
  /** Offers to undo the change that it tells of. */
  undo?: boolean;
}

/** Choices that are no part of the document. */
export interface View {
  tab: string;
  temperature: number;
  /** Index of the class that is lit. */
  selected?: number;
  /** Of every energy, in eV. */
  uncertainty?: number;
  soluteConcentration: number;
  /** For the Onsager matrix, when the document gives none. */
  vacancyConcentration: number;
  units: Units;
  /** The labels of the rows that are turned, by `facingKey`. */
  turned: Map<string, string>;
  /** The symbol that is being explained, and its button. */
  term?: { id: string; button: Element };
  /** Index of the pathway that is shown. */
  pathway: number;
  friction: FrictionOptions;
  /** The parts that are unfolded, by name. */
  unfolded: Set<string>;
  /** A dialog, while it is open. */
  modal?: { close(): void };
  /** Whether DFT runs have been read, so that their table can be shown again. */
  hasRuns?: boolean;
  fiveFrequency?: boolean;
  fixedConcentration?: boolean;
  direction: number;
  rankBy: 'diffusivity' | 'drag';
  greenRange?: number;
  greenOrder: { by: 'distance' | 'value' | 'continuum'; sign: number };
  notice?: Notice;
}

/** Sends `change` after any change, `replace` when fields must drop their drafts, `open` and `light`. */
export class App extends EventTarget implements QueryHost {
  readonly queries: QueryHost['queries'] = new Set();
  readonly history = new History<Work>();
  /** The fields whose text is not a number that they take. */
  readonly mistyped = new Set<HTMLElement>();
  readonly answers: Answers;
  readonly simulation = new SimulationRun(this);
  readonly view: View = {
    tab: 'curves',
    temperature: 1000,
    soluteConcentration: 0.01,
    vacancyConcentration: 1e-6,
    units: storedUnits(),
    turned: new Map(),
    pathway: 0,
    friction: { frequency: 1 },
    unfolded: new Set(),
    direction: 0,
    rankBy: 'diffusivity',
    greenOrder: { by: 'distance', sign: 1 },
  };
  /** Whether the user stopped the work on the present document. */
  cancelled = false;
  /** When the edit or export now under way began. */
  actingSince?: number;

  /** The link that the work came from, until it is edited. A reload finds it there, and the stored work is left alone. */
  address?: string;

  private frame?: number;
  private actions = Promise.resolve();
  /** The chosen temperature on each side of a turn to another problem, for undo and redo across it. */
  private readonly temperatureOf = new WeakMap<Work, number>();

  constructor(
    readonly workers: Workers,
    readonly links: Links,
  ) {
    super();
    this.answers = new Answers(this);
  }

  /** Views are drawn only once there is a document. */
  get work() {
    return this.history.present!;
  }

  get problem() {
    return this.work.problem;
  }

  changed() {
    this.dispatchEvent(new Event('change'));
  }

  /** The answers to one edit come in a burst, and are drawn together in the next frame. */
  answered() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.changed();
    });
  }

  show(choices: Partial<View>) {
    Object.assign(this.view, choices);
    this.changed();
  }

  /** As `show`, for a temperature that a reload should find. */
  chooseTemperature(temperature: number) {
    this.show({ temperature });
    const { preset } = this.work.origin;
    const link = this.address !== undefined && preset ? `#preset=${preset}` : this.address?.replace(/&T=[^&]*/, '');
    this.store(link && `${link}&T=${temperature}`);
  }

  /** Chooses a class from outside its table, and brings its row into sight. */
  light(selected: number | undefined) {
    this.show({ selected });
    this.dispatchEvent(new Event('light'));
  }

  /** Turns to a new problem of the user's choosing. Pinned cases come along, to be compared with it. */
  openBesidePins(work: Work, address?: string) {
    const pins = this.work.others?.filter(({ pinned }) => pinned) ?? [];
    if (pins.length > 0) this.open({ ...work, others: pins });
    else this.open(work, { address });
  }

  /** Runs after the actions before it, so each sees the last one's document. A failure becomes a notice. */
  act(action: () => void | Promise<void>, failure = 'That did not work.') {
    this.actions = this.actions.then(async () => {
      this.actingSince = performance.now();
      this.changed();
      try {
        await action();
      } catch (error) {
        if (!isAbort(error))
          this.view.notice = { kind: 'error', text: `${failure} ${describe(error as Fault)}`.trim() };
      }
      this.actingSince = undefined;
      this.changed();
    });
    return this.actions;
  }

  /** An action whose refusal belongs beside a field, not in a notice. Resolves to the refusal, if there is one. */
  async attempt(action: () => Promise<void>) {
    let refusal: Fault | undefined;
    await this.act(() => action().catch((error) => void (refusal = isAbort(error) ? undefined : error)));
    return refusal;
  }

  /** Calls the solver for an action, ahead of work on a document that is about to be replaced. */
  readonly call: SolverClient['call'] = (method, args) => {
    const interrupted = [...this.queries].filter(({ working }) => working);
    for (const query of interrupted) query.cancel();
    const worker = method === 'openFile' ? this.workers.readers : this.workers.quick;
    return worker.call(method, args).finally(() => interrupted.forEach((query) => query.reset()));
  };

  /** Changes a copy of the document. Quick changes to one `field` are undone together. */
  edit(change: (draft: Problem) => void, field?: string) {
    return this.act(() => {
      const problem = structuredClone(this.problem);
      change(problem);
      this.commit({ problem }, field);
    });
  }

  /** Takes an edit of the problem in hand. The cases that it is compared with follow what it changes in their host. */
  commit(changes: Partial<Work>, field?: string) {
    const { problem, pinned, others } = this.work;
    const followed = pinned ? others : others?.map((other) => following(other, problem, changes.problem ?? problem));
    this.commitAlone({ ...changes, others: followed }, field);
  }

  /** The same, where they are not to follow. */
  commitAlone(changes: Partial<Work>, field?: string) {
    const work = { ...this.work, ...changes };
    const problem = withLowestVersion(work.problem);
    if (isSame([problem, work.origin], [this.problem, this.work.origin])) return;
    const origin = work.origin.preset ? { ...work.origin, edited: true } : work.origin;
    this.rearrange({ ...work, ...renamed(this.work, { problem, origin }) }, field);
  }

  /** Takes a change as it is, as one to the cases, the measured points or the figures. */
  rearrange(changes: Partial<Work>, field?: string) {
    const before = this.problem;
    this.history.push({ ...this.work, ...changes }, field);
    if (this.view.notice?.undo || this.view.notice?.kind === 'error') this.view.notice = undefined;
    this.keep(before);
  }

  /** Turns to another problem. A `temperature` that is none is ignored. */
  open(work: Work, { address, temperature }: { address?: string; temperature?: unknown } = {}) {
    const isGiven = typeof temperature === 'number' && temperature > 0 && temperature < Infinity;
    if (this.history.present) this.temperatureOf.set(this.work, this.view.temperature);
    this.history.push(work);
    this.show({ selected: undefined, notice: undefined, direction: 0, pathway: 0, greenRange: undefined });
    this.view.temperature = isGiven ? temperature : middle(work.problem.temperatures);
    this.temperatureOf.set(work, this.view.temperature);
    this.view.fixedConcentration = undefined;
    this.view.unfolded.delete('solute');
    for (const type of ['replace', 'open']) this.dispatchEvent(new Event(type));
    this.view.turned.clear();
    this.keep(work.problem, address);
  }

  travel(way: 'undo' | 'redo') {
    return this.act(() => {
      if (!(way === 'undo' ? this.history.canUndo : this.history.canRedo)) return;
      const left = this.work;
      this.history[way]();
      if (this.temperatureOf.has(left) && this.temperatureOf.has(this.work)) {
        this.show({ temperature: this.temperatureOf.get(this.work), selected: undefined });
      }
      this.show({ notice: undefined, fixedConcentration: undefined });
      this.dispatchEvent(new Event('replace'));
      this.keep(left.problem);
    });
  }

  cancel() {
    // Where only an action is stopped, the document and its results stand.
    this.cancelled = this.actingSince === undefined;
    for (const query of this.queries) if (query.working) query[this.cancelled ? 'cancel' : 'reset']();
    this.workers.close();
    this.changed();
  }

  resume() {
    for (const query of this.queries) query.reset();
    this.cancelled = false;
    this.changed();
  }

  /** Follows up a change of the work, whose problem was `before`. */
  private keep(before: Problem, address?: string) {
    if (this.cancelled) this.resume();
    this.simulation.clear();
    const { temperatures, crystal } = this.problem;
    const { from, to } = rangeOf(forDrawing(temperatures) ?? temperatures);
    const isOutside = this.view.temperature < from || this.view.temperature > to;
    if (isOutside && !isSame(temperatures, before.temperatures)) this.view.temperature = middle(temperatures);
    // Their labels may hold lengths.
    if (!isSame(crystal, before.crystal)) this.view.turned.clear();
    this.store(address);
  }

  private store(address?: string) {
    this.address = address;
    if (location.hash !== (address ?? ''))
      attempt(() => history.replaceState(null, '', address || location.href.split('#')[0]));
    if (address === undefined && !storeWork(this.work, this.view.temperature)) {
      this.view.notice ??= { kind: 'warning', text: 'This browser cannot keep your work. Save it before you leave.' };
    }
  }
}

/** A refusal or a warning in one line, with its place. */
export function describe({ message, path, line }: Partial<Fault>) {
  return `${line ? `Line ${line}: ` : ''}${path ? `${path}: ` : ''}${message}`;
}
