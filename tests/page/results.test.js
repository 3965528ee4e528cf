import { expect, test } from 'vitest';
import { BOLTZMANN, SI_IN_NI_1050, SN_DIFFUSIVITY_700, SN_IN_AL_700, shown, useCalculator } from './calculator.js';

const open = useCalculator();

test('opens on a solved example', async () => {
  const calculator = await open();
  expect(await calculator.text('.headline .diffusivity dt')).toBe('Diffusivity of Sn');
  expect(await calculator.headline()).toEqual([shown(SN_DIFFUSIVITY_700)]);
  expect(await calculator.headline('drag')).toEqual([shown(SN_IN_AL_700.Lsv / SN_IN_AL_700.Lss)]);
  expect(await calculator.text('.space-group')).toBe('Fm3m (225)');
  expect(await calculator.text('.cite')).toMatch(/Trinkle.*Wu, Mayeshiba and Morgan/s);
});

test('the drag of Si in Ni changes sign near 1073 K, beside the published curve', async () => {
  const calculator = await open('#preset=ni-si');
  expect(await calculator.text('.reversal')).toMatch(/^1073\sK$/);
  await calculator.type('Temperature', 1050);
  expect(await calculator.headline()).toEqual([shown(SI_IN_NI_1050.Lss)]);
  expect(await calculator.headline('drag')).toEqual([shown(SI_IN_NI_1050.Lsv / SI_IN_NI_1050.Lss)]);
  await calculator.type('Temperature', 1075);
  expect((await calculator.headline('drag'))[0]).toBeLessThan(0);
  expect(await calculator.page.locator('figure.drag svg').textContent()).toMatch(/1073 K.*mean field/s);
  expect(await calculator.text('.cite')).toContain('Garnier');
});

test('two changes of sign that are close each get a direction and a label of their own', async () => {
  const calculator = await open('#preset=hcp-alloy');
  expect(await calculator.text('.reversal')).toMatch(/^\d+\sK\s⊥\sz, \d+\sK\s∥\sz$/);
  const labels = calculator.page.locator('figure.drag .note', { hasText: / z$/ });
  // Baselines and the size of the type, since the height of a text's box is the font's own choice.
  const [lower, upper] = await labels.evaluateAll((all) =>
    all.map((label) => ({
      baseline: Number(label.getAttribute('y')),
      em: parseFloat(getComputedStyle(label).fontSize),
    })),
  );
  expect(lower.baseline - upper.baseline).toBeGreaterThan(1.1 * upper.em);
});

test('tracers show the known correlation factors, in three dimensions and in two', async () => {
  const calculator = await open('#preset=fcc-tracer');
  expect(await calculator.headline('correlation')).toEqual([0.78145]); // The paper's tracer table.
  await calculator.choose('Start from', 'preset:square-tracer');
  expect(await calculator.headline('correlation')).toEqual([shown(1 / (Math.PI - 1), 5)]);
  expect(await calculator.text('.space-group')).toBe('p4mm');
  expect(calculator.page.url()).toMatch(/#preset=square-tracer$/);
});

test('the compounds are among the examples, and have every digit at their lowest temperature', async () => {
  const calculator = await open();
  await calculator.choose('Start from', 'preset:zirconia-o');
  await calculator.type('Temperature', 500);
  // Along b, here and below from tests/cases/compound.
  expect((await calculator.headline())[1]).toBe(shown(3.7296527366979545e-18));

  await calculator.choose('Start from', 'preset:lifepo4-li');
  await calculator.type('Temperature', 300);
  expect((await calculator.headline('vacancy'))[1]).toBe(shown(5.201104896193173e-16));
  expect(shown((await calculator.headline())[1], 3)).toBe(shown(7.325560237427417e-36, 3));
  const curves = [33, 33, 33];
  expect(await calculator.figures()).toEqual({ vacancy: curves, correlation: curves });
  await calculator.press('Add a solute');
  await calculator.type('Solute name', '6Li');
  expect(await calculator.page.locator('figure.drag svg').getAttribute('aria-label')).toMatch(/^\s*−Lsv\/Lss against/);
  expect(await calculator.page.locator('.reversal, .warnings').count()).toBe(0);
});

test('the Onsager matrix follows the concentrations', async () => {
  const calculator = await open('#preset=ni-si');
  await calculator.type('Temperature', 1050);
  await calculator.press('Onsager matrix', 'tab');
  await calculator.type('Solute fraction', 0.002);
  await calculator.type('Vacancy fraction', '3e-7');
  const { Dv, Lss, Lsv, L1vv } = SI_IN_NI_1050;
  const factor = 3e-7 / ((3.43e-10 ** 3 / 4) * BOLTZMANN * 1050);
  const diagonal = [0.002 * Lss, 0.002 * Lsv, Dv + 0.002 * L1vv].map((value) => shown(factor * value, 5));
  expect(await calculator.numbers('.onsager .tensor')).toEqual(diagonal.flatMap((x) => [x, 0, 0, 0, x, 0, 0, 0, x]));
  expect(await calculator.numbers('.onsager ul')).toEqual(diagonal);
});

test('the ranking of barriers agrees with typing a change', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.press('Which barrier matters', 'tab');
  const row = calculator.page.locator('.effects tbody tr', { hasText: 'exchange' });
  const perStep = Number((await row.locator('td').nth(1).innerText()).replace('−', '-'));
  expect(perStep).toBe(0); // In fcc the drag does not depend on the exchange rate.

  const swing = calculator.page.locator('.effects tbody tr', { hasText: 'ω1' });
  const predicted = Number((await swing.locator('td').nth(1).innerText()).replace('−', '-'));
  await calculator.type(/ω1.*barrier/, 0.80046 + 0.005);
  const [above] = await calculator.headline('drag');
  await calculator.type(/ω1.*barrier/, 0.80046 - 0.005);
  const [below] = await calculator.headline('drag');
  expect(predicted).toBeLessThan(-0.001);
  expect(Math.abs(above - below - predicted)).toBeLessThan(2e-4); // Three numbers, each rounded to 1e-4.
});

