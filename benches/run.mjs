// Prints the tables of docs/performance.md.
//
//   node benches/run.mjs [TABLE ...] [--only WORD ...] [--cap SECONDS] [--baseline FOLDER]
//
// --only      keeps the rows whose names hold one of the words, in the tables that compare builds or settings
// --cap       stops a calculation in those tables after this long; 60 by default
// --baseline  a checkout of the baseline with pkg/ and target/release/ built, or `none`. By default it is
//             $LATTICEWALK_BASELINE, or else is built once from git history into the tool cache
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { BASELINE_COMMIT, CURRENT, findBaseline } from './builds.mjs';
import { firstCall, freshModule, inProgram, inWasm, median, medians, peer } from './measure.mjs';
import {
  casesOf,
  cellsWithDefects,
  compound,
  fccWithShells,
  fromCase,
  sweep,
  temperatures,
  triclinicWithSites,
  withDipoles,
} from './problems.mjs';
import { readingRuns } from './runs.mjs';
import { errorOf, figure, gain, heading, megabytesOf, milliseconds, row, seconds } from './table.mjs';

const PEER_TEMPERATURES = 5;
const ALLOYS = ['ni-si', 'hcp-short', 'garnet', 'triclinic'];
const ACCURACIES = [1e-3, 1e-4, 1e-8];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', multiple: true },
    cap: { type: 'string', default: '60' },
    baseline: { type: 'string' },
  },
});
const cap = Number(options.cap);
const isChosen = (name) => options.only?.some((word) => name.includes(word)) ?? true;
const chosen = (rows) => rows.filter(([name]) => isChosen(name));

let baseline;
/** Times a job in the baseline, which is looked for on first use. Nothing if there is none. */
function inBaseline(measure, job) {
  baseline ??= { build: findBaseline(options.baseline ?? process.env.LATTICEWALK_BASELINE) };
  return baseline.build && measure(baseline.build, job);
}

const compounds = () => casesOf('compound').map((name) => [name, compound(name)]);
const manySites = async () => ['48-sites', triclinicWithSites([4, 4, 3], (await freshModule()).analyze)];

/** Each problem in both builds, in wasm and in the program, on one core. */
function againstBaseline(title, call, problems) {
  if (chosen(problems).length === 0) return;
  const times = (where) => [`${where}, ${BASELINE_COMMIT} (s)`, `${where} (s)`, 'Times faster'];
  const errors = call === 'solve' ? [`Error, ${BASELINE_COMMIT}`, 'Error'] : [];
  heading(`${title} One core.`, 'Problem', ...times('wasm'), ...times('Native'), ...errors, 'wasm (MB)', 'Native (MB)');
  for (const [name, problem] of chosen(problems)) {
    const job = { call, problem, cap };
    const [wasm, native] = [inWasm, inProgram].map((measure) => ({
      before: inBaseline(measure, job),
      now: measure(CURRENT, job),
    }));
    row(
      name,
      ...[wasm, native].flatMap(({ before, now }) => [seconds(before), seconds(now), gain(before, now)]),
      ...(call === 'solve' ? [errorOf(native.before), errorOf(native.now)] : []),
      megabytesOf(wasm.now),
      megabytesOf(native.now),
    );
  }
}

async function byAccuracy() {
  const columns = ACCURACIES.flatMap((accuracy) => [`${accuracy.toExponential()} (s)`, 'Error']);
  heading('The cost of digits, in the program on one core.', 'Problem', ...columns);
  for (const [name, problem] of chosen([...compounds(), await manySites()])) {
    const timings = ACCURACIES.map((accuracy) =>
      inProgram(CURRENT, { call: 'solve', problem: { ...problem, accuracy }, cap }),
    );
    row(name, ...timings.flatMap((timing) => [seconds(timing), errorOf(timing)]));
  }
}

async function byCores() {
  const all = `${availableParallelism()} cores`;
  heading('The program on all cores.', 'Problem', '1 core (s)', `${all} (s)`, 'Times faster', `${all} (MB)`);
  for (const [name, problem] of chosen([...compounds(), await manySites()])) {
    const [one, many] = [1, 0].map((cores) => inProgram(CURRENT, { call: 'solve', problem, cap, cores }));
    row(name, seconds(one), seconds(many), gain(one, many), megabytesOf(many));
  }
}

