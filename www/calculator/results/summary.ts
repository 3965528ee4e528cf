/** The card of the headline, with the chosen temperature and what the numbers hold under. */

import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { loadingOf } from '../../shared/defect.ts';
import type { Direction, Report } from '../../solver/types.ts';
import { diffusivityOf, isNamed } from '../../views/curves.ts';
import { vector } from '../../views/number.ts';
import { degrees } from '../../views/units.ts';
import { aboveAbsoluteZero, numberField } from '../controls/number-field.ts';
import { reveal, term, valueOf } from '../controls/parts.ts';
import { unitSelects } from '../controls/units.ts';
import type { App } from '../state/app.ts';
import { speciesOf } from '../state/naming.ts';
import { forDrawing, rangeOf } from '../state/temperatures.ts';
import { headline, isOfSolute, vacancyLine } from './headline.ts';
import { reading } from './reading.ts';
import { warningList } from './status.ts';

function temperatureControl(app: App) {
  const { temperatures } = app.problem;
  const { from, to } = rangeOf(forDrawing(temperatures) ?? temperatures);
  const { temperature, units } = app.view;
  const commit = (value?: number) => app.chooseTemperature(value!);
  return html`<div class="temperature">
    <i aria-hidden="true">T</i>
    <input
      type="range"
      aria-label="Slide the temperature"
      aria-valuetext=${degrees(temperature, units)}
      min=${Math.ceil(from)}
      max=${Math.floor(to)}
      .value=${live(String(temperature))}
      @input=${(event: Event) => app.show({ temperature: Number(valueOf(event)) })}
      @change=${(event: Event) => commit(Number(valueOf(event)))}
    />
    ${numberField(app, { label: 'Temperature', value: temperature, measure: 'temperature', step: 10, check: aboveAbsoluteZero, commit })}
    ${units.temperature.name}
  </div>`;
}

/** Spells out the principal axes that are known only by number. */
function axesNote(report?: Report) {
  const numbered = report?.directions.filter(({ label }) => label.includes('axis')) ?? [];
  const axes = numbered.map(({ label, axes }) => `${label}: ${axes.map((axis) => vector(axis)).join(' and ')}`);
  return axes.length > 0 ? html`<p class="hint">Principal ${axes.join('; ')}.</p>` : nothing;
}

/** A strain changes every result, so it is never out of sight. */
function loadingNote(app: App) {
  const under = loadingOf(app.problem);
  const release = () => app.edit((draft) => (draft.strain = draft.stress = draft.pressure = undefined));
  return under
    ? html`<p class="message">All results are under ${under}. <button class="link" @click=${release}>Remove it</button></p>`
    : nothing;
}

/** Whether the defect keeps to channels or layers, and for a compound the way to its paths. */
function reachNote(app: App, report?: Report) {
  const { confinement, crystal } = app.answers;
  const showPaths = (event: Event) => {
    app.show({ tab: 'paths' });
    reveal(event, '#tab-paths');
  };
  const isChannel = crystal?.network?.dimension === 1;
  const label = `${isChannel ? 'Channels' : 'Layers'}${report?.directions.length === 1 ? ` ${report.directions[0].label}` : ''}`;
  return html`${confinement ? html`<b class="reach">${term('confinement', label)}</b>` : nothing}
  ${confinement || speciesOf(app.problem).length > 1 ? html`<button class="link more" @click=${showPaths}>See the path that carries the flux</button>` : nothing}`;
}

export function summary(app: App) {
  const shown = app.answers.headline;
  const problem = shown?.problem ?? app.problem;
  const stale =
    shown && app.answers.stale
      ? html`<span class="tag">stale, at ${degrees(problem.temperatures![0], app.view.units)}</span>`
      : nothing;
  return html`<section class="card summary" aria-label="Result" tabindex="-1">
    <div class="card-head"><h2><span class="title">${problem.title ?? 'Result'}</span>${stale}</h2>${temperatureControl(app)}</div>
    ${headline(app)} ${axesNote(shown?.report)} ${loadingNote(app)} ${warningList(app)}
    <div class="row footing">${shown && isOfSolute(shown) ? vacancyLine(app, shown) : nothing} ${reachNote(app, shown?.report)} ${unitSelects(app)}</div>
  </section>`;
}

/** On a phone, keeps the answer in sight while the inputs fill the screen. */
export function dock(app: App) {
  const shown = app.answers.headline;
  if (!shown?.report.directions.length) return nothing;
  const { report } = shown;
  const curveOf = (direction: Direction) => (isOfSolute(shown) ? diffusivityOf(direction) : direction.Dv);
  const fastest = report.directions.reduce((best, one) =>
    curveOf(one).values[0] > curveOf(best).values[0] ? one : best,
  );
  const unit = app.view.units.diffusivity;
  const perVacancy = report.vacancyConcentration ? nothing : html`/<i>c</i><sub>v</sub>`;
  const go = (selector: string) => (event: Event) =>
    ((event.target as Node).getRootNode() as ShadowRoot).querySelector(selector)!.scrollIntoView();
  return html`<nav class="dock" aria-label="Parts of the page">
    <span>
      <i>D</i>${isOfSolute(shown) ? perVacancy : html`<sub>v</sub>`} ${isNamed(fastest) ? fastest.label : nothing} =
      ${app.answers.stale ? 'stale' : html`<b>${reading(report, curveOf(fastest), 3, unit)}</b> ${unit.name}`}
    </span>
    <button class="small" @click=${go('.inputs')}>Inputs</button>
    <button class="small" @click=${go('.details')}>Plots</button>
  </nav>`;
}
