/** The headline: diffusivity, correlation and drag at the chosen temperature. */

import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { loneJumpsOf, nounOf } from '../../shared/defect.ts';
import type { Curve, Direction, Problem, Report } from '../../solver/types.ts';
import { diffusivityOf, isNamed, reversalMarkers, soluteIsKnown } from '../../views/curves.ts';
import { number, vector } from '../../views/number.ts';
import { numberField, positive } from '../controls/number-field.ts';
import { valueOf } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import type { Shown } from '../state/stages.ts';
import { forDrawing, rangeOf } from '../state/temperatures.ts';
import { geometryOf } from '../state/workload.ts';
import { namesOf } from './names.ts';
import { reading } from './reading.ts';
import { reveal, warningList } from './status.ts';

function temperatureControl(app: App) {
  const { temperatures } = app.problem;
  const { from, to } = rangeOf(forDrawing(temperatures) ?? temperatures);
  const { temperature } = app.view;
  const choose = (value?: number) => app.show({ temperature: value! });
  return html`<div class="temperature">
    <i aria-hidden="true">T</i>
    <input
      type="range"
      aria-label="Slide the temperature"
      min=${Math.ceil(from)}
      max=${Math.floor(to)}
      .value=${live(String(temperature))}
      @input=${(event: Event) => choose(Number(valueOf(event)))}
    />
    ${numberField(app, { label: 'Temperature', value: temperature, step: 10, check: positive, commit: choose })} K
  </div>`;
}

/** One line for each principal direction. */
function values(report: Report, curve: (direction: Direction) => Curve, digits: number, unit = '') {
  const { directions } = report;
  return directions.map((direction) => {
    return html`<dd class="value">
      ${reading(report, curve(direction), digits)} <span class="unit">${unit}</span>
      ${isNamed(direction) ? html`<span class="direction">${direction.label}</span>` : nothing}
    </dd>`;
  });
}

function dragNote(app: App, { report: { directions }, problem }: Shown) {
  const { recent, answer } = app.answers.report;
  const whole = recent && geometryOf(answer!.args[0]) === geometryOf(problem) ? recent : undefined;
  const reversals = whole ? reversalMarkers(whole).map(({ label }) => label.replaceAll(' ', '\u00a0')) : [];
  if (directions.some(({ drag }) => drag.digits[0] === 0)) return nothing;
  const dragged = directions.filter(({ drag }) => drag.values[0] > 0).length;
  const carriers = problem.defect ? 'defects' : 'vacancies';
  const flow =
    dragged === 0
      ? `Flows against the ${carriers}.`
      : dragged === directions.length
        ? `Dragged by the ${carriers}.`
        : 'Dragged in some directions.';
  return html`${flow} ${reversals.length ? html`Changes sign at <b class="reversal">${reversals.join(', ')}</b>.` : nothing}`;
}

function diffusivityNote(report: Report, problem: Problem, isTracer: boolean) {
  const { vacancyConcentration, directions } = report;
  const go = (selector: string) => (event: Event) => reveal(event, selector);
  if (!loneJumpsOf(problem).some(({ barrier, frequency = 1 }) => barrier || frequency !== 1)) {
    return html`Every jump runs at 1 THz until you <button class="link" @click=${go('.vacancyJump input, .defectJump input, .five input')}>type the barriers</button>.`;
  }
  if (!vacancyConcentration) {
    return html`For <i>D</i> itself, <button class="link" @click=${go('.supply input')}>add the ${nounOf(problem)} formation energy</button>.`;
  }
  const self = directions[0].selfDiffusivity!;
  return html`<i>c</i><sub>v</sub> = ${number(vacancyConcentration[0], 3)}${
    directions.length === 1 && !isTracer ? html`; self-diffusion ${reading(report, self, 3)} m²/s` : nothing
  }`;
}

/** Why a point has no diffusivity of a solute. */
function whyAlone({ stage, report, problem }: Shown) {
  const [{ Lss, drag, bound }] = report.points;
  if (Lss && !drag && bound !== undefined)
    return html`The solute never moves. A site fraction <i>c</i> of it makes the defects 1 + ${number(bound, 3)} <i>c</i> times as many.`;
  if (problem.defect && !problem.solute && !report.warnings.length) return 'Far from any other defect or solute.';
  return stage === 'final'
    ? 'Nothing else can be given here; the warning below says why.'
    : 'The diffusivity of the atoms, the correlation and the drag are on their way.';
}

