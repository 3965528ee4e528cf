/** Supercells and finished runs, through the package. tests/runs has the physics. */

import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { memory, preset, readRuns, readStructure, refusalOf, solve, Solver, supercells, zipFiles } from './module.js';

const folder = new URL('../cases/runs/cu-ag/', import.meta.url);
const { problem, implied, formation } = JSON.parse(readFileSync(new URL('../cu-ag.json', folder)));
const files = readdirSync(folder).map((path) => ({ path, bytes: readFileSync(new URL(path, folder)) }));

test('runs give the document of their case, as files, gzipped, in a zip, and with no document', () => {
  const zip = zipFiles(files.map(({ path, bytes }) => ({ path: `old/${path}`, text: bytes.toString() })));
  const packed = files.map(({ path, bytes }) => ({ path: `${path}.gz`, bytes: gzipSync(bytes) }));
  const [want] = solve(implied).points;
  for (const [document, given] of [
    [problem, files],
    [problem, packed],
    [null, [{ path: 'runs.zip', bytes: zip }]],
  ]) {
    const read = readRuns(document, given);
    expect(read.runs.filter(({ takenFor }) => takenFor)).toHaveLength(files.length);
    expect(read.problem.vacancy.formation.energy).toBeCloseTo(formation, 6);
    const [got] = solve({ ...read.problem, temperatures: [600] }).points;
    expect(got.Lss[0][0] / want.Lss[0][0]).toBeCloseTo(1, 5);
    expect(got.Lsv[0][0] / want.Lsv[0][0]).toBeCloseTo(1, 5);
  }
});

test('supercells are files with paths, and take no options or some', () => {
  const paths = (options) => supercells(preset('ni-si'), options).files.map(({ path }) => path);
  expect(paths()).toEqual(expect.arrayContaining(['README.md', 'problem.json', 'exchange-1nn-w2/02/POSCAR']));
  expect(paths({ only: ['perfect'], format: 'extxyz' })).toEqual([
    'README.md',
    'problem.json',
    'perfect/structure.extxyz',
  ]);
  expect(refusalOf(() => paths({ image: 3 }))).toMatchObject({ code: 'invalid', path: 'image' });
});

test('a bad list of files is refused by its field', () => {
  expect(refusalOf(() => readRuns(problem, 'runs'))).toMatchObject({ code: 'invalid', path: 'files' });
  expect(refusalOf(() => readRuns(problem, [files[0], { path: 'a', bytes: 'text' }])).path).toBe('files[1].bytes');
});

test('a long output is streamed, with progress, and never held in the module', () => {
  const start = ' vasp.6.4.2\n POTCAR: PAW_PBE Cu\n   ions per type = 1\n';
  const end = [
    '  direct lattice vectors\n 0 1.795 1.795\n 1.795 0 1.795\n 1.795 1.795 0\n POSITION  TOTAL-FORCE\n ---\n 0 0 0 0 0 0',
    '  FREE ENERGIE\n  energy  without entropy= -3.4  energy(sigma->0) = -3.5\n General timing and accounting\n',
  ].join('\n');
  const bytes = Buffer.concat(
    [start, Buffer.alloc(60e6, '      1      -4.5678      1.00000\n'), `\n${end}`].map((part) => Buffer.from(part)),
  );
  expect(readStructure(bytes)).toMatchObject({ format: 'outcar', energy: -3.5, warnings: [] });

  const [solver, fractions] = [new Solver(), []];
  solver.onProgress((fraction) => fractions.push(fraction));
  const { runs } = solver.readRuns(problem, [...files, { path: 'primitive/OUTCAR', bytes }]);
  expect(runs.find(({ path }) => path === 'primitive').takenFor).toBe('perfect cell');
  expect(fractions.length).toBeGreaterThan(100);
  expect(memory.buffer.byteLength).toBeLessThan(bytes.length / 2);
});
