/** The numbers at the top: a solute's diffusivity, correlation and drag, or without one the defect's own diffusivity. */

import { html, nothing } from 'lit';
import { hasSolute, loneJumpsOf, nounOf } from '../../shared/defect.ts';
import type { Curve, Direction, Problem } from '../../solver/types.ts';
import { diffusivityOf, isNamed, reversalMarkers, soluteIsKnown } from '../../views/curves.ts';
import { number } from '../../views/number.ts';
import { reveal, term } from '../controls/parts.ts';
import { diffusivityDigits, energyText } from '../controls/units.ts';
import type { App } from '../state/app.ts';
import type { Shown } from '../state/stages.ts';
import { geometryOf } from '../state/workload.ts';
import { namesOf } from './names.ts';
import { reading } from './reading.ts';

type CurveOf = (direction: Direction) => Curve;

const DV = html`<i>D</i><sub>v</sub>`;
const CV = html`<i>c</i><sub>v</sub>`;

const hasBarriers = (problem: Problem) =>
  loneJumpsOf(problem).some(({ barrier, frequency = 1 }) => barrier || frequency !== 1);
const goTo = (selector: string, text: string) =>
  html`<button class="link" @click=${(event: Event) => reveal(event, selector)}>${text}</button>`;
const NO_BARRIERS = html`Every jump runs at 1 THz until you ${goTo('.vacancyJump input, .defectJump input, .five input', 'type the barriers')}.`;

/** The report over all the temperatures, if it is of the crystal that is shown. */
function wholeRange({ answers }: App, problem: Problem) {
  const { recent, answer } = answers.report;
  return recent && geometryOf(answer!.args[0]) === geometryOf(problem) ? recent : undefined;
}

const directionOf = (direction: Direction) =>
  isNamed(direction) ? html`<span class="direction">${direction.label}</span>` : nothing;

/** One line for each principal direction. */
const ratios = ({ report }: Shown, curve: CurveOf, digits: number) =>
  report.directions.map(
    (direction) => html`<dd class="value">${reading(report, curve(direction), digits)} ${directionOf(direction)}</dd>`,
  );

/** The same with a unit, and with the activation energy if `isFitted`. */
function diffusivities(app: App, { report, problem }: Shown, curve: CurveOf, isFitted = false) {
  const unit = app.view.units.diffusivity;
  const whole = isFitted && hasBarriers(problem) ? wholeRange(app, problem) : undefined;
  return report.directions.map((direction) => {
    const same = whole?.directions.find(({ label }) => label === direction.label);
    const fit = same && curve(same).fit;
    const prefactor =
      fit && report.directions.length === 1
        ? html`, ${term('D0', html`<i>D</i><sub>0</sub>`)} = ${diffusivityDigits(app, fit.D0, 3)} ${unit.name}`
        : nothing;
    return html`<dd class="value">${reading(report, curve(direction), 4, unit)} <span class="unit">${unit.name}</span> ${directionOf(direction)}</dd>
      ${fit ? html`<dd class="fit"><span>${term('Q', html`<i>Q</i>`)} = ${energyText(app, fit.Q)}</span>${prefactor}</dd>` : nothing}`;
  });
}

function dragNote(app: App, { report: { directions }, problem }: Shown) {
  const whole = wholeRange(app, problem);
  const reversals = whole
    ? reversalMarkers(whole, app.view.units).map(({ label }) => label.replaceAll(' ', '\u00a0'))
    : [];
  if (directions.some(({ drag }) => drag.digits[0] === 0)) return nothing;
  const dragged = directions.filter(({ drag }) => drag.values[0] > 0).length;
  const carriers = problem.defect ? 'defects' : 'vacancies';
  const flow =
    dragged === 0
      ? `Moves against a flow of ${carriers}.`
      : dragged === directions.length
        ? `Carried along by a flow of ${carriers}.`
        : 'Carried along in some directions.';
  return html`${flow} ${reversals.length ? html`Changes sign at <b class="reversal">${reversals.join(', ')}</b>.` : nothing}`;
}

function concentrationNote(app: App, { report, problem }: Shown) {
  const { vacancyConcentration, directions } = report;
  if (!vacancyConcentration) return html`For <i>D</i> itself, ${goTo('.supply input', 'add the formation energy.')}`;
  const unit = app.view.units.diffusivity;
  const self = directions.length === 1 && hasSolute(problem) && directions[0].selfDiffusivity;
  return html`${term('cv', CV)} = ${number(vacancyConcentration[0], 3)}${self ? html`; self-diffusion ${reading(report, self, 3, unit)} ${unit.name}` : nothing}`;
}

