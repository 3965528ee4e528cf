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

/** Whether it has a solute with a name or an entry. Any other is a tracer of the host. */
export function hasSolute({ solute = {} }: Problem) {
  return Boolean(solute.name) || Object.values(solute).some((field) => Array.isArray(field) && field.length > 0);
}

/** Whether any of its entries has an elastic dipole. */
export const hasDipoles = ({ vacancy, defect, solute }: Problem) =>
  [vacancy, defect, solute].some((section = {}) =>
    Object.values(section).some((list) => Array.isArray(list) && list.some(({ dipole }) => dipole)),
  );

/** Whether it says anything that version 1 cannot. */
function needsVersion2(problem: Problem) {
  const { defect, vacancy = {}, solute = {}, strain, stress, pressure, elasticConstants } = problem;
  const { jumps = [], exchanges = [], pairs = [], states, replaces, range, neighbours, unlisted } = solute;
  const fields = [defect, states, replaces, range, neighbours, unlisted, strain, stress, pressure, elasticConstants];
  return (
    fields.some((field) => field !== undefined) ||
    [...jumps, ...exchanges].some(({ inherit }) => inherit) ||
    [...pairs, ...(vacancy.sites ?? [])].some(({ prefactor }) => prefactor === 0) ||
    hasDipoles(problem)
  );
}

export const stressUnit = ({ crystal }: Problem) => (crystal.lattice.length === 2 ? 'N/m' : 'GPa');

/** What its crystal is under, as in `a pressure of 2 GPa`; nothing if it is free. */
export function loadingOf(problem: Problem) {
  const { strain, stress, pressure } = problem;
  const unit = stressUnit(problem);
  const components = (rows: number[][]) =>
    rows
      .flatMap((row, i) => row.flatMap((value, j) => (value && j >= i ? `${'xyz'[i]}${'xyz'[j]} = ${value}` : [])))
      .join(', ') || '0';
  if (strain) return `the strain ${components(strain)}`;
  if (stress) return `the stress ${components(stress)} ${unit}`;
  return pressure === undefined ? undefined : `a pressure of ${pressure} ${unit}`;
}

/** With the lowest version that holds it, which more releases can open. */
export const withLowestVersion = (problem: Problem): Problem => ({
  ...problem,
  version: needsVersion2(problem) ? 2 : 1,
});
