/** Reports made in batches, by real solvers that stand in for the workers. */

import { expect, test } from 'vitest';
import { reportInBatches } from '../../www/calculator/state/batches.ts';
import { CHANNELS } from '../browser/channels.js';
import { preset, refusalOf, solve, Solver } from '../package/module.js';

/** Caller k answers after `delays[k]` milliseconds, which sets the order in which the batches end. */
function callers(delays = [0, 0, 0, 0]) {
  return delays.map((delay) => {
    const solver = new Solver();
    const methods = [];
    const call = async (method, args, { signal } = {}) => {
      await new Promise((done) => setTimeout(done, delay));
      signal?.throwIfAborted();
      methods.push(method);
      return solver[method](...args);
    };
    return { call, methods };
  });
}

const ALLOY = {
  ...CHANNELS,
  vacancy: { ...CHANNELS.vacancy, formation: { energy: 1 } },
  solute: { name: 'X', pairs: [{ solute: [0, 0, 0], vacancy: [0, 0, 1], energy: -0.2 }] },
};

test('the count of cores and the order of the answers change no bit of a report', async () => {
  const alone = await reportInBatches(callers(), 1, ALLOY);
  expect(await reportInBatches(callers([30, 20, 10, 0]), 16, ALLOY)).toEqual(alone);
  expect(await reportInBatches(callers([0, 30, 0, 10]), 2, ALLOY)).toEqual(alone);
});

// The reference is the same document, solved in one piece.
test.each([
  ['a stiff alloy', ALLOY],
  ['an alloy whose drag changes sign', preset('hcp-alloy')],
])('the batches of %s give the report of the whole, within its errors', async (_, problem) => {
  const team = callers();
  const [joined, whole] = [await reportInBatches(team, 4, problem), new Solver().report(problem)];
  expect(team.map(({ methods }) => methods[0])).toEqual(Array(4).fill('solve'));
  expect(team[0].methods.at(-1)).toBe('reportFrom');
  expect(joined.warnings).toEqual(whole.warnings);
  expect(joined.vacancyConcentration).toEqual(whole.vacancyConcentration);
  expect(joined.directions.map(({ label }) => label)).toEqual(whole.directions.map(({ label }) => label));
  for (const [k, direction] of whole.directions.entries()) {
    expect(joined.directions[k].dragReversals).toEqual(direction.dragReversals.map((at) => expect.closeTo(at, 2)));
    for (const name of ['Lss', 'selfDiffusivity'].filter((name) => direction[name])) {
      for (const [i, value] of direction[name].values.entries()) {
        const allowed = 2 * (problem.accuracy ?? 1e-8);
        expect(Math.abs(joined.directions[k][name].values[i] / value - 1)).toBeLessThan(allowed);
      }
    }
  }
});

test('a refusal and a warning of cold name their place in the whole document', async () => {
  const refused = { ...CHANNELS, temperatures: [900, 1000, 1100, -1] };
  await expect(reportInBatches(callers(), 4, refused)).rejects.toMatchObject({ path: 'temperatures[3]' });
  const cold = { ...CHANNELS, temperatures: [900, 1000, 4, 5] };
  const { warnings } = await reportInBatches(callers(), 4, cold);
  expect(warnings).toEqual(new Solver().report(cold).warnings);
  expect(warnings.map(({ path }) => path)).toContain('temperatures[3]');
});

test('a cancelled report solves no more', async () => {
  const [team, controller] = [callers(), new AbortController()];
  const onProgress = () => controller.abort();
  const report = reportInBatches(team, 1, CHANNELS, { signal: controller.signal, onProgress });
  await expect(report).rejects.toMatchObject({ name: 'AbortError' });
  expect(team.flatMap(({ methods }) => methods)).toEqual(['solve']);
});

test('reportFrom gives what report does, and refuses the solution of another document', () => {
  const problem = preset('al-sn');
  expect(new Solver().reportFrom(CHANNELS, solve(CHANNELS))).toEqual(new Solver().report(CHANNELS));
  const solution = solve(problem);
  const withPoint = (fields) => ({
    ...solution,
    points: solution.points.with(0, { ...solution.points[0], ...fields }),
  });
  const others = [solve(CHANNELS), withPoint({ Dv: [] }), withPoint({ drag: undefined }), withPoint({ error: -1 })];
  for (const other of others) {
    expect(refusalOf(() => new Solver().reportFrom(problem, other))).toMatchObject({
      code: 'invalid',
      path: 'solution',
    });
    expect(refusalOf(() => new Solver().reportFrom(problem, solution, other))).toMatchObject({ path: 'host' });
  }
});