async function againstPeer() {
  if (!ALLOYS.some(isChosen)) return;
  heading(
    `Set-up and 100 temperatures from 600 to 1400 K, on one core. onsager's time is scaled up from ${PEER_TEMPERATURES}.`,
    'Case',
    'onsager (s)',
    ...['wasm', 'First call', 'Native'].flatMap((where) => [`${where} (ms)`, 'Times faster']),
    `wasm, ${BASELINE_COMMIT} (ms)`,
    `Native, ${BASELINE_COMMIT} (ms)`,
    "onsager's Lss is off by",
  );
  for (const name of ALLOYS.filter(isChosen)) {
    const [problem, { analyze, solve }] = [sweep(fromCase(`alloy/${name}`)), await freshModule()];
    const job = { call: 'solve', problem };
    const now = [inWasm(CURRENT, job), { ms: firstCall(problem) }, inProgram(CURRENT, job)];
    const before = [inWasm, inProgram].map((measure) => inBaseline(measure, job));
    const { setup, each, Lss } = peer({
      problem,
      classes: analyze(problem).classes,
      temperatures: temperatures(PEER_TEMPERATURES),
    });
    const theirs = { ms: 1000 * (setup + 100 * each) };
    const ours = solve(problem).points[0].Lss;
    const off = Math.max(...ours.map((own, k) => Math.abs(Lss[k][k] / own[k] - 1)));
    row(
      name,
      `${figure(setup)} + 100 × ${figure(each)}`,
      ...now.flatMap((timing) => [milliseconds(timing), gain(theirs, timing)]),
      ...before.map(milliseconds),
      off.toExponential(0),
    );
  }
}

async function slider() {
  heading('In wasm.', 'Job', 'Result');
  const { Solver, solve, megabytes } = await freshModule();
  const [problem, solver] = [sweep(fromCase('alloy/ni-si')), new Solver()];
  const nudge = (document) => {
    document.solute.pairs[0].energy += 1e-6;
    return solver.solve(document);
  };
  row('ni-si: change one solute energy, 100 temperatures', `${figure(median(() => nudge(problem)))} ms`);

  const hard = casesOf('hard').map((name) => [firstCall(fromCase(name)), name]);
  const [time, slowest] = hard.sort((a, b) => b[0] - a[0])[0];
  row(`The slowest stiff case, ${slowest}, as a first call`, `${figure(time)} ms`);
  for (const name of ['alloy', 'cells', 'green', 'hard', 'planar', 'tracer'].flatMap(casesOf)) solve(fromCase(name));
  row('Peak memory over all the cases but the compounds', `${figure(megabytes())} MB`);
}

async function defects() {
  heading(
    'Other defects, in wasm: set-up and 100 temperatures from 600 to 1400 K, unless stated.',
    'Job',
    'Time (ms)',
    'Beside',
  );
  const { Solver, preset, solve } = await freshModule();
  const timeOf = (problem) => inWasm(CURRENT, { call: 'solve', problem });
  const triclinic = timeOf(sweep(fromCase('alloy/triclinic')));
  for (const id of ['fe-cr-dumbbell', 'fe-cu-dumbbell', 'zr-sn', 'zr-fe'].filter(isChosen)) {
    const timing = timeOf(sweep(preset(id)));
    row(id, milliseconds(timing), `${figure(timing.ms / triclinic.ms)} times the triclinic alloy's`);
  }

  const [dumbbell, solver] = [sweep(preset('fe-cr-dumbbell')), new Solver()];
  const nudge = () => {
    dumbbell.solute.states[0].energy += 1e-6;
    return solver.solve(dumbbell);
  };
  row('fe-cr-dumbbell: change one solute energy', figure(median(nudge)), '');

  carbonBesidePeer('solve', preset, solve);
}

/** A row for C in Fe at 100 temperatures. `calculate` is the package's function for the `call`. */
function carbonBesidePeer(call, preset, calculate) {
  const job = { call, problem: sweep(preset('fe-c')) };
  const [ours, theirs] = [inWasm(CURRENT, job), peer(job, 'peer-interstitial.py')];
  const [own, other] = [calculate(job.problem).points[0].Dv, theirs.Dv].map((tensor) => tensor.flat(Infinity));
  const off = Math.max(...own.map((value, k) => Math.abs(value - other[k]))) / Math.max(...own);
  const beside = `${gain({ ms: 1000 * theirs.seconds }, ours)} times faster than onsager's ${figure(theirs.seconds)} s`;
  row('fe-c', milliseconds(ours), `${beside}, whose result differs by ${off.toExponential(0)}`);
}

