/** The cases of a comparison, and the host that they share. */

import { hasSolute, withLowestVersion } from '../../shared/defect.ts';
import type { Problem } from '../../solver/types.ts';
import { withSitesMoved } from './entries.ts';
import { canonical, renamed } from './naming.ts';
import type { Case, Work } from './work.ts';

/** One for each case that there may be. Grey is kept for the host. */
export const CASE_COLOURS = [0, 1, 2, 3, 4, 6, 7, 8];

/** Each group of fields passes from case to case as a whole. */
const OF_HOST: (keyof Problem)[][] = [
  ['network', 'vacancy', 'defect'],
  ['strain', 'stress', 'pressure'],
  ['elasticConstants'],
  ['temperatures'],
  ['accuracy'],
];

export const isSame = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** All of them in order, with the one in hand at `place`. */
export const casesOf = ({ problem, name, pinned, others = [], place = 0 }: Work): Case[] =>
  others.toSpliced(place, 0, { problem, name, pinned });

/** As in `Sn` or `C interstitial`. Where two would have one name, a solute's says how it moves. */
export function caseNames(cases: Case[]) {
  const mover = ({ defect }: Problem) => defect?.name ?? (defect ? 'Defect' : 'Vacancy');
  const short = cases.map(
    ({ name, problem }) => name ?? (hasSolute(problem) ? (problem.solute!.name ?? 'Solute') : mover(problem)),
  );
  return cases.map(({ name, problem }, index) => {
    const isShared = short.some((other, at) => at !== index && other === short[index]);
    return isShared && !name && hasSolute(problem)
      ? `${short[index]} (${mover(problem).replace(/^Vacancy/, 'vacancy')})`
      : short[index];
  });
}

/** Another case, after an edit of the one in hand. It takes each change to something that the two had in common. */
export function following(other: Case, before: Problem, after: Problem): Case {
  if (other.pinned || !isSame(other.problem.crystal, before.crystal)) return other;
  let problem = isSame(before.crystal, after.crystal) ? other.problem : withSitesMoved(other.problem, after.crystal);
  for (const fields of OF_HOST) {
    if (fields.every((field) => canonical(other.problem[field]) === canonical(before[field])))
      problem = { ...problem, ...Object.fromEntries(fields.map((field) => [field, after[field]])) };
  }
  const asWork = (problem: Problem) => ({ problem, origin: {} });
  return { ...other, problem: renamed(asWork(other.problem), asWork(withLowestVersion(problem))).problem };
}
