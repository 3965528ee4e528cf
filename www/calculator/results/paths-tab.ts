/** The barrier at which each direction opens to the lone defect, and the path that then carries the flux. */

import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { nounOf } from '../../shared/defect.ts';
import type { Pathway } from '../../solver/types.ts';
import type { Profile } from '../../views/profile.ts';
import { refusal, term } from '../controls/parts.ts';
import { energyDigits, energyText } from '../controls/units.ts';
import { savePictureButton } from '../inputs/pictures.ts';
import type { App } from '../state/app.ts';
import { speciesOf } from '../state/naming.ts';
import { rowOf } from '../state/rows.ts';

const REACHES = ['Channels', 'Layers', 'All three directions'];

function profileOf(app: App, { steps, barrier, direction }: Pathway): Profile {
  const energies = [steps[0].energies[0], ...steps.flatMap((step) => step.energies.slice(1))];
  const ofStates = energies.filter((_, index) => index % 2 === 0);
  const lowest = Math.min(...ofStates);
  const highest = 2 * steps.findIndex((step) => step.energies[1] === barrier) + 1;
  const rise = {
    from: 2 * ofStates.indexOf(lowest),
    to: highest,
    name: 'to the highest saddle',
    text: energyText(app, barrier - lowest),
  };
  return { energies, ends: ['start', `one period along ${direction}`], rises: [rise] };
}

export function pathsTab(app: App) {
  const { answers, view, problem } = app;
  const pathways = answers.pathways.ask([problem, view.temperature]);
  if (answers.pathways.fault) return answers.fault ? nothing : refusal(answers.pathways.fault.message);
  if (!pathways || !answers.classes) return nothing;
  const shown = pathways[view.pathway] ?? pathways[0];
  if (!shown) return html`<p>No path leads through the crystal.</p>`;
  const labelOf = (index: number) => (answers.classes!.list[index] ? rowOf(app, index).label : '');
  const row = (one: Pathway, index: number) =>
    html`<tr class=${one === shown ? 'lit' : ''}>
      <th scope="row">
        <button class="link" aria-pressed=${one === shown} @click=${() => app.show({ pathway: index })}>
          ${one.dimension === problem.crystal.lattice.length && one.dimension < 3 ? 'The whole plane' : REACHES[one.dimension - 1]}, by a path along ${one.direction}
        </button>
      </th>
      <td>${energyDigits(app, one.barrier)}</td>
      <td class="wraps"><button class="link" @click=${() => app.light(one.class)}>${labelOf(one.class)}</button></td>
    </tr>`;
  return html`<table class="data paths">
      <thead>
        <tr>
          <th scope="col">What opens to the ${nounOf(problem)}</th>
          <th scope="col">${term('opening', 'Opens at')} (${view.units.energy.name})</th>
          <th scope="col">Slowest jump</th>
        </tr>
      </thead>
      <tbody>${pathways.map(row)}</tbody>
    </table>
    <div class="path-views">
      <lw-member .picture=${guard([shown.direction, problem.crystal, JSON.stringify(shown.steps.map(({ to }) => to))], () => shown.picture)} .overlay=${shown} .species=${speciesOf(problem)} label="The path along ${shown.direction}">
        ${savePictureButton(app, 'path')}
      </lw-member>
      <lw-profile .profile=${profileOf(app, shown)}></lw-profile>
    </div>
    <p class="hint">
      The arrows follow the ${nounOf(problem)} through one period: ${shown.steps.map((step) => labelOf(step.class)).join('; ')}. The crystal is
      taken free of strain.
    </p>`;
}