async function strain() {
  const { preset, solve, strainResponse } = await freshModule();
  const columns = (count) => [`solve, ${count} (ms)`, 'Response (ms)', 'In solves'];
  heading(
    'The whole response to strain, in wasm, with the set-up.',
    'Problem',
    ...columns('1 T'),
    ...columns('100 T'),
    'Error',
  );
  const problems = [
    ...['fe-c', 'ni-vacancy'].map((id) => [id, preset(id)]),
    ...['fcc-alloy', 'wurtzite-alloy', 'square-dumbbell'].map((name) => [name, fromCase(`strain/${name}`)]),
    ...ALLOYS.map((name) => [name, withDipoles(fromCase(`alloy/${name}`))]),
    ['fe-cr-dumbbell', withDipoles(preset('fe-cr-dumbbell'))],
    ['fcc-dumbbell-alloy', withDipoles(fromCase('defect/fcc-dumbbell-alloy'))],
    ['rutile-o', withDipoles(fromCase('compound/rutile-o'))],
  ];
  for (const [name, whole] of chosen(problems)) {
    const cells = [{ ...whole, temperatures: [900] }, sweep(whole)].flatMap((problem) => {
      const [one, all] = medians(...[solve, strainResponse].map((call) => () => call(problem)));
      return [one, all, all / one].map(figure);
    });
    const errors = strainResponse(sweep(whole)).points.map(({ error }) => error);
    row(name, ...cells, errorOf({ error: Math.max(...errors) }));
  }
  heading('The elastodiffusion tensor at 100 temperatures, with the set-up.', 'Preset', 'Time (ms)', 'Beside');
  carbonBesidePeer('strainResponse', preset, strainResponse);
}

async function repeated() {
  heading(
    'Memory over repeated solves of ni-si, each with new energies.',
    'Solves',
    'One-shot (MB)',
    'One Solver (MB)',
  );
  const [oneShot, reused] = [await freshModule(), await freshModule()];
  const [problem, solver] = [fromCase('alloy/ni-si'), new reused.Solver()];
  for (let count = 1; count <= 10_000; count++) {
    problem.solute.pairs[0].energy += 1e-6;
    oneShot.solve(problem);
    solver.solve(problem);
    if ([10, 1000, 10_000].includes(count)) row(count, figure(oneShot.megabytes()), figure(reused.megabytes()));
  }
}

async function scaling() {
  heading('Growth, in wasm, with 100 temperatures unless stated.', 'Problem', 'Time (ms)', 'Peak memory (MB)');
  const { analyze } = await freshModule();
  const cells = [
    [1, 1, 1],
    [2, 1, 1],
    [3, 2, 1],
    [3, 2, 2],
    [4, 3, 2],
    [4, 4, 3],
  ];
  const problems = [
    ...[1, 2, 3, 4, 5, 6].map((shells) => [`fcc, shells: ${shells}`, fccWithShells(shells)]),
    ...cells.map(([a, b, c]) => [`triclinic, sites: ${a * b * c}`, triclinicWithSites([a, b, c], analyze)]),
    ...['ni-si', 'triclinic'].flatMap((name) =>
      [100, 1000].map((count) => [`${name}, temperatures: ${count}`, sweep(fromCase(`alloy/${name}`), count)]),
    ),
  ];
  for (const [label, problem] of problems) {
    const { solve, megabytes } = await freshModule();
    row(label, figure(median(() => solve(problem))), figure(megabytes()));
  }
}

const tables = {
  compounds: () => againstBaseline('33 temperatures, 25 K apart, at an accuracy of 1e-4.', 'solve', compounds()),
  sites: async () => againstBaseline('No symmetry, and 100 temperatures.', 'solve', [await manySites()]),
  analyze: () => againstBaseline('`analyze` of 1,700 to 2,000 atoms with a defect.', 'analyze', cellsWithDefects()),
  peer: againstPeer,
  accuracy: byAccuracy,
  cores: byCores,
  slider,
  defects,
  strain,
  runs: readingRuns,
  repeated,
  scaling,
};
if (!positionals.every((name) => Object.hasOwn(tables, name)) || !(cap > 0)) {
  console.error(`Choose tables from ${Object.keys(tables).join(', ')}, and give --cap in seconds.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(tables)) await tables[name]();
