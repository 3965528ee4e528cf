/** How transport follows a small strain: elastodiffusion, activation volumes, and the volume of each state and jump. */

import { html, nothing } from 'lit';
import { hasDipoles, hasSolute, nounOf, stressUnit } from '../../shared/defect.ts';
import { KINDS, needsSolute } from '../../shared/kinds.ts';
import type { ElastodiffusionPoint, VoigtComponent, VoigtResponse } from '../../solver/types.ts';
import { fixed, number } from '../../views/number.ts';
import { degrees } from '../../views/units.ts';
import { cautions, refusal, reveal, shorten, term, unfold } from '../controls/parts.ts';
import { diffusivityDigits, energyText } from '../controls/units.ts';
import type { App } from '../state/app.ts';

const DIGITS = 4;

/** Says what the document lacks, with a way to the form. */
export function strainNeeds(app: App, needed: string, purpose: string) {
  const show = (event: Event) => {
    unfold(app, 'strain');
    reveal(event, '[aria-label="Strain and pressure"] summary');
  };
  return html`<p class="message"><button class="link" @click=${show}>Give ${needed}</button> ${purpose}.</p>`;
}

function componentTable(app: App, point: ElastodiffusionPoint) {
  const ofSolute = hasSolute(app.problem) && point.Lss;
  const columns = (ofSolute ? (['Dv', 'Lss', 'Lsv'] as const) : (['Dv'] as const)).flatMap((name) => {
    const response = point[name];
    return response ? { name, ...response } : [];
  });
  const rows = new Map(columns.flatMap(({ components }) => components.map(({ voigt, indices }) => [voigt, indices])));
  const cell = (one?: VoigtComponent) =>
    html`<td>${one && diffusivityDigits(app, one.value, Math.min(one.digits, DIGITS))}</td>`;
  return html`<div class="scroll" tabindex="0">
    <table class="data elastodiffusion">
      <thead>
        <tr>
          <th scope="col">${term('elastodiffusion', 'Elastodiffusion')} at ${degrees(point.temperature, app.view.units)}</th>
          ${columns.map(({ name }) => html`<th scope="col">of ${term(name, name)} (${app.view.units.diffusivity.name})</th>`)}
        </tr>
      </thead>
      <tbody>
        ${[...rows].map(
          ([voigt, indices]) =>
            html`<tr>
              <th scope="row"><i>d</i><sub>${voigt}</sub> <span class="hint">${indices}</span></th>
              ${columns.map(({ components }) => cell(components.find((one) => one.voigt === voigt)))}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

function activationVolume(whose: string, unit?: string, response?: VoigtResponse) {
  if (!response?.activationVolume) return nothing;
  const { total, hydrostatic } = response.activationVolume;
  const shown = ({ value, digits }: VoigtComponent) => number(value, Math.min(digits, DIGITS));
  return html`<div>
    <dt>${term('activationVolume', 'Activation volume')} of the ${whose}</dt>
    <dd class="value">${shown(total)} <span class="unit">${unit}</span></dd>
    <dd class="hint">${hydrostatic.length > 1 ? hydrostatic.map((one, index) => html`${index ? ', ' : ''}${one.indices}: ${shown(one)}`) : 'Without that of forming the defect.'}</dd>
  </div>`;
}

function volumeTable(app: App) {
  const { answers, problem } = app;
  answers.volumes.ask([problem]);
  const volumes = answers.volumes.recent;
  if (!volumes) return nothing;
  const all = volumes.classes.filter((one) => hasSolute(problem) || !needsSolute(one));
  const { rows, more } = shorten(app, 'volumes', all, 10, ({ listed }) => listed);
  return html`<table class="data volumes">
      <thead>
        <tr>
          <th scope="col">State or jump</th>
          <th scope="col">${term('volume', 'Volume')} (${volumes.unit})</th>
          <th scope="col">Rise for each ${stressUnit(problem)} of pressure</th>
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          ({ kind, label, volume, energyPerPressure }) =>
            html`<tr>
              <th scope="row">${label} <span class="hint">${KINDS[kind].name}</span></th>
              <td>${fixed(volume, 3)}</td>
              <td>${energyText(app, energyPerPressure)}</td>
            </tr>`,
        )}
      </tbody>
    </table>
    ${more}`;
}

export function strainTab(app: App) {
  const { answers, problem } = app;
  const result = answers.elastodiffusion.ask([answers.atChosenTemperature]);
  if (answers.elastodiffusion.fault) return answers.fault ? nothing : refusal(answers.elastodiffusion.fault.message);
  if (!result) return nothing;
  const [point] = result.points;
  return html`${hasDipoles(problem) ? nothing : strainNeeds(app, 'the elastic dipoles', 'for the effect of strain on the rates. Until then it only stretches the jumps')}
  ${problem.elasticConstants ? nothing : strainNeeds(app, 'the elastic constants', 'for activation volumes, or to apply a pressure or a stress')}
  ${hasDipoles(problem) ? cautions(answers.unsaid(answers.elastodiffusion)) : nothing}
  <dl class="figures">
    ${activationVolume(nounOf(problem), result.volumeUnit, point.Dv)}
    ${hasSolute(problem) ? activationVolume('solute', result.volumeUnit, point.Lss) : nothing}
  </dl>
  ${componentTable(app, point)} ${problem.elasticConstants ? volumeTable(app) : nothing}`;
}
