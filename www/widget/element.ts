/** `<lattice-walk>`: a live figure for one problem. docs/embedding.md lists its attributes and events. */

import { html, LitElement, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { isAbort, type Platform } from '../solver/client.ts';
import { Latest, SLOW_MS } from '../solver/latest.ts';
import { plain } from '../solver/plain.ts';
import type { Class, Fault, Problem } from '../solver/types.ts';
import { define, emit } from '../views/define.ts';
import type { LatticeWalkElement, LatticeWalkResult, View } from './api.ts';
import { compute, type Computed, firstTemperature, temperatureRange } from './compute.ts';
import { context, setUpContext } from './context.ts';
import { findKnobs, type Knob, knobSlider, turned } from './knobs.ts';
import { showResult } from './results.ts';
import { schemeOf } from './scheme.ts';
import { readSettings } from './settings.ts';
import { slider } from './slider.ts';
import { loadProblem } from './source.ts';
import { widgetStyles } from './styles.ts';

/** A problem as its author gave it, and what the reader has done to it. */
interface Opened {
  original: Problem;
  /** The `sliders` that `knobs` were found for. */
  sliders?: string;
  classes: Class[];
  knobs: Knob[];
  values: Map<Knob, number>;
}

/** Work starts when the element comes this close to the viewport. */
const NEAR = '400px';
/** After this long it starts wherever it is, since printing waits for no calculation. */
const PATIENCE_MS = 2000;
const INPUTS = ['preset', 'src', 'problem', 'view', 'quantity', 'temperature', 'sliders'];

class LatticeWalk extends LitElement implements LatticeWalkElement {
  static override styles = widgetStyles;

  @property() preset: string | null = null;
  @property() src: string | null = null;
  @property() view: View | null = null;
  @property() quantity: string | null = null;
  @property({ type: Number }) temperature: number | null = null;
  @property() sliders: string | null = null;
  @property() calculator: string | null = null;

  @state() private computed?: Computed;
  @state() private fault?: Fault;
  @state() private scheme = '';
  /** Whether what it holds is of earlier inputs, and the answer to the new ones is slow to come. */
  @state() private overdue = false;

  /** What was assigned to `problem`, not yet checked. */
  private assigned?: Problem;
  private opening?: Promise<Opened>;
  private opened?: Opened;
  private near = false;
  private overdueTimer?: number;
  private patienceTimer?: number;
  /** The count of changes to the inputs: so far, when work last started, and when it last ended. */
  private readonly changes = { made: 0, started: -1, answered: -1 };
  private readonly latest = new Latest();
  private readonly observer = new IntersectionObserver(
    (entries) => {
      this.near = entries.at(-1)!.isIntersecting;
      this.followScheme();
      this.start();
    },
    // The second margin is for scrolling boxes inside the page.
    { rootMargin: NEAR, scrollMargin: NEAR } as IntersectionObserverInit,
  );

  @property({ attribute: false, hasChanged: () => true })
  set problem(problem: Problem | undefined) {
    this.assigned = plain(problem);
    this.opening = this.opened = undefined;
  }

  get problem() {
    const { opened } = this;
    return opened ? turned(opened.original, opened.classes, opened.values) : structuredClone(this.assigned);
  }

  override connectedCallback() {
    super.connectedCallback();
    this.observer.observe(this);
    this.start();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.observer.disconnect();
    this.near = false;
    clearTimeout(this.patienceTimer);
    this.latest.cancel();
    this.stopWaiting();
    this.changes.started = this.changes.answered;
  }

  override willUpdate(changed: PropertyValues) {
    if (this.hasUpdated && (changed.has('preset') || changed.has('src')) && !changed.has('problem'))
      this.problem = undefined;
    if (INPUTS.some((name) => changed.has(name))) this.refresh();
  }

  private followScheme() {
    this.scheme = schemeOf(this);
  }

  private refresh() {
    this.changes.made++;
    this.start();
  }

  private start(isDue = this.near) {
    const { made, started } = this.changes;
    clearTimeout(this.patienceTimer);
    if (started === made || !this.isConnected) return;
    if (!isDue) return void (this.patienceTimer = window.setTimeout(() => this.start(true), PATIENCE_MS));
    this.changes.started = made;
    this.startWaiting();
    this.latest.run((signal) => this.solve(made, signal));
  }

  /** A message about earlier inputs stands for a moment, so as not to blink, but never through a wait. */
  private startWaiting() {
    this.overdueTimer ??= window.setTimeout(() => {
      this.overdue = true;
      this.fault = undefined;
    }, SLOW_MS);
  }

  private stopWaiting() {
    clearTimeout(this.overdueTimer);
    this.overdueTimer = undefined;
    this.overdue = false;
  }

  private async solve(change: number, signal: AbortSignal) {
    let outcome: Computed | Fault;
    try {
      const settings = readSettings(this);
      const opening = (this.opening ??= this.open());
      // A download that hangs must not hold up the problem that replaces it.
      const opened = await Promise.race([opening, new Promise<void>((stop) => (signal.onabort = () => stop()))]);
      if (!opened || opening !== this.opening) return;
      this.opened = opened;
      await this.findSliders(opened, settings.sliders, signal);
      const problem = turned(opened.original, opened.classes, opened.values);
      outcome = await compute(problem, opened.values.size > 0, settings, signal);
    } catch (error) {
      if (isAbort(error)) return;
      const { code = 'crashed', message, path = '', line } = error as Partial<Fault> & Error;
      outcome = { code, message, path, line };
      // So that a download that failed is tried again.
      if (!this.opened) this.opening = undefined;
    }
    if (!signal.aborted) await this.finish(change, outcome);
  }

  private async open(): Promise<Opened> {
    const original = await (this.assigned ? context.solver.call('checkProblem', [this.assigned]) : loadProblem(this));
    return { original, classes: [], knobs: [], values: new Map() };
  }

  private async findSliders(opened: Opened, sliders: string[], signal: AbortSignal) {
    const paths = sliders.filter((path) => path !== 'temperature');
    if (paths.join() === (opened.sliders ?? '')) return;
    const { classes } = await context.solver.call('analyze', [opened.original], signal);
    const knobs = paths.flatMap((path) => findKnobs(path, classes));
    Object.assign(opened, { sliders: paths.join(), classes, knobs, values: new Map() });
  }

  private async finish(change: number, outcome: Computed | Fault) {
    const outdated = () => change !== this.changes.made;
    this.changes.answered = change;
    this.stopWaiting();
    if (outdated()) this.startWaiting();
    if (!('code' in outcome)) [this.computed, this.fault] = [outcome, undefined];
    else if (!outdated()) this.fault = outcome;
    await this.updateComplete;
    // An event always answers the newest inputs.
    if (outdated()) return;
    if ('code' in outcome) return emit(this, 'refusal', outcome);
    const { problem, point, curves, green } = outcome;
    emit<LatticeWalkResult>(this, 'result', structuredClone({ problem, point, curves, green }));
  }

  private turn(knob?: Knob, value = 0) {
    if (knob) this.opened?.values.set(knob, value);
    else this.opened?.values.clear();
    this.requestUpdate();
    this.refresh();
  }

  override render() {
    const { computed, fault, overdue } = this;
    const stale = Boolean(fault) || overdue;
    const drawn = this.view === 'plot' || this.view === 'crystal';
    const waiting = html`<div class="waiting ${drawn ? 'figure' : ''}" role="status">Calculating…</div>`;
    const place = [fault?.line && `line ${fault.line}`, fault?.path].filter(Boolean).map((part) => `${part}: `);
    return html`<span class="sensor" @transitionend=${this.followScheme}></span>
      <div class="frame ${this.scheme}" part="frame">
        ${computed?.problem.title ? html`<div class="title" part="title">${computed.problem.title}</div>` : nothing}
        ${computed ? showResult(computed, stale ? 'stale' : '') : fault ? nothing : waiting}
        ${this.renderSliders()}
        ${fault ? html`<p class="notice" role="alert">${place}${fault.message}</p>` : nothing}
        ${computed && overdue ? html`<p class="busy" role="status">Calculating…</p>` : nothing}
        ${stale ? nothing : computed?.warnings.map(({ message }) => html`<p class="notice" part="warning">${message}</p>`)}
        ${computed ? this.renderFooter(computed) : nothing}
      </div>`;
  }

  private renderSliders() {
    const { opened, computed } = this;
    if (!opened) return nothing;
    const sliders = opened.knobs.map((knob) => {
      const value = opened.values.get(knob) ?? knob.of[knob.field]!;
      return slider({ ...knobSlider(knob, value), onInput: (value) => this.turn(knob, value) });
    });
    if (computed?.settings.sliders.includes('temperature')) {
      const value = this.temperature ?? firstTemperature(opened.original);
      const range = [...temperatureRange(opened.original), value];
      const [min, max] = [Math.ceil(Math.min(...range)), Math.ceil(Math.max(...range))];
      const onInput = (value: number) => (this.temperature = value);
      sliders.unshift(slider({ label: 'Temperature', value, min, max, step: 1, shown: `${value} K`, onInput }));
    }
    return sliders.length > 0 ? html`<div class="sliders" part="sliders">${sliders}</div>` : nothing;
  }

  private renderFooter({ problem, fragment }: Computed) {
    const calculator = this.calculator ?? context.calculator;
    const address =
      calculator && fragment && URL.canParse(calculator, document.baseURI) && new URL(calculator, document.baseURI);
    const link = address && /^(https?|file):$/.test(address.protocol) && new URL(fragment, address).href;
    const turnedAny = Boolean(this.opened?.values.size);
    return html`<footer part="footer">
      <span class="source" part="source">${problem.source} ${turnedAny ? 'Changed by the sliders.' : nothing}</span>
      ${turnedAny ? html`<button @click=${() => this.turn()}>Reset</button>` : nothing}
      ${link ? html`<a href=${link} target="_blank" rel="noopener">Open in the calculator</a>` : nothing}
    </footer>`;
  }
}

/** Defines the element. `calculator` is where its link leads, unless its own attribute says otherwise. */
export function defineWidget(platform: Platform, calculator?: string) {
  setUpContext(platform, calculator);
  define('lattice-walk')(LatticeWalk);
}
