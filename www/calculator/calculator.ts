/** `<lw-calculator>`: lays the page out, and listens for what concerns the whole window. */

import { html, LitElement, nothing, unsafeCSS } from 'lit';
import { state } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import tokens from '../shared/tokens.css?inline';
import { SLOW_MS } from '../solver/latest.ts';
import { define } from '../views/define.ts';
import { numberStyles } from '../views/number.ts';
import type { NumberField } from './controls/number-field.ts';
import { reveal, unfold } from './controls/parts.ts';
import { header, notice } from './header.ts';
import { conditionsCard } from './inputs/conditions-card.ts';
import { crystalCard } from './inputs/crystal-card.ts';
import { energiesCard } from './inputs/energies-card.ts';
import { mechanismCard } from './inputs/mechanism-card.ts';
import { strainCard } from './inputs/strain-card.ts';
import { drawLater, extras, withExtras } from './on-demand.ts';
import { citeBox, details } from './results/details.ts';
import { isSlow, status } from './results/status.ts';
import { dock, summary } from './results/summary.ts';
import type { App, View } from './state/app.ts';
import { drawingTime } from './state/clock.ts';
import { openAddress, openFiles, openText, start } from './state/opening.ts';
import { MILD_PATIENCE_MS } from './state/stages.ts';
import { storedTheme } from './state/storage.ts';
import { isCostly } from './state/workload.ts';
import controls from './styles/controls.css?inline';
import fields from './styles/fields.css?inline';
import inputs from './styles/inputs.css?inline';
import layout from './styles/layout.css?inline';
import print from './styles/print.css?inline';
import results from './styles/results.css?inline';

const inField = (event: Event) => (event.composedPath()[0] as Element).matches?.('input[type="text"], textarea');

@define('lw-calculator')
export class Calculator extends LitElement {
  static override styles = [numberStyles, ...[tokens, controls, fields, inputs, results, layout, print].map(unsafeCSS)];

  @state() private dragging = false;

  private listening?: AbortController;
  private timer?: number;
  private drawnAt = 0;

  constructor(private readonly app: App) {
    super();
    document.documentElement.style.colorScheme = storedTheme();
    app.addEventListener('change', () => queueMicrotask(() => this.requestUpdate()));
    app.addEventListener('open', () => this.renderRoot?.querySelector('.inputs')?.scrollTo(0, 0));
    app.addEventListener('light', () => requestAnimationFrame(() => this.showLitRow()));
    app.addEventListener('solute', () => this.showSolute());
    void start(app);
  }

