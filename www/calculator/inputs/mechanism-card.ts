/** Step 2: what moves, and for a vacancy the network that it walks on. */

import { html, nothing } from 'lit';
import type { Analysis, Mechanism, Problem } from '../../solver/types.ts';
import { card, type Choice, field, messagesAt, select } from '../controls/parts.ts';
import { mechanismTile } from '../mechanisms/tiles.ts';
import { withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { setCutoff, setSpecies } from '../state/geometry.ts';
import { suggestion } from './crystal-card.ts';

const REACHES = ['closed clusters', 'channels', 'layers'];
const COMMONEST = ['vacancy', 'interstitial', 'dumbbell'] as const;

/** Which of the commonest it is, by the counts of vacant sites and added atoms in its states. */
function commonKind({ defect }: Problem): Mechanism | undefined {
  if (!defect) return 'vacancy';
  const statesAre = (vacancies: number, added: number) =>
    defect.states.every(({ vacant = [], atoms = [] }) => vacant.length === vacancies && atoms.length === added);
  if (statesAre(0, 1) && defect.jumps.every(({ moves }) => moves.length === 1)) return 'interstitial';
  return statesAre(1, 2) ? 'dumbbell' : undefined;
}

function networkForm(app: App, { neighbours }: Analysis) {
  const { network, crystal } = app.problem;
  const own = neighbours.find(({ species }) => species === network?.species);
  const species = neighbours.map(({ species }): Choice => [species, species]);
  if (!own) species.unshift(['', 'Choose…']);

  let total = 0;
  const shells = own?.shells ?? [];
  const choices = shells.map(({ distance, count, cutoff, dimension }): Choice => {
    total += count;
    const reach = dimension < crystal.lattice.length ? `, ${REACHES[dimension]} only` : '';
    return [String(cutoff), `${distance.toFixed(2)} Å (${+total.toFixed(2)} neighbours${reach})`];
  });
  const cutoff = network?.cutoff ?? 0;
  const index = shells.findLastIndex(({ distance }) => distance <= cutoff);
  const listed = index >= 0 && (index < shells.length - 1 || cutoff <= shells[index].cutoff);
  if (!listed) choices.push([String(cutoff), `${cutoff} Å`]);
  const chosen = listed ? choices[index][0] : String(cutoff);
  return html`<div class="fields">
    ${field(
      'Vacancy on',
      select('Vacancy on', species, own?.species ?? '', (name) => setSpecies(app, name)),
    )}
    ${
      own
        ? field(
            'Jumps up to',
            select('Jumps up to', choices, chosen, (value) => setCutoff(app, Number(value))),
            'wide',
          )
        : nothing
    }
  </div>`;
}

export function mechanismCard(app: App) {
  const { defect } = app.problem;
  const analysis = app.answers.crystal;
  const kind = commonKind(app.problem);
  const choose = (chosen?: Mechanism) => withExtras(app, (extras) => new extras.MechanismDialog(app, chosen).open());
  const jumps = analysis?.network && +analysis.network.coordination.toFixed(2);
  return card(
    2,
    'What moves',
    html`<span class="hint">${defect?.name}${defect?.name && jumps ? ', ' : ''}${jumps ? `${jumps} jumps from a ${defect ? 'state' : 'site'}` : nothing}</span>`,
    html`<div class="tiles">
        ${COMMONEST.map((one) => mechanismTile(one, one === kind, () => choose(one)))}
        ${mechanismTile('own', !kind, () => choose(), 'More…')}
      </div>
      ${analysis && !defect ? networkForm(app, analysis) : nothing} ${messagesAt(app, 'network')} ${suggestion(app, 'network.cutoff')}`,
  );
}
