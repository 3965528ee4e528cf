/** A member of a class in fractional coordinates, as a person would set a DFT run up from it. */

import type { Member, State } from '../solver/types.ts';
import { vector } from './number.ts';

export function stateText({ solute, vacant = [], atoms = [] }: State) {
  const parts = [
    solute && `solute ${vector(solute)}`,
    vacant.length > 0 && `vacant ${vacant.map((site) => vector(site)).join(' ')}`,
    ...atoms.map(({ species, position }) => `${species} ${vector(position)}`),
  ];
  return parts.filter(Boolean).join(', ');
}

export function memberText(member: Member) {
  const { at, solute, vacancy, from, to, start, moves } = member;
  if (at) return `site ${vector(at)}`;
  if (start && moves)
    return `${stateText(start)}; moves ${moves.map((one) => `${vector(one.from)} → ${vector(one.to)}`).join(', ')}`;
  if (!vacancy && !from) return stateText(member);
  const path = [vacancy, from, to].flatMap((place) => (place ? vector(place) : [])).join(' → ');
  return `${solute ? `solute ${vector(solute)}, ` : ''}vacancy ${path}`;
}
