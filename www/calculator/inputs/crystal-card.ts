/** Step 1: the crystal. */

import { html, nothing } from 'lit';
import { withoutMark } from '../../shared/credit.ts';
import type { Analysis } from '../../solver/types.ts';
import { numberField, positive } from '../controls/number-field.ts';
import {
  card,
  type Choice,
  field,
  foldable,
  icon,
  messagesAt,
  options,
  term,
  textField,
  valueOf,
} from '../controls/parts.ts';
import { chooseFiles } from '../controls/transfer.ts';
import { drawLater } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { openStructure, setStructure, setTolerance, takeSuggestion } from '../state/geometry.ts';
import { openPreset } from '../state/opening.ts';
import type { Structure } from '../state/work.ts';

function chooser(app: App) {
  const { preset, edited, structure, name } = app.work.origin;
  const chosen = preset && !edited ? `preset:${preset}` : structure ? `structure:${structure.id}` : '';
  const presets = (...groups: string[]): Choice[] =>
    (app.answers.presets.value ?? [])
      .filter(({ group }) => groups.includes(group))
      .map(({ id, title }) => [`preset:${id}`, title]);
  const structures = (app.answers.prototypes.value ?? []).map(({ id, title }): Choice => [`structure:${id}`, title]);
  const choose = (event: Event) => {
    const [kind, id] = valueOf(event).split(':');
    if (id) void (kind === 'preset' ? openPreset : openStructure)(app, id);
  };
  return html`<select aria-label="Start from" @input=${choose}>
    ${chosen ? nothing : options([['', edited ? `${withoutMark(app.problem.title ?? 'Example')}, edited` : (name ?? 'Your own cell')]], '')}
    <optgroup label="Worked examples">${options(presets('alloy', 'metal'), chosen)}</optgroup>
    <optgroup label="Your own material: pick its structure">${options(structures, chosen)}</optgroup>
    <optgroup label="Tracers with equal jump rates">${options(presets('tracer', 'net'), chosen)}</optgroup>
  </select>`;
}

function changeStructure(app: App, name: string, change: (draft: Structure) => void) {
  return app.attempt(() => {
    const structure = structuredClone(app.work.origin.structure!);
    change(structure);
    return setStructure(app, structure, name);
  });
}

function structureForm(app: App, { id, constants, species }: Structure) {
  const prototype = app.answers.prototypes.value?.find((one) => one.id === id);
  if (!prototype) return nothing;
  const rename = async (index: number, name: string) => {
    const refusal = await changeStructure(
      app,
      'species',
      (draft) => (draft.species[index] = name || prototype.species[index]),
    );
    if (refusal) app.show({ notice: { kind: 'error', text: refusal.message } });
  };
  return html`<div class="fields">
    ${prototype.constants.map(({ name, unit }) =>
      field(
        html`<i>${name}</i>${unit ? ` (${unit})` : ''}`,
        numberField(app, {
          label: `Lattice constant ${name}`,
          value: constants[name],
          step: 0.01,
          patient: prototype.constants.length > 1,
          check: unit ? positive : undefined,
          commit: (value) => changeStructure(app, name, (draft) => (draft.constants[name] = value!)),
        }),
      ),
    )}
    ${species.map((name, index) => {
      const label = species.length > 1 ? `Element ${index + 1}` : 'Element';
      return field(
        label,
        textField(label, name, (text) => rename(index, text)),
      );
    })}
  </div>`;
}

/** `P6_3/mmc` and `Fm-3m` with their subscripts and bars. */
function groupSymbol(symbol: string) {
  return symbol.split(/(_\d|-\d)/).map((part) => {
    if (/^_\d$/.test(part)) return html`<sub>${part[1]}</sub>`;
    return /^-\d$/.test(part) ? html`<span class="bar">${part[1]}</span>` : part;
  });
}

function facts({ spaceGroup, distinctSites }: Analysis) {
  const names = distinctSites.map(({ species, wyckoff }) => `${species} ${wyckoff}`);
  const sites = [...new Set(names)].map((name) => {
    const count = names.filter((other) => other === name).length;
    return count > 1 ? `${count} × ${name}` : name;
  });
  const { planeGroup, symbol, number } = spaceGroup;
  return html`<dl class="facts">
    <div>
      <dt>${planeGroup ? 'Plane group' : 'Space group'}</dt>
      <dd class="space-group">${planeGroup ?? html`${groupSymbol(symbol)} (${number})`}</dd>
    </div>
    <div>
      <dt>${term('wyckoff', 'Sites')}</dt>
      <dd>${sites.slice(0, 6).join(', ')}${sites.length > 6 ? ` and ${sites.length - 6} more` : ''}</dd>
    </div>
  </dl>`;
}

function toleranceField(app: App) {
  const input = numberField(app, {
    label: 'Symmetry tolerance',
    value: app.problem.crystal.tolerance,
    placeholder: '0.002',
    optional: true,
    patient: true,
    check: positive,
    commit: (value) => app.attempt(() => setTolerance(app, value)),
  });
  return field('Symmetry tolerance (Å)', input);
}

/** A button for the value that a warning on this field proposes. */
export function suggestion(app: App, path: string) {
  const { answers, problem } = app;
  if (!answers.warnings.some((warning) => warning.path === path)) return nothing;
  answers.suggestions.ask([problem]);
  const found = answers.suggestions.recent?.find((one) => one.path === path);
  if (!found) return nothing;
  const label = html`<span>${groupSymbol(found.label)}</span>`;
  return html`<div class="row"><button class="small suggestion" @click=${() => takeSuggestion(app, found)}>${label}</button></div>`;
}

export function crystalCard(app: App) {
  const { structure, preset } = app.work.origin;
  const analysis = app.answers.crystal;
  return card(
    1,
    'Crystal',
    html`<span class="hint roomy">or drop a CIF, POSCAR or XYZ file anywhere</span>
      <button class="small" @click=${() => chooseFiles(app)}>${icon('open')}Open a file</button>`,
    html`<div class="fields">${field('Start from', chooser(app), 'wide')}
        ${(structure || preset) && !app.problem.crystal.tolerance ? nothing : toleranceField(app)}</div>
      ${structure ? structureForm(app, structure) : nothing} 
      ${analysis ? facts(analysis) : nothing} ${messagesAt(app, 'crystal')} ${suggestion(app, 'crystal.tolerance')}
      ${foldable(app, 'cell', 'Type the lattice vectors and sites', () => drawLater(app, () => html`<lw-typed-cell .app=${app} .crystal=${app.problem.crystal}></lw-typed-cell>`))}`,
  );
}
