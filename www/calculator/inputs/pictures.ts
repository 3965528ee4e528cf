/** The crystal and the energy diagram, with a slider for the class that is lit. */

import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { fieldsOf } from '../../shared/inherit.ts';
import { firstJump, KINDS } from '../../shared/kinds.ts';
import type { Class, Problem } from '../../solver/types.ts';
import '../../views/crystal.ts';
import '../../views/levels.ts';
import '../../views/member.ts';
import { memberText } from '../../views/member-text.ts';
import { fixed } from '../../views/number.ts';
import { valueOf } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { findEntries, listAt, setNumber } from '../state/entries.ts';

/** How far the slider reaches either way, in eV. */
const REACH = 0.3;
/** Where the slider of a barrier that is still 0 ends, in eV. */
const HIGH_BARRIER = 2;

/** The ends of each page's slider. They stay put while the value lies between them. */
const spans = new WeakMap<App, { name: string; low: number; high: number }>();

function slider(app: App, analysed: Problem, one: Class) {
  const [field] = fieldsOf(one);
  const entry = listAt(app.problem, KINDS[one.kind].path)[findEntries(app.problem, analysed, one)[0]];
  const value = entry?.[field] ?? one[field]!;
  const name = `${one.kind} ${one.label}`;
  let span = spans.get(app);
  if (span?.name !== name || value < span.low || value > span.high) {
    const floor = field === 'barrier' ? Math.min(0, value) : -Infinity;
    span = {
      name,
      low: Math.max(value - REACH, floor),
      high: field === 'barrier' && !value ? HIGH_BARRIER : value + REACH,
    };
    spans.set(app, span);
  }
  const slide = (event: Event) => {
    const next = Number(valueOf(event));
    void app.edit((draft) => setNumber(draft, analysed, one, field, next), `${name} slider`);
  };
  return html`<b>${one.label}</b>
    <input
      type="range"
      aria-label="Slide the ${field} of ${one.label}"
      min=${Math.ceil(span.low * 1000) / 1000}
      max=${Math.floor(span.high * 1000) / 1000}
      step="0.001"
      .value=${live(String(value))}
      @input=${slide}
    />
    <output>${fixed(value, 3)} eV</output>
    <span class="hint member">${memberText(one.member)}</span>`;
}

function atoms(app: App, list: Class[], analysed: Problem) {
  const { selected } = app.view;
  const solute = app.problem.solute?.name ?? 'solute';
  if (analysed.defect) {
    const { label } = list[selected ?? -1] ?? list[firstJump(list)];
    return html`<lw-member .picture=${app.answers.picture.value} .label=${label} .solute=${solute}></lw-member>`;
  }
  const { value, fault } = app.answers.scene;
  const scene = !fault && value?.members.length === list.length ? value : undefined;
  return html`<lw-crystal .scene=${scene} .classes=${list} .selected=${selected} .solute=${solute}></lw-crystal>`;
}

export function pictures(app: App) {
  const { list, analysed } = app.answers.classes!;
  const { selected } = app.view;
  const choose = ({ detail }: CustomEvent<number | undefined>) => app.light(detail);
  const one = list[selected ?? -1];
  return html`<div class="pictures" @choose=${choose}>
    ${atoms(app, list, analysed)}
    <lw-levels .classes=${list} .selected=${selected}></lw-levels>
    <div class="tuner">
      ${one ? slider(app, analysed, one) : nothing}
      ${one ? nothing : html`<span class="hint">Drag to turn. Choose a row, site or jump to light it up.</span>`}
    </div>
  </div>`;
}
