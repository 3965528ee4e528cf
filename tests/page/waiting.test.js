/** What the page shows while the solver is slow. */

import { expect, test } from 'vitest';
import { ALLOY_CHANNELS, DV_ALONG, dvAcross } from '../browser/channels.js';
import { holdSolves, installGate, releaseSolves, solvesByWorker } from '../browser/gate.js';
import { accessibilityFindings } from '../browser/harness.js';
import { Solver } from '../package/module.js';
import { shown, useCalculator } from './calculator.js';

const open = useCalculator();
const openGated = (fragment) => open(fragment, { before: installGate });
/** More temperatures than the coarse curve has. */
const PAST_COARSE = 6;

test('a slow problem shows Dv, then coarse curves, then the final ones', async () => {
  const calculator = await openGated('#preset=ni-si');
  const { page } = calculator;
  await holdSolves(page);
  await calculator.startDrop('channels.json', JSON.stringify(ALLOY_CHANNELS));
  await expect.poll(() => calculator.figures()).toEqual({ vacancy: [25, 25] });
  await expect.poll(() => calculator.headline('vacancy')).toEqual([shown(dvAcross(1000)), shown(DV_ALONG)]);
  expect(await page.locator('.headline .direction').allInnerTexts()).toEqual(['⊥ z', '∥ z']);
  // Nothing is left of Si in Ni.
  expect(await page.locator('.reversal, .fits').count()).toBe(0);
  expect(await accessibilityFindings(page)).toEqual([]);

  await holdSolves(page, PAST_COARSE);
  const all = (count) => ({ diffusivity: [count, count], drag: [count, count], correlation: [count, count] });
  await expect.poll(() => calculator.figures()).toEqual({ ...all(5), vacancy: [25, 25] });
  expect(await calculator.text('.provisional')).toMatch(/^Coarse curves, from 5 temperatures/);
  for (const name of ['Pin to compare', 'Save the drag plot as SVG'])
    expect(await page.getByRole('button', { name }).isDisabled()).toBe(true);
  expect(await page.locator('.fits').count()).toBe(0);

  await releaseSolves(page);
  await calculator.settle();
  expect(await calculator.figures()).toEqual({ ...all(25), vacancy: [25, 25] });
  expect(await page.locator('.provisional').count()).toBe(0);
  // The reference is the same document, solved in one piece outside the page.
  const { directions } = new Solver().report(ALLOY_CHANNELS);
  const prefactors = ['Lss', 'Dv'].flatMap((name) => directions.map((one) => shown(one[name].fit.D0, 3)));
  expect(await calculator.numbers('.fits')).toEqual(prefactors);
});

test('the temperature and the table answer while the curves of a costly problem are on their way', async () => {
  const calculator = await openGated('#preset=ni-si');
  await holdSolves(calculator.page, PAST_COARSE);
  await calculator.startDrop('channels.json', JSON.stringify(ALLOY_CHANNELS));
  await calculator.page.locator('.provisional').waitFor();
  await calculator.field('Temperature').fill('1500');
  await expect.poll(() => calculator.numbers('p.vacancy')).toEqual([shown(dvAcross(1500)), shown(DV_ALONG)]);
  await calculator.page.getByRole('tab', { name: 'Table' }).click();
  await expect
    .poll(() => calculator.numbers('.points tbody tr:first-child'))
    .toEqual([shown(dvAcross(400), 5), shown(DV_ALONG, 5)]);
});

test('a metal is solved in one piece by one worker, and work on the problem before it stops', async () => {
  const calculator = await openGated('#preset=al-sn');
  const { page } = calculator;
  const solving = async () => (await solvesByWorker(page)).filter((calls) => calls.length > 0);
  await calculator.type(/exchanges.*barrier/, 0.31);
  // The chosen temperature, the preset's five, and those that are drawn.
  expect(new Set((await solving())[0])).toEqual(new Set([1, 5, 33]));
  await expect.poll(async () => (await solving()).length).toBe(1);

  await holdSolves(page, PAST_COARSE);
  await calculator.startDrop('channels.json', JSON.stringify(ALLOY_CHANNELS));
  await expect.poll(async () => (await calculator.figures()).drag).toEqual([5, 5]);
  expect((await solvesByWorker(page)).length).toBeGreaterThan(2);
  // What is held stays held, as a solve that never ends.
  await page.evaluate(() => (window.gate.fewest = Infinity));
  await calculator.choose('Start from', 'preset:ni-si');
  expect(await calculator.text('.reversal')).toMatch(/^1073/);
  await expect.poll(() => page.workers().length).toBe(2);
});

test('a costly sweep is shared by four workers, with the same numbers on any count of cores', async () => {
  const tables = [];
  for (const cores of [1, 8]) {
    const before = async (page) => {
      await installGate(page);
      await page.addInitScript((value) => Object.defineProperty(navigator, 'hardwareConcurrency', { value }), cores);
    };
    const calculator = await open('#preset=fcc-tracer', { before });
    await calculator.drop('channels.json', JSON.stringify(ALLOY_CHANNELS));
    const lastSolves = (await solvesByWorker(calculator.page)).map((calls) => calls.at(-1));
    expect(lastSolves.filter((count) => count >= PAST_COARSE)).toEqual([7, 6, 6, 6]);
    await calculator.press('Table', 'tab');
    tables.push(await calculator.numbers('.panel'));
  }
  expect(tables[1]).toEqual(tables[0]);
});

test('a refusal goes when the last barrier is typed, however long the solve', async () => {
  const calculator = await openGated('#preset=ni-si');
  const { page } = calculator;
  const jumps = ALLOY_CHANNELS.vacancy.jumps.slice(0, 1);
  await calculator.drop('channels.json', JSON.stringify({ ...ALLOY_CHANNELS, vacancy: { jumps } }));
  expect(await calculator.text('.banner.error')).toContain('One more vacancy jump needs a barrier.');
  await holdSolves(page);
  await page.getByPlaceholder('needed').fill('0.35');
  await expect.poll(() => calculator.figures()).toEqual({ vacancy: [25, 25] });
  expect(await page.locator('.error, [aria-invalid="true"]').count()).toBe(0);
});

test.each([
  ['a refusal that only the solve finds', '-1', '.error'],
  ['a warning', '0.3', '.warning'],
])('%s goes when its field is mended, however long the solve', async (_, energy, message) => {
  const calculator = await openGated('#preset=al-sn');
  const { page } = calculator;
  await calculator.type('Formation energy', energy);
  expect(await page.locator(message).count()).toBeGreaterThan(0);
  await holdSolves(page);
  await calculator.field('Formation energy').fill('0.7');
  await expect.poll(() => page.locator(message).count()).toBe(0);
  expect(await page.locator('lw-calculator[working]').count()).toBe(1);
});

test('a complaint about typed text goes when the text changes', async () => {
  const calculator = await open('#preset=al-sn');
  const { page } = calculator;
  // This field commits only when it is left.
  await calculator.type('Points', 'many');
  expect(await calculator.text('.complaint')).toBe('Not a number.');
  await calculator.field('Points').fill('20');
  await expect.poll(() => page.locator('.complaint, .banner.error').count()).toBe(0);

  await calculator.press('Edit as text');
  await page.locator('dialog textarea').fill('{');
  await calculator.press('Use this text');
  expect(await page.locator('dialog .error').count()).toBe(1);
  await page.locator('dialog textarea').fill('{}');
  await expect.poll(() => page.locator('dialog .error').count()).toBe(0);
});