test('the Green function table holds Watson’s value, and sorts', async () => {
  const calculator = await open('#preset=fcc-tracer');
  await calculator.press('Green function', 'tab');
  const values = () => calculator.numbers('.green td:nth-child(3)');
  // Watson's integral for fcc, over the 12 THz at which a vacancy leaves its site.
  expect((await values())[0]).toBeCloseTo(-1.344661183165144 / 12, 7);
  await calculator.press('Distance (Å)');
  const descending = await values();
  expect(descending[0]).toBe(Math.max(...descending));
  expect(await calculator.page.locator('figure svg').textContent()).toContain('continuum limit');
});

test('a pinned curve stays while the live one moves, and bands appear', async () => {
  const calculator = await open('#preset=al-sn');
  const curves = () =>
    calculator.page
      .locator('figure.drag g[clip-path] polyline')
      .evaluateAll((all) => all.map((line) => line.getAttribute('points')));
  await calculator.press('Pin to compare');
  expect(new Set(await curves()).size).toBe(1);
  await calculator.type(/ω1.*barrier/, 0.6);
  expect(new Set(await curves()).size).toBe(2);
  expect(await calculator.page.locator('polygon.band').count()).toBe(0);
  await calculator.type('Uncertainty of each energy', 0.02);
  expect(await calculator.page.locator('polygon.band').count()).toBe(3);
});

test('figures are saved with their labels, black on white in either theme', async () => {
  const calculator = await open('#preset=ni-si', { colorScheme: 'dark' });
  const { name, text } = await calculator.save('Save the drag plot as SVG');
  expect(name).toBe('si-in-ni-drag.svg');
  const drawn = await calculator.page.evaluate((text) => {
    const drawing = new DOMParser().parseFromString(text, 'image/svg+xml');
    return {
      root: drawing.documentElement.tagName,
      words: drawing.documentElement.textContent,
      ink: drawing.querySelector('text.note').getAttribute('fill'),
    };
  }, text);
  expect(drawn).toEqual({
    root: 'svg',
    words: expect.stringMatching(/T \(K\).*Drag.*1073 K/s),
    ink: 'rgb(0, 0, 0)',
  });
  expect(text).not.toContain('var(');
  const { bytes } = await calculator.save('Save the drag plot as PNG');
  expect([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16), bytes.readUInt32BE(20)]).toEqual(['PNG', 1920, 1320]);
});

test('a simulation agrees with the solver, and states its cells', async () => {
  const calculator = await open('#preset=fcc-tracer');
  await calculator.press('Simulation', 'tab');
  await calculator.press(/Check by simulation/);
  await calculator.page.locator('table.simulation').waitFor();
  const [exact, estimate, error] = await calculator.numbers('.simulation tbody tr:first-child');
  expect(exact).toBe(7.0331e-8); // f a² ν with f = 0.78145142, a = 3 Å and ν = 1 THz.
  expect(error).toBeLessThan(0.2 * exact);
  expect(Math.abs(estimate - exact)).toBeLessThan(5 * error);
  expect(await calculator.text('.cells')).toMatch(/\d+ × \d+ × \d+ \([\d,]+ sites\)/);
});

test('a simulation says when the rates are too stiff for it', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type('Temperature', 100);
  await calculator.press('Simulation', 'tab');
  await calculator.press(/Check by simulation/);
  expect(await calculator.text('.panel .warning')).toMatch(/stiff/);
});

test('a diffusivity that underflows is not passed off as exact, while the ratios stay right', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type('Temperature', 5);
  expect(await calculator.text('.headline .diffusivity .value')).toMatch(/^(≈ 0|unknown)/);
  expect(await calculator.headline('drag')).toEqual([1]); // A pair that never parts moves as one.
  expect(await calculator.page.locator('.warnings').count()).toBe(1);
});
