/** From a crystal to any defect's results, by clicking. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { accessibilityFindings } from '../browser/harness.js';
import { analyze, mechanisms, preset, solve } from '../package/module.js';
import { BOLTZMANN, shown, useCalculator } from './calculator.js';

const open = useCalculator();

const IRON = 2.8553;
/** Between octahedral voids, D = ν a²/6 · exp(−E/kT). */
const carbonAt = (temperature, frequency = 10e12, barrier = 0.816) =>
  ((frequency * (IRON * 1e-10) ** 2) / 6) * Math.exp(-barrier / (BOLTZMANN * temperature));

async function openIron(options) {
  const calculator = await open('', options);
  await calculator.choose('Start from', 'structure:bcc');
  await calculator.type('Lattice constant a', IRON);
  return calculator;
}

/** Clicks a void or an atom by its keyboard route, since another may lie over it. */
async function choosePlace(calculator, name) {
  await calculator.page.getByRole('button', { name }).first().press('Enter');
  await calculator.settle();
}

test.each([1440, 390])('C in Fe, from the bcc structure to its internal friction peak, at %i pixels', async (width) => {
  const calculator = await openIron({ viewport: { width, height: 850 } });
  const { page } = calculator;
  await calculator.press('Interstitial');
  await calculator.type('Added atom', 'C');
  await page
    .getByRole('button', { name: /^octahedral void/ })
    .last()
    .click();
  await calculator.settle();
  expect(await accessibilityFindings(page)).toEqual([]);
  await calculator.press('Use this mechanism');
  await calculator.type(/octahedral → octahedral: barrier/, 0.816);
  await calculator.type(/octahedral → octahedral: frequency/, 10);
  expect(await calculator.headline('vacancy')).toEqual([shown(carbonAt(1000))]);
  expect(await calculator.text('.headline')).toContain('Q = 0.816 eV');
  expect(await calculator.figures()).toEqual({ vacancy: [33] });

  await calculator.press('Internal friction', 'tab');
  await calculator.press('Give the elastic constants and the dipoles');
  for (const [name, value] of Object.entries({ C11: 243, C12: 145, C44: 116 })) await calculator.type(name, value);
  await calculator.type('Dipole of defect state octahedral: xx', 8.03);
  await calculator.type('Dipole of defect state octahedral: yy', 3.4);
  await calculator.choose('Specimen', '1 0 0');
  await calculator.type('Defects per site', 1e-4);

  // The Snoek peak in closed form: Q⁻¹ = Δ ωτ / (1 + Δ + ω²τ²), with 1/τ six times the rate of one jump. Along ⟨100⟩,
  // Δ = (2/9) n E (P∥ − P⊥)² / (kT (C11 − C12)²), for n atoms of carbon in a volume.
  const perGigapascal = 1 / 160.21766;
  const young = ((243 - 145) * (243 + 2 * 145)) / (243 + 145);
  const friction = (temperature) => {
    const strength =
      ((2 / 9) * (2e-4 / IRON ** 3) * young * (8.03 - 3.4) ** 2) /
      (BOLTZMANN * temperature * (243 - 145) ** 2 * perGigapascal);
    const lag = (2 * Math.PI) / (6 * 10e12 * Math.exp(-0.816 / (BOLTZMANN * temperature)));
    return (strength * lag) / (1 + strength + lag ** 2);
  };
  const peak = Array.from({ length: 4000 }, (_, k) => 300 + k / 100).reduce((best, one) =>
    friction(one) > friction(best) ? one : best,
  );
  expect(await calculator.text('.peaks .value')).toBe(`${peak.toFixed(1)} K`);
  expect(await calculator.numbers('.peaks')).toEqual([shown(friction(peak), 3)]);
  expect((await calculator.save('Save the internal-friction plot as SVG')).text).toContain(`${peak.toFixed(1)} K`);
  expect(await accessibilityFindings(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
});

test('a pressure slows carbon as its activation volume says', async () => {
  const calculator = await open('#preset=fe-c&T=500');
  await calculator.press('Strain', 'tab');
  const [volume] = await calculator.numbers('.figures .value');
  await calculator.page.getByText('Loading, elastic constants and dipoles').click();
  await calculator.choose('Loading', 'pressure');
  await calculator.type('Pressure', 1);
  expect(await calculator.text('.summary')).toContain('under a pressure of 1 GPa');
  const [under] = await calculator.headline('vacancy');
  // 1 GPa Å³ is 6.2415 meV. Each number has four digits.
  expect(under / carbonAt(500)).toBeCloseTo(Math.exp((-volume * 6.2415e-3) / (BOLTZMANN * 500)), 3);
  expect(under).toBeLessThan(0.95 * carbonAt(500));
});

test('LiFePO4, from a CIF to the diffusivity in its channels', async () => {
  const calculator = await open();
  await calculator.drop('LiFePO4.cif', readFileSync(new URL('../fixtures/files/LiFePO4.cif', import.meta.url), 'utf8'));
  expect(await calculator.text('.space-group')).toBe('Pnma (62)');
  await calculator.choose('Jumps up to', { label: '3.00 Å (2 neighbours, channels only)' });
  await calculator.type(/^Vacancy jumps.*barrier/, 0.55);
  await calculator.type(/^Vacancy jumps.*frequency/, 10);
  await calculator.type('Temperature', 300);
  // A walk on a chain, with steps of b/2.
  expect(await calculator.headline('vacancy')).toEqual([
    shown(1e13 * (6.007e-10 / 2) ** 2 * Math.exp(-0.55 / (BOLTZMANN * 300))),
  ]);
  expect(await calculator.text('.reach')).toBe('Channels ∥ y');
  expect(await calculator.page.locator('.warning, .classes.pair').count()).toBe(0);
  await calculator.press('See the path that carries the flux');
  expect(await calculator.text('.paths tbody')).toMatch(/^Channels, by a path along \[0 1 0\]\s+0.550\s+1nn$/);
});

test('a compound lists the barrier at which each direction opens', async () => {
  const calculator = await open('#preset=lifepo4-li');
  await calculator.press('Paths', 'tab');
  // The preset's own barriers.
  expect(await calculator.page.locator('.paths td:nth-child(2)').allInnerTexts()).toEqual(['0.550', '2.890', '3.360']);
  await calculator.press(/^Layers/);
  expect(await calculator.page.locator('.path-views lw-profile svg').getAttribute('aria-label')).toContain(
    '[0 0 1]: to the highest saddle 2.890 eV',
  );
});

test('a dumbbell alloy is edited in the same tables', async () => {
  const calculator = await open('#preset=fe-cr-dumbbell&T=800');
  const edited = { ...preset('fe-cr-dumbbell'), temperatures: [800] };
  const [before] = await calculator.headline();
  await calculator.type(/mixed dumbbell: energy$/, -0.2);
  await calculator.type(/^Jumps of the defect.*barrier/, 0.4);
  const [mixed] = analyze(edited).classes.find(({ label }) => label.endsWith('mixed dumbbell')).entries;
  edited.solute.states[mixed].energy = -0.2;
  edited.defect.jumps[0].barrier = 0.4;
  const [{ Lss, drag }] = solve(edited).points;
  expect(await calculator.headline()).toEqual([shown(Lss[0][0])]);
  expect(await calculator.headline('drag')).toEqual([shown(drag[0][0])]);
  expect(shown(Lss[0][0])).not.toBe(before);
});

test('every mechanism can be chosen, drawn and given a barrier', async () => {
  const calculator = await open();
  const { page } = calculator;
  await calculator.drop('POSCAR', 'B2\n2.89\n1 0 0\n0 1 0\n0 0 1\nNi Al\n1 1\nDirect\n0 0 0\n.5 .5 .5\n');
  for (const index of mechanisms().keys()) {
    await calculator.press('More…');
    await page.locator('dialog .tile').nth(index).click();
    await calculator.settle();
    await calculator.press('Use this mechanism');
    await page.locator('.pictures .moves').first().waitFor();
    const barriers = page.locator(':is(.vacancyJump, .defectJump) [data-column="0"] input');
    await calculator.paste(
      barriers.first(),
      Array(await barriers.count())
        .fill('0.5\t2')
        .join('\n'),
    );
    expect(await calculator.text('.headline'), mechanisms()[index].kind).toMatch(/Q = 0\.\d+ eV/);
    expect(await page.locator('.error').count()).toBe(0);
  }
});

test('a defect of one’s own is built by clicking voids, and compared with the vacancy', async () => {
  const calculator = await openIron();
  await calculator.type(/^Vacancy jumps.*barrier/, 0.65);
  await calculator.press('Compare with another mechanism');
  await calculator.press('Your own');
  await calculator.type('Atom to put in', 'N');
  const [from, to] = ['octahedral void at (0, 0.5, 0.5)', 'octahedral void at (0, 0, 0.5)'];
  await choosePlace(calculator, from);
  await calculator.press('2. Its jump');
  await choosePlace(calculator, from);
  await choosePlace(calculator, to);
  await calculator.press('Add this jump');
  await calculator.press('Add it for comparison');
  await calculator.type(/^Jumps of the defect.*barrier/, 0.8);
  expect(await calculator.headline('vacancy')).toEqual([shown(carbonAt(1000, 1e12, 0.8))]);
  expect(await calculator.figures()).toEqual({ vacancy: [33, 33] });
  expect((await calculator.fits()).map((row) => row[2])).toEqual(['0.650', '0.800']);
});
