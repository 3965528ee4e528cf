/** What the page needs to know of a document, whether it has a `network` or a `defect`. */

import type { Problem } from '../solver/types.ts';

/** What its defect is called in a sentence. */
export const nounOf = ({ defect }: Problem) => (defect ? 'defect' : 'vacancy');

/** The section with the lone defect's jumps, formation and concentration. */
export const loneOf = (problem: Problem) => problem.defect ?? problem.vacancy;

/** The numbers of the lone defect's jumps. */
export const loneJumpsOf = (problem: Problem): { barrier?: number; frequency?: number }[] =>
  loneOf(problem)?.jumps ?? [];

/** The host species that the solute stands in for, where the document says so. */
export function hostOf({ network, solute, crystal }: Problem) {
  const [{ species }] = crystal.sites;
  return (
    network?.species ??
    solute?.replaces ??
    (crystal.sites.every((site) => site.species === species) ? species : undefined)
  );
}

/** Whether it says anything that version 1 cannot. */
function needsVersion2({ defect, vacancy, solute = {} }: Problem) {
  const { jumps = [], exchanges = [], pairs = [], states, replaces, range, unlisted } = solute;
  return (
    [defect, states, replaces, range, unlisted].some((field) => field !== undefined) ||
    [...jumps, ...exchanges].some(({ inherit }) => inherit) ||
    [...pairs, ...(vacancy?.sites ?? [])].some(({ prefactor }) => prefactor === 0)
  );
}

/** With the lowest version that holds it, which more releases can open. */
export const withLowestVersion = (problem: Problem): Problem => ({
  ...problem,
  version: needsVersion2(problem) ? 2 : 1,
});
