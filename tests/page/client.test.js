import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SolverClient } from '../../www/solver/client.ts';
import { Latest } from '../../www/solver/latest.ts';

let workers, client;

/** A worker that answers only when the test tells it to. */
function createWorker() {
  const worker = {
    calls: [],
    postMessage: (message) => message.method && worker.calls.push(message.args[0]),
    terminate: () => (worker.terminated = true),
    reply: (data) => worker.onmessage({ data }),
  };
  workers.push(worker);
  return worker;
}

const wait = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

beforeEach(() => {
  vi.useFakeTimers();
  workers = [];
  client = new SolverClient({ createWorker, loadWasm: async () => new ArrayBuffer(0) });
});
afterEach(() => vi.useRealTimers());

test('of the inputs that arrive during a call, only the newest is solved', async () => {
  const latest = new Latest();
  const seen = [];
  for (const input of ['a', 'b', 'c'])
    latest.run(async (signal) => void seen.push(await client.call('solve', [input], { signal })));
  for (const value of ['A', 'C']) {
    await wait();
    workers[0].reply({ value });
  }
  await wait(5000);
  expect(workers.map(({ calls }) => calls)).toEqual([['a', 'c']]);
  expect(seen).toEqual(['A', 'C']);
});

test.each([
  { code: 'invalid', path: 'method', message: 'There is no such call.' },
  { code: 'unsupported', path: 'module', message: 'There are no defects.' },
])('the whole package takes over what a part refuses by $path, unless it cannot be fetched', async (fault) => {
  const loadWasm = vi.fn().mockRejectedValueOnce(new Error('offline')).mockResolvedValue(new ArrayBuffer(0));
  client = new SolverClient({
    createWorker,
    loadWasm: async () => new ArrayBuffer(0),
    whole: { createWorker, loadWasm },
  });
  const answers = ['offline', 'plain', 'online', 'later'].map((input) =>
    client.call('solve', [input]).catch(({ message }) => message),
  );
  for (const reply of [{ fault }, { value: 1 }, { fault }, { value: 2 }, { value: 3 }]) {
    await wait();
    workers.at(-1).reply(reply);
  }
  expect(await Promise.all(answers)).toEqual([expect.stringContaining('did not load (offline)'), 1, 2, 3]);
  expect(workers.map(({ calls }) => calls)).toEqual([
    ['offline', 'plain', 'online'],
    ['online', 'later'],
  ]);
});

test('a slow stale call loses its worker, and its late answer goes nowhere', async () => {
  const latest = new Latest();
  const seen = [];
  for (const input of ['slow', 'new'])
    latest.run(async (signal) => void seen.push(await client.call('solve', [input], { signal })));
  await wait(1000);
  expect(workers[0].terminated).toBe(true);
  workers[0].reply({ value: 'SLOW' });
  workers[1].reply({ value: 'NEW' });
  await wait();
  expect(seen).toEqual(['NEW']);
});

test('a call that crashes two workers fails, and the next one runs', async () => {
  const outcomes = Promise.allSettled([client.call('solve', ['fatal']), client.call('solve', ['sound'])]);
  for (const index of [0, 1]) {
    await wait();
    workers[index].reply({ fault: { code: 'crashed', message: 'unreachable', path: '' } });
  }
  await wait();
  workers[2].reply({ value: 1 });
  expect(workers.map(({ calls }) => calls)).toEqual([['fatal'], ['fatal'], ['sound']]);
  expect(await outcomes).toMatchObject([{ reason: { code: 'crashed' } }, { value: 1 }]);
});

test('a refusal keeps its code and path, and the worker', async () => {
  const refused = client.call('solve', ['bad']).catch((error) => error);
  await wait();
  workers[0].reply({ fault: { code: 'invalid', message: 'Too cold.', path: 'temperatures[0]' } });
  expect(await refused).toMatchObject({ code: 'invalid', message: 'Too cold.', path: 'temperatures[0]' });
  expect(workers[0].terminated).toBeUndefined();
});
