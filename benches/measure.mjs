// Times the WebAssembly module, the native program and the `onsager` package.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { CACHE, CURRENT, moduleOf, programOf } from './builds.mjs';

/** A quick job is repeated for this many milliseconds, and its median time is taken. */
export const WINDOW = 3000;

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const compiled = new Map();
let instances = 0;

/** A build's package, with a memory of its own. That memory never shrinks, so its size is the peak so far. */
export async function freshModule(build = CURRENT) {
  if (!compiled.has(build)) compiled.set(build, new WebAssembly.Module(readFileSync(moduleOf(build))));
  const api = await import(`${pathToFileURL(join(build, 'pkg/latticewalk.js'))}?instance=${instances++}`);
  const { memory } = api.initSync({ module: compiled.get(build) });
  return { ...api, megabytes: () => memory.buffer.byteLength / 2 ** 20 };
}

/** Milliseconds for one call. */
export function once(job) {
  const start = performance.now();
  job();
  return performance.now() - start;
}

const middle = (times) => times.sort((a, b) => a - b)[(times.length - 1) >> 1];

/** The median milliseconds of each job, over as many calls as fit in the window. They take turns, so that load hits all alike. */
export function medians(...jobs) {
  const [times, end] = [jobs.map(() => []), performance.now() + WINDOW];
  while (performance.now() < end) jobs.forEach((job, k) => times[k].push(once(job)));
  return times.map(middle);
}

export const median = (job) => medians(job)[0];

/** The median milliseconds for the first solve in each of five new processes. */
export function firstCall(problem) {
  const run = () =>
    execFileSync(process.execPath, [path('first-call.mjs')], { input: JSON.stringify(problem), encoding: 'utf8' });
  return middle(Array.from({ length: 5 }, run).map(Number));
}

/**
 * @typedef {object} Job
 * @property {'solve' | 'analyze' | 'strainResponse'} call
 * @property {object} problem
 * @property {number} [cap] Seconds after which a call is stopped.
 * @property {number} [cores] For the program: 1 by default, and 0 for all.
 *
 * @typedef {object} Timing
 * @property {number} [ms] The median time; if `capped`, the cap. Absent if the problem was refused.
 * @property {boolean} [capped]
 * @property {number} [megabytes] The peak memory.
 * @property {number} [error] The largest that a solution claims.
 */

/** The largest error of a solution's points; none for an analysis. */
export const worstError = ({ points }) => points && Math.max(...points.map(({ error }) => error));

/** The `Timing` of a `Job` in a build's module. It has a process of its own, so that it can be stopped. */
export function inWasm(build, { call, problem, cap = 3600 }) {
  const { error, status, stdout } = spawnSync(process.execPath, [path('wasm-job.mjs'), build, call], {
    input: JSON.stringify(problem),
    stdio: ['pipe', 'pipe', 'inherit'],
    timeout: Math.round(1000 * cap + WINDOW),
    killSignal: 'SIGKILL',
  });
  if (error?.code === 'ETIMEDOUT') return { ms: 1000 * cap, capped: true };
  if (status !== 0) throw error ?? new Error(`The module of ${build} failed.`);
  return JSON.parse(stdout);
}

/** The `Timing` of a command that prints JSON, and that `result`. It is written into the `scratch` folder. */
export function timeProgram(command, scratch, { cap = 3600, cores = 1 } = {}) {
  const output = join(scratch, 'result.json');
  const timing = JSON.parse(
    execFileSync('python3', [path('native-job.py'), String(WINDOW / 1000), String(cap), output, ...command], {
      env: { ...process.env, RAYON_NUM_THREADS: String(cores) },
    }),
  );
  return { timing, result: timing.capped ? undefined : JSON.parse(readFileSync(output, 'utf8')) };
}

/** The `Timing` of a `Job` for a build's whole program: start, read the file, calculate, print JSON. */
export function inProgram(build, { call, problem, ...options }) {
  const folder = mkdtempSync(join(tmpdir(), 'latticewalk-'));
  const input = join(folder, 'problem.json');
  writeFileSync(input, JSON.stringify(problem));
  try {
    const { timing, result } = timeProgram([programOf(build), call, '--json', input], folder, options);
    if (timing.capped) return timing;
    return result.error ? {} : { ...timing, error: worstError(result) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A Python with `onsager`, installed into the tool cache on first use. */
function peerPython() {
  const folder = join(CACHE, 'peer');
  const python = join(folder, 'bin/python');
  if (!existsSync(join(folder, 'ready'))) {
    console.error(`Installing onsager 1.4 into ${folder}`);
    execFileSync('python3', ['-m', 'venv', folder], { stdio: 'inherit' });
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', path('requirements.txt')], { stdio: 'inherit' });
    writeFileSync(join(folder, 'ready'), '');
  }
  return python;
}

/** What one of the scripts that time `onsager` writes, on one core. */
export function peer(job, script = 'peer.py') {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(execFileSync(peerPython(), [path(script)], { input: JSON.stringify(job), env }));
}
