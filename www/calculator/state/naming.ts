/** The title and the credit follow the data, and with the title the page's name, new pins and the names of files. */

import { markedModified, withoutMark } from '../../shared/credit.ts';
import type { Problem } from '../../solver/types.ts';
import type { Work } from './storage.ts';

const speciesOf = ({ crystal }: Problem) => [...new Set(crystal.sites.map(({ species }) => species))];

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

/** As in `Al2O3`. */
function formula(problem: Problem) {
  const names = speciesOf(problem);
  const counts = names.map((name) => problem.crystal.sites.filter(({ species }) => species === name).length);
  const units = counts.reduce(divisor, 0);
  return names.map((name, index) => name + (counts[index] > units ? counts[index] / units : '')).join('');
}

/** As in `Si in Ni`, or `O vacancy in ZrO2`. */
function described(problem: Problem) {
  const vacancy = speciesOf(problem).length > 1 && problem.network ? `${problem.network.species} vacancy` : 'Vacancy';
  return `${problem.solute?.name ?? vacancy} in ${formula(problem)}`;
}

/** A title of the user's own, with each name in it that has changed replaced. */
function withNamesReplaced(title: string, before: Problem, after: Problem) {
  const names = (problem: Problem) => [problem.solute?.name, formula(problem), problem.network?.species];
  const [old, now] = [names(before), names(after)];
  return title.replace(/[\p{L}\p{N}]+/gu, (word) => (old.includes(word) ? (now[old.indexOf(word)] ?? 'tracer') : word));
}

/** What a source vouches for. The temperatures, the accuracy, and how far the interpolation is listed are the reader's. */
function dataOf({ crystal, network, vacancy, solute }: Problem) {
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object
      ? Object.entries(value)
          .filter(([, item]) => item !== undefined)
          .sort()
      : value;
  return JSON.stringify([crystal, network, vacancy ?? {}, { ...solute, shells: undefined }], sorted);
}

/** The problem after an edit of `work`, with its title and source brought up to date. */
export function renamed({ problem: before, origin }: Work, after: Problem): Problem {
  if (dataOf(before) === dataOf(after)) return after;
  const title = withoutMark(after.title ?? '');
  if (described(before) === described(after)) return markedModified(after);
  const isUsersOwn =
    title && !origin.preset && !origin.structure && title !== origin.name && title !== described(before);
  return markedModified({ ...after, title: isUsersOwn ? withNamesReplaced(title, before, after) : described(after) });
}
