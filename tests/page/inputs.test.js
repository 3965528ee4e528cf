import { expect, test } from 'vitest';
import { SI_IN_NI_1050, SN_DIFFUSIVITY_700, SN_IN_AL_700, shown, useCalculator } from './calculator.js';

const open = useCalculator();

const MG_CIF = `data_Mg
_cell_length_a 3.189573
_cell_length_b 3.189573
_cell_length_c 5.187617
_cell_angle_alpha 90
_cell_angle_beta 90
_cell_angle_gamma 120
_symmetry_space_group_name_H-M 'P 63/m m c'
loop_
_atom_site_label
_atom_site_fract_x
_atom_site_fract_y
_atom_site_fract_z
Mg1 0.3333 0.6667 0.25
`;

test('drop a CIF, type energies, read D and export it', async () => {
  const calculator = await open();
  await calculator.drop('Mg.cif', MG_CIF);
  expect(await calculator.text('.space-group')).toBe('P63/mmc (194)');
  expect(await calculator.text('.headline .vacancy')).toContain('Every jump runs at 1 THz');

  await calculator.type(/^Vacancy jumps, .*basal.*barrier/, 0.397);
  expect(await calculator.text('.banner')).toContain('Stale result');
  expect(await calculator.field(/^Vacancy jumps, .*pyramidal.*barrier/).getAttribute('placeholder')).toBe('needed');
  await calculator.type(/^Vacancy jumps, .*basal.*frequency/, 3.5129017);
  await calculator.type(/^Vacancy jumps, .*pyramidal.*barrier/, '0,416');
  await calculator.type(/^Vacancy jumps, .*pyramidal.*frequency/, 3.7370983);
  await calculator.type('Formation energy', 0.814228281);
  await calculator.type('Formation entropy', Math.log(1.1075157));
  await calculator.type('Temperature', 700);
  // Agarwal and Trinkle's values for these energies, from the repository of the Onsager package.
  const [basal, axial] = [1.09635937713e-15, 9.27692209715e-16];
  expect(await calculator.headline()).toEqual([shown(basal), shown(axial)]);

  await calculator.press('Table', 'tab');
  const csv = await calculator.save('Save the table as CSV');
  const row = csv.text.split(/\r?\n/).find((line) => /^700(\.0*)?,/.test(line));
  expect(row.split(',').map((cell) => shown(Number(cell)))).toEqual(
    expect.arrayContaining([shown(basal), shown(axial)]),
  );
  expect(JSON.parse((await calculator.save('Save the table as JSON')).text).problem.vacancy.formation.energy).toBe(
    0.814228281,
  );
});

test('a worksheet goes out and comes back', async () => {
  const calculator = await open('#preset=ni-si');
  await calculator.type('Temperature', 1050);
  const sheet = await calculator.save('Save worksheet');
  await calculator.type(/exchanges.*barrier/, 1.2);
  expect((await calculator.headline())[0]).toBeLessThan(SI_IN_NI_1050.Lss / 2);
  await calculator.drop(sheet.name, sheet.text);
  expect(await calculator.headline()).toEqual([shown(SI_IN_NI_1050.Lss)]);
  expect(await calculator.field(/exchanges.*barrier/).inputValue()).toBe('0.891');
});

test('cells pasted from a spreadsheet fill down and across', async () => {
  const calculator = await open('#preset=al-sn');
  const first = calculator.page.locator('.soluteJump input').first();
  const values = () =>
    calculator.page
      .locator('.soluteJump td:not([data-column="2"]) input')
      .evaluateAll((all) => all.map(({ value }) => value));
  await calculator.paste(first, '0,7\t4\r\n0,61\t3,5\r\n');
  expect((await values()).slice(0, 5)).toEqual(['0.7', '4', '0.61', '3.5', '0.60063']);
  await calculator.paste(first, '1\n1\n1\n1\n1\n1');
  expect(await calculator.text('.notice')).toContain('room for 4 × 2');
  await calculator.press('Undo');
  expect(await calculator.headline()).toEqual([shown(SN_DIFFUSIVITY_700)]);
});

test('an interpolated barrier is grey until typed over, and again once cleared', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.type(/ω1.*barrier/, '');
  expect(await calculator.field(/ω1.*frequency/).inputValue()).toBe('4.1025');
  await calculator.type(/ω1.*frequency/, '');
  // Both ends are first neighbours, so the interpolated swing has the bare barrier.
  expect(await calculator.field(/ω1.*barrier/).getAttribute('placeholder')).toBe('0.5814');
  expect((await calculator.document()).solute.jumps).toHaveLength(3);
  await calculator.type(/ω1.*barrier/, 0.7);
  expect((await calculator.document()).solute.jumps[3]).toMatchObject({ barrier: 0.7, inherit: 'frequency' });
  expect(await calculator.field(/ω1.*frequency/).getAttribute('placeholder')).toBe('4.224');
  // The reverse of a dissociation is lower by the binding energy: 0.60063 − 0.23607.
  expect(await calculator.field(/1nn → 2nn.*reverse/).getAttribute('placeholder')).toBe('0.3646');
});

