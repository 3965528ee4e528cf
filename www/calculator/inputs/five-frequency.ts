/** The classic form for fcc. */

import { html, nothing } from 'lit';
import { LISTS } from '../../shared/kinds.ts';
import type { FiveFrequencies } from '../../solver/types.ts';
import { numberField, positive } from '../controls/number-field.ts';
import { messagesAt, term } from '../controls/parts.ts';
import type { App } from '../state/app.ts';

const JUMPS = {
  w0: 'vacancy in the pure host',
  w1: 'swing around the solute',
  w2: 'exchange with the solute',
  w3: 'dissociation',
  w4: 'association',
};

function change(app: App, name: keyof FiveFrequencies, field: 'barrier' | 'frequency', value: number | undefined) {
  return app.attempt(async () => {
    const rates = (await app.call('listedFrequencies', [app.problem]))!;
    rates[name][field] = value;
    app.commit({ problem: await app.call('withListedFrequencies', [app.problem, rates]) }, name + field);
  });
}

function beyondTheModel(app: App) {
  const reduce = async () => {
    await app.edit((draft) => (draft.solute = { name: draft.solute?.name }));
    app.show({ notice: { kind: 'info', text: 'The solute now starts as a tracer.', undo: true } });
  };
  return html`<p class="message">
    This solute needs more than five frequencies: it reaches past first neighbours, or its dissociation jumps differ.
    <button class="link" @click=${reduce}>Clear its energies and start from five</button>
  </p>`;
}

export function fiveFrequencyForm(app: App) {
  const rates = app.answers.fiveFrequencies.ask([app.problem]);
  const listed = app.answers.listedFrequencies.ask([app.problem]);
  if (rates === null) return beyondTheModel(app);
  if (!rates || !listed) return nothing;
  const row = (name: keyof FiveFrequencies) =>
    html`<tr>
      <th scope="row"><b>ω<sub>${name[1]}</sub></b> ${JUMPS[name]}</th>
      ${(['barrier', 'frequency'] as const).map(
        (field, column) => html`<td class="entry" data-column=${column}>
          ${numberField(app, {
            label: `ω${name[1]} ${field}`,
            value: listed[name][field],
            measure: field === 'barrier' ? 'energy' : undefined,
            placeholder: rates[name][field],
            optional: true,
            step: field === 'barrier' ? 0.01 : 0.1,
            check: field === 'frequency' ? positive : undefined,
            commit: (value) => change(app, name, field, value),
          })}
        </td>`,
      )}
    </tr>`;
  return html`<table class="classes five">
      <thead>
        <tr>
          <th scope="col">Jump</th>
          <th scope="col">${term('barrier', 'Barrier')} (${app.view.units.energy.name})<small>saddle − start</small></th>
          <th scope="col">${term('attempt', 'Attempt')} (THz)</th>
        </tr>
      </thead>
      <tbody>${(Object.keys(JUMPS) as (keyof FiveFrequencies)[]).map(row)}</tbody>
    </table>
    <p class="hint">The binding energy follows from ω<sub>4</sub>/ω<sub>3</sub>.</p>
    ${messagesAt(app, ...LISTS)}`;
}