/** In the place of the three numbers, where there is only Dv. */
function vacancyHeadline(shown: Shown) {
  const { report, problem } = shown;
  return html`<dl class="headline alone ${report.directions.length > 1 ? 'several' : ''}">
    <div class="vacancy">
      <dt>Diffusivity of the ${problem.defect?.name ?? nounOf(problem)}, <i>D</i><sub>v</sub></dt>
      ${values(report, ({ Dv }) => Dv, 4, 'm²/s')}
      <dd class="hint">${whyAlone(shown)}</dd>
    </div>
  </dl>`;
}

/** Dv stays in sight once the rest has come. */
function vacancyLine({ report, problem }: Shown) {
  const { directions } = report;
  const readings = directions.map(
    ({ Dv, label }, index) =>
      html`${index ? ', ' : ''}${reading(report, Dv, 4)}${isNamed({ label }) ? ` ${label.replaceAll(' ', '\u00a0')}` : ''}`,
  );
  return html`<p class="hint vacancy">Diffusivity of the ${nounOf(problem)}, <i>D</i><sub>v</sub> (m²/s): ${readings}</p>`;
}

function headline(app: App) {
  const shown = app.answers.headline;
  if (!shown) return html`<p class="hint waiting">${app.answers.stale ? nothing : 'Solving…'}</p>`;
  const { report, problem } = shown;
  if (!soluteIsKnown(report)[0]) return vacancyHeadline(shown);
  const { host, solute } = namesOf(problem);
  const kind = solute ? `Diffusivity of ${solute}` : `Self-diffusivity of ${host}`;
  return html`<dl class="headline ${report.directions.length > 1 ? 'several' : ''}">
    <div class="diffusivity">
      <dt>${kind}${report.vacancyConcentration ? nothing : html` per ${nounOf(problem)}, <i>D</i>/<i>c</i><sub>v</sub>`}</dt>
      ${values(report, diffusivityOf, 4, 'm²/s')}
      <dd class="hint">${diffusivityNote(report, problem, !solute)}</dd>
    </div>
    <div class="correlation">
      <dt>Correlation factor <i>f</i></dt>
      ${values(report, ({ correlation }) => correlation, 5)}
      <dd class="hint">Uncorrelated jumps give&nbsp;1.</dd>
    </div>
    <div class="drag">
      <dt>Drag <i>L</i><sub>sv</sub>/<i>L</i><sub>ss</sub></dt>
      ${values(report, ({ drag }) => drag, 4)}
      <dd class="hint">${dragNote(app, shown)}</dd>
    </div>
  </dl>
  ${vacancyLine(shown)}`;
}

/** Spells out the principal axes that are known only by number. */
function axesNote(report?: Report) {
  const numbered = report?.directions.filter(({ label }) => label.includes('axis')) ?? [];
  const axes = numbered.map(({ label, axes }) => `${label}: ${axes.map((axis) => vector(axis)).join(' and ')}`);
  return axes.length > 0 ? html`<p class="hint">Principal ${axes.join('; ')}.</p>` : nothing;
}

export function summary(app: App) {
  const shown = app.answers.headline;
  const problem = shown?.problem ?? app.problem;
  const stale =
    shown && app.answers.stale ? html`<span class="tag">stale, at ${problem.temperatures![0]} K</span>` : nothing;
  return html`<section class="card summary" aria-label="Result">
    <div class="card-head"><h2><span class="title">${problem.title ?? 'Result'}</span>${stale}</h2>${temperatureControl(app)}</div>
    ${headline(app)} ${axesNote(shown?.report)} ${warningList(app)}
  </section>`;
}

/** On a phone, keeps the answer in sight while the inputs fill the screen. */
export function dock(app: App) {
  const report = app.answers.headline?.report;
  if (!report?.directions.length) return nothing;
  const [first] = report.directions;
  const perVacancy = report.vacancyConcentration ? nothing : html`/<i>c</i><sub>v</sub>`;
  const known = soluteIsKnown(report)[0];
  const go = (selector: string) => (event: Event) =>
    ((event.target as Node).getRootNode() as ShadowRoot).querySelector(selector)!.scrollIntoView();
  return html`<nav class="dock" aria-label="Parts of the page">
    <span>
      <i>D</i>${known ? perVacancy : html`<sub>v</sub>`}
      ${isNamed(first) ? first.label : nothing} =
      ${app.answers.stale ? 'stale' : html`<b>${reading(report, known ? diffusivityOf(first) : first.Dv, 3)}</b> m²/s`}
    </span>
    <button class="small" @click=${go('.inputs')}>Inputs</button>
    <button class="small" @click=${go('.details')}>Plots</button>
  </nav>`;
}
