/** The numbers of a problem that the `sliders` attribute names. */

import { withLowestVersion } from '../shared/defect.ts';
import { type Entry, fieldsOf, withNumber } from '../shared/inherit.ts';
import { ALL_KINDS, KINDS, LISTS } from '../shared/kinds.ts';
import { invalid } from '../solver/fault.ts';
import type { Class, ClassKind, Problem } from '../solver/types.ts';
import { fixed, numberLabel } from '../views/number.ts';
import { rich } from '../views/text.ts';
import type { Slider } from './slider.ts';

/** One number of one class. */
export interface Knob {
  /** The path of its list. */
  list: string;
  of: Class;
  field: 'energy' | 'barrier' | 'frequency';
}

/** What a slider's label starts with: the name of its kind, as a sentence starts. */
const titleOf = (kind: ClassKind) => KINDS[kind].name.replace(/^./, (first) => first.toUpperCase());

/** How far a slider goes each way from the document's value. */
const SPAN_EV = 0.3;
const SPAN_DECADES = 3;

/** `solute.pairs` names every class of that list, and `solute.pairs[0]` that of one entry. `.frequency` may follow. */
export function findKnobs(path: string, classes: Class[]): Knob[] {
  const [, list, index, field] = /^(\w+\.\w+)(?:\[(\d+)\])?(?:\.(energy|barrier|frequency))?$/.exec(path) ?? [];
  if (!LISTS.includes(list)) {
    const lists = LISTS.join(', ');
    throw invalid(
      'sliders',
      `"${path}" is not known. Use temperature, one of ${lists}, or an entry such as solute.pairs[0].`,
    );
  }
  const named = classes.filter(
    ({ kind, entries }) => KINDS[kind].path === list && (!index || entries.includes(Number(index))),
  );
  if (named.length === 0) throw invalid('sliders', `The problem has no ${path}. Entries are counted from 0.`);
  return named.map((of) => {
    const knob = { list, of, field: field ?? fieldsOf(of)[0] } as Knob;
    if (of[knob.field] === undefined) throw invalid('sliders', `An entry of ${list} has no ${field}.`);
    if (of.frequency === 0) throw invalid('sliders', `${path} names a jump that is off. Give it a frequency above 0.`);
    return knob;
  });
}

/** The entry that gives a class the numbers that it has now. */
const entryOf = ({ member, energy, prefactor, barrier, frequency }: Class) =>
  barrier === undefined ? { ...member, energy, prefactor } : { ...member, barrier, frequency };

/** A copy of the problem with the knobs turned. `classes` are those of the problem itself. */
export function turned(problem: Problem, classes: Class[], values: Map<Knob, number>): Problem {
  const copy = structuredClone(problem);
  const lists = copy as unknown as Record<string, Record<string, Entry[]> | undefined>;
  for (const kind of ALL_KINDS) {
    const { path: list, role } = KINDS[kind];
    const changes = [...values].filter(([knob]) => knob.list === list);
    if (changes.length === 0) continue;
    const [owner, name] = list.split('.');
    const entries = lists[owner]?.[name] ?? [];
    const turnsOtherLists = values.size > changes.length;
    const isTurned = (of: Class) => changes.some(([knob]) => knob.of === of);
    // An interpolated number that no slider sets goes on following the numbers that it comes from.
    const follows = (of: Class) => of.origin === 'interpolated' && turnsOtherLists;
    const entryAfter = (of: Class) => {
      const before = entries[of.entries[0]]?.inherit ? entries[of.entries[0]] : follows(of) ? undefined : entryOf(of);
      const own = changes.filter(([knob]) => knob.of === of);
      return own.reduce<Entry | undefined>((entry, [{ field }, value]) => withNumber(of, entry, field, value), before)!;
    };
    // The vacancy's jumps are listed all or none.
    const wanted = (of: Class) => of.entries.length > 0 || role === 'loneJump' || isTurned(of);
    const place = ({ entries }: Class) => entries[0] ?? Number.MAX_SAFE_INTEGER;
    (lists[owner] ??= {})[name] = classes
      .filter((of) => of.kind === kind && wanted(of))
      .sort((a, b) => place(a) - place(b))
      .map(entryAfter);
  }
  return values.size > 0 ? withLowestVersion(copy) : copy;
}

/** A slider for a knob that now has `value`. */
export function knobSlider({ of, field }: Knob, value: number): Omit<Slider, 'onInput'> {
  const label = `${titleOf(of.kind)} ${of.label}: ${field}`;
  const start = of[field]!;
  if (field === 'frequency') {
    const span = 10 ** SPAN_DECADES;
    return {
      label,
      value,
      min: start / span,
      max: start * span,
      step: 0.05,
      log: true,
      shown: rich`${numberLabel(value, 3)} THz`,
    };
  }
  const min = field === 'barrier' ? Math.max(Math.min(start, 0), start - SPAN_EV) : start - SPAN_EV;
  return { label, value, min, max: start + SPAN_EV, step: 0.001, shown: `${fixed(value, 3)} eV` };
}
