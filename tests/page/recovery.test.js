import { expect, test } from 'vitest';
import { installGate } from '../browser/gate.js';
import { SN_DIFFUSIVITY_700, shown, useCalculator } from './calculator.js';

const open = useCalculator();
const SOLVED = [shown(SN_DIFFUSIVITY_700)];

/** A thousand temperatures on a crystal with no symmetry, each with its own Green function. Invented energies. */
const LONG_JOB = {
  version: 1,
  crystal: {
    lattice: [
      [3, 0, 0],
      [0.3, 3.1, 0],
      [0.2, 0.4, 3.2],
    ],
    sites: [{ species: 'A', position: [0, 0, 0] }],
  },
  network: { species: 'A', cutoff: 3.3 },
  vacancy: {
    jumps: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((to, i) => ({ from: [0, 0, 0], to, barrier: 0.5 + 0.2 * i })),
  },
  solute: { shells: 4, pairs: [{ solute: [0, 0, 0], vacancy: [1, 0, 0], energy: -0.1 }] },
  temperatures: Array.from({ length: 1000 }, (_, i) => 400 + i),
  accuracy: 1e-12,
};

test('a mistyped number is marked, the last result stays as stale, and mending it recovers', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type(/exchanges.*barrier/, '0.3o');
  expect(await calculator.text('.exchange .complaint')).toBe('Not a number.');
  expect(await calculator.text('.banner')).toContain('Stale result');
  expect(await calculator.headline()).toEqual(SOLVED);
  await calculator.type(/exchanges.*barrier/, '0.29848');
  expect(await calculator.page.locator('.banner, .complaint').count()).toBe(0);
  expect(await calculator.headline()).toEqual(SOLVED);
});

test('the solver’s refusal appears beside its field', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type(/exchanges.*frequency/, -2);
  expect(await calculator.field(/exchanges.*frequency/).getAttribute('aria-invalid')).toBe('true');
  expect(await calculator.text('.exchange .message.error')).toMatch(/frequency/i);
  expect(await calculator.page.locator('.results.stale').count()).toBe(1);
  expect(await calculator.headline()).toEqual(SOLVED);
  await calculator.page.keyboard.press('Control+z');
  await calculator.settle();
  expect(await calculator.field(/exchanges.*frequency/).inputValue()).toBe('2.033');
  expect(await calculator.page.locator('.results.stale').count()).toBe(0);
});

test('an opened document with a bad entry can be mended in the page', async () => {
  const calculator = await open('#preset=al-sn');
  const problem = await calculator.document();
  problem.solute.pairs.push({ solute: [0, 0, 0], vacancy: [0.3, 0, 0], energy: 1 });
  await calculator.drop('bad.json', JSON.stringify(problem));
  expect(await calculator.text('.banner')).toContain('Stale result');
  await calculator.press('Remove the entry');
  expect(await calculator.page.locator('.banner').count()).toBe(0);
  expect(await calculator.headline()).toEqual(SOLVED);
});

test('a file that cannot be read leaves the work alone', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.drop('notes.txt', 'Buy milk.\nBuy eggs.');
  expect(await calculator.text('.notice.error')).toContain('notes.txt could not be read');
  expect(await calculator.headline()).toEqual(SOLVED);
});

test('a long job shows progress, can be cancelled, and never replaces a newer answer', async () => {
  const calculator = await open('#preset=al-sn');
  const { page } = calculator;
  const startLongJob = async () => {
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByRole('button', { name: 'Open', exact: true }).click(),
    ]);
    await chooser.setFiles({
      name: 'long.json',
      mimeType: 'application/json',
      buffer: Buffer.from(JSON.stringify(LONG_JOB)),
    });
    await page.locator('.banner progress[value]').waitFor();
  };
  await startLongJob();
  await calculator.press('Cancel');
  expect(await calculator.text('.banner')).toContain('You cancelled');
  expect(await calculator.field('Points').inputValue()).toBe('1000');
  await calculator.press('Undo');
  expect(await calculator.headline()).toEqual(SOLVED);

  await startLongJob();
  await calculator.choose('Start from', 'preset:ni-si');
  expect(await calculator.text('.reversal')).toMatch(/^1073/);
  await expect.poll(() => page.workers().length).toBe(2);
});

test('crashed workers restart with the input intact', async () => {
  const calculator = await open('#preset=al-sn', { before: installGate });
  for (const worker of calculator.page.workers()) {
    await worker.evaluate(() => {
      self.onmessage = () => {
        throw new Error('a crash made by the test');
      };
    });
  }
  await calculator.type('Formation entropy', 0);
  expect(await calculator.headline()).toEqual([shown(SN_DIFFUSIVITY_700 / 12)]);
  const stopped = await calculator.page.evaluate(() => window.gate.workers.map(({ stopped }) => Boolean(stopped)));
  expect(stopped).toEqual([true, true, false, false]);
});