/** The diffusivity of the solute, or of the host's own atoms, and its correlation factor. */
function ofAtoms(app: App, shown: Shown) {
  const { report, problem } = shown;
  const { host, solute } = namesOf(problem);
  const name = solute ? term('D', `Diffusivity of ${solute}`) : term('self', `Self-diffusivity of ${host}`);
  return html`<div class="diffusivity">
      <dt>${name}${report.vacancyConcentration ? nothing : html` per ${nounOf(problem)}, ${term('perDefect', html`<i>D</i>/${CV}`)}`}</dt>
      ${diffusivities(app, shown, diffusivityOf, Boolean(solute || report.vacancyConcentration))}
      <dd class="hint">${solute && !hasBarriers(problem) ? NO_BARRIERS : concentrationNote(app, shown)}</dd>
    </div>
    <div class="correlation">
      <dt>${term('f', html`${solute ? 'Correlation factor' : 'Tracer correlation'} <i>f</i>`)}</dt>
      ${ratios(shown, ({ correlation }) => correlation, 5)}
      <dd class="hint">Uncorrelated jumps give&nbsp;1.</dd>
    </div>`;
}

/** What there is to say under the defect's own diffusivity. */
function loneNote(app: App, { stage, report, problem }: Shown) {
  const [{ Lss, drag, bound }] = report.points;
  if (!hasBarriers(problem)) return NO_BARRIERS;
  if (Lss && !drag && bound !== undefined)
    return html`The solute never moves. A site fraction <i>c</i> of it makes the defects 1 + ${number(bound, 3)} <i>c</i> times as many.`;
  if (stage !== 'final') return 'The diffusivity of the atoms and their correlation are on their way.';
  if (soluteIsKnown(report)[0] || app.answers.confinement) return nothing;
  return report.warnings.length > 0
    ? 'Nothing else can be given here; the warning below says why.'
    : 'Far from any other defect or solute.';
}

function ofDefect(app: App, shown: Shown) {
  const { problem } = shown;
  return html`<div class="vacancy">
    <dt>${term('Dv', html`Diffusivity of the ${problem.defect?.name ?? nounOf(problem)}, ${DV}`)}</dt>
    ${diffusivities(app, shown, ({ Dv }) => Dv, true)}
    <dd class="hint">${loneNote(app, shown)}</dd>
  </div>`;
}

/** Dv stays in sight under a solute's numbers. */
export function vacancyLine({ view }: App, { report, problem }: Shown) {
  const unit = view.units.diffusivity;
  const readings = report.directions.map(
    ({ Dv, label }, index) =>
      html`${index ? ', ' : ''}${reading(report, Dv, 4, unit)}${isNamed({ label }) ? ` ${label.replaceAll(' ', '\u00a0')}` : ''}`,
  );
  return html`<p class="hint vacancy">Diffusivity of the ${nounOf(problem)}, ${term('Dv', DV)} (${unit.name}): ${readings}</p>`;
}

/** Whether the first number is a solute's, and not the defect's. */
export const isOfSolute = ({ report, problem }: Pick<Shown, 'report' | 'problem'>) =>
  hasSolute(problem) && soluteIsKnown(report).includes(true);

export function headline(app: App) {
  const shown = app.answers.headline;
  if (!shown) return html`<p class="hint waiting">${app.answers.stale ? nothing : 'Solving…'}</p>`;
  const several = shown.report.directions.length > 1 ? 'several' : '';
  if (!isOfSolute(shown)) {
    const hasTracer = soluteIsKnown(shown.report)[0];
    return html`<dl class="headline ${hasTracer ? 'with-tracer' : 'alone'} ${several}">${ofDefect(app, shown)} ${hasTracer ? ofAtoms(app, shown) : nothing}</dl>`;
  }
  return html`<dl class="headline ${several}">
      ${ofAtoms(app, shown)}
      <div class="drag">
        <dt>${term('drag', html`Drag <i>L</i><sub>sv</sub>/<i>L</i><sub>ss</sub>`)}</dt>
        ${ratios(shown, ({ drag }) => drag, 4)}
        <dd class="hint">${dragNote(app, shown)}</dd>
      </div>
    </dl>`;
}
