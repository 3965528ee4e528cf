import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SN_DIFFUSIVITY_700, shown, useCalculator } from './calculator.js';

const open = useCalculator();

/** The rows of the walk-through's tables, by their first cell. */
const rows = Object.fromEntries(
  readFileSync(new URL('../../docs/walkthrough.md', import.meta.url), 'utf8')
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .map(([name, ...cells]) => [name, cells]),
);

test('the walk-through gives the numbers that it prints', async () => {
  const calculator = await open('#preset=ni-si');
  await calculator.choose('Start from', { label: 'Face-centred cubic' });
  await calculator.type('Lattice constant a', rows['*a* (Å)'][0]);
  await calculator.type('Element', rows.Element[0]);
  await calculator.press('Five frequencies');
  await calculator.type('Solute name', 'Sn');
  for (const name of ['ω0', 'ω1', 'ω2', 'ω3', 'ω4']) {
    await calculator.type(`${name} barrier`, rows[name][1]);
    await calculator.type(`${name} frequency`, rows[name][2]);
  }
  await calculator.type('Formation energy', rows['Formation energy (eV)'][0]);
  await calculator.type('Formation entropy', rows['Entropy (k)'][0]);
  await calculator.type('Lowest temperature', 500);
  await calculator.type('Highest temperature', 900);
  await calculator.type('Points', 5);
  await calculator.type('Temperature', 700);

  const printed = (name) => parseFloat(rows[name][0]);
  expect(await calculator.headline()).toEqual([printed('Diffusivity of Sn (m²/s)')]);
  expect(await calculator.headline('correlation')).toEqual([printed('Correlation factor')]);
  expect(await calculator.headline('drag')).toEqual([printed('Drag')]);
  const [D0] = await calculator.numbers('.fits tbody tr:first-child');
  const Q = Number(await calculator.text('.fits tbody td:nth-child(3)'));
  expect([D0, Q]).toEqual([printed('Fitted D₀ (m²/s)'), printed('Fitted *Q* (eV)')]);

  // The independent solver's diffusivity, and a least-squares fit to its values.
  expect(printed('Diffusivity of Sn (m²/s)')).toBe(shown(SN_DIFFUSIVITY_700));
  expect([D0, Q]).toEqual([1.36e-5, 1.069]);
});
