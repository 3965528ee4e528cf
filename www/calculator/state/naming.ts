/** The title and the credit follow the data, and with the title the page's name, new pins and the names of files. */

import { markedModified, withoutMark } from '../../shared/credit.ts';
import type { Problem } from '../../solver/types.ts';
import type { Work } from './work.ts';

export const speciesOf = ({ crystal }: Problem) => [...new Set(crystal.sites.map(({ species }) => species))];

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

/** Each species, with its atoms in one formula unit. */
export function composition(problem: Problem) {
  const names = speciesOf(problem);
  const counts = names.map((name) => problem.crystal.sites.filter(({ species }) => species === name).length);
  const units = counts.reduce(divisor, 0);
  return names.map((name, index) => ({ name, count: counts[index] / units }));
}

/** As in `Al2O3`. */
function formula(problem: Problem) {
  return composition(problem)
    .map(({ name, count }) => name + (count > 1 ? count : ''))
    .join('');
}

/** As in `Si in Ni`, or `O vacancy in ZrO2`. */
function described(problem: Problem) {
  const vacancy = speciesOf(problem).length > 1 && problem.network ? `${problem.network.species} vacancy` : 'Vacancy';
  return `${problem.solute?.name ?? (problem.defect ? (problem.defect.name ?? 'Defect') : vacancy)} in ${formula(problem)}`;
}

/** A title of the user's own, with each name in it that has changed replaced. */
function withNamesReplaced(title: string, before: Problem, after: Problem) {
  const names = (problem: Problem) => [problem.solute?.name, formula(problem), problem.network?.species];
  const [old, now] = [names(before), names(after)];
  return title.replace(/[\p{L}\p{N}]+/gu, (word) => (old.includes(word) ? (now[old.indexOf(word)] ?? 'tracer') : word));
}

/** A value as text in which the order of fields and of entries does not show. */
export function canonical(value: unknown): string {
  if (typeof value !== 'object' || value === null || (Array.isArray(value) && typeof value[0] === 'number'))
    return String(value);
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${fields.map(([name, item]) => `${Array.isArray(value) ? '' : name}:${canonical(item)}`).sort()}}`;
}

/** What a source vouches for. The temperatures, the accuracy, and how far the interpolation is listed are the reader's. */
const dataOf = ({ crystal, network, vacancy = {}, defect, solute, elasticConstants }: Problem) =>
  canonical({
    crystal,
    network,
    vacancy,
    defect,
    elasticConstants,
    solute: { ...solute, shells: undefined, neighbours: undefined, range: undefined },
  });

function titleAfter({ problem: before, origin }: Work, after: Problem) {
  if (described(before) === described(after)) return before.title;
  const title = withoutMark(before.title ?? '');
  const wasSupplied = origin.preset || origin.structure || title === origin.name || title === described(before);
  return title && (origin.typedTitle || !wasSupplied) ? withNamesReplaced(title, before, after) : described(after);
}

/**
 * The work after an edit, with its title and source brought up to date. What the user has typed into either is theirs:
 * a title only has its names replaced, and a source is taken to cover the numbers that they go on to type.
 */
export function renamed(before: Work, after: Work): Work {
  const { typedTitle, typedSource } = before.origin;
  const { problem } = after;
  if (dataOf(before.problem) === dataOf(problem)) {
    const typed = {
      typedTitle: typedTitle || problem.title !== before.problem.title || undefined,
      typedSource: typedSource || problem.source !== before.problem.source || undefined,
    };
    return { problem, origin: { ...after.origin, ...typed } };
  }
  const title = titleAfter(before, problem);
  const marked = typedSource ? { source: before.problem.source, title } : markedModified({ ...problem, title });
  return {
    problem: { ...problem, source: marked.source, title: typedTitle ? title : marked.title },
    origin: { ...after.origin, typedTitle, typedSource },
  };
}
