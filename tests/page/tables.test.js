/** The tables of energies and the picture beside them, in the literature's words and units. */

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GLOSSARY } from '../../www/calculator/glossary.ts';
import { ALL_KINDS } from '../../www/shared/kinds.ts';
import { SN_DIFFUSIVITY_700, shown, useCalculator } from './calculator.js';

const open = useCalculator();

const profile = (calculator) => calculator.page.locator('lw-profile svg').getAttribute('aria-label');
const drawing = (calculator) =>
  calculator.page
    .locator('.pictures lw-member svg')
    .evaluate((svg) => [...svg.querySelectorAll('path')].map((path) => path.getAttribute('d')).join());

test('the profile has the barriers of the chosen row, and its slider edits it', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.field(/1nn → 2nn.*barrier/).focus();
  await calculator.settle();
  // The reverse of a dissociation is lower by the binding energy: 0.60063 − 0.23607.
  expect(await profile(calculator)).toBe('Energy profile from 1nn to 2nn: forward 0.601 eV, reverse 0.365 eV.');
  await calculator.page.getByRole('slider', { name: /Slide the barrier/ }).fill('0.7');
  await calculator.settle();
  expect(await calculator.field(/1nn → 2nn.*barrier/).inputValue()).toBe('0.7');
  expect(await profile(calculator)).toContain('forward 0.700 eV, reverse 0.464 eV');
});

test.each(['mg', 'wurtzite-tracer', 'omega-tracer'])('no two rows of a table of %s look the same', async (id) => {
  const calculator = await open(`#preset=${id}`);
  await calculator.press('Add a solute');
  for (const table of await calculator.page.locator('table.classes').all()) {
    const drawings = [];
    for (const row of await table.locator('tbody tr[data-class] th').all()) {
      await row.click();
      await calculator.settle();
      drawings.push(await drawing(calculator));
    }
    expect(new Set(drawings).size).toBe(drawings.length);
  }
});

test('the picture turns, looks along an axis, moves unless asked not to, and is saved', async () => {
  const calculator = await open('#preset=al-sn');
  const { page } = calculator;
  const first = await drawing(calculator);
  await page.locator('lw-member svg').press('ArrowLeft');
  await expect.poll(() => drawing(calculator)).not.toBe(first);
  await calculator.press('View along c');
  expect(await page.locator('lw-member text').allTextContents()).toEqual(['x', 'y']);

  const animations = () =>
    page
      .locator('lw-member .moves')
      .first()
      .evaluate((atom) => getComputedStyle(atom).animationName);
  expect(await animations()).toBe('jump');
  await page.emulateMedia({ reducedMotion: 'reduce' });
  expect(await animations()).toBe('none');

  await calculator.type('Solute name', '<b>&');
  const { name, text } = await calculator.save('Save the picture of the jump as SVG');
  const words = await page.evaluate(
    (text) => new DOMParser().parseFromString(text, 'image/svg+xml').documentElement.textContent,
    text,
  );
  expect([name, words.trim()]).toEqual(['b-in-al-modified-jump.svg', '● Al● <b>&□ vacancy']);
});

test('on a phone the picture stays in sight above the chosen row', async () => {
  const calculator = await open('#preset=hcp-alloy', { viewport: { width: 390, height: 800 } });
  const field = calculator.page.locator('.soluteJump input').last();
  await field.focus();
  await calculator.settle();
  const [picture, row] = await Promise.all(
    [calculator.page.locator('.pictures'), field].map((part) => part.boundingBox()),
  );
  expect(picture.y).toBe(0);
  expect(row.y).toBeGreaterThan(picture.height);
});

test('a reverse barrier stays as typed when the binding changes, in a row that faces as it did', async () => {
  const calculator = await open('#preset=al-sn');
  const [forward, reverse] = [/1nn → 2nn \(ω3\): barrier/, /1nn → 2nn \(ω3\): reverse/];
  await calculator.type(reverse, 0.60063 - 0.23607);
  expect(await calculator.headline()).toEqual([shown(SN_DIFFUSIVITY_700)]);
  await calculator.type(reverse, 0.4);
  await calculator.type(/pairs.*energy/, -0.3);
  const texts = (label) =>
    calculator.field(label).evaluate(({ value, placeholder }) => [value, value ? '' : placeholder]);
  expect([await texts(forward), await texts(reverse)]).toEqual([
    ['', '0.7'],
    ['0.4', ''],
  ]);

  // The attempt frequency is that of the row's own direction, whatever the weights of its ends.
  await calculator.type(/pairs.*prefactor/, 2);
  await calculator.type(/1nn → 2nn \(ω3\): frequency/, 3);
  expect((await calculator.document()).solute.jumps[1]).toMatchObject({ barrier: 0.4, frequency: 6 });
  await calculator.type(forward, 0.75);
  expect([await texts(forward), await texts(reverse)]).toEqual([
    ['0.75', ''],
    ['', '0.45'],
  ]);
  expect((await calculator.document()).solute.jumps[1]).toMatchObject({ barrier: 0.75, frequency: 3 });
});

