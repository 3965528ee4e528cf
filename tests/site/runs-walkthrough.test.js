/** The walk-through of docs/runs.md, as it is written: from a CIF, through ASE, to a diffusivity. */

import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../browser/harness.js';
import { solve } from '../package/module.js';
import { examples, run, scratch } from './support.js';

const folder = scratch();
const PROGRAMS = {
  latticewalk: join(ROOT, 'target/release/latticewalk'),
  python: join(process.env.LATTICEWALK_CACHE ?? '', 'python/bin/python'),
};

/** A line of the page as a pattern: `…` stands for any text, and spaces may be more. */
const pattern = (line) =>
  new RegExp(
    line
      .trim()
      .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')
      .replace(/ +/g, ' +')
      .replaceAll('…', '.*'),
  );

// It needs Python, which a contributor may lack. CI may not skip it.
test.skipIf(!process.env.CI && !existsSync(PROGRAMS.python))('Ag in Cu', { timeout: 600_000 }, async () => {
  cpSync(join(ROOT, 'examples'), folder, { recursive: true });
  const steps = examples('docs/runs.md', 'console');
  expect(steps).toHaveLength(3);
  for (const [command, ...shown] of steps.map((step) => step.trim().split('\n'))) {
    const [, program, ...words] = command.split(' ');
    const printed = await run(folder, 'sh', ['-c', '"$@" 2>&1', 'sh', PROGRAMS[program], ...words], {
      OMP_NUM_THREADS: '1',
    });
    for (const line of shown) expect(printed).toMatch(pattern(line));
  }

  // The case's runs were made apart from these, with the same potential.
  const { implied, formation } = JSON.parse(readFileSync(join(ROOT, 'tests/cases/runs/cu-ag.json')));
  const found = JSON.parse(
    await run(folder, PROGRAMS.latticewalk, ['document', 'Cu.cif', '--energies', 'runs', '-t', '600']),
  );
  const [got, want] = [found, implied].map((problem) => solve(problem).points[0]);
  const vacancies = Math.exp((formation - found.vacancy.formation.energy) / (8.617333262e-5 * 600));
  for (const name of ['Dv', 'Lss', 'Lsv']) {
    expect(Math.abs((vacancies * got[name][0][0]) / want[name][0][0] - 1)).toBeLessThan(0.02);
  }
});
