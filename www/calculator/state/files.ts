/** Files and pasted text: what each turns out to hold, and where that goes. */

import type { Opened } from '../../solver/types.ts';
import { pasteLabelledRows } from '../inputs/pasting.ts';
import { namesSomeRow } from '../inputs/labelled-rows.ts';
import { openRuns } from '../runs/reading.ts';
import { checkedWorkspace, parseWorkspaceFile } from '../workspace/keeping.ts';
import { addMeasured, looksMeasured } from '../workspace/measured.ts';
import { type App, describe } from './app.ts';
import { countEntries } from './entries.ts';
import { onMobileSpecies, withinLayers } from './geometry.ts';
import { DEFAULT_RANGE, spread, withTemperatures } from './temperatures.ts';

/** Spares reading a huge file into memory; the readers have their own, lower limit. */
const MAX_FILE_BYTES = 256e6;
/** No larger file is a table or a workspace. */
const MAX_TEXT_BYTES = 32e6;

async function take(app: App, { kind, problem, warnings }: Opened, from: string) {
  let text = `Opened ${from}.`;
  if (kind === 'energies') {
    app.commit({ problem });
    app.dispatchEvent(new Event('replace'));
    text = `Took the energies in ${from}. The problem now lists ${countEntries(problem)}.`;
  } else if (kind === 'structure') {
    const chosen = await onMobileSpecies(app, problem);
    const layered = await withinLayers(app, chosen);
    if (layered) warnings.push(layered.warning);
    app.openBesidePins({
      problem: { ...(layered?.problem ?? chosen), temperatures: spread(DEFAULT_RANGE) },
      origin: { name: from },
    });
    text = `Read ${problem.crystal.sites.length} atoms from ${from}. Choose what moves, then type the barriers.`;
  } else {
    app.openBesidePins({ problem: withTemperatures(problem), origin: { name: from } });
  }
  app.view.notice = { kind: warnings.length ? 'warning' : 'info', text, details: warnings.map(describe), undo: true };
}

/** Opens a workspace, a document or a structure, or takes energies or measured points. Throws if the content is none of them. */
export async function openBytes(app: App, bytes: Uint8Array, name: string) {
  const from = name || 'the pasted text';
  const text = bytes.length > MAX_TEXT_BYTES ? '' : decoded(bytes);
  const saved = parseWorkspaceFile(text);
  if (saved) {
    const problem = withTemperatures(await app.call('checkProblem', [saved.problem]));
    app.open(
      { ...(await checkedWorkspace(app, saved)), problem, origin: { name: from } },
      { temperature: saved.temperature },
    );
    app.view.notice = { kind: 'info', text: `Opened ${from}.`, undo: true };
    return;
  }
  let opened;
  try {
    // In version 2, a worksheet's empty cell stays inherited.
    opened = await app.call('openFile', [bytes, name, { ...app.problem, version: 2 }]);
  } catch (refusal) {
    if (looksMeasured(text)) return addMeasured(app, bytes, name.replace(/\.\w+$/, ''));
    if (namesSomeRow(text, app.answers.classes?.list ?? [])) return pasteLabelledRows(app, text);
    throw refusal;
  }
  await take(app, opened, from);
}

/** Spreadsheets save "Unicode text" as UTF-16. */
const decoded = (bytes: Uint8Array) => new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);

const isZip = ({ name }: File) => /\.zip$/i.test(name);
const isOutput = ({ name }: File) => /outcar|oszicar|vasprun|\.(extxyz|xyz|pwo|out)(\.gz)?$/i.test(name);
const isSheet = ({ name }: File) => /\.([ct]sv|xlsx|py)(\.gz)?$|tags/i.test(name);

/** In order, so that a structure and its worksheet can be dropped together. One run's output alone is opened for its structure. */
export function openFiles(app: App, files: File[]) {
  if (files.some(isZip) || files.filter(isOutput).length > 1) return void openRuns(app, files);
  for (const file of files.toSorted((a, b) => Number(isSheet(a)) - Number(isSheet(b)))) {
    void app.act(async () => {
      if (file.size > MAX_FILE_BYTES) throw new Error('It is far too large. Keep only the structure that you need.');
      await openBytes(app, new Uint8Array(await file.arrayBuffer()), file.name);
    }, `${file.name} could not be read.`);
  }
}
