/** Supercells out of the calculator, and finished runs into it. */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { accessibilityFindings, ROOT } from '../browser/harness.js';
import { preset, solve, supercells, zipFiles } from '../package/module.js';
import { BOLTZMANN, shown, useCalculator } from './calculator.js';

const open = useCalculator();

const FOLDER = join(ROOT, 'tests/cases/runs/cu-ag');
const { implied, formation } = JSON.parse(readFileSync(`${FOLDER}.json`));
const RUNS = readdirSync(FOLDER).map((path) => ({ path, text: readFileSync(join(FOLDER, path), 'utf8') }));
/** Of Ag in Cu at 600 K, from the case's own document. */
const DIFFUSIVITY = Math.exp(-formation / (BOLTZMANN * 600)) * solve(implied).points[0].Lss[0][0];

const dropZip = (calculator, files) => calculator.startDrop('runs.zip', [...zipFiles(files)]);

/** A drop from outside the browser, which alone can carry a folder. */
async function dropFolder({ context, page }, folder) {
  const session = await context.newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    await session.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
  }
}

async function expectSilverInCopper(calculator) {
  await calculator.page.getByText('8 of 8 runs are used').waitFor();
  await calculator.press('See the results');
  await calculator.type('Temperature', 600);
  expect(await calculator.headline()).toEqual([shown(DIFFUSIVITY)]);
}

test('the zip of supercells is that of the package, and its code comes only when it is asked for', async () => {
  const calculator = await open('#preset=ni-si');
  const loaded = () => calculator.requests.filter((url) => /\/(runs|whole)-/.test(url));
  expect(loaded()).toEqual([]);
  await calculator.press('Save DFT supercells');
  await calculator.type('Atoms, about', 2);
  await calculator.press('Download the zip');
  await calculator.page.getByText('overlaps its own image').waitFor();
  await calculator.type('Atoms, about', 108);
  const { name, bytes } = await calculator.save('Download the zip');
  expect(name).toMatch(/supercells\.zip$/);
  expect(bytes.equals(zipFiles(supercells(preset('ni-si'), { atoms: 108, solute: 'Si' }).files))).toBe(true);
  expect(loaded()).not.toEqual([]);
  expect(await accessibilityFindings(calculator.page)).toEqual([]);
});

test('a dropped folder gives its table with the profiles, and its diffusivity', async () => {
  const calculator = await open('#preset=ni-si');
  await dropFolder(calculator, FOLDER);
  const row = calculator.page.getByRole('row', { name: /^w2\.extxyz/ });
  expect(await row.innerText()).toMatch(/exchange 1nn \(ω2\)\s+barrier 0\.719 eV/);
  expect(await row.locator('circle').count()).toBe(5);
  await expectSilverInCopper(calculator);
  await calculator.press('Show the last runs');
  await row.waitFor();
});

test('so does a chosen folder, and the problem before it can be had back', async () => {
  const calculator = await open('#preset=ni-si');
  await calculator.type('Formation energy', 1.7);
  const before = await calculator.document();
  const [chooser] = await Promise.all([calculator.page.waitForEvent('filechooser'), calculator.press('Load DFT runs')]);
  await chooser.setFiles(FOLDER);
  await expectSilverInCopper(calculator);
  await calculator.page.getByRole('button', { name: 'Undo' }).first().click();
  await calculator.settle();
  expect(await calculator.document()).toEqual(before);
});

test('a zip names what it left out, as text, and the next zip has what is missing', async () => {
  const calculator = await open('#preset=ni-si', { viewport: { width: 390, height: 850 }, colorScheme: 'dark' });
  const cut = RUNS.map((run) =>
    run.path === 'w2.extxyz' ? { path: '<img src=x>.xyz', text: run.text.slice(0, -900) } : run,
  );
  await dropZip(calculator, cut);
  const row = calculator.page.getByRole('row', { name: /^<img src=x>\.xyz/ });
  expect(await row.innerText()).toMatch(/Left out\s+It stopped early/);
  expect(await accessibilityFindings(calculator.page)).toEqual([]);
  expect(await calculator.page.locator('.findings').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  await calculator.press('See the results');

  await calculator.press('Save DFT supercells');
  const { text } = await calculator.save('Download the zip');
  expect(text).toContain('exchange-1nn-w2/01/POSCAR');
  expect(text).not.toContain('vacancy-jump-1nn-w0/');
});

test('a zip with no run is refused, and changes nothing', async () => {
  const calculator = await open('#preset=ni-si');
  await dropZip(calculator, [{ path: 'notes.txt', text: 'hello' }]);
  await calculator.page.getByText('There is no finished run').waitFor();
  await calculator.press('Close');
  expect(await calculator.document()).toEqual(preset('ni-si'));
});
