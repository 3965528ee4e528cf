/** The chosen row's atoms and its energy profile, with a slider for its number. */

import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { fieldsOf } from '../../shared/inherit.ts';
import { isJump, KINDS, roleOf } from '../../shared/kinds.ts';
import '../../views/member.ts';
import type { MemberView } from '../../views/member.ts';
import '../../views/profile.ts';
import type { Profile } from '../../views/profile.ts';
import { term, valueOf } from '../controls/parts.ts';
import { energyText } from '../controls/units.ts';
import { withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { findEntries, listAt, setNumber } from '../state/entries.ts';
import { speciesOf } from '../state/naming.ts';
import { barriersOf, type Row } from '../state/rows.ts';

/** How far the slider reaches either way, in eV. */
const REACH = 0.3;
/** Where the slider of a barrier that is still 0 ends, in eV. */
const HIGH_BARRIER = 2;

/** The ends of each page's slider. They stay put while the value lies between them. */
const spans = new WeakMap<App, { name: string; low: number; high: number }>();

function slider(app: App, { one, label, isTurned }: Row) {
  const { analysed } = app.answers.classes!;
  const [field] = fieldsOf(one);
  const entry = listAt(app.problem, KINDS[one.kind].path)[findEntries(app.problem, analysed, one)[0]];
  const value = entry?.[field] ?? one[field]!;
  const name = `${one.kind} ${one.label}`;
  let span = spans.get(app);
  if (span?.name !== name || value < span.low || value > span.high) {
    const floor = field === 'barrier' ? Math.min(0, value) : -Infinity;
    const high = field === 'barrier' && !value ? HIGH_BARRIER : value + REACH;
    spans.set(app, (span = { name, low: Math.max(value - REACH, floor), high }));
  }
  const slide = (event: Event) => {
    const next = Number(valueOf(event));
    void app.edit((draft) => setNumber(draft, analysed, one, field, next), `${name} slider`);
  };
  return html`<input
      type="range"
      aria-label="Slide the ${isTurned ? 'reverse ' : ''}${field} of ${label}"
      min=${Math.ceil(span.low * 1000) / 1000}
      max=${Math.floor(span.high * 1000) / 1000}
      step="0.001"
      .value=${live(String(value))}
      @input=${slide}
    />
    <output>${isTurned ? 'reverse ' : ''}${energyText(app, value)}</output>`;
}

function profileOf(app: App, row: Row): Profile {
  const { one, label } = row;
  if (!isJump(one)) {
    const isPair = roleOf(one) === 'pair';
    const rise = { from: 0, to: 2, name: isPair ? 'pair energy' : 'energy', text: energyText(app, one.energy!) };
    return { energies: [0, NaN, one.energy!], ends: [isPair ? 'far apart' : 'zero', label], rises: [rise] };
  }
  const [forward, reverse] = barriersOf(row);
  const lack = one.origin === 'missing' ? 'needed' : one.frequency === 0 ? 'off' : undefined;
  const [, start = 'start', end = 'end'] = /^(.*) → ([^,]*?)(,| \(ω|$)/.exec(label) ?? [];
  return {
    energies: lack ? [0, NaN, 0] : [0, forward, forward - reverse],
    ends: [start, end],
    rises: [
      { from: 0, to: lack ? 0 : 1, name: 'forward', text: lack ?? energyText(app, forward) },
      { from: 2, to: lack ? 2 : 1, name: 'reverse', text: lack ?? energyText(app, reverse) },
    ],
  };
}

/** For a `<lw-member>` to hold. */
export function savePictureButton(app: App, name: string) {
  const save = ({ target }: Event) =>
    withExtras(app, (extras) => extras.savePicture(app, name, (target as Element).parentElement as MemberView));
  return html`<button class="save-picture" aria-label="Save the picture of the ${name} as SVG" title="Save as SVG" @click=${save}>SVG</button>`;
}

export function pictures(app: App) {
  const { shownRow, picture } = app.answers;
  const row = shownRow!;
  const name = `${KINDS[row.one.kind].name} ${row.label}`;
  const solute = app.problem.solute?.name ?? 'solute';
  return html`<div class="pictures">
      <lw-member .picture=${picture.fault ? undefined : picture.value} .label=${name} .solute=${solute} .species=${speciesOf(app.problem)}>${savePictureButton(app, 'jump')}</lw-member>
      <lw-profile .profile=${guard([row.one, row.isTurned, app.view.units], () => profileOf(app, row))}></lw-profile>
      <div class="tuner"><b>${term('row', name)}</b>${row.one.origin === 'missing' ? nothing : slider(app, row)}</div>
    </div>
    <p class="hint caption">
      Choose a row to see its atoms, and beside them the energy along its jump. Drag to turn the picture. Click a dotted word for its
      meaning.
    </p>`;
}
