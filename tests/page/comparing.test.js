/** Several cases in one host, measured points and figures, and how they are kept. */

import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { accessibilityFindings } from '../browser/harness.js';
import { preset, Solver } from '../package/module.js';
import { SN_DIFFUSIVITY_700, shown, useCalculator } from './calculator.js';

const open = useCalculator();

const fixture = (name) => readFileSync(new URL(`../fixtures/v2/${name}`, import.meta.url), 'utf8').trim();

/** Invented energies for two solutes in magnesium, in eV. */
const TABLE = `\tAa\tBb
1b\t-0.09\t-0.25
1p\t-0.08\t-0.2
1b-1p\t0.40\t0.2
2p → 1b\t0.36\t0.38
exchange 1b\t0.45\t0.15
exchange 1p\t0.47\t0.2`;
/** Invented too. */
const MEASURED = 'T (°C),D (cm2/s),error (%)\n426.85,2e-11,50\n526.85,3e-10,30\n576.85,9e-10,20\n';

/** A column of the table, written into a document by hand with the positions of each class. */
function alloy(column, temperatures = preset('mg').temperatures) {
  const host = preset('mg');
  const [basalPair, pyramidalPair, swing, approach, basal, pyramidal] = TABLE.split('\n')
    .slice(1)
    .map((row) => Number(row.split('\t')[column]));
  const { classes } = new Solver().analyze(host);
  const member = (kind, label) => classes.find((one) => one.kind === kind && one.label.includes(label)).member;
  const jump = ({ solute, from, to }, barrier) => ({ solute, from: to, to: from, barrier, inherit: 'frequency' });
  const solute = {
    pairs: [
      { ...member('pair', '1b'), energy: basalPair },
      { ...member('pair', '1p'), energy: pyramidalPair },
    ],
    jumps: [jump(member('soluteJump', '1p → 1b'), swing), jump(member('soluteJump', '1b → 2p'), approach)],
    exchanges: [
      { ...member('exchange', 'basal'), barrier: basal, inherit: 'frequency' },
      { ...member('exchange', 'pyramidal'), barrier: pyramidal, inherit: 'frequency' },
    ],
  };
  return new Solver().report({ ...host, version: 2, solute, temperatures }).directions;
}

/** That the page holds both solutes and the measured points, with Bb in hand at 820 K. */
async function expectTheComparison(calculator) {
  expect(await calculator.field('Temperature').inputValue()).toBe('820');
  expect(await calculator.headline()).toEqual(
    alloy(2, [820]).map(({ soluteDiffusivity }) => shown(soluteDiffusivity.values[0])),
  );
  const wanted = ['Aa', 'Bb'].flatMap((name, index) =>
    alloy(index + 1).map(({ label, soluteDiffusivity: { fit }, dragReversals: [at] }) => [
      `${name}, ${label}`,
      fit.Q.toFixed(3),
      at ? `${at.toFixed(0)} K` : expect.stringContaining('drag'),
    ]),
  );
  expect((await calculator.fits()).slice(0, 4).map(([name, , Q, crossover]) => [name, Q, crossover])).toEqual(wanted);
  expect((await calculator.figures()).drag).toHaveLength(4);
  expect(await calculator.page.locator('figure.diffusivity g[clip-path] circle').count()).toBe(3);
}

test.each([1440, 390])('two solutes in hcp, from a table to a figure and a link, at %i pixels', async (width) => {
  const calculator = await open('#preset=mg', { viewport: { width, height: 850 } });
  const { page } = calculator;
  for (const name of ['Aa', 'Bb']) {
    await calculator.press('Compare with another solute');
    await calculator.type('Solute name', name);
    await calculator.paste(page.locator('.pair input').first(), TABLE);
    expect(await calculator.text('.notice')).toContain('Filled 6 rows');
  }
  await calculator.drop('Aa.csv', MEASURED);
  await calculator.type('Temperature', 820);
  await expectTheComparison(calculator);
  expect(await page.locator('figure.diffusivity lw-plot').evaluate(({ plot }) => plot.series.at(-1).band[0])).toEqual(
    [1e-15, 3e-15].map((end) => expect.closeTo(end, 20)),
  );
  expect(await accessibilityFindings(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);

  await calculator.press(/^Style the diffusivity plot/);
  await calculator.press('One column');
  await calculator.choose('Diffusivity in the figure', 'cm²/s');
  await calculator.type('y from', 1e-13);
  await calculator.type('y to', 1e-14);
  expect(await calculator.text('dialog .error')).toBe('The y axis must end above its start.');
  await calculator.type('y to', 1e-8);
  await calculator.type('y label', '*D*_{solute} <cm²/s>');
  expect(await accessibilityFindings(page)).toEqual([]);
  const figure = await page.evaluate(
    (text) => {
      const root = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
      return {
        width: root.getAttribute('width'),
        words: [...root.querySelectorAll('text')].map((one) => one.textContent),
      };
    },
    (await calculator.save('Save SVG')).text,
  );
  expect(figure.width).toBe('86mm');
  expect(figure.words).toEqual(
    expect.arrayContaining(['Dsolute <cm²/s>', '10−12', '10−8', 'Aa, ⊥ z', 'Bb, ∥ z', 'Aa']),
  );
  expect(figure.words).not.toContain('10−14');
  // 86 mm at 600 dots per inch.
  expect((await calculator.save('Save PNG')).bytes.readUInt32BE(16)).toBe(2032);
  await calculator.press('Close');
  await calculator.choose('Unit of diffusivity', 'm²/s');

  const [link, file] = [await calculator.link(), await calculator.save('Save')];
  await page.getByRole('link', { name: 'Lessons' }).click();
  await page.waitForURL(/lessons/);
  await page.goBack();
  await calculator.settle();
  await expectTheComparison(calculator);
  await page.reload();
  await calculator.settle();
  await expectTheComparison(calculator);
  await expectTheComparison(await open(link));
  const opener = await open();
  await opener.drop(file.name, file.text);
  await expectTheComparison(opener);
  expect(await opener.document()).toEqual(JSON.parse(file.text));
});

test('a stored workspace, its link and its browser storage open', async () => {
  const before = (page) =>
    page.addInitScript(
      (text) => localStorage.setItem('latticewalk:work', text),
      fixture('workspace-browser-storage.json'),
    );
  await expectTheComparison(await open('', { before }));
  await expectTheComparison(await open(fixture('workspace-share-link.txt')));
  const calculator = await open();
  await calculator.drop('workspace.json', fixture('workspace.json'));
  await expectTheComparison(calculator);
});

test('a change to the host reaches every case but a pinned one, and each can be chosen and removed', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.press('Pin to compare');
  await calculator.press('Compare with another solute');
  await calculator.type('Formation energy', 0.7847);
  const energies = async () => (await calculator.fits()).slice(0, 3).map(([name, , Q]) => [name, Q]);
  // The walk-through has 1.069 eV for Sn. A solute with no energies is a tracer, with 0.7847 + 0.58143.
  expect(await energies()).toEqual([
    ['Sn', '1.169'],
    ['Pin 1: Sn in Al', '1.069'],
    ['Solute 3', '1.366'],
  ]);
  await calculator.press('Edit Pin 1: Sn in Al');
  expect(await calculator.headline()).toEqual([shown(SN_DIFFUSIVITY_700)]);
  await calculator.type('Name of this case', 'As published');
  await calculator.press('Remove Sn');
  expect((await energies()).slice(0, 2)).toEqual([
    ['As published', '1.069'],
    ['Solute 3', '1.366'],
  ]);
  await calculator.press('Undo that');
  expect((await energies())[0]).toEqual(['Sn', '1.169']);
});