  override connectedCallback() {
    super.connectedCallback();
    const options = { signal: (this.listening = new AbortController()).signal };
    window.addEventListener('hashchange', () => openAddress(this.app), options);
    window.addEventListener('keydown', (event) => this.pressed(event), options);
    this.addEventListener('explain', (event) => this.explain((event as CustomEvent).detail), options);
    for (const type of ['pointerdown', 'scroll', 'focusin'])
      this.renderRoot.addEventListener(type, (event) => this.dismissTerm(event), { ...options, capture: true });
    window.addEventListener('scroll', (event) => this.dismissTerm(event), options);
    window.addEventListener('paste', (event) => this.pasted(event), options);
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, (event) => this.dragged(event), options);
    }
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  override render() {
    const { app } = this;
    this.drawnAt = drawingTime();
    if (!app.history.present)
      return html`${header(app)}<main><p class="hint waiting">${app.actingSince === undefined ? nothing : 'Loading the solver…'}</p></main>${notice(app)}`;
    app.answers.refresh();
    const slow = isSlow(app);
    const outdated = slow && app.answers.point.working !== undefined && app.answers.headline?.stage === 'final';
    const stale = app.answers.stale || outdated;
    const { others, measured } = app.work;
    const skipTo = (name: string, ...selectors: string[]) =>
      html`<button class="skip" @click=${(event: Event) => reveal(event, ...selectors)}>Skip to the ${name}</button>`;
    return html`${skipTo('results', '.summary')} ${skipTo('energies', '.classes input', '.supply input')} ${header(app)}
      <main>
        <div class="inputs">${crystalCard(app)} ${mechanismCard(app)} ${energiesCard(app)} ${conditionsCard(app)} ${strainCard(app)}</div>
        <div class=${classMap({ results: true, stale, slow })}>
          ${status(app)} ${others || measured ? drawLater(app, ({ caseStrip }) => caseStrip(app)) : nothing} ${summary(app)} ${details(app)}
          ${citeBox(app)}
        </div>
      </main>
      ${dock(app)} ${notice(app)}
      <div aria-live="polite">${app.view.term ? drawLater(app, ({ explain }) => explain(app)) : nothing}</div>
      ${this.dragging ? html`<div class="drop">Drop a structure, energies, measured points, DFT runs or saved work</div>` : nothing}`;
  }

  override willUpdate() {
    const sheets = this.shadowRoot!.adoptedStyleSheets;
    const added = extras?.styles.styleSheet;
    if (added && !sheets.includes(added)) sheets.push(added);
  }

  override updated() {
    const { app } = this;
    for (const query of app.queries) query.sweep();
    const { working } = app.answers;
    this.toggleAttribute('working', working !== undefined || !app.history.present);
    clearTimeout(this.timer);
    if (working) this.redrawAtNextDeadline();
    else if (app.history.present && !app.simulation.running && !isCostly(app.problem)) app.workers.closeSpare();
    if (app.history.present && !app.work.others) app.workers.others.close();
    const title = app.history.present?.problem.title;
    document.title = title ? `${title} · latticewalk` : 'latticewalk: diffusion calculator';
  }

  /** What the page shows changes when a wait passes one of these lengths, whether or not an answer has come. */
  private redrawAtNextDeadline() {
    const { queries, actingSince } = this.app;
    const starts = [actingSince, ...[...queries].map(({ working }) => working?.since)].flatMap((since) => since ?? []);
    const deadlines = starts.flatMap((since) => [since + SLOW_MS, since + MILD_PATIENCE_MS]);
    const next = Math.min(...deadlines.filter((deadline) => deadline > this.drawnAt));
    if (next < Infinity) this.timer = window.setTimeout(() => this.requestUpdate(), next - performance.now());
  }

  /** Only where the inputs scroll by themselves: in one column it would take away what was just clicked. */
  private showLitRow() {
    const inputs = this.renderRoot.querySelector('.inputs')!;
    if (inputs.scrollHeight > inputs.clientHeight) inputs.querySelector('tr.lit')?.scrollIntoView({ block: 'nearest' });
  }

  /** Unfolds the solute's part, with its name ready to be typed over. */
  private showSolute() {
    unfold(this.app, 'solute');
    requestAnimationFrame(() => {
      const name = this.renderRoot.querySelector<HTMLInputElement>('.solute input');
      name?.focus();
      name?.select();
    });
  }

  /** A second click on a term puts its meaning away. */
  private explain(term: NonNullable<View['term']>) {
    this.app.show({ term: this.app.view.term?.button === term.button ? undefined : term });
  }

  private dismissTerm(event: Event) {
    const { term } = this.app.view;
    const isItsOwn = (target: EventTarget) => target === term?.button || (target as Element).matches?.('.meaning');
    if (term && !event.composedPath().some(isItsOwn)) this.app.show({ term: undefined });
  }

  /** Number fields commit as they are typed, so undo in them is the document's; other text keeps the browser's own. */
  private pressed(event: KeyboardEvent) {
    const key = event.key?.toLowerCase();
    if (key === 'escape') this.dismissTerm(new Event(key));
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y')) return;
    const field = (event.composedPath()[0] as Element).closest?.<NumberField>('lw-number');
    if (this.app.view.modal || (inField(event) && (!field || field.uncommitted))) return;
    event.preventDefault();
    void this.app.travel(key === 'y' || event.shiftKey ? 'redo' : 'undo');
  }

  private pasted(event: ClipboardEvent) {
    if (inField(event) || !event.clipboardData || !this.checkVisibility()) return;
    const text = event.clipboardData.getData('text/plain');
    // A copied file comes with its name as text, and copied cells with a picture of them.
    if (/[\t\n{]/.test(text.trim())) void openText(this.app, text);
    else openFiles(this.app, event.clipboardData.files);
  }

  private dragged(event: DragEvent) {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    this.dragging = event.type === 'dragover';
    if (event.type !== 'drop') return;
    // The entries can be had only while the event lasts.
    const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
    if (entries.some(({ isDirectory }) => isDirectory))
      void withExtras(this.app, ({ openRuns }) => openRuns(this.app, entries));
    else openFiles(this.app, event.dataTransfer.files);
  }
}
