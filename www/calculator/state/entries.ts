/**
 * Reads and writes the document's entry for a class. An entry is found by its positions, not its index,
 * because the user may edit again before the analysis of the last edit has come back.
 */

import { type Entry, type Field, withNumber } from '../../shared/inherit.ts';
import { KINDS, LISTS } from '../../shared/kinds.ts';
import type { Class, Crystal, Member, Position, Problem } from '../../solver/types.ts';
import { remember } from './remember.ts';

type Sections = Record<string, Record<string, Entry[] | undefined> | undefined>;

const POSITIONS = ['at', 'solute', 'vacancy', 'from', 'to'] as const;

export function listAt(problem: Problem, path: string): Entry[] {
  const [section, name] = path.split('.');
  return (problem as unknown as Sections)[section]?.[name] ?? [];
}

/** An empty list is left out, since for the vacancy's jumps that means "all at 1 THz". */
export function setListAt(draft: Problem, path: string, entries: Entry[]) {
  const [section, name] = path.split('.');
  const sections = draft as unknown as Sections;
  if (entries.length > 0) (sections[section] ??= {})[name] = entries;
  else delete sections[section]?.[name];
}

export const countEntries = (problem: Problem) =>
  LISTS.reduce((count, path) => count + listAt(problem, path).length, 0);

/** A member's positions, as text. */
export const placeOf = remember((member: Member) => {
  const { solute, vacant = [], atoms = [] } = member.start ?? member;
  const ofState = [solute, vacant, atoms.map(({ species, position }) => [species, position])];
  return JSON.stringify([
    POSITIONS.map((name) => member[name]),
    ofState,
    member.moves?.map(({ from, to }) => [from, to]),
  ]);
});

const indicesByPlace = remember((entries: Entry[]) => Map.groupBy(entries.keys(), (index) => placeOf(entries[index])));

/** Indices in `problem` of the entries for a class of `analysed`. */
export function findEntries(problem: Problem, analysed: Problem, one: Class): number[] {
  const path = KINDS[one.kind].path;
  const members = [one.member, ...one.entries.map((index) => listAt(analysed, path)[index])];
  const indices = indicesByPlace(listAt(problem, path));
  return [...new Set(members.map(placeOf))].flatMap((place) => indices.get(place) ?? []);
}

/** Without the noise of binary arithmetic, as in 1.0739999999999998. */
export const tidy = (value: number) => Number(value.toPrecision(12));

/** Sets one number of a class, or clears it. The other stays as it is: typed, or inherited. */
export function setNumber(draft: Problem, analysed: Problem, one: Class, field: Field, value: number | undefined) {
  const path = KINDS[one.kind].path;
  const entries = listAt(draft, path);
  const found = findEntries(draft, analysed, one);
  if (found.length === 0 && value === undefined) return;
  const entry = withNumber(one, entries[found[0]], field, value);
  const others = entries.filter((_, index) => !found.includes(index));
  setListAt(draft, path, entry ? others.toSpliced(found[0] ?? others.length, 0, entry) : others);
}

/** In fractional coordinates: how near a position must be to name a site, and how far a site may move and be the same. */
const SAME_SITE = 1e-3;
const SMALL_MOVE = 0.1;

/** The problem on a crystal whose sites have shifted a little, with each entry following its sites. */
export function withSitesMoved(problem: Problem, crystal: Crystal): Problem {
  const moved = structuredClone({ ...problem, crystal });
  const { sites, lattice } = problem.crystal;
  if (sites.length !== crystal.sites.length || lattice.length !== crystal.lattice.length) return moved;
  const step = (from: Position, to: Position) => to.map((x, i) => x - from[i] - Math.round(x - from[i]));
  const shorter = (vector: Position, limit: number) => vector.every((x) => Math.abs(x) < limit);
  const shifts = sites.map(({ position }, index) => step(position, crystal.sites[index].position));
  if (!shifts.every((shift) => shorter(shift, SMALL_MOVE))) return moved;
  for (const entry of LISTS.flatMap((path) => listAt(moved, path))) {
    for (const name of POSITIONS) {
      const at = entry[name];
      const shift = at && shifts[sites.findIndex(({ position }) => shorter(step(position, at), SAME_SITE))];
      if (shift) entry[name] = at.map((x, i) => x + shift[i]);
    }
  }
  return moved;
}
