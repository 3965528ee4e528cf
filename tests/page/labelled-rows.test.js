/** Pasted rows find their classes by label. The numbers are invented. */

import { expect, test } from 'vitest';
import { readLabelledRows } from '../../www/calculator/inputs/labelled-rows.ts';
import { UNITS } from '../../www/views/units.ts';
import { preset, Solver } from '../package/module.js';

const solver = new Solver();

/** Each class that a text fills, as its label, its two numbers, and whether they run against it. */
function read(id, text, options) {
  const { classes } = solver.analyze(preset(id));
  const reading = { classes, reverseLabels: solver.reverseLabels(preset(id)), unit: UNITS.energy[0], ...options };
  return readLabelledRows(text, reading).given.map(({ index, energy, factor, isReversed }) => [
    `${classes[index].kind} ${classes[index].label}`,
    energy && +energy.toFixed(6),
    factor,
    isReversed,
  ]);
}

test.each([
  'ω13\t0.7\t5',
  'w13 0.7 5',
  'ω₁₃;0,7;5',
  '1nn → 3nn (ω13) ×3\t0.7\t5',
  '1nn->3nn, 0.7, 5',
  '1NN to 3NN,0.7,5,',
  '| jump | ν (THz) | barrier (meV) |\n|---|---|---|\n| 1nn–3nn | 5 | 700 |',
  '$\\omega_{13}$ & 0.7 & 5 \\\\',
  '"label","energy","frequency"\r\n"ω13",0.7,5\r\n',
  'ω13\t67.5397 kJ/mol\t5',
])('%j is the jump from a first to a third neighbour', (text) => {
  expect(read('bcc-tracer', text)).toEqual([['soluteJump 1nn → 3nn (ω13)', 0.7, 5, false]]);
});

test('a label that runs the other way is marked, and a symbol fills every row that has it', () => {
  expect(read('bcc-tracer', 'ω51\t0.6')).toEqual([['soluteJump 1nn → 5nn (ω15)', 0.6, undefined, true]]);
  expect(read('al-sn', 'w3\t0.6').map(([label]) => label)).toEqual(
    [2, 3, 4].map((n) => `soluteJump 1nn → ${n}nn (ω3)`),
  );
});

test('a label of several kinds goes by the table or by a word beside it', () => {
  const labels = (...args) => read('mg', ...args).map(([label]) => label);
  expect(labels('1b\t-0.1\n1b-sol\t0.3', { kind: 'pair' })).toEqual(['pair 1b', 'exchange basal, 3.19 Å (1b)']);
  expect(labels('pyramidal\t0.3', { kind: 'vacancyJump' })).toEqual(['vacancyJump pyramidal, 3.18 Å (1p)']);
});

test('of a column for each solute, its own is read', () => {
  expect(read('mg', '\tSn\tNd\n1b\t-0.1\t-0.2', { kind: 'pair', solute: 'Nd' })).toEqual([
    ['pair 1b', -0.2, undefined, false],
  ]);
});

test.each([
  ['1b\t0.3', /may be the vacancy jump.*the pair.*own table/],
  ['1b-1b\t0.3', /"1b → 1b, capped" or .*"1b → 1b, open"/],
  ['1b-9p\t0.3', /No row is labelled "1b-9p"/],
  ['1b-2p\t0.3\t5\t7', /more numbers than columns/],
  ['1b-2p\t0.3\n1b-4p\t0.3o', /"0.3o" is not a number/],
  ['jump\tSn\tNd\n1b-2p\t0.3\t0.4', /Head a column/],
  ['jump\tbarrier (Ry)\n1b-2p\t0.03', /unit of "barrier \(Ry\)" is not known/],
])('%j is refused', (text, words) => expect(() => read('mg', text)).toThrow(words));
