/** What crosses the boundary between JavaScript and the module. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as latticewalk from './module.js';

const { analyze, FCC_F, greenFunction, memory, preset, readStructure, refusalOf, simulate, solve, Solver, trajectory } =
  latticewalk;

const fcc = preset('fcc-tracer');
const carbon = { ...preset('fe-c'), temperatures: [300] };
const alloy = { ...preset('ni-si'), temperatures: [1000] };
const POSCAR = new TextEncoder().encode('Ni\n3.43\n0 .5 .5\n.5 0 .5\n.5 .5 0\nNi\n1\nDirect\n0 0 0\n');

test.each([
  ['analyze', () => analyze(alloy), ['spaceGroup', 'primitive', 'distinctSites', 'classes', 'warnings']],
  ['solve', () => solve(alloy), ['points', 'warnings']],
  [
    'a point',
    () => solve(alloy).points[0],
    ['temperature', 'Dv', 'Lss', 'Lsv', 'L1vv', 'correlation', 'drag', 'error'],
  ],
  ['greenFunction', () => greenFunction(fcc, { temperature: 1000 }), ['values', 'error']],
  ['readStructure', () => readStructure(POSCAR, 'POSCAR'), ['crystal', 'warnings']],
  ['report', () => new Solver().report(alloy), ['points', 'directions', 'warnings']],
  ['strainResponse', () => latticewalk.strainResponse(alloy), ['points', 'warnings']],
  ['elastodiffusion', () => latticewalk.elastodiffusion(carbon), ['points', 'volumeUnit', 'warnings']],
  ['relaxation', () => latticewalk.relaxation(carbon, 300), ['modes', 'warnings']],
  ['volumes', () => latticewalk.volumes(carbon), ['unit', 'classes', 'warnings']],
  [
    'internalFriction',
    () => latticewalk.internalFriction(carbon, { frequency: 1, concentration: 1e-4 }),
    ['points', 'peaks'],
  ],
  ['simulate', () => simulate(fcc, { steps: 1e6 }), ['estimate', 'cells', 'steps', 'stepsNeeded', 'stiff']],
  ['trajectory', () => trajectory(fcc), ['cell', 'sites', 'solute', 'hops']],
])('%s gives a plain object that JSON holds without loss', (_, call, fields) => {
  const result = call();
  expect(Object.keys(result)).toEqual(expect.arrayContaining(fields));
  // A Map, a typed array, NaN and undefined would each fail; −0 is read as 0.
  const unsigned = (value) =>
    value && typeof value === 'object'
      ? Object.assign(new value.constructor(), ...Object.entries(value).map(([k, v]) => ({ [k]: unsigned(v) })))
      : value === 0
        ? 0
        : value;
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(unsigned(result));
  expect(JSON.stringify(result)).not.toContain('null');
});

test('a crystal alone is enough to analyze', () => {
  const { spaceGroup, distinctSites } = analyze({ version: 1, crystal: readStructure(POSCAR, 'POSCAR').crystal });
  expect(spaceGroup).toMatchObject({ number: 225, symbol: 'Fm-3m' });
  expect(distinctSites).toMatchObject([{ species: 'Ni', wyckoff: '4a' }]);
});

test('docs/javascript.md names every function and method', () => {
  const manual = readFileSync(new URL('../../docs/javascript.md', import.meta.url), 'utf8');
  const own = ['FCC_F', 'memory', 'refusalOf', 'initSync', 'start', 'constructor', 'free'];
  const names = [...Object.keys(latticewalk), ...Object.getOwnPropertyNames(Solver.prototype)];
  expect(
    names.filter((name) => !own.includes(name) && !name.startsWith('__') && !manual.includes(`\`${name}`)),
  ).toEqual([]);
});

const circular = { version: 1 };
circular.crystal = circular;
const withSolute = (solute) => ({ ...alloy, solute: { ...alloy.solute, ...solute } });

test.each([
  ['nothing', () => solve(), 'invalid', 'version'],
  ['null', () => solve(null), 'invalid', ''],
  ['JSON text', () => solve(JSON.stringify(fcc)), 'invalid', ''],
  ['a Map', () => solve(new Map(Object.entries(fcc))), 'invalid', ''],
  ['a circular object', () => solve(circular), 'invalid', ''],
  ['options that were not awaited', () => greenFunction(fcc, Promise.resolve({})), 'invalid', ''],
  ['a misspelt field', () => solve({ ...fcc, temperature: 300 }), 'invalid', 'temperature'],
  ['a number as text', () => solve({ ...fcc, temperatures: ['300'] }), 'invalid', 'temperatures[0]'],
  ['NaN', () => solve({ ...fcc, temperatures: [NaN] }), 'invalid', 'temperatures[0]'],
  [
    'an infinite energy',
    () => solve(withSolute({ pairs: [{ ...alloy.solute.pairs[0], energy: Infinity }] })),
    'invalid',
    'solute.pairs[0].energy',
  ],
  [
    'a vacancy between sites',
    () => solve(withSolute({ pairs: [{ solute: [0, 0, 0], vacancy: [0.3, 0, 0] }] })),
    'invalid',
    'solute.pairs[0].vacancy',
  ],
  [
    'a cutoff that joins nothing',
    () => solve({ ...fcc, vacancy: {}, network: { species: 'A', cutoff: 1 } }),
    'disconnected',
    'network.cutoff',
  ],
  ['too large a pressure', () => solve({ ...carbon, pressure: 500 }), 'too-large', 'pressure'],
  ['modes at no temperature', () => latticewalk.relaxation(carbon), 'invalid', 'temperature'],
  ['friction at no frequency', () => latticewalk.internalFriction(carbon, { frequency: 0 }), 'invalid', 'frequency'],
  ['a thousand shells', () => solve(withSolute({ shells: 1000 })), 'too-large', 'solute.shells'],
  ['a misspelt option', () => greenFunction(fcc, { temprature: 300 }), 'invalid', 'temprature'],
  ['a file that is no structure', () => readStructure(new Uint8Array([0, 159, 146, 150]), 'x.cif'), 'invalid', ''],
  ['an unknown preset', () => preset('unobtainium'), 'invalid', 'preset'],
  ['a negative count of steps', () => simulate(fcc, { steps: -1 }), 'invalid', 'steps'],
  ['too many steps', () => simulate(fcc, { steps: 1e12 }), 'too-large', 'steps'],
  ['a temperature of NaN to simulate at', () => simulate(fcc, { temperature: NaN }), 'invalid', 'temperature'],
  ['too large a cell', () => simulate(fcc, { sites: 4e9 }), 'too-large', 'sites'],
])('%s is refused, and the module works afterwards', (_, call, code, path) => {
  const error = refusalOf(call);
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({ code, path, message: expect.stringMatching(/\w+ \w+/) });
  expect(solve(fcc).points[0].correlation[0][0]).toBeCloseTo(FCC_F, 8);
});

test('a Solver gives what the one-shot function does, whatever it has seen before', () => {
  const solver = new Solver();
  solver.solve(fcc);
  refusalOf(() => solver.solve({ ...alloy, temperatures: [0] }));
  const [kept, fresh] = [solver.solve(alloy), solve(alloy)].map(({ points }) => points[0].drag[0][0]);
  expect(kept).toBeCloseTo(fresh, 8);
});

test('memory stays flat over many solves and refusals', () => {
  const solver = new Solver();
  const rounds = (count) => {
    for (let k = 0; k < count; k++) {
      solver.solve(withSolute({ pairs: [{ ...alloy.solute.pairs[0], energy: -k / 1e4 }] }));
      refusalOf(() => solver.solve({ ...alloy, temperatures: [-k] }));
    }
    return memory.buffer.byteLength;
  };
  expect(rounds(200)).toBe(rounds(2000));
});

test('a simulation that is resumed, or asked for fewer steps, gives what a fresh one does', () => {
  const [short, resumed, again] = [1e6, 2e6, 1e6].map((steps) => simulate(fcc, { steps, seed: 3 }));
  simulate(fcc, { steps: 0, seed: 4 });
  expect(again).toEqual(short);
  expect(simulate(fcc, { steps: 2e6, seed: 3 })).toEqual(resumed);
  const { value, error } = resumed.estimate.correlation;
  expect(Math.abs(value[0][0] - FCC_F)).toBeLessThan(4 * error[0][0]);
});
