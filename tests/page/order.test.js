/** The same edits give the same answer in any order. The page's own editing code runs here against the real module. */

import { expect, test } from 'vitest';
import { setNumber } from '../../www/calculator/state/entries.ts';
import { renamed } from '../../www/calculator/state/naming.ts';
import { withLowestVersion } from '../../www/shared/defect.ts';
import { findKnobs, turned } from '../../www/widget/knobs.ts';
import { parseProblem, preset, Solver } from '../package/module.js';
import { shuffled } from './shuffled.js';

// The page's browsers have it, and Node 20 does not.
Map.groupBy ??= (items, keyOf) =>
  [...items].reduce((groups, item) => groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]), new Map());

const solver = new Solver();
const tracer = (id) => ({ ...preset(id), vacancy: undefined, temperatures: [900] });
const classesOf = (problem, kind) => solver.analyze(problem).classes.filter((one) => one.kind === kind);

/** Every edit is followed by a save and an opening. */
function type(problem, [kind, index, field, value]) {
  const draft = structuredClone(problem);
  setNumber(draft, problem, classesOf(problem, kind)[index], field, value);
  return parseProblem(JSON.stringify(withLowestVersion(draft)));
}

function expectSameTransport(found, exact) {
  const [got, want] = [found, exact].map((problem) => solver.solve(problem).points[0]);
  for (const name of ['Dv', 'Lss', 'Lsv']) expect(got[name][0][0] / want[name][0][0]).toBeCloseTo(1, 7);
}

/** The version 1 document with a barrier and a frequency for some classes of each list. */
function writtenOut(problem, lists) {
  const entries = (kind) =>
    (lists[kind] ?? []).map((numbers, index) => ({ ...classesOf(problem, kind)[index].member, ...numbers }));
  const solute = { pairs: entries('pair'), jumps: entries('soluteJump'), exchanges: entries('exchange') };
  return { ...problem, vacancy: { jumps: entries('vacancyJump') }, solute };
}

test('in the tables', () => {
  const bcc = tracer('bcc-tracer');
  const edits = [
    ['vacancyJump', 0, 'barrier', 0.7],
    ['vacancyJump', 0, 'frequency', 10.8],
    ['pair', 0, 'energy', -0.2],
    ['pair', 0, 'prefactor', 1.44],
    ['exchange', 0, 'barrier', 0.55],
    ['soluteJump', 0, 'barrier', 0.65],
    ['soluteJump', 1, 'frequency', 7],
  ];
  // Interpolation gives a dissociation the frequency 10.8 / √1.44 and the barrier 0.7 + 0.2 / 2.
  const exact = writtenOut(bcc, {
    vacancyJump: [{ barrier: 0.7, frequency: 10.8 }],
    pair: [{ energy: -0.2, prefactor: 1.44 }],
    exchange: [{ barrier: 0.55, frequency: 10.8 }],
    soluteJump: [
      { barrier: 0.65, frequency: 9 },
      { barrier: 0.8, frequency: 7 },
    ],
  });
  const regret = [
    ['exchange', 0, 'frequency', 3],
    ['exchange', 0, 'frequency', undefined],
  ];
  for (let seed = 1; seed <= 40; seed++) {
    const order = shuffled(edits, seed).toSpliced(seed % edits.length, 0, ...regret);
    expectSameTransport(order.reduce(type, bcc), exact);
  }
});

test('in the form of five frequencies', () => {
  const fcc = tracer('fcc-tracer');
  const edits = [
    ['w0', 'barrier', 0.7],
    ['w0', 'frequency', 5],
    ['w2', 'barrier', 0.5],
    ['w3', 'barrier', 0.8],
    ['w4', 'barrier', 0.6],
    ['w4', 'frequency', 10],
  ];
  const set = (problem, [name, field, value]) => {
    const rates = solver.listedFrequencies(problem);
    rates[name][field] = value;
    return solver.withListedFrequencies(problem, rates);
  };
  // Interpolated, ω3 ω4 = ω0²; a swing and an exchange have the bare numbers.
  const rate = (barrier, frequency) => ({ barrier, frequency });
  const rates = { w0: rate(0.7, 5), w1: rate(0.7, 5), w2: rate(0.5, 5), w3: rate(0.8, 2.5), w4: rate(0.6, 10) };
  for (let seed = 1; seed <= 40; seed++)
    expectSameTransport(shuffled(edits, seed).reduce(set, fcc), solver.withFiveFrequencies(fcc, rates));
});

test("with a widget's sliders", () => {
  const fcc = tracer('fcc-tracer');
  const { classes } = solver.analyze(fcc);
  const [[barrier], [frequency]] = ['solute.exchanges', 'vacancy.jumps.frequency'].map((path) =>
    findKnobs(path, classes),
  );
  const values = new Map([
    [barrier, 0.1],
    [frequency, 8],
  ]);
  const exact = writtenOut(fcc, { vacancyJump: [{ frequency: 8 }], exchange: [{ barrier: 0.1, frequency: 8 }] });
  expectSameTransport(turned(fcc, classes, values), exact);
});

test('a frequency that a stored entry leaves out stays 1 THz', () => {
  const stored = writtenOut(tracer('bcc-tracer'), { vacancyJump: [{ frequency: 10.8 }], exchange: [{ barrier: 0.1 }] });
  const edited = type(stored, ['exchange', 0, 'barrier', 0.2]);
  expect([edited.version, classesOf(edited, 'exchange')[0].frequency]).toEqual([1, 1]);
});

const edited = (work, change) => renamed(work, { ...work, problem: { ...work.problem, ...change(work.problem) } });
const silicon = ({ solute }) => ({ solute: { ...solute, name: 'Si' } });

test.each([
  ['Sn in Al', {}, 'Si in Al (modified)'],
  ['Run 7: Sn, PBE', {}, 'Run 7: Si, PBE (modified)'],
  ['CONTCAR', { name: 'CONTCAR' }, 'Si in Al (modified)'],
])('the title "%s" follows the solute', (title, origin, want) => {
  const work = { problem: { ...preset('al-sn'), title }, origin };
  expect(edited(work, silicon).problem.title).toBe(want);
  expect(edited(work, () => ({ temperatures: [300] })).problem).toMatchObject({ title, source: work.problem.source });
});

test('a title and a source that the user types stay theirs, whenever they are typed', () => {
  const edits = [() => ({ title: 'Third try' }), () => ({ source: 'Our own DFT' }), silicon];
  for (let seed = 1; seed <= 12; seed++) {
    const { problem } = shuffled(edits, seed).reduce(edited, { problem: preset('al-sn'), origin: { preset: 'al-sn' } });
    expect(problem).toMatchObject({ title: 'Third try', source: 'Our own DFT' });
  }
});

test('entries in another order are not other data', () => {
  const reordered = ({ solute }) => ({ solute: { ...solute, jumps: solute.jumps.toReversed() } });
  expect(edited({ problem: preset('ni-si'), origin: {} }, reordered).problem.title).toBe('Si in Ni');
});
