/**
 * The page's workers, and which of them takes which call.
 *
 * That choice follows from the document alone, never from timing or the number of cores. A solver's last digits
 * depend on what it has kept from earlier calls, so any other choice would show in the results.
 */

import { type CallOptions, isAbort, type Platform, SolverClient } from '../../solver/client.ts';
import type { Api, Arguments, Problem, Report, Wasm } from '../../solver/types.ts';
import { reportInBatches } from './batches.ts';
import { geometryOf, isCostly, isSmall } from './workload.ts';

export type Caller = Pick<SolverClient, 'call'>;

/** The most batches of a costly sweep. Each needs a copy of the equations, so memory sets this. */
const BATCHES = 4;

export class Workers {
  /** Takes what needs no Green function, so that checks, edits and Dv never wait for one. */
  readonly quick: SolverClient;
  /** Takes the curves. In a mild problem it takes single temperatures too, which then share their Green function. */
  readonly main: SolverClient;
  /** Takes coarse curves, and the single temperatures of a costly problem. It runs only while there are any. */
  readonly side: SolverClient;
  /** Opens files. Where the readers are a download of their own, it runs only while there is one to open. */
  readonly readers: SolverClient;

  /** Takes the cases that the problem is compared with. */
  readonly others: SolverClient;

  /** With `main`, these take a costly sweep's batches of temperatures, one each. */
  private readonly helpers: SolverClient[];
  private sized?: { geometry: string; small: boolean };

  /** `cores` is how many batches may run at once. */
  constructor(
    platform: Platform,
    private readonly cores: number,
  ) {
    const shared = withOneModule(platform);
    this.quick = new SolverClient(shared);
    this.main = new SolverClient(shared);
    this.side = new SolverClient(shared);
    this.others = new SolverClient(shared);
    this.readers = shared.whole ? new SolverClient(shared.whole) : this.quick;
    this.helpers = Array.from({ length: BATCHES - 1 }, () => new SolverClient(shared));
  }

  /** Who takes the calls about `problem` that are for one temperature. */
  forPoint(problem: Problem): Caller {
    return {
      call: async (method, args, options) =>
        ((await this.isSpread(problem, options)) ? this.side : this.main).call(method, args, options),
    };
  }

  /** Who takes those for many. Of a costly problem, a report without bands is solved in batches. */
  forSweep(problem: Problem): Caller {
    return {
      call: async (method, args, options) => {
        const spread = await this.isSpread(problem, options);
        const [swept, { uncertainty } = {}] = args as Arguments<'report'>;
        if (!spread || method !== 'report' || uncertainty) return this.main.call(method, args, options);
        const report: Report = await reportInBatches([this.main, ...this.helpers], this.cores, swept, options);
        return report as ReturnType<Api[typeof method]>;
      },
    };
  }

  /** Starts the main worker ahead of its first problem. If it cannot start, that problem will say so. */
  warmUp() {
    this.main.call('presets', []).catch(() => {});
  }

  /** Frees the memory of the workers that a mild problem has no use for. */
  closeSpare() {
    for (const spare of [this.side, this.readers, ...this.helpers]) if (spare !== this.quick) spare.close();
  }

  /** The side worker, which may hold one too, is closed once it is idle. */
  freeSimulations() {
    this.main.call('freeSimulation', []).catch(() => {});
  }

  /** Stops them all, and cancels every call. */
  close() {
    this.quick.close();
    this.main.close();
    this.others.close();
    this.closeSpare();
  }

  /** Whether a problem is worth several workers, and small enough for each to hold a copy of its equations. */
  private async isSpread(problem: Problem, { signal }: CallOptions = {}) {
    if (!isCostly(problem)) return false;
    const geometry = geometryOf(problem);
    if (this.sized?.geometry === geometry) return this.sized.small;
    try {
      const small = isSmall(await this.quick.call('analyze', [problem], { signal }));
      this.sized = { geometry, small };
      return small;
    } catch (error) {
      if (isAbort(error)) throw error;
      // The call itself will meet the same refusal.
      return false;
    }
  }
}

/** Fetches and compiles each module once for all the workers, and again only if that failed. */
function withOneModule(platform: Platform): Platform {
  let wasm: Promise<Wasm> | undefined;
  return {
    ...platform,
    whole: platform.whole && withOneModule(platform.whole),
    loadWasm: () =>
      (wasm ??= platform.loadWasm().catch((error) => {
        wasm = undefined;
        throw error;
      })),
  };
}
