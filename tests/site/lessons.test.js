/** Each lesson, worked through as a student would, with what its text claims checked against what it shows. */

import { afterAll, afterEach, expect, test } from 'vitest';
import { LESSONS } from '../../www/lessons/catalogue.ts';
import { accessibilityFindings, launch, openPage, serve } from '../browser/harness.js';
import { FCC_F, published } from '../package/module.js';
import { numbers } from './support.js';

const browser = await launch();
const site = await serve();
afterAll(() => Promise.all([browser.close(), site.close()]));

const PROJECTOR = { width: 1280, height: 720 };
const { hcpTracer, tracerTable, watson } = published();
const near = (values, decimals) => values.map((value) => expect.closeTo(value, decimals));

let opened;
afterEach(async () => {
  await opened.context.close();
  expect(opened.errors).toEqual([]);
  expect(opened.requests.filter((url) => !url.startsWith(site.url))).toEqual([]);
});

async function open(slug, options = { viewport: PROJECTOR }) {
  opened = await openPage(browser, `${site.url}lessons/${slug}.html`, options);
  const { page } = opened;
  return {
    page,
    readout: () => numbers(page.locator('.controls lattice-walk')),
    answer: (index) => numbers(page.locator('details').nth(index)),
    slide: (name, value) => page.getByRole('slider', { name }).fill(String(value)),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
  };
}

test('the list leads to every lesson, and back to the calculator', async () => {
  const { page } = await open('index');
  expect(await accessibilityFindings(page)).toEqual([]);
  for (const { title } of LESSONS) {
    await page.getByRole('heading', { name: title, exact: true }).click();
    await page.getByRole('heading', { name: title, level: 1 }).waitFor();
    expect(await page.title()).toContain(title);
    await page.goBack();
  }
  await page.getByRole('link', { name: 'Calculator' }).click();
  await page.locator('lw-calculator').waitFor();
});

test.each(LESSONS.map(({ slug }) => slug))(
  '%s has two hidden answers, is accessible, and fits a phone',
  async (slug) => {
    const { page } = await open(slug, { viewport: { width: 390, height: 844 }, colorScheme: 'dark' });
    expect(await page.locator('details p').first().isVisible()).toBe(false);
    await expect.poll(() => page.locator('summary').count()).toBe(2);
    for (const question of await page.locator('summary').all()) await question.click();
    await expect.poll(async () => (await page.locator('details p').allInnerTexts()).join()).not.toContain('…');
    expect(await page.getByRole('alert').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
    expect(await accessibilityFindings(page)).toEqual([]);
  },
);

test('1: the tracer moves, and the estimate closes in on the exact f', async () => {
  const { page, press, readout, answer } = await open('correlation');
  // The exact values of the honeycomb and square nets, and Koiwa and Ishioka's for one hcp layer.
  await expect.poll(() => answer(0)).toEqual(near([1 / 3, 1 / (Math.PI - 1), hcpTracer.points[0].fx], 3));
  await press('Honeycomb');
  await expect.poll(readout).toEqual(near([1 / 3], 7));
  await page.getByText(/Tracer jumps: [1-9]/).waitFor();
  const estimate = async () => (await page.locator('.estimate').innerText()).split(' ± ').map(Number);
  await expect.poll(async () => (await estimate())[1]).toBeLessThan(0.03);
  await press('Pause');
  const [value, error] = await estimate();
  expect(Math.abs(value - 1 / 3)).toBeLessThan(4 * error);
});

test("2: the table is the paper's, but for the entry that it marks", async () => {
  const { page } = await open('structure');
  await expect.poll(() => page.locator('tbody tr').count()).toBe(tracerTable.rows.length);
  for (const { name, fxx, fzz, note } of tracerTable.rows) {
    const row = page
      .getByRole('row')
      .filter({ has: page.getByRole('rowheader', { name: note ? `${name} †` : name, exact: true }) });
    const shown = (await row.getByRole('cell').allInnerTexts()).slice(1).map(Number);
    // The marked entry's value is that of tests/cases/tracer/octa-tetra.json.
    expect(shown).toEqual(near([fxx, note ? 0.650216 : fzz], 5));
  }
  await page.getByRole('combobox').selectOption('diamond-tracer');
  await page.getByRole('img', { name: /^1nn, with the atoms around it/ }).waitFor();
});

test('3: circling turns the drag positive, and no exchange rate changes it', async () => {
  const { page, slide, readout, answer } = await open('five-frequency');
  await expect.poll(readout).toEqual(near([-1 / FCC_F, FCC_F], 3));
  // Manning's five-frequency formulas at ω4 = ω0, where 7F = 2 f₀/(1 − f₀) − 2:
  // the drag is (2 ω1 − 4 − 7F)/(2 ω1 + 7F), and f is (2 ω1 + 7F)/(2 ω1 + 2 ω2 + 7F).
  const escape = (2 * FCC_F) / (1 - FCC_F) - 2;
  const drag = (20 - 6 - escape) / (20 + escape);
  await slide(/Circling/, 1);
  for (const power of [-17, 17]) {
    await slide(/Exchange/, power);
    const f = (20 + escape) / (20 + 2 * 10 ** power + escape);
    await expect.poll(async () => (await readout()).map((value, k) => value / [drag, f][k])).toEqual(near([1, 1], 3));
  }
  await expect.poll(() => answer(1)).toEqual(near([drag, drag, -1 / FCC_F], 3));
  await page.locator('lw-drag-map').click({ position: { x: 90, y: 200 } });
  await expect.poll(async () => (await readout())[0]).toBeLessThan(0);
});

test('4: silicon follows the vacancies below 1073 K, and opposes them above', async () => {
  const { page, slide, answer } = await open('drag');
  await slide('Temperature', 1070);
  await page.getByText('Silicon follows').waitFor();
  await slide('Temperature', 1075);
  await page.getByText('Silicon flows away').waitFor();
  const [before, after] = await answer(1);
  expect(before).toBe(1073);
  expect(before - after).toBeGreaterThan(50);
  await slide(/Barrier/, 0.02);
  await page
    .locator('lw-plot')
    .getByText(`${Math.round(after)} K`)
    .waitFor();
});

test("5: both lattices converge on Watson's value", async () => {
  const { slide, press, readout, answer } = await open('green-function');
  await expect.poll(() => answer(1)).toEqual(near([-watson.value, -watson.value], 6));
  expect(await answer(0)).toEqual(near([-watson.value, 1 + 1 / watson.value], 3));
  await press('hcp');
  await slide(/Mesh/, 0);
  await expect.poll(async () => Math.abs((await readout())[0] - watson.value)).toBeGreaterThan(1e-5);
  await slide(/Mesh/, 11);
  await expect.poll(readout).toEqual(near([watson.value], 6));
});

test('6: hcp meets the published points, and wurtzite levels off', async () => {
  const { slide, press, readout, answer } = await open('anisotropy');
  await slide(/Rate/, -1);
  const { fx, fz } = hcpTracer.points.find(({ pyramidal }) => pyramidal === 0.1);
  await expect.poll(readout).toEqual(near([fx, fz], 3));
  await press('Wurtzite');
  await slide(/Rate/, 1);
  // From tests/cases/hard/wurtzite-c-10.json, and the limit from wurtzite-c-1000.json.
  await expect.poll(async () => (await readout())[1]).toBeCloseTo(0.28834319, 3);
  await expect.poll(() => answer(1)).toEqual(near([0.2466], 2));
  expect(await answer(0)).toEqual(near([hcpTracer.points[0].fx, 1], 1));
});
