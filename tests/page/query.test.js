import { afterEach, expect, test, vi } from 'vitest';
import { Query } from '../../www/calculator/state/query.ts';
import { SLOW_MS } from '../../www/solver/latest.ts';

afterEach(() => vi.restoreAllMocks());

const settled = () => new Promise((done) => setTimeout(done));

test('an old refusal lapses between two drawings, never between two readings in one', async () => {
  let clock = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => clock);
  const refusal = { code: 'invalid', path: 'vacancy.formation', message: 'Give a positive energy.' };
  const call = (_, [problem]) => (problem === 'refused' ? Promise.reject(refusal) : new Promise(() => {}));
  const query = new Query({ queries: new Set(), answered() {} }, () => ({ call }), 'solve');
  query.ask(['refused']);
  await settled();
  query.ask(['mended']);
  await settled();

  expect(query.fault).toBe(refusal);
  clock += SLOW_MS;
  expect(query.fault).toBe(refusal);
  await settled();
  expect(query.fault).toBeUndefined();
});
