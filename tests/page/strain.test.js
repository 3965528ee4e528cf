/** Documents with dipoles or a strain, in the calculator. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { preset, solve } from '../package/module.js';
import { shown, useCalculator } from './calculator.js';

const open = useCalculator();

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8').trim();
const stored = JSON.parse(read('fixtures/v2/strain.json'));

test('a stored link opens under its stress, says so, and can be freed of it', async () => {
  const calculator = await open(read('fixtures/v2/strain-share-link.txt'));
  expect(await calculator.document()).toEqual(stored);
  await calculator.type('Temperature', 900);
  expect(await calculator.text('text=All results are under')).toContain('the stress xx = 0.5, xy = 0.2 GPa');
  const [, { Lss }] = solve(stored).points;
  expect(await calculator.headline()).toHaveLength(3);
  expect(await calculator.headline()).toContain(shown(Lss[2][2]));

  await calculator.press('Remove it');
  const free = { ...stored, stress: undefined };
  expect(await calculator.headline()).toEqual([shown(solve(free).points[1].Lss[0][0])]);
  expect(await calculator.document()).toEqual(free);
});

test('every tab of a strained problem has numbers, and no refusal', async () => {
  const calculator = await open(read('fixtures/v2/strain-share-link.txt'));
  for (const tab of await calculator.page.getByRole('tab').all()) {
    await tab.click();
    await calculator.settle();
    expect(await calculator.page.getByRole('alert').allInnerTexts()).toEqual([]);
    expect(await calculator.page.getByRole('tabpanel').innerText()).not.toMatch(/NaN|undefined/);
  }
});

test('a dipole outlasts the clearing of its row', async () => {
  const calculator = await open(read('fixtures/v2/strain-share-link.txt'));
  await calculator.type(/ω2.*barrier/, '');
  await calculator.type(/ω2.*frequency/, '');
  const [{ solute, vacancy, dipole }] = stored.solute.exchanges;
  expect((await calculator.document()).solute.exchanges).toEqual([{ solute, vacancy, dipole, inherit: 'both' }]);
});

test('the form of five frequencies keeps the dipoles and the elastic constants', async () => {
  const calculator = await open('#preset=ni-vacancy');
  await calculator.press('Five frequencies');
  await calculator.type(/ω0.*barrier/, 1.1);
  const [before, after] = [preset('ni-vacancy'), await calculator.document()];
  expect(after).toMatchObject({ version: 2, elasticConstants: before.elasticConstants });
  // Only the barrier has changed, so the strain must act on Dv as it did.
  const anisotropy = (problem) => {
    const strain = [0.01, 0, 0].map((value) => [value, 0, 0]);
    const [{ Dv }] = solve({ ...problem, strain, temperatures: [900] }).points;
    return Dv[0][0] / Dv[1][1];
  };
  expect(after.vacancy.jumps[0].barrier).toBe(1.1);
  expect(anisotropy(after)).toBeCloseTo(anisotropy(before), 10);
  expect(anisotropy(after)).toBeLessThan(0.6);
});
