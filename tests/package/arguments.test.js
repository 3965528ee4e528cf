/** Any argument gives a result, or an error with a code. */

import { expect, test } from 'vitest';
import * as latticewalk from './module.js';

const { FCC_F, freeSimulation, memory, parseProblem, preset, readStructure, simulate, solve, Solver } = latticewalk;

const fcc = preset('fcc-tracer');
const POSCAR = new TextEncoder().encode('Ni\n3.43\n0 .5 .5\n.5 0 .5\n.5 .5 0\nNi\n1\nDirect\n0 0 0\n');

/** Deep, as a framework's are. */
const reactive = (value) =>
  value && typeof value === 'object' ? new Proxy(value, { get: (target, key) => reactive(target[key]) }) : value;

function oddValues() {
  const [circular, detached, revocable] = [{}, new Uint8Array(8), Proxy.revocable({}, {})];
  circular.self = circular;
  structuredClone(detached.buffer, { transfer: [detached.buffer] });
  revocable.revoke();
  const throwing = new Proxy({}, { get: () => JSON.parse('{'), getPrototypeOf: () => JSON.parse('{') });
  const primitives = [undefined, null, true, NaN, -1, 1e300, 2n, '', 'text', '\ud800', Symbol('s')];
  const objects = [{}, [], () => {}, new Map(), Promise.resolve(), new Date(NaN), Object.create(null), circular];
  const binary = [POSCAR, new Float64Array(3), new DataView(new ArrayBuffer(2)), detached, detached.buffer];
  return [...primitives, ...objects, ...binary, revocable.proxy, throwing, reactive(POSCAR)];
}

test('every function and method, with every odd value in every place', () => {
  const solver = new Solver();
  const own = /^(__|FCC_F|memory|refusalOf|initSync|start|Solver|constructor|free$)/;
  const callsOf = (owner, names) =>
    names.filter((name) => !own.test(name)).map((name) => [name, owner[name].bind(owner)]);
  const calls = [
    ...callsOf(latticewalk, Object.keys(latticewalk)),
    ...callsOf(solver, Object.getOwnPropertyNames(Solver.prototype)),
  ];
  // With no path to diffuse on, a call that takes its arguments ends at once.
  const stuck = { ...fcc, vacancy: undefined, network: { species: 'A', cutoff: 0.1 } };
  const uncoded = [];
  for (const [name, call] of calls) {
    for (const [index, odd] of oddValues().entries()) {
      for (const args of [[odd], [stuck, odd], [POSCAR, odd], [POSCAR, 'POSCAR', odd], [stuck, {}, odd]]) {
        try {
          call(...args);
        } catch (error) {
          if (typeof error.code !== 'string') uncoded.push(`${name}, value ${index}: ${error.message}`);
        }
      }
    }
  }
  expect(uncoded).toEqual([]);
  expect(solver.solve(fcc).points[0].correlation[0][0]).toBeCloseTo(FCC_F, 8);
});

test('typed arrays, BigInts and proxies are the data that they hold', () => {
  const crystal = { ...fcc.crystal, lattice: fcc.crystal.lattice.map((row) => Float64Array.from(row)) };
  const typed = { ...fcc, crystal, version: 1n, temperatures: Int32Array.from(fcc.temperatures) };
  for (const problem of [typed, reactive(fcc), reactive(typed)]) {
    expect(solve(problem)).toEqual(solve(fcc));
    expect(parseProblem(problem)).toEqual(fcc);
  }
  for (const bytes of [POSCAR.buffer, reactive(POSCAR), Buffer.from(POSCAR)])
    expect(readStructure(bytes)).toEqual(readStructure(POSCAR));
  expect(new Solver().tensors(fcc, '900')).toEqual(new Solver().tensors(fcc, 900));
});

test("a simulation's memory serves later calls once it is freed", () => {
  const reach = (steps) => simulate(fcc, { sites: 8000, steps });
  const first = reach(1000);
  freeSimulation();
  const before = memory.buffer.byteLength;
  // Tens of megabytes, which fit only in what the simulation held.
  parseProblem(JSON.stringify(fcc) + ' '.repeat(before / 8));
  expect(memory.buffer.byteLength).toBe(before);
  expect(reach(1000)).toEqual(first);
});
