/** The table of one kind of class, with a field for each number. */

import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { type Field, fieldsOf } from '../../shared/inherit.ts';
import { isAlone, isJump, KINDS, type Role, roleOf } from '../../shared/kinds.ts';
import type { Class, ClassKind, Problem } from '../../solver/types.ts';
import { fixed, vector } from '../../views/number.ts';
import { numberField, positive } from '../controls/number-field.ts';
import { messages, shorten, within } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { findEntries, listAt, setNumber } from '../state/entries.ts';
import { openText } from '../state/opening.ts';

const ROWS_AT_FIRST = 12;

const CONVENTIONS: Record<Role, string> = {
  loneState: 'added to the formation energy',
  loneJump: 'saddle − start',
  soluteSite: 'lower is preferred',
  pair: 'negative attracts',
  pairJump: 'saddle − start',
};

interface Row {
  one: Class;
  /** In the list of all classes. */
  index: number;
  /** Indices of its entries in the present document. */
  entries: number[];
}

function greyed(one: Class, field: Field) {
  if (one.origin === 'missing' && field === 'barrier') return 'needed';
  const value = one[field]!;
  return String(field === 'barrier' || field === 'energy' ? +value.toFixed(4) : +value.toPrecision(4));
}

/** What a label leaves out. */
function whereabouts({ kind, label, member, distance }: Class) {
  if (member.at) return vector(member.at);
  return roleOf({ kind }) === 'pair' && !label.includes('Å') ? `${fixed(distance!, 2)} Å` : nothing;
}

/** A block copied from a spreadsheet fills down and across from the cell; one with labels is read as a worksheet. */
function paste(app: App, event: ClipboardEvent, analysed: Problem, below: Class[], column: number) {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  if (!/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  if (/\p{L}{2}/u.test(text)) return void openText(app, text);
  void app.act(async () => {
    const cells = await app.call('parseCells', [text]);
    const fields = fieldsOf(below[0]).slice(column);
    if (cells.length > below.length || cells.some((line) => line.length > fields.length)) {
      throw new Error(
        `From this cell there is room for ${below.length} × ${fields.length} of them (${fields.join(', ')}).`,
      );
    }
    const problem = structuredClone(app.problem);
    cells.forEach((line, i) =>
      line.forEach((value, j) => setNumber(problem, analysed, below[i], fields[j], value ?? undefined)),
    );
    app.commit({ ...app.work, problem });
    app.dispatchEvent(new Event('replace'));
  }, 'The numbers were not pasted.');
}

function drawRow(app: App, analysed: Problem, { one, index, entries }: Row, all: Class[]) {
  const list = KINDS[one.kind].path;
  const concerns = (path: string) => entries.some((entry) => within(path, `${list}[${entry}]`));
  const entry = listAt(app.problem, list)[entries[0]];
  const { fault } = app.answers;
  const cell = (field: Field, column: number) =>
    html`<td class="entry" @paste=${(event: ClipboardEvent) => paste(app, event, analysed, all.slice(all.indexOf(one)), column)}>
      ${numberField(app, {
        label: `${KINDS[one.kind].heading}, ${one.label}: ${field}`,
        value: entry?.[field],
        placeholder: greyed(one, field),
        optional: true,
        step: column === 0 ? 0.01 : 0.1,
        refused:
          (one.origin === 'missing' && column === 0) || (fault && concerns(fault.path) && fault.path.endsWith(field)),
        check: field === 'prefactor' && (!analysed.defect || one.kind === 'soluteSite') ? positive : undefined,
        commit: (value) => app.edit((draft) => setNumber(draft, analysed, one, field, value), `${index} ${field}`),
      })}
    </td>`;
  const [energy, factor] = fieldsOf(one);
  const choose = () => app.view.selected !== index && app.show({ selected: index });
  const reverse = one.origin === 'missing' ? '' : one.frequency === 0 ? 'off' : fixed(one.reverseBarrier ?? 0, 3);
  const notes = messages(app, concerns);
  return html`<tr class=${index === app.view.selected ? 'lit' : ''} data-class=${index} @click=${choose} @focusin=${choose}>
      <th scope="row">${one.label} <span class="count">${whereabouts(one)} ×${one.multiplicity}</span></th>
      ${cell(energy, 0)} ${cell(factor, 1)}
      <td class="reverse">${energy === 'barrier' ? reverse : nothing}</td>
    </tr>
    ${notes ? html`<tr class="notes"><td colspan="4">${notes}</td></tr>` : nothing}`;
}

export function classTable(app: App, kind: ClassKind) {
  const { list, analysed } = app.answers.classes!;
  const all = list.flatMap((one, index): Row[] =>
    one.kind === kind ? [{ one, index, entries: findEntries(app.problem, analysed, one) }] : [],
  );
  const path = KINDS[kind].path;
  const paths = all.flatMap(({ entries }) => entries.map((entry) => `${path}[${entry}]`));
  const others = messages(app, (at) => within(at, path) && !paths.some((own) => within(at, own)));
  // The energy of the only class of sites has no effect of its own.
  const idle = isAlone({ kind }) && all.length === 1 && !all[0].one.energy && all[0].one.prefactor === 1;
  if (all.length === 0 || idle) return others;

  const stays = ({ index, entries }: Row) =>
    index === app.view.selected || entries.some((entry) => within(app.answers.fault?.path ?? '', `${path}[${entry}]`));
  const { rows, more } = shorten(app, kind, all, ROWS_AT_FIRST, stays);
  const { heading, role } = KINDS[kind];
  const jumps = isJump({ kind });
  const classes = all.map(({ one }) => one);
  return html`<table class="classes ${kind}">
      <thead>
        <tr>
          <th scope="col">${heading}</th>
          <th scope="col">${jumps ? 'Barrier' : 'Energy'} (eV)<small>${CONVENTIONS[role]}</small></th>
          <th scope="col">${jumps ? html`Attempt (THz)<small>0 turns it off</small>` : html`Prefactor<small>on the weight</small>`}</th>
          ${jumps ? html`<th scope="col">Reverse<small>eV</small></th>` : html`<td></td>`}
        </tr>
      </thead>
      <tbody>${repeat(
        rows,
        ({ one }) => one.label,
        (row) => drawRow(app, analysed, row, classes),
      )}</tbody>
    </table>
    ${more} ${others}`;
}