test('Enter goes down a column, past the rows that were folded away', async () => {
  const calculator = await open('#preset=zr-sn');
  await calculator.page.locator('.soluteJump input').first().focus();
  for (let row = 0; row < 14; row++) {
    await calculator.page.keyboard.type(`0.${60 + row}`);
    await calculator.page.keyboard.press('Enter');
    await calculator.settle();
  }
  const typed = await calculator.page
    .locator('.soluteJump [data-column="0"] input')
    .evaluateAll((all) => all.map(({ value }) => Number(value)));
  expect(typed.slice(0, 14)).toEqual(Array.from({ length: 14 }, (_, row) => (60 + row) / 100));
});

test('the range in bcc goes shell by shell', async () => {
  const calculator = await open('#preset=bcc-tracer');
  await calculator.press('Add a solute');
  await calculator.choose('Range of the interaction', { label: 'Up to 4th neighbours' });
  const labels = await calculator.page.locator('.pair tbody th').allInnerTexts();
  expect(labels.map((label) => label.split(' ')[0])).toEqual(['1nn', '2nn', '3nn', '4nn']);
  expect(await calculator.headline('correlation')).toEqual([0.72719]); // The paper's tracer table.

  await calculator.drop(
    'old.json',
    JSON.stringify({ ...(await calculator.document()), solute: { name: 'B', shells: 2 } }),
  );
  expect(await calculator.text('.solute option:checked')).toBe('Neighbours 1, 2, 3, 5');
});

test('labelled rows that disagree are named, and one that fits no row changes nothing', async () => {
  const calculator = await open('#preset=al-sn');
  const table = calculator.page.locator('.soluteJump input').first();
  await calculator.paste(table, 'ω1\t0.9\nω9\t0.5');
  expect(await calculator.text('.notice.error')).toContain('Line 2: No row is labelled "ω9"');
  expect(await calculator.headline()).toEqual([shown(SN_DIFFUSIVITY_700)]);
  await calculator.paste(table, 'ω3\t0.7\nω4\t0.3');
  expect(await calculator.text('.notice.warning')).toMatch(/ω4 was left out.* 0.464 eV, not 0.300 eV/);
});

test('cm²/s, kJ/mol and °C are shown and taken, and outlast a reload', async () => {
  const calculator = await open('#preset=al-sn');
  expect(await calculator.field('Formation entropy').inputValue()).toBe('2.4849');
  await calculator.choose('Unit of diffusivity', 'cm²/s');
  await calculator.choose('Unit of energy', 'kJ/mol');
  await calculator.choose('Unit of temperature', '°C');
  await calculator.page.reload();
  await calculator.settle();
  expect(await calculator.headline()).toEqual([shown(1e4 * SN_DIFFUSIVITY_700)]);
  expect(await calculator.field('Temperature').inputValue()).toBe('426.85');
  // 1.069 eV and 1.36e-5 m²/s, as in the walk-through.
  expect((await calculator.fits())[0].slice(0, 3)).toEqual(['Sn', '0.136', '103.1']);
  expect(await calculator.page.locator('figure.diffusivity svg').textContent()).toMatch(/cm²\/s.*°C/s);

  await calculator.type('Formation energy', 96.48533212331 / 2);
  await calculator.type(/exchanges.*barrier/, '0.3 eV');
  await calculator.type('Lowest temperature', 200);
  const { vacancy, solute, temperatures } = await calculator.document();
  expect([vacancy.formation.energy, solute.exchanges[0].barrier, temperatures[0]]).toEqual([0.5, 0.3, 473.15]);
});

test('a click on a symbol says what it means', async () => {
  const calculator = await open('#preset=bcc-tracer');
  await calculator.press('Add a solute');
  await calculator.field(/ω15.*barrier/).focus();
  await calculator.press(/^jump near solute 1nn → 5nn/i);
  expect(await calculator.text('.meaning')).toContain(
    'ω15 takes the vacancy from the solute’s neighbour shell 1 to shell 5.',
  );
  await calculator.press('Tracer correlation f');
  expect(await calculator.text('.meaning')).toBe(GLOSSARY.f);
  await calculator.page.keyboard.press('Escape');
  await expect.poll(() => calculator.page.locator('.meaning').count()).toBe(0);
});

test('the glossary has every term of the page', () => {
  const folder = new URL('../../www/calculator/', import.meta.url);
  const sources = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const code = sources.map((name) => readFileSync(new URL(name, folder), 'utf8')).join();
  const used = [...code.matchAll(/\b(?:term\(|column\(|tensorRow\(app, )'(\w+)'/g)].map(([, id]) => id);
  expect(used.length).toBeGreaterThan(40);
  expect([...used, ...ALL_KINDS].filter((id) => !(id in GLOSSARY))).toEqual(['row', 'confinement']);
});
