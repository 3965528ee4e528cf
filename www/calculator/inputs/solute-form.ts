/** The solute's name, what it stands in for, and how far it is felt. */

import { html, nothing } from 'lit';
import { hasSolute } from '../../shared/defect.ts';
import type { Class } from '../../solver/types.ts';
import { numberField, positive } from '../controls/number-field.ts';
import { type Choice, field, messagesAt, select, term, textField } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { setNeighbours } from '../state/geometry.ts';
import { speciesOf } from '../state/naming.ts';

/** How many ranges are offered. */
const RANGES = 8;

const ordinal = (n: number) => n + ((n % 100) - (n % 10) === 10 ? 'th' : (['st', 'nd', 'rd'][(n % 10) - 1] ?? 'th'));

/** The neighbour shells that some pairs are in, from their labels. */
const shellsOf = (pairs: Class[]) => [...new Set(pairs.map(({ label }) => parseInt(label)))].sort((a, b) => a - b);

/**
 * A vacancy's range, in neighbour shells. Those one jump away are always in it. A document may count jumps, and so skip a
 * shell; its shells are then listed as they are.
 */
function neighbourRange(app: App) {
  const { network, solute: { shells = 1, neighbours } = {} } = app.problem;
  const list = app.answers.classes?.list ?? [];
  const pairs = list.filter(({ kind }) => kind === 'pair');
  const [now, nearest] = [pairs, pairs.filter(({ distance }) => distance! <= network!.cutoff)].map(shellsOf);
  const hasOneSite = list.filter(({ kind }) => kind === 'soluteSite').length === 1;
  const least = nearest.at(-1) ?? 1;
  const counted = shells === 1 && neighbours ? Math.max(neighbours, least) : undefined;
  const last = counted ?? (now.length === now.at(-1) && (hasOneSite || shells === 1) ? now.at(-1) : undefined);
  const lasts = new Set([...Array.from({ length: RANGES }, (_, more) => least + more), last ?? least]);
  const choices = [...lasts].map((n): Choice => [
    String(n),
    n === 1 ? '1st neighbours' : `Up to ${ordinal(n)} neighbours`,
  ]);
  if (!last) choices.push(['', now.length > 0 ? `Neighbours ${now.join(', ')}` : 'Choose…']);
  const choose = (value: string) => value && setNeighbours(app, Number(value) > least ? Number(value) : undefined);
  return field(
    term('range', 'Range of the interaction'),
    select('Range of the interaction', choices, String(last ?? ''), choose),
    'wide',
  );
}

/** A defect's solute is listed to a distance. Where the defect moves no host atom, the solute is a trap and must name its site. */
function defectRange(app: App) {
  const { replaces = '', range } = app.problem.solute ?? {};
  const species = speciesOf(app.problem);
  const hasSite = app.answers.classes?.list.some(({ kind }) => kind === 'soluteSite');
  const choices = [...(replaces ? [] : ['']), ...species].map((name): Choice => [
    name,
    name || (hasSite ? 'What moves' : 'Choose…'),
  ]);
  const choose = (name: string) =>
    app.edit((draft) => (draft.solute = { ...draft.solute, replaces: name || undefined }));
  const distance = numberField(app, {
    label: 'Range of the listing',
    value: range,
    placeholder: 'auto',
    optional: true,
    patient: true,
    step: 0.5,
    check: positive,
    commit: (value) => app.edit((draft) => (draft.solute = { ...draft.solute, range: value })),
  });
  return html`${hasSite && !replaces && species.length === 1 ? nothing : field('Stands in for', select('Stands in for', choices, replaces, choose))}
  ${hasSite ? field(term('listing', 'List out to (Å)'), distance) : nothing}`;
}

export function soluteForm(app: App, withRange: boolean) {
  const { solute, defect, network } = app.problem;
  const rename = (text: string) => app.edit((draft) => (draft.solute = { ...draft.solute, name: text || undefined }));
  return html`<div class="fields solute">
      ${field('Name', textField('Solute name', solute?.name ?? '', rename, 'such as Si'))}
      ${defect ? defectRange(app) : withRange && network ? neighbourRange(app) : nothing}
    </div>
    ${messagesAt(app, ...['shells', 'neighbours', 'range', 'replaces', 'name'].map((name) => `solute.${name}`))}`;
}

/** Its heading, and what follows that. Without a solute, all of it is folded into one button. */
export function soluteSection(app: App, content: () => unknown) {
  const { problem, view, answers } = app;
  if (!hasSolute(problem) && !view.unfolded.has('solute') && !answers.fault?.path.startsWith('solute')) {
    return html`<div class="row part">
      <button class="small" @click=${() => app.dispatchEvent(new Event('solute'))}>Add a solute</button>
      <span class="hint">for its diffusivity, its drag or its trapping</span>
    </div>`;
  }
  const remove = async () => {
    view.unfolded.delete('solute');
    await app.edit((draft) => delete draft.solute);
    app.show({
      selected: undefined,
      notice: hasSolute(problem) ? { kind: 'info', text: 'Removed the solute.', undo: true } : undefined,
    });
  };
  return html`<div class="row part">
      <h3>Solute <span class="hint">Grey values follow the rest until you type over them.</span></h3>
      <button class="link more end" aria-label="Remove the solute" @click=${remove}>Remove</button>
    </div>
    ${content()}`;
}
