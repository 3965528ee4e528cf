/** The Onsager matrix and the tensors that it is made of, at the chosen temperature. */

import { html, nothing } from 'lit';
import { loneOf, nounOf } from '../../shared/defect.ts';
import type { ShownTensor } from '../../solver/types.ts';
import { number, tensor, vector } from '../../views/number.ts';
import { htmlLabel, type Label, rich } from '../../views/text.ts';
import { degrees } from '../../views/units.ts';
import { fraction, numberField } from '../controls/number-field.ts';
import { cautions, field, refusal, segments, term } from '../controls/parts.ts';
import type { App } from '../state/app.ts';

const FEW_DIGITS = 5;
const ALL_DIGITS = 12;

function principal({ principal }: ShownTensor, most: number) {
  const shown = principal.map(({ value, digits }) =>
    digits < 1 && !Number.isNaN(value) ? '0' : value.toPrecision(Math.min(digits, most)),
  );
  const line = ({ value, digits }: ShownTensor['principal'][number], note: string) =>
    html`<li>${number(value, Math.min(digits, most))} <span class="hint">${note}</span></li>`;
  if (new Set(shown).size === 1) return line(principal[0], 'in every direction');
  return principal.map((one) => line(one, `along ${vector(one.axis)}`));
}

/** `id` is its key in the glossary. One in m²/s is shown in the chosen unit. */
function tensorRow(app: App, id: string, symbol: Label, meaning: string, ownUnit: string, given?: ShownTensor) {
  if (!given || (app.problem.defect && given.values.flat().every(Number.isNaN))) return nothing;
  const { name: unit, factor } = ownUnit === 'm²/s' ? app.view.units.diffusivity : { name: ownUnit, factor: 1 };
  const shown = {
    ...given,
    values: given.values.map((row) => row.map((value) => factor * value)),
    principal: given.principal.map((one) => ({ ...one, value: factor * one.value })),
  };
  const most = app.view.unfolded.has('digits') ? ALL_DIGITS : FEW_DIGITS;
  return html`<section class="tensor-row" aria-label=${meaning}>
    <div><b>${term(id, htmlLabel(symbol))}</b> <span class="unit">${unit}</span><div class="hint">${meaning}</div></div>
    <div class="scroll" tabindex="0">${tensor(shown.values, shown.digits, most)}</div>
    <ul aria-label="Principal values and axes">${principal(shown, most)}</ul>
  </section>`;
}

function concentrations(app: App, given: boolean) {
  const { view, answers } = app;
  const input = (name: 'soluteConcentration' | 'vacancyConcentration', label: string) =>
    numberField(app, { label, value: view[name], check: fraction, commit: (value) => app.show({ [name]: value }) });
  const fractionName = app.problem.defect ? 'Defect fraction' : 'Vacancy fraction';
  const equilibrium = html`<output>${answers.onsager.value && number(answers.onsager.value.vacancyConcentration)}</output>`;
  const choose = (digits: string) => {
    view.unfolded[digits === 'all' ? 'add' : 'delete']('digits');
    app.changed();
  };
  return html`<div class="fields toolbar">
    ${field(html`Solute fraction <i>c</i><sub>s</sub>`, input('soluteConcentration', 'Solute fraction'))}
    ${field(html`${fractionName} <i>c</i><sub>v</sub>`, given ? equilibrium : input('vacancyConcentration', fractionName))}
    ${segments(
      'Digits',
      [
        ['few', `${FEW_DIGITS} digits`],
        ['all', 'All that are sure'],
      ],
      view.unfolded.has('digits') ? 'all' : 'few',
      choose,
    )}
  </div>`;
}

export function onsagerTab(app: App) {
  const { problem, answers, view } = app;
  const { temperature, soluteConcentration } = view;
  const noun = nounOf(problem);
  const given = Boolean(loneOf(problem)?.formation ?? loneOf(problem)?.concentration);
  const vacancyConcentration = given ? undefined : view.vacancyConcentration;
  const matrix = answers.onsager.ask([problem, { temperature, soluteConcentration, vacancyConcentration }]);
  const parts = answers.tensors.ask([problem, temperature]);
  const refused = !answers.fault && answers.onsager.fault;
  if (parts?.Lss.values.flat().every(Number.isNaN)) {
    return html`${cautions(answers.unsaid(answers.tensors))}
      <p>At ${degrees(parts.temperature, view.units)} only the ${noun}’s own tensor is known.</p>
      ${tensorRow(app, 'Dv', 'Dv', `${noun} diffusivity`, 'm²/s', parts.Dv)}`;
  }
  return html`${concentrations(app, given)}
    ${
      refused
        ? refusal(refused.message)
        : matrix &&
          html`${cautions(answers.unsaid(answers.onsager))}
          <h3>Onsager coefficients at ${degrees(matrix.temperature, view.units)} <span class="hint">Flux <i>J<sub>a</sub></i> = −Σ <i>L<sub>ab</sub></i> ∇<i>μ<sub>b</sub></i>, in the frame of your cell, then principal values</span></h3>
          <div class="onsager">
            ${tensorRow(app, 'L_ss', rich`*L*_{ss}`, 'solute–solute', matrix.unit, matrix.Lss)}
            ${tensorRow(app, 'L_sv', rich`*L*_{sv}`, `solute–${noun}`, matrix.unit, matrix.Lsv)}
            ${tensorRow(app, 'L_vv', rich`*L*_{vv}`, `${noun}–${noun}`, matrix.unit, matrix.Lvv)}
          </div>`
    }
    ${
      parts &&
      html`<h3>Transport tensors <span class="hint">Estimated relative error: ${number(parts.error, 2)}</span></h3>
      ${tensorRow(app, 'D', rich`*D*_{s}`, 'solute diffusivity', 'm²/s', parts.soluteDiffusivity)}
      ${tensorRow(app, 'self', rich`*D*_{self}`, 'self-diffusivity', 'm²/s', parts.selfDiffusivity)}
      ${tensorRow(app, 'f', rich`*f*`, 'correlation factor', '', parts.correlation)}
      ${tensorRow(app, 'drag', rich`*L*_{sv}*L*_{ss}^{−1}`, 'drag', '', parts.drag)}
      ${tensorRow(app, 'Dv', 'Dv', `${noun} diffusivity`, 'm²/s', parts.Dv)}
      ${tensorRow(app, 'Lss', 'Lss', `solute, per ${noun}`, 'm²/s', parts.Lss)}
      ${tensorRow(app, 'Lsv', 'Lsv', 'coupling, per pair', 'm²/s', parts.Lsv)}
      ${tensorRow(app, 'L1vv', 'L1vv', `${noun}, per solute`, 'm²/s', parts.L1vv)}
      <p class="hint">
        With Ω the volume per site, <i>L</i><sub>ss</sub> = <i>c</i><sub>v</sub><i>c</i><sub>s</sub> Lss/Ω<i>kT</i>,
        <i>L</i><sub>sv</sub> = <i>c</i><sub>v</sub><i>c</i><sub>s</sub> Lsv/Ω<i>kT</i> and <i>L</i><sub>vv</sub> =
        <i>c</i><sub>v</sub>(Dv + <i>c</i><sub>s</sub> L1vv)/Ω<i>kT</i>.
      </p>`
    }`;
}
