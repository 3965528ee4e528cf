/** The ways that a problem arrives: the address, storage, a preset, files or pasted text. */

import { decodeLink } from '../../shared/link.ts';
import type { Problem } from '../../solver/types.ts';
import { areRuns, withRuns } from '../runs/on-demand.ts';
import { type App, describe } from './app.ts';
import { countEntries } from './entries.ts';
import { withinLayers } from './geometry.ts';
import { storedWork } from './storage.ts';
import { DEFAULT_RANGE, spread } from './temperatures.ts';

/** It has a formation energy, so a newcomer sees a true diffusivity at once. */
const FIRST_EXAMPLE = 'al-sn';
/** Spares reading a huge file into memory; the readers have their own, lower limit. */
const MAX_FILE_BYTES = 256e6;

function withTemperatures(problem: Problem): Problem {
  return problem.temperatures?.length ? problem : { ...problem, temperatures: spread(DEFAULT_RANGE) };
}

async function showPreset(app: App, id: string, address = `#preset=${id}`) {
  app.open({ problem: await app.call('preset', [id]), origin: { preset: id } }, address);
}

export const openPreset = (app: App, id: string) => app.act(() => showPreset(app, id));

/** Opens the share link in the address, if there is one. */
export function openAddress(app: App) {
  const { hash } = location;
  return app.act(async () => {
    const link = await decodeLink(hash);
    if (!link) return;
    if ('preset' in link) return showPreset(app, link.preset);
    app.open({ problem: withTemperatures(await app.call('parseProblem', [link.text])), origin: {} }, hash);
  }, 'The link could not be opened.');
}

/** Stored work that a link displaces stays one undo away. */
export async function start(app: App) {
  const stored = storedWork();
  if (stored) {
    await app.act(async () => {
      app.open({ ...stored, problem: await app.call('checkProblem', [stored.problem]) }, location.hash);
    }, 'Your stored work could not be opened.');
  }
  await openAddress(app);
  if (app.history.present) return;
  await app.act(async () => {
    const { notice } = app.view;
    await showPreset(app, FIRST_EXAMPLE, location.hash);
    app.view.notice = notice;
  }, 'The calculator could not start.');
}

/** Opens a document or a structure, or takes a worksheet's energies. Throws if the content is none of them. */
export async function openBytes(app: App, bytes: Uint8Array, name: string) {
  // In version 2, a worksheet's empty cell stays inherited.
  const { kind, problem, warnings } = await app.call('openFile', [bytes, name, { ...app.problem, version: 2 }]);
  const from = name || 'the pasted text';
  let text = `Opened ${from}.`;
  if (kind === 'energies') {
    app.commit({ ...app.work, problem });
    app.dispatchEvent(new Event('replace'));
    text = `Took the energies in ${from}. The problem now lists ${countEntries(problem)}.`;
  } else if (kind === 'structure') {
    const layered = await withinLayers(app, problem);
    if (layered) warnings.push(layered.warning);
    app.open({
      problem: { ...(layered?.problem ?? problem), temperatures: spread(DEFAULT_RANGE) },
      origin: { name: from },
    });
    text = `Read ${problem.crystal.sites.length} atoms from ${from}. Check the species and the jumps, then type the barriers.`;
  } else {
    app.open({ problem: withTemperatures(problem), origin: { name: from } });
  }
  app.view.notice = { kind: warnings.length ? 'warning' : 'info', text, details: warnings.map(describe), undo: true };
}

/** In order, so that a structure and its worksheet can be dropped together. */
export function openFiles(app: App, files: Iterable<File>) {
  const isSheet = (file: File) => Number(/\.([ct]sv|xlsx|py)(\.gz)?$|tags/i.test(file.name));
  const all = [...files];
  if (areRuns(all)) return void withRuns(app, (runs) => runs.openRuns(app, all));
  for (const file of all.sort((a, b) => isSheet(a) - isSheet(b))) {
    void app.act(async () => {
      if (file.size > MAX_FILE_BYTES) throw new Error('It is far too large. Keep only the structure that you need.');
      await openBytes(app, new Uint8Array(await file.arrayBuffer()), file.name);
    }, `${file.name} could not be read.`);
  }
}

export const openText = (app: App, text: string) =>
  app.act(() => openBytes(app, new TextEncoder().encode(text), ''), 'The pasted text could not be read.');
