/** A report whose temperatures are solved in batches, each by a worker of its own. */

import { loneOf } from '../../shared/defect.ts';
import { type CallOptions, isAbort } from '../../solver/client.ts';
import type { Problem, Report, Solution } from '../../solver/types.ts';
import type { Caller } from './workers.ts';

interface Solved {
  solution: Solution;
  host?: Solution;
}

/** Neighbouring temperatures stay together, so that a batch can still be interpolated. */
function split(temperatures: number[], most: number) {
  const count = Math.min(most, temperatures.length);
  const start = (batch: number) => Math.ceil((batch * temperatures.length) / count);
  return Array.from({ length: count }, (_, batch) => temperatures.slice(start(batch), start(batch + 1)));
}

/** With a concentration of defects, a report has the host's self-diffusion too, from the same Green functions. */
async function solveBatch(caller: Caller, problem: Problem, options: CallOptions): Promise<Solved> {
  const [lone, { solute }] = [loneOf(problem), problem];
  const solution = await caller.call('solve', [problem], options);
  if (!solute || !(lone?.formation ?? lone?.concentration)) return { solution };
  const tracer = {
    ...problem,
    solute: { shells: solute.shells, neighbours: solute.neighbours, replaces: solute.replaces },
  };
  return { solution, host: await caller.call('solve', [tracer], { signal: options.signal }) };
}

/** Batch k always goes to caller k, which keeps its Green functions. `cores` limits only how many run at once. */
async function solveBatches(callers: Caller[], cores: number, problem: Problem, { signal, onProgress }: CallOptions) {
  const batches = split(problem.temperatures!, callers.length);
  const fractions = batches.map(() => 0);
  const solved: Solved[] = [];
  const waiting = batches.entries();
  const takeTurns = async () => {
    for (const [k, temperatures] of waiting) {
      const advance = (fraction: number) => {
        fractions[k] = fraction;
        onProgress?.(fractions.reduce((sum, one) => sum + one) / fractions.length);
      };
      solved[k] = await solveBatch(callers[k], { ...problem, temperatures }, { signal, onProgress: advance });
      advance(1);
    }
  };
  await Promise.all(Array.from({ length: Math.min(cores, batches.length) }, takeTurns));
  return solved;
}

const worstError = ({ points }: Solution) => Math.max(0, ...points.filter(({ Lss }) => Lss).map(({ error }) => error));

/**
 * The warning on accuracy names the worst point, and so is the worst batch's. If the batches differ in any other, it
 * says where the range becomes too cold, and only a solve of the whole can word it; there is then no join.
 */
function join(solutions: Solution[]): Solution | undefined {
  const others = solutions.map(({ warnings }) => JSON.stringify(warnings.filter(({ path }) => path !== 'accuracy')));
  if (new Set(others).size > 1) return undefined;
  const { warnings } = solutions.reduce((worst, one) => (worstError(one) > worstError(worst) ? one : worst));
  return { points: solutions.flatMap(({ points }) => points), warnings };
}

/** As `report` with no bands. The first caller also derives the curves from the solutions. */
export async function reportInBatches(
  callers: Caller[],
  cores: number,
  problem: Problem,
  options: CallOptions = {},
): Promise<Report> {
  const [first] = callers;
  const failure = new AbortController();
  const cancel = () => failure.abort(options.signal?.reason);
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', cancel);
  try {
    const solved = await solveBatches(callers, cores, problem, { ...options, signal: failure.signal });
    const solution = join(solved.map((batch) => batch.solution));
    const host = solved[0].host && { points: solved.flatMap((batch) => batch.host!.points), warnings: [] };
    if (solution) return await first.call('reportFrom', [problem, solution, host], { signal: options.signal });
  } catch (error) {
    failure.abort();
    // A batch's refusal would count the temperatures from the batch's own first.
    if (isAbort(error)) throw error;
  } finally {
    options.signal?.removeEventListener('abort', cancel);
  }
  return first.call('report', [problem], options);
}
