/** Changes to the crystal and its network, which keep every energy that still has a class. */

import { isAbort } from '../../solver/client.ts';
import type { Crystal, Problem, Suggestion } from '../../solver/types.ts';
import type { App } from './app.ts';
import { countEntries, withSitesMoved } from './entries.ts';
import { composition } from './naming.ts';
import { DEFAULT_RANGE, spread } from './temperatures.ts';
import type { Origin, Structure } from './work.ts';

/** For a step that may be refused: the refusal will show beside its field once the document is analysed. */
function ifAccepted<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error) => {
    if (isAbort(error)) throw error;
    return undefined;
  });
}

async function commitPruned(app: App, next: Problem, origin = app.work.origin, field?: string) {
  const problem = (await ifAccepted(app.call('prune', [next]))) ?? next;
  const lost = countEntries(app.problem) - countEntries(problem);
  app.commit({ problem, origin }, lost > 0 ? undefined : field);
  app.view.selected = undefined;
  if (lost > 0) {
    const text = `Removed ${lost} ${lost === 1 ? 'entry' : 'entries'} for a site, pair or jump that is no longer there.`;
    app.view.notice = { kind: 'warning', text, undo: true };
  }
}

export const setCutoff = (app: App, cutoff: number) =>
  app.act(() => commitPruned(app, { ...app.problem, network: { ...app.problem.network!, cutoff } }));

/** Sets the solute's range to its neighbours up to this one, or else to those that are one jump away. */
export const setNeighbours = (app: App, neighbours?: number) =>
  app.act(() =>
    commitPruned(app, { ...app.problem, solute: { ...app.problem.solute, shells: undefined, neighbours } }),
  );

/** A new problem, moved to the anion if it is a perovskite ABX3 or a fluorite AX2, however distorted. */
export async function onMobileSpecies(app: App, problem: Problem) {
  const parts = composition(problem).sort((a, b) => b.count - a.count);
  const isOneOf =
    (elements: string) =>
    ({ name }: { name: string }) =>
      new RegExp(`^(${elements})(?![a-z])`).test(name);
  const fits = ['3,1,1', '2,1'].includes(parts.map(({ count }) => count).join());
  // In an electrode, such as LiNbO3, it is the small cation that moves.
  if (!fits || !isOneOf('O|F|Cl|Br|I')(parts[0]) || parts.some(isOneOf('H|Li'))) return problem;
  const moved = await ifAccepted(app.call('problemFromCrystal', [problem.crystal, { species: parts[0].name }]));
  return { ...problem, network: (moved ?? problem).network };
}

/** A new problem with the cutoff that stays in its sites' layers, if they lie in any, and a warning that says so. */
export async function withinLayers(app: App, problem: Problem) {
  const suggestions = await ifAccepted(app.call('suggestions', [problem]));
  const found = suggestions?.find(({ path }) => path === 'network.cutoff');
  if (!found) return undefined;
  const { species, cutoff } = problem.network!;
  const message =
    `The sites of ${species} lie in layers, so the jumps start with a cutoff of ${found.value} Å, which stays in them. ` +
    `One of ${cutoff} Å would cross to the next.`;
  return { problem: { ...problem, network: { species, cutoff: found.value } }, warning: { path: found.path, message } };
}

/** The energies belong to the old sublattice, so none is kept. */
export function setSpecies(app: App, species: string) {
  return app.act(async () => {
    const { crystal, temperatures, title } = app.problem;
    const lost = countEntries(app.problem) > 0;
    const fresh = await app.call('problemFromCrystal', [crystal, { species }]);
    const { network } = (await withinLayers(app, fresh))?.problem ?? fresh;
    app.commitAlone({ problem: { version: 1, title, crystal, network, temperatures } });
    app.view.selected = undefined;
    if (lost)
      app.view.notice = {
        kind: 'warning',
        text: 'Removed the energies, which were those of the other species.',
        undo: true,
      };
  });
}

/** Moves the cutoff with the cell, so that a site keeps as many jumps as it had. */
async function reshape(app: App, crystal: Crystal, origin: Origin, field?: string) {
  const { problem } = app;
  if (problem.defect) {
    // Its entries are all that there is of a defect, so none is dropped: a cell that they do not fit is refused.
    await app.call('analyze', [{ ...problem, crystal }]);
    return app.commit({ problem: { ...problem, crystal }, origin }, field);
  }
  const names = (of: Crystal) => [...new Set(of.sites.map(({ species }) => species))];
  const old = problem.network?.species ?? '';
  const species = names(crystal).includes(old)
    ? old
    : (names(crystal)[names(problem.crystal).indexOf(old)] ?? names(crystal)[0]);
  const analysis = await app.call('analyze', [{ version: 1, crystal }]);
  const { shells, suggestedCutoff } = analysis.neighbours.find((one) => one.species === species)!;
  let missing = app.answers.crystal?.network?.coordination ?? Infinity;
  const same = shells.find(({ count }) => (missing -= count) < 1e-6);
  const cutoff = (same?.dimension ? same.cutoff : suggestedCutoff) ?? shells.at(-1)!.cutoff;
  await commitPruned(app, { ...withSitesMoved(problem, crystal), network: { species, cutoff } }, origin, field);
}

/** Throws if the cell is refused. */
export const setCell = (app: App, crystal: Crystal) => reshape(app, crystal, {});

/** Throws if the cell is refused at that tolerance. */
export const setTolerance = (app: App, tolerance?: number) =>
  reshape(app, { ...app.problem.crystal, tolerance }, app.work.origin);

/** Sets the field that a suggestion names. */
export function takeSuggestion(app: App, { path, value }: Suggestion) {
  return path === 'network.cutoff' ? setCutoff(app, value) : app.act(() => setTolerance(app, value));
}

/** Throws if the constants are refused. */
export async function setStructure(app: App, structure: Structure, field: string) {
  const { id, ...options } = structure;
  const crystal = { ...app.problem.crystal, ...(await app.call('prototypeCrystal', [id, options])) };
  await reshape(app, crystal, { structure }, field);
}

/** Starts a new problem on a common structure, with its example constants. */
export function openStructure(app: App, id: string) {
  return app.act(async () => {
    const { title, constants, species } = app.answers.prototypes.value!.find((one) => one.id === id)!;
    const crystal = await app.call('prototypeCrystal', [id]);
    const problem = await onMobileSpecies(app, await app.call('problemFromCrystal', [crystal]));
    const structure = { id, species, constants: Object.fromEntries(constants.map(({ name, value }) => [name, value])) };
    app.openBesidePins({ problem: { ...problem, title, temperatures: spread(DEFAULT_RANGE) }, origin: { structure } });
  });
}
