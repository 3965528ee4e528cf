/** Which worker takes which call, with stand-ins that only note what they are given. */

import { expect, test } from 'vitest';
import { Workers } from '../../www/calculator/state/workers.ts';
import { isCostly } from '../../www/calculator/state/workload.ts';
import { CHANNELS } from '../browser/channels.js';
import { preset, presets } from '../package/module.js';

/** Asks for a point and a sweep. `classCount` is what the analysis finds. */
async function methodsByWorker(problem, classCount) {
  const given = [];
  let loads = 0;
  const createWorker = () => {
    const methods = [];
    given.push(methods);
    const worker = {
      postMessage({ method }) {
        if (!method) return;
        if (method !== 'analyze') methods.push(method);
        setTimeout(() => worker.onmessage({ data: { value: { classes: Array(classCount) } } }));
      },
    };
    return worker;
  };
  const workers = new Workers({ createWorker, loadWasm: async () => new ArrayBuffer(++loads) }, 1);
  await Promise.all([
    workers.forPoint(problem).call('tensors', [problem, 1000]),
    workers.forSweep(problem).call('exportTable', [problem]),
  ]);
  expect(loads).toBe(1);
  return given.filter((methods) => methods.length > 0);
}

test('a mild problem keeps to one worker, the point first', async () => {
  expect(await methodsByWorker(preset('hcp-alloy'), 10)).toEqual([['tensors', 'exportTable']]);
});

test('a costly problem has its point solved beside its sweep', async () => {
  expect(await methodsByWorker(CHANNELS, 10)).toEqual([['tensors'], ['exportTable']]);
});

test('a costly problem whose equations are large is held by one worker only', async () => {
  expect(await methodsByWorker(CHANNELS, 50_000)).toEqual([['tensors', 'exportTable']]);
});

test('of the presets, only the compounds and the dumbbells that hardly rotate count as costly', () => {
  const costly = presets().filter(({ id }) => isCostly(preset(id)));
  expect(costly.map(({ id }) => id).sort()).toEqual([
    ...['cu', 'mn', 'ni', 'si'].map((solute) => `fe-${solute}-dumbbell`),
    'lifepo4-li',
    'zirconia-o',
  ]);
});
