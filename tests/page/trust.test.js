/** What the page does so that no wrong answer, name or credit passes in silence. */

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { solve } from '../package/module.js';
import { shown, useCalculator } from './calculator.js';
import { shuffled } from './shuffled.js';

const open = useCalculator();

const input = (name) => new URL(`../cases/inputs/${name}`, import.meta.url).pathname;
const fixture = (name) => readFileSync(new URL(`../fixtures/v2/${name}`, import.meta.url), 'utf8').trim();
/** Of the triangular net; see tests/cases/planar. */
const TRIANGULAR_F = 0.56006;

const LAYERED = `LiCoO2, stacked simply
1
2.82 0 0
-1.41 2.442191638672117 0
0 0 4.7
Li Co O
1 1 2
Direct
0 0 0
0 0 0.5
0.3333333 0.6666667 0.28
0.6666667 0.3333333 0.72
`;

test('the order of typing changes nothing, through a reload and a share link too', async () => {
  const edits = [
    [/^Vacancy jumps, .*barrier/, 0.7],
    [/^Vacancy jumps, .*frequency/, 10.8],
    [/pairs, .*energy/, -0.2],
    [/exchanges, .*barrier/, 0.55],
    [/near the solute, .*2nn.*barrier/, 0.65],
  ];
  const drags = [];
  for (const order of [edits, [...edits].reverse(), shuffled(edits, 1), shuffled(edits, 2)]) {
    let calculator = await open();
    await calculator.choose('Start from', 'structure:bcc');
    await calculator.press('Add a solute');
    await calculator.type('Solute name', 'Cu');
    for (const edit of order.slice(0, 2)) await calculator.type(...edit);
    await calculator.page.reload();
    for (const edit of order.slice(2, 4)) await calculator.type(...edit);
    calculator = await open(await calculator.link());
    await calculator.type(...order[4]);
    expect(await calculator.field(/exchanges, .*frequency/).getAttribute('placeholder')).toBe('10.8');
    drags.push(await calculator.headline('drag'));
  }
  expect(drags).toEqual(drags.map(() => drags[0]));
});

test('a version 2 link and version 2 storage open', async () => {
  const [{ Lss }] = solve(JSON.parse(fixture('inherited.json'))).points;
  const before = (page) =>
    page.addInitScript((text) => localStorage.setItem('latticewalk:work', text), fixture('browser-storage.json'));
  for (const calculator of [await open(fixture('share-link.txt')), await open('', { before })]) {
    expect(await calculator.headline()).toEqual([shown(Lss[0][0])]);
    expect(await calculator.field(/exchanges, .*frequency/).inputValue()).toBe('');
  }
});

test('the title, a pin, the file names and the citation follow the data', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type('Temperature', 750);
  expect(await calculator.text('.cite dl')).not.toContain('Modified');
  await calculator.type('Solute name', 'Si');
  await calculator.type(/exchanges.*barrier/, 0.5);
  expect(await calculator.text('.title')).toBe('Si in Al (modified)');
  expect(await calculator.page.title()).toBe('Si in Al (modified) · latticewalk');
  expect(await calculator.text('.cite dl')).toContain('Modified from: DFT data of Wu');
  await calculator.press('Pin to compare');
  expect(await calculator.text('.cases')).toContain('Pin 1: Si in Al (modified)');
  await calculator.press('Undo');
  expect((await calculator.save('Save')).name).toBe('si-in-al-modified.json');
  await calculator.press('Undo');
  await calculator.press('Undo');
  expect(await calculator.text('.title')).toBe('Sn in Al');
});

test('one click takes the symmetry that a cell nearly has', async () => {
  const calculator = await open();
  await calculator.drop('POSCAR', readFileSync(input('POSCAR_Ti_0.866'), 'utf8'));
  expect(await calculator.text('.space-group')).toBe('Cmcm (63)');
  await calculator.press(/^Take P6/);
  expect(await calculator.text('.space-group')).toBe('P63/mmc (194)');
  expect(await calculator.page.locator('.suggestion').count()).toBe(0);
});

test('a layered compound starts in its layers, and one click leads back there', async () => {
  const calculator = await open();
  await calculator.drop('POSCAR', LAYERED);
  expect(await calculator.text('.notice')).toContain('lie in layers');
  expect((await calculator.headline('correlation'))[0]).toBe(TRIANGULAR_F);
  await calculator.choose('Jumps up to', { index: 1 });
  await calculator.press('Stay in the layers');
  expect((await calculator.headline('correlation'))[0]).toBe(TRIANGULAR_F);
});

test('the first load is within 600 kB, and the readers come with the first file', async () => {
  const bodies = [];
  const before = (page) => page.context().on('response', (response) => bodies.push(response.url()));
  const calculator = await open('#preset=ni-si', { before });
  const fetched = () => [...new Set(bodies)].filter((url) => /\.(html|js|css|bin)$/.test(url));
  const sizes = await Promise.all(
    fetched().map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(600_000);
  expect(fetched().filter((url) => url.endsWith('.bin'))).toHaveLength(1);

  const chooser = calculator.page.waitForEvent('filechooser');
  await calculator.press('Open');
  await (await chooser).setFiles([input('sheet.xlsx'), input('POSCAR_Ni')]);
  await expect.poll(() => calculator.text('.notice')).toContain('Took the energies in sheet.xlsx');
  expect(fetched().filter((url) => url.endsWith('.bin'))).toHaveLength(2);
  await calculator.type('Temperature', 900);
  // See tests/cases/inputs/expected.json.
  expect(await calculator.headline()).toEqual([shown(5.295587639e-12)]);
});