test('a pin comes along to another example, and each kind of diffusivity is named', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.press('Pin to compare');
  await calculator.choose('Start from', 'preset:ni-si');
  await calculator.page.reload();
  await calculator.settle();
  expect(await calculator.page.locator('figure.diffusivity svg').textContent()).toMatch(/Si, D\/cv.*Pin 1: Sn in Al/s);
  expect(await calculator.text('.cite')).toMatch(/Garnier.*Wu, Mayeshiba/s);
});

test('the chosen temperature of an example outlasts a reload, and leaves the stored work alone', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type('Temperature', 820);
  expect(calculator.page.url()).toMatch(/#preset=al-sn&T=820$/);
  await calculator.page.reload();
  await calculator.settle();
  expect(await calculator.field('Temperature').inputValue()).toBe('820');
  expect(await calculator.page.evaluate(() => localStorage.getItem('latticewalk:work'))).toBe(null);
});

test.each([
  [{ others: [{ problem: { version: 1 } }] }, 'others[0].problem'],
  [{ others: Array(8).fill({}) }, 'others: Give a list of at most 7'],
  [{ place: 3 }, 'place'],
  [{ measured: [{ name: 'x', points: [{ temperature: '700' }] }] }, 'measured[0].points[0]'],
  [{ figures: { drag: { width: 1e9 } } }, 'figures.drag.width'],
  [null, 'with'],
])('a link with %j beside its problem is refused by name', async (workspace, words) => {
  const packed = (value) => deflateRawSync(JSON.stringify(value)).toString('base64url');
  const calculator = await open(`#v1=${packed(preset('ni-si'))}&with=${packed(workspace)}`);
  expect(await calculator.text('.notice.error')).toContain(words);
});

test('measured points that could be misread are refused in their dialog', async () => {
  const calculator = await open('#preset=fe-c');
  await calculator.press('Compare with measured points');
  const points = calculator.page.locator('dialog textarea');
  await points.fill('1.25 2e-14');
  await calculator.press('Add the points');
  expect(await calculator.text('dialog .error')).toMatch(/^Line 1: .*1000\/T/);
  await points.fill('1000/T, D (m2/s)\n1.25, 2e-14');
  await calculator.press('Add the points');
  expect(
    await calculator.page.locator('figure.vacancy lw-plot').evaluate(({ plot }) => plot.series.at(-1).points),
  ).toEqual([[1.25, 2e-14]]);
});

test('in print, all of the page is there and no plot lies over another', async () => {
  const calculator = await open('#preset=hcp-alloy');
  const { page } = calculator;
  // A printer lays the page out anew, and gives no script the time to draw again.
  await page.locator('lw-plot').evaluateAll((plots) => plots.forEach((plot) => (plot.measure = () => {})));
  await page.setViewportSize({ width: 720, height: 1000 });
  await page.emulateMedia({ media: 'print' });
  const parts = await page.locator('.card:not(.details), lw-plot svg, .fits').all();
  const boxes = await Promise.all(parts.map((part) => part.boundingBox()));
  expect(boxes).toHaveLength(11);
  for (const [index, { x, y, width }] of boxes.entries()) {
    expect(x + width).toBeLessThanOrEqual(720);
    if (index > 0) expect(y).toBeGreaterThanOrEqual(boxes[index - 1].y + boxes[index - 1].height);
  }
});
