/** The ways that a problem arrives: the address, storage or a preset. Files and pasted text go on to files.ts. */

import { decodeLink, inflated } from '../../shared/link.ts';
import { loadExtras, withExtras } from '../on-demand.ts';
import type { App } from './app.ts';
import { storedWork } from './storage.ts';
import { withTemperatures } from './temperatures.ts';
import { workspaceOf } from './work.ts';

/** It has a formation energy, so a newcomer sees a true diffusivity at once. */
const FIRST_EXAMPLE = 'al-sn';

const presetWork = async (app: App, id: string) => ({
  problem: await app.call('preset', [id]),
  origin: { preset: id },
});

export const openPreset = (app: App, id: string) =>
  app.act(async () => app.openBesidePins(await presetWork(app, id), `#preset=${id}`));

/** Opens the share link in the address, if there is one. */
export function openAddress(app: App) {
  const { hash } = location;
  return app.act(async () => {
    const link = await decodeLink(hash);
    if (!link) return;
    const parts = new URLSearchParams(hash.slice(1));
    const where = { address: hash, temperature: Number(parts.get('T')) };
    if ('preset' in link) return app.open(await presetWork(app, link.preset), where);
    const problem = withTemperatures(await app.call('parseProblem', [link.text]));
    const beside = parts.get('with');
    const workspace = beside
      ? await (await loadExtras()).checkedWorkspace(app, JSON.parse(await inflated(beside)))
      : {};
    app.open({ ...workspace, problem, origin: {} }, where);
  }, 'The link could not be opened.');
}

/** Stored work that a link displaces stays one undo away. */
export async function start(app: App) {
  const stored = storedWork();
  let resumed;
  if (stored) {
    await app.act(async () => {
      const { origin, temperature } = stored;
      const workspace = workspaceOf(stored) && (await (await loadExtras()).checkedWorkspace(app, stored));
      resumed = { ...workspace, problem: await app.call('checkProblem', [stored.problem]), origin: origin ?? {} };
      // The address is left as it is, to be read next.
      app.open(resumed, { address: location.hash, temperature });
    }, 'Your stored work could not be opened.');
  }
  await openAddress(app);
  if (resumed && app.work === resumed) app.address = undefined;
  if (app.history.present) return;
  await app.act(async () => {
    const { notice } = app.view;
    app.open(await presetWork(app, FIRST_EXAMPLE), { address: location.hash });
    app.view.notice = notice;
  }, 'The calculator could not start.');
}

export function openFiles(app: App, files: Iterable<File>) {
  // A list of dropped files lasts only as long as its event.
  const all = [...files];
  if (all.length > 0) void withExtras(app, (extras) => extras.openFiles(app, all));
}

export const openText = (app: App, text: string) =>
  app.act(
    async () => (await loadExtras()).openBytes(app, new TextEncoder().encode(text), ''),
    'The pasted text could not be read.',
  );
