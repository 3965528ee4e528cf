/** The table of one kind of class, with a field for each number. */

import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { type Field, fieldsOf } from '../../shared/inherit.ts';
import { isAlone, isJump, KINDS, type Role, roleOf } from '../../shared/kinds.ts';
import type { Class, ClassKind } from '../../solver/types.ts';
import { fixed, vector } from '../../views/number.ts';
import { numberField, type NumberOptions, positive } from '../controls/number-field.ts';
import { messages, shorten, term, within } from '../controls/parts.ts';
import { withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { findEntries, listAt, setNumber } from '../state/entries.ts';
import { isSymmetric, type Row, rowOf } from '../state/rows.ts';

const ROWS_AT_FIRST = 12;

const CONVENTIONS: Record<Role, string> = {
  loneState: 'lower is preferred',
  loneJump: 'saddle − start',
  soluteSite: 'lower is preferred',
  pair: 'negative attracts',
  pairJump: 'saddle − start',
};

interface TableRow extends Row {
  /** Indices of its entries in the present document. */
  entries: number[];
}

/** What a label leaves out. */
function whereabouts({ kind, label, member, distance }: Class) {
  if (member.at) return vector(member.at);
  return roleOf({ kind }) === 'pair' && !label.includes('Å') ? `${fixed(distance!, 2)} Å` : nothing;
}

/** The fields of a row: its energy or barrier, its factor, and for a jump between unlike states the reverse barrier. */
function fieldsIn(app: App, row: TableRow, isRefused: (field: Field) => boolean): NumberOptions[] {
  const { one, index, entries, isTurned } = row;
  const { analysed } = app.answers.classes!;
  const entry = listAt(app.problem, KINDS[one.kind].path)[entries[0]];
  const isMissing = one.origin === 'missing';
  const [energy, factor] = fieldsOf(one);
  const own = (field: Field) => ({
    value: entry?.[field],
    placeholder: one[field],
    refused: isRefused(field),
    commit: (value?: number) => app.edit((draft) => setNumber(draft, analysed, one, field, value), `${index} ${field}`),
  });
  const ownEnergy = isMissing ? { ...own(energy), placeholder: 'needed', refused: true } : own(energy);
  const otherBarrier = {
    value: undefined,
    placeholder: isMissing ? '' : one.reverseBarrier,
    commit: async (value?: number) =>
      value === undefined ? undefined : withExtras(app, (extras) => extras.setOtherBarrier(app, row, value)),
  };
  const otherFrequency = {
    value: entry?.frequency === undefined ? undefined : one.reverseFrequency,
    placeholder: one.reverseFrequency,
    commit: (value?: number) =>
      value && value > 0
        ? withExtras(app, (extras) => extras.setOtherFrequency(app, row, value))
        : own(factor).commit(value),
  };
  const named = (name: string) => ({ label: `${KINDS[one.kind].heading}, ${row.label}: ${name}`, optional: true });
  const ofEnergy = { measure: 'energy', step: 0.01 } as const;
  const check = factor === 'prefactor' && (!analysed.defect || one.kind === 'soluteSite') ? positive : undefined;
  const fields: NumberOptions[] = [
    { ...named(energy), ...ofEnergy, ...(isTurned ? otherBarrier : ownEnergy) },
    { ...named(factor), step: 0.1, check, ...(isTurned ? otherFrequency : own(factor)) },
  ];
  if (isJump(one) && !isSymmetric(one))
    fields.push({ ...named('reverse'), ...ofEnergy, ...(isTurned ? ownEnergy : otherBarrier) });
  return fields;
}

function drawRow(app: App, row: TableRow) {
  const { one, index, entries, label } = row;
  const concerns = (path: string) => entries.some((entry) => within(path, `${KINDS[one.kind].path}[${entry}]`));
  const { fault } = app.answers;
  const fields = fieldsIn(app, row, (field) => Boolean(fault && concerns(fault.path) && fault.path.endsWith(field)));
  const paste = (column: number) => (event: ClipboardEvent) => {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    // One number is pasted as into any field.
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    void withExtras(app, (extras) => extras.pasteCells(app, text, index, column));
  };
  const cell = (options: NumberOptions, column: number) =>
    html`<td class="entry" data-column=${column} @paste=${paste(column)}>${numberField(app, options)}</td>`;
  const choose = () => app.view.selected !== index && app.show({ selected: index });
  const notes = messages(app, concerns);
  return html`<tr class=${index === app.answers.shownRow?.index ? 'lit' : ''} data-class=${index} @click=${choose} @focusin=${choose}>
      <th scope="row">${label} <span class="count">${whereabouts(one)} ×${one.multiplicity}</span></th>
      ${fields.map(cell)} ${fields.length < 3 ? html`<td class="count">${isJump(one) ? 'same' : nothing}</td>` : nothing}
    </tr>
    ${notes ? html`<tr class="notes"><td colspan="4">${notes}</td></tr>` : nothing}`;
}

/** For the element that holds the tables: Enter goes to the next row of a column, and with Shift to the one before. */
export function stepThroughRows(event: KeyboardEvent) {
  const cell = (event.target as Element).closest<HTMLElement>('td[data-column]');
  if (event.key !== 'Enter' || !cell) return;
  const column = [...(event.currentTarget as Element).querySelectorAll(`td[data-column="${cell.dataset.column}"]`)];
  const next = column[column.indexOf(cell) + (event.shiftKey ? -1 : 1)]?.querySelector('input');
  next?.focus();
  next?.select();
}

export function classTable(app: App, kind: ClassKind) {
  const { list, analysed } = app.answers.classes!;
  const all = list.flatMap((one, index): TableRow[] =>
    one.kind === kind ? [{ ...rowOf(app, index, list), entries: findEntries(app.problem, analysed, one) }] : [],
  );
  const path = KINDS[kind].path;
  const paths = all.flatMap(({ entries }) => entries.map((entry) => `${path}[${entry}]`));
  const others = messages(app, (at) => within(at, path) && !paths.some((own) => within(at, own)));
  // The energy of the only class of sites has no effect of its own.
  const idle = isAlone({ kind }) && all.length === 1 && !all[0].one.energy && all[0].one.prefactor === 1;
  if (all.length === 0 || idle) return others;

  // The rows up to the one after the chosen row are there, so that Enter can reach it.
  const chosen = all.findIndex(({ index }) => index === app.view.selected);
  const stays = ({ index, entries }: TableRow) =>
    (chosen >= 0 && index <= all[chosen].index + 1) ||
    entries.some((entry) => within(app.answers.fault?.path ?? '', `${path}[${entry}]`));
  const { rows, more } = shorten(app, kind, all, ROWS_AT_FIRST, stays);
  const { heading, role } = KINDS[kind];
  const unit = app.view.units.energy.name;
  const column = (id: string, name: string, unit: string, note: string) =>
    html`<th scope="col">${term(id, name)} ${unit && `(${unit})`}<small>${note}</small></th>`;
  return html`<table class="classes ${kind}">
      <thead>
        <tr>
          <th scope="col">${term(kind, heading)}</th>
          ${
            isJump({ kind })
              ? html`${column('barrier', 'Barrier', unit, CONVENTIONS[role])}${column('attempt', 'Attempt', 'THz', '0 turns it off')}${column('reverse', 'Reverse', '', 'or type this')}`
              : html`${column(role === 'pair' ? 'binding' : 'energy', 'Energy', unit, CONVENTIONS[role])}${column('prefactor', 'Prefactor', '', 'on the weight')}<td></td>`
          }
        </tr>
      </thead>
      <tbody>${repeat(
        rows,
        ({ label }) => label,
        (row) => drawRow(app, row),
      )}</tbody>
    </table>
    ${more} ${others}`;
}
