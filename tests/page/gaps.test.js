/** Points that have Dv alone, and points whose other tensors have no digit. */

import { expect, test } from 'vitest';
import { CHAINS, ALLOY_CHANNELS, DV_ALONG, dvAcross } from '../browser/channels.js';
import { accessibilityFindings } from '../browser/harness.js';
import { shown, useCalculator } from './calculator.js';

const open = useCalculator();

async function openDocument(problem) {
  const calculator = await open('#preset=ni-si');
  await calculator.drop('problem.json', JSON.stringify(problem));
  return calculator;
}

test('channels give Dv as a normal result, and every tab shows it or says why not', async () => {
  const calculator = await openDocument({
    ...CHAINS,
    vacancy: { ...CHAINS.vacancy, concentration: 1e-4 },
    solute: { name: 'B' },
  });
  const { page } = calculator;
  expect(await calculator.numbers('.headline .value')).toEqual([shown(DV_ALONG)]);
  expect(await calculator.text('.headline .direction')).toBe('∥ z');
  expect(await page.locator('.warnings').count()).toBe(0);
  await calculator.press('Channels ∥ z');
  expect(await calculator.text('.meaning')).toContain('in single file');
  await calculator.type('Uncertainty of each energy', 0.02);
  expect(await calculator.figures()).toEqual({ vacancy: [25] });
  expect(await calculator.numbers('.fits')).toEqual([shown(DV_ALONG, 3)]);
  expect(await page.locator('.banner, polygon.band').count()).toBe(0);
  expect(await accessibilityFindings(page)).toEqual([]);

  await calculator.press('Table', 'tab');
  expect(await calculator.numbers('.panel')).toEqual(Array(25).fill(shown(DV_ALONG, 5)));
  await calculator.press('Onsager matrix', 'tab');
  expect(await calculator.numbers('.panel .tensor')).toEqual([...Array(8).fill(0), shown(DV_ALONG, 5)]);
  for (const tab of ['Which barrier matters', 'Green function', 'Simulation']) {
    await calculator.press(tab, 'tab');
    expect(await calculator.text('.panel')).toContain('channels');
    expect(await page.locator('.panel :is(button.primary, .exports)').count()).toBe(0);
  }
});

test('where it is too cold for more than Dv, the curves and fits leave that point out', async () => {
  const warm = ALLOY_CHANNELS.temperatures.slice(9);
  const calculator = await openDocument({ ...ALLOY_CHANNELS, temperatures: [5, ...warm] });
  expect(await calculator.figures()).toMatchObject({ drag: [16, 16], correlation: [16, 16], vacancy: [16, 17] });
  expect(await calculator.text('.fits tbody th')).toContain('where known');
  await calculator.type('Temperature', 5);
  expect(await calculator.headline('vacancy')).toEqual([shown(DV_ALONG)]);
  expect(await calculator.page.locator('.banner').count()).toBe(0);
  await calculator.press('Table', 'tab');
  expect(await calculator.text('.points tbody tr')).toMatch(/^5(\s+unknown){6}/);
});

test('a mesh too coarse for any digit leaves Dv all of its own', async () => {
  const calculator = await openDocument({ ...ALLOY_CHANNELS, temperatures: [400], integration: { mesh: [1, 1, 1] } });
  expect(await calculator.text('.warnings')).toContain('no digit can be trusted');
  expect(await calculator.numbers('.headline .value')).toEqual([shown(dvAcross(400)), shown(DV_ALONG)]);
  expect(await calculator.page.locator('.reversal').count()).toBe(0);
});

test('neither a line nor its band crosses an unknown point', async () => {
  const { page } = await open('#preset=ni-si');
  const plot = page.locator('figure.drag lw-plot');
  await plot.evaluate((element) => {
    const values = [1, 2, 3, NaN, 5, 6, NaN, 8];
    const series = [{ points: values.map((y, x) => [x, y]), band: values.map((y) => [y - 1, y + 1]) }];
    element.plot = { x: { label: 'x' }, y: { label: 'y' }, series };
  });
  const corners = (shape) => plot.locator(shape).evaluateAll((all) => all.map(({ points }) => points.length));
  await expect.poll(() => corners('polyline')).toEqual([3, 2]);
  expect(await corners('polygon')).toEqual([6, 4]);
  expect(await plot.locator('g[clip-path] circle').count()).toBe(1);
});
