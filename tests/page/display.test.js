import { expect, test } from 'vitest';
import { formatNumber, parseMeasure, parseNumber } from '../../www/calculator/controls/parse-number.ts';
import { fixed, numberLabel } from '../../www/views/number.ts';
import { extent, ticks } from '../../www/views/scale.ts';
import { plain, rich } from '../../www/views/text.ts';
import { UNITS } from '../../www/views/units.ts';

test.each([
  ['0.5', 0.5],
  [' .5 ', 0.5],
  ['0,5', 0.5],
  ['−1e−3', -0.001],
  ['1/4', 0.25],
  ...['', '1,2,3', '1.2.3', '1,000.5', '0x10', '1 2', '1/0', '1e999', 'Infinity', '0.3 eV'].map((text) => [text, NaN]),
])('"%s" is read as %d', (text, value) => expect(parseNumber(text)).toBe(value));

test.each([
  [0.781451, 4, '0.7815'],
  [-1.5e-15, 3, '−1.50 × 10^−15'],
  [9.9996e-5, 4, '1.000 × 10^−4'],
  [1234, 2, '1.2 × 10^3'],
  [3e-30, 0, '0'],
])('%d to %i digits is shown as %s', (value, digits, text) => {
  expect(plain(numberLabel(value, digits)).replaceAll('\u202f', ' ')).toBe(text);
});

test('nothing is shown as −0', () => expect(fixed(-1e-9, 3)).toBe('0.000'));

test('values in a label are never read as markup', () => {
  expect(rich`*D*_{${'*x*'}}`).toEqual([
    { text: 'D', style: 'italic' },
    { text: '*x*', style: 'sub' },
  ]);
});

test('axes have round ticks, over any range', () => {
  const labels = (...args) => ticks(...args).map(({ label }) => plain(label));
  expect(labels([-0.25, 0.45], 4)).toEqual(['−0.2', '0.0', '0.2', '0.4']);
  expect(labels([3e-320, 1e-10], 4, true)).toEqual(['10^−300', '10^−200', '10^−100']);
  expect(extent({}, [-1, -1 - 1e-12], 0.05).map((end) => +end.toFixed(6))).toEqual([-1.1, -0.9]);
  expect(extent({ log: true }, [0, NaN], 0)).toEqual([1, 10]);
});

// 1 eV is 96.485 kJ/mol (CODATA 2018).
test.each([
  ['96.48533212', 'energy', 1, 1],
  ['0.5 eV', 'energy', 1, 0.5],
  ['96.48533212 kJ/mol', 'energy', 0, 1],
  ['250meV', 'energy', 0, 0.25],
  ['500', 'temperature', 1, 773.15],
  ['500 °C', 'temperature', 0, 773.15],
  ['500K', 'temperature', 1, 500],
  ['3 cm2/s', 'diffusivity', 0, 3e-4],
])('"%s" as %s, where unit %i is chosen, is %d in the document', (text, measure, chosen, value) => {
  expect(parseMeasure(text, measure, UNITS[measure][chosen])).toBeCloseTo(value, 9);
});

test.each([
  [Math.log(12), '2.4849'],
  [0.03644376, '0.03644'],
  [4.039094, '4.039094'],
  [0.1 + 0.2, '0.3'],
  [700 - 273.15, '426.85'],
  [2e-6, '2e-6'],
])('a field shows %d as %s', (value, text) => expect(formatNumber(value)).toBe(text));
