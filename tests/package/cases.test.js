/** Every case of tests/cases through the wasm build, whose SIMD and 32-bit code the native tests do not run. */

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { greenFunction, refusalOf, relaxation, solve, strainResponse } from './module.js';

const folder = new URL('../cases/', import.meta.url);
const files = readdirSync(folder, { recursive: true }).filter(
  (file) => file.endsWith('.json') && !/^(inputs|runs)/.test(file),
);

/** The tensors whose diagonals each one's error is measured against; see docs/problem-format.md. */
const SCALES = { Dv: ['Dv'], Lss: ['Lss'], Lsv: ['Lss', 'Lsv'], L1vv: ['Dv', 'Lss', 'L1vv'] };

function relativeError(found, exact, names = Object.keys(SCALES).filter((name) => exact[name])) {
  let worst = 0;
  for (const name of names) {
    const scales = SCALES[name];
    const size = exact[name].map((_, i) => Math.sqrt(Math.max(...scales.map((scale) => Math.abs(exact[scale][i][i])))));
    for (const [i, row] of exact[name].entries()) {
      for (const [j, value] of row.entries())
        if (found[name][i][j] !== value)
          worst = Math.max(worst, Math.abs(found[name][i][j] - value) / size[i] / size[j]);
    }
  }
  return worst;
}

/** The claimed error meets the accuracy asked for, and covers the true one down to the reference's own noise. */
function expectHonest(actual, claimed, { accuracy = 1e-8 }, noise = 1e-12) {
  expect(claimed).toBeLessThanOrEqual(accuracy);
  expect(actual).toBeLessThanOrEqual(Math.max(claimed, noise));
}

const largestOf = (tensor) => Math.max(...tensor.flat(Infinity).map(Math.abs));

function gap(found, exact) {
  const elements = found.flat(Infinity);
  return largestOf(exact.flat(Infinity).map((value, k) => elements[k] - value));
}

test.each(files)('%s', (file) => {
  const { problem, expect: wanted } = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
  if (wanted.error) {
    const { code, path } = refusalOf(() => solve(problem));
    expect(code).toBe(wanted.error.code);
    expect(path.startsWith(wanted.error.path ?? ''), path).toBe(true);
  } else if (wanted.green) {
    const { values, error } = greenFunction(problem, { pairs: wanted.green.map(({ from, to }) => ({ from, to })) });
    const largest = Math.max(...wanted.green.map(({ value }) => Math.abs(value)));
    for (const [k, { value }] of wanted.green.entries())
      expectHonest(Math.abs(values[k].value - value) / largest, error, problem);
  } else if (wanted.strainResponse) {
    const [point] = strainResponse(problem).points;
    // The oracle's own differences are right to 5e-9.
    for (const [name, exact] of Object.entries(wanted.strainResponse)) {
      const size = largestOf(SCALES[name].map((scale) => wanted.strainResponse[scale]));
      expectHonest(gap(point[name], exact) / size, point.error, { accuracy: 1e-6 }, 5e-9);
    }
  } else if (wanted.modes) {
    const { modes } = relaxation(problem, problem.temperatures[0]);
    expect(modes).toHaveLength(wanted.modes.length);
    for (const [k, { rate, strength }] of wanted.modes.entries()) {
      expect(modes[k].rate / rate).toBeCloseTo(1, 11);
      expect(gap(modes[k].strength, strength)).toBeLessThan(1e-11 * largestOf(strength));
    }
  } else if (wanted.compound) {
    const { points } = solve(problem);
    for (const [k, exact] of wanted.compound.entries()) {
      expect(relativeError(points[k], exact, ['Dv'])).toBeLessThanOrEqual(1e-12);
      expectHonest(relativeError(points[k], exact), points[k].error, problem, exact.noise);
    }
  } else {
    const { points } = solve(problem);
    expect(points).toHaveLength(wanted.points.length);
    for (const [k, point] of points.entries()) {
      const { bound } = wanted.points[k];
      expectHonest(relativeError(point, wanted.points[k]), point.error, problem, wanted.noise);
      if (bound !== undefined)
        expect(Math.abs(point.bound - bound)).toBeLessThanOrEqual(1e-12 * Math.max(1, Math.abs(bound)));
    }
  }
});
