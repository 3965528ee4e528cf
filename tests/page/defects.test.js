/** Documents with a `defect`, in the calculator. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accessibilityFindings } from '../browser/harness.js';
import { BOLTZMANN, shown, useCalculator } from './calculator.js';

const open = useCalculator();

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8').trim();
/** The sources' own results; the file credits them. */
const PUBLISHED = JSON.parse(read('defects/published.json'));
const CM2 = 1e-4;

test('carbon in iron has the diffusivity ν a²/6 · exp(−Q/kT), and follows its barrier', async () => {
  const calculator = await open('#preset=fe-c');
  const atBarrier = (barrier) => shown(((10e12 * 2.8553e-10 ** 2) / 6) * Math.exp(-barrier / (BOLTZMANN * 800)));
  expect(await calculator.text('.headline')).toContain('Q = 0.816 eV');
  await calculator.type('Temperature', 800);
  expect(await calculator.headline('vacancy')).toEqual([atBarrier(0.816)]);
  await calculator.type(/octahedral → octahedral.*barrier/, 0.9);
  expect(await calculator.headline('vacancy')).toEqual([atBarrier(0.9)]);
  expect(await calculator.document()).toMatchObject({ version: 2, defect: { jumps: [{ barrier: 0.9 }] } });
});

test.each(['cr', 'cu', 'mn', 'ni', 'si'])('fe-%s-dumbbell shows the published Lss', async (solute) => {
  const { temperatures, Lss } = PUBLISHED[`fe-${solute}-dumbbell`];
  const calculator = await open(`#preset=fe-${solute}-dumbbell`);
  await calculator.type('Temperature', 800);
  expect(await calculator.headline()).toEqual([shown(CM2 * Lss[temperatures.indexOf(800)])]);
});

test.each(['zr-sn', 'zr-fe'])('%s shows the published drag along c', async (id) => {
  const { temperatures, dragAlongC } = PUBLISHED[id];
  const calculator = await open(`#preset=${id}`);
  await calculator.type('Temperature', 800);
  expect(await calculator.headline('drag')).toContain(shown(dragAlongC[temperatures.indexOf(800)]));
});

test.each(['fe-c', 'fe-cr-dumbbell'])('every tab of %s has numbers, and no refusal', async (id) => {
  const calculator = await open(`#preset=${id}`);
  expect(await calculator.page.locator('lw-member path').count()).toBeGreaterThan(10);
  expect(await accessibilityFindings(calculator.page)).toEqual([]);
  for (const tab of await calculator.page.getByRole('tab').all()) {
    await tab.click();
    await calculator.settle();
    expect(await calculator.page.getByRole('alert').allInnerTexts()).toEqual([]);
    expect(await calculator.page.getByRole('tabpanel').innerText()).not.toMatch(/NaN|undefined/);
  }
});

test('a stored link and browser storage with a defect open', async () => {
  const [{ temperature, Lss }] = JSON.parse(read('cases/defect/kick-out.json')).expect.points;
  const stored = read('fixtures/v2/defect-browser-storage.json');
  const before = (page) => page.addInitScript((text) => localStorage.setItem('latticewalk:work', text), stored);
  for (const calculator of [await open(read('fixtures/v2/defect-share-link.txt')), await open('', { before })]) {
    await calculator.type('Temperature', temperature);
    expect(await calculator.headline()).toEqual([shown(Lss[0][0])]);
  }
});