test('a typed cell keeps the energies, and a bad one is refused where it was typed', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.page.getByText('Type the lattice vectors and sites').click();
  await calculator.type(/Lattice vectors/, '0 4.039094 4.039094\n4.039094 0 x\n4.039094 4.039094 0');
  await calculator.press('Use this cell');
  expect(await calculator.text('lw-typed-cell .error')).toContain('Vector 2 needs 3 numbers');
  await calculator.type(/Lattice vectors/, '0 4.039094 4.039094\n4.039094 0 4.039094\n4.039094 4.039094 0');
  await calculator.press('Use this cell');
  expect(await calculator.headline()).toEqual([shown(4 * SN_DIFFUSIVITY_700)]); // Jumps twice as long.
});

test('a fixed concentration replaces the formation energy', async () => {
  const calculator = await open('#preset=al-sn');
  await calculator.choose('Concentration', 'fixed');
  await calculator.type('Vacancy concentration', '2e-6');
  expect(await calculator.headline()).toEqual([shown(2e-6 * SN_IN_AL_700.Lss)]);
});

test('a shorter range drops the entries beyond it, says so, and can be undone', async () => {
  const calculator = await open('#preset=ni-si');
  await calculator.choose('Range of the interaction', { label: '1st neighbours' });
  expect(await calculator.text('.notice')).toMatch(/^Removed \d+ entries/);
  expect((await calculator.document()).solute.pairs).toHaveLength(1);
  await calculator.press('Undo that');
  expect(await calculator.text('.reversal')).toMatch(/^1073/);
});

test('fluorite and perovskite open on the anion, and the species and the neighbour shell can be chosen', async () => {
  const calculator = await open();
  const species = calculator.page.getByRole('combobox', { name: 'Vacancy on' });
  await calculator.choose('Start from', 'structure:perovskite');
  expect(await species.inputValue()).toBe('O');
  await calculator.choose('Start from', 'structure:fluorite');
  expect(await calculator.headline('correlation')).toEqual([0.65311]); // The anions are simple cubic,
  await calculator.choose('Vacancy on', 'Ca');
  expect(await calculator.headline('correlation')).toEqual([0.78145]); // and the cations fcc.
  await calculator.choose('Jumps up to', { index: 1 });
  expect(await calculator.page.locator('.vacancyJump tbody tr[data-class]').count()).toBeGreaterThan(1);
});

test('a looser tolerance finds the symmetry of a noisy cell', async () => {
  const calculator = await open();
  const poscar = [
    'noisy fcc',
    1,
    '4 0 0',
    '0 4 0',
    '0 0 4',
    'Cu',
    4,
    'Direct',
    '0.002 0 0',
    '0 0.501 0.5',
    '0.5 0 0.497',
    '0.5 0.5 0',
  ];
  await calculator.drop('POSCAR', poscar.join('\n'));
  expect(await calculator.text('.space-group')).toBe('P1 (1)');
  await calculator.type('Symmetry tolerance', 0.05);
  expect(await calculator.text('.space-group')).toBe('Fm3m (225)');
  expect(await calculator.headline('correlation')).toEqual([0.78145]);
});

test('the energies follow a change of lattice constants', async () => {
  const calculator = await open();
  await calculator.choose('Start from', 'structure:hcp');
  await calculator.type(/^Vacancy jumps, .*basal.*barrier/, 0.5);
  await calculator.press(/Use 0.500 eV for the 1 still needed/);
  const [basal, axial] = await calculator.headline();
  await calculator.type('Lattice constant c', 5.21 * 1.05);
  expect(await calculator.field(/^Vacancy jumps, .*pyramidal.*barrier/).inputValue()).toBe('0.5');
  const stretched = await calculator.headline();
  // The same walk, with steps along c that are 5 % longer. Each value is rounded to four digits.
  expect(stretched[0]).toBe(basal);
  expect(stretched[1] / axial).toBeCloseTo(1.05 ** 2, 2);
  await calculator.type('Lattice constant c', 0);
  expect(await calculator.text('.complaint')).toBe('Must be above 0.');
});

test('the energies follow their sites when an internal parameter moves them', async () => {
  const calculator = await open();
  await calculator.choose('Start from', 'structure:wurtzite');
  await calculator.choose('Vacancy on', 'O');
  await calculator.paste(calculator.page.locator('.vacancyJump input').first(), '0.8\n0.9');
  const before = await calculator.headline();
  await calculator.type('Lattice constant u', 0.39);
  expect(await calculator.page.locator('.banner, .notice').count()).toBe(0);
  expect(await calculator.headline()).toEqual(before); // The oxygen sublattice only slides along c.
});
