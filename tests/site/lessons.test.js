/** Each lesson, worked through as a student would, with what its text claims checked against what it shows. */

import { afterAll, afterEach, expect, test } from 'vitest';
import { LESSONS } from '../../www/lessons/catalogue.ts';
import { accessibilityFindings, launch, openPage, serve } from '../browser/harness.js';
import { FCC_F, preset, published, solve } from '../package/module.js';
import { BOLTZMANN } from '../page/calculator.js';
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

test.each(LESSONS.map(({ slug }) => slug))(
  '%s fits a projector, and keeps still for a reader who asks that',
  async (slug) => {
    const { page } = await open(slug, { viewport: PROJECTOR, reducedMotion: 'reduce' });
    await expect.poll(async () => (await page.locator('.text, details p').allTextContents()).join()).toMatch(/^[^…]+$/);
    await page.locator('figure svg').first().waitFor();
    expect(
      await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
    ).toEqual([1280, 720]);
    expect(await page.getByRole('button', { name: 'Pause' }).count()).toBe(0);
  },
);

test('1: the reader moves the vacancy, and the cloud of tracers lags by f', async () => {
  const { page, press, slide, readout, answer } = await open('correlation');
  // The exact values of the honeycomb and square nets, and Koiwa and Ishioka's for one hcp layer.
  await expect.poll(() => answer(0)).toEqual(near([1 / 3, 1 / (Math.PI - 1), hcpTracer.points[0].fx], 3));
  for (let swap = 0; swap < 3; swap++) await page.getByRole('button', { name: /^Swap with the tracer/ }).click();
  expect(await page.locator('lw-walk p').innerText()).toBe(
    'Jumps of the tracer: 3\nThose that undid the one before: 2',
  );

  await press('Honeycomb');
  await expect.poll(readout).toEqual(near([1 / 3], 7));
  await press('2. A cloud');
  await slide('Speed', 2);
  await press('Play');
  await page.getByText(/Jumps of each: (9\d|1\d\d)/).waitFor();
  // Each mean square of 900 points in a plane scatters by 1/30 of itself, so this is over six standard errors.
  expect(Math.abs(Number(await page.locator('.ratio').innerText()) - 1 / 3)).toBeLessThan(0.1);
});

test("2: the table is the paper's, but for one entry, and garnet has triangles", async () => {
  const { page } = await open('structure');
  await expect.poll(() => page.locator('tbody tr').count()).toBe(tracerTable.rows.length);
  for (const { name, fxx, fzz, note } of tracerTable.rows) {
    const row = page.getByRole('row').filter({ has: page.getByRole('rowheader', { name, exact: true }) });
    // That entry's value is that of tests/cases/tracer/octa-tetra.json.
    expect((await row.getByRole('cell').allInnerTexts()).slice(1)).toEqual(
      [fxx, note ? 0.650216 : fzz].map((f) => f.toFixed(4)),
    );
  }
  // A bond of garnet is in one triangle, one of diamond in six rings of six, and one of the simple cubic lattice in four squares.
  for (const [crystal, rings] of Object.entries({ garnet: '1, of 3', diamond: '6, of 6', sc: '4, of 4' })) {
    await page.getByRole('combobox').selectOption(`${crystal}-tracer`);
    await page.getByText(`Rings through this jump: ${rings} sites`).waitFor();
  }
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
  await page.locator('lw-drag-map').click({ position: { x: 90, y: 150 } });
  await expect.poll(async () => (await readout())[0]).toBeLessThan(0);
});

test('4: silicon follows the vacancies below 1073 K, and opposes them above', async () => {
  const { page, slide, answer } = await open('drag');
  await slide('Temperature', 1070);
  await page.getByText('Silicon follows').waitFor();
  await slide('Temperature', 1075);
  await page.getByText('Silicon flows away, yet piles up').waitFor();
  const depletion = (await numbers(page.locator('.text'))).at(-1);
  const [{ Lsv, Dv }] = solve({ ...preset('ni-si'), temperatures: [depletion] }).points;
  expect(Lsv[0][0] / Dv[0][0]).toBeCloseTo(-1, 2);
  await slide('Temperature', 5 * Math.ceil(depletion / 5) + 5);
  await page.getByText('Silicon flows away, and thins out').waitFor();
  const [before, after] = await answer(1);
  expect(before).toBe(1073);
  expect(before - after).toBeGreaterThan(50);
  await slide(/Barrier/, 0.02);
  await page
    .locator('lw-plot')
    .getByText(`${Math.round(after)} K`)
    .waitFor();
});

test("5: the field has Watson's value at its source, follows it, and is 0 on a sink", async () => {
  const { page, press, answer } = await open('green-function');
  await expect.poll(() => answer(1)).toEqual(near([-watson.value, -watson.value], 6));
  expect(await answer(0)).toEqual(near([-watson.value, 1 + 1 / watson.value], 3));
  const marked = () => page.locator('.marked text').allTextContents();
  await page.locator('lw-site-values g').first().click();
  await expect.poll(() => page.locator('lw-site-values g').first().textContent()).toContain('1.34');
  await press('Place a sink');
  await page.locator('lw-site-values svg').press('ArrowRight');
  // A vacancy comes back to its own site as often as it reaches a given neighbour.
  await expect.poll(() => numbers(page.locator('.readout'))).toEqual(near([1 + 1 / watson.value], 3));
  expect(await marked()).toEqual([(-watson.value * (1 - (1 + 1 / watson.value) ** 2)).toFixed(2), '0.00']);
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

test('7: the carbon follows in its relaxation time, and the peak moves as the barrier says', async () => {
  const { page, slide, answer } = await open('snoek');
  await slide('Temperature', 300);
  // The order relaxes at six times the rate of one jump, which is 10 THz · exp(−0.816 eV/kT).
  const time = 1 / (6e13 * Math.exp(-0.816 / (BOLTZMANN * 300)));
  await expect.poll(() => numbers(page.locator('.text'))).toEqual([Number(time.toPrecision(2))]);
  const [slow, fast, barrier] = await answer(1);
  expect((BOLTZMANN * Math.log(10)) / (1 / slow - 1 / fast)).toBeCloseTo(barrier, 1);
  await expect.poll(async () => (await page.locator('.loop').getAttribute('d')).split('L').length).toBeGreaterThan(10);
});

test('8: an ion is held in a channel, and in a layer has the square net’s f', async () => {
  const { page, slide, answer } = await open('channels');
  await slide(/Barrier across/, 0.7);
  await expect.poll(async () => (await answer(0))[0]).toBeLessThan(1e-3);
  expect((await answer(0))[1]).toBe(Number((1 / (Math.PI - 1)).toPrecision(2)));
  // The ratio of the rates, times that of the squares of the jumps.
  expect((await numbers(page.locator('.readout')))[0]).toBe(
    Number((Math.exp(0.4 / (BOLTZMANN * 300)) * (3 / 4) ** 2).toPrecision(2)),
  );
});
