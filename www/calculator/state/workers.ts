/**
 * The page's workers, and which of them takes which call.
 *
 * That choice follows from the document alone, never from timing or the number of cores. A solver's last digits
 * depend on what it has kept from earlier calls, so any other choice would show in the results.
 */

import { type CallOptions, isAbort, type Platform, SolverClient } from '../../solver/client.ts';
import type { Problem, Wasm } from '../../solver/types.ts';
import { geometryOf, isCostly, isSmall } from './workload.ts';

export type Caller = Pick<SolverClient, 'call'>;

export class Workers {
  /** Takes what needs no Green function, so that checks, edits and Dv never wait for one. */
  readonly quick: SolverClient;
  /** Takes the curves. In a mild problem it takes single temperatures too, which then share their Green function. */
  readonly main: SolverClient;
  /** Takes coarse curves, and the single temperatures of a costly problem. It runs only while there are any. */
  readonly side: SolverClient;

  private sized?: { geometry: string; small: boolean };

  constructor(platform: Platform) {
    const shared = withOneModule(platform);
    this.quick = new SolverClient(shared);
    this.main = new SolverClient(shared);
    this.side = new SolverClient(shared);
  }

  /** Who takes the calls about `problem` that are for one temperature. */
  forPoint(problem: Problem): Caller {
    return {
      call: async (method, args, options) =>
        ((await this.isSpread(problem, options)) ? this.side : this.main).call(method, args, options),
    };
  }

  /** Who takes those for many. It waits as `forPoint` does, so that calls keep the order in which they were made. */
  forSweep(problem: Problem): Caller {
    return {
      call: async (method, args, options) => {
        await this.isSpread(problem, options);
        return this.main.call(method, args, options);
      },
    };
  }

  /** Starts the main worker ahead of its first problem. If it cannot start, that problem will say so. */
  warmUp() {
    this.main.call('presets', []).catch(() => {});
  }

  /** Frees the memory of the workers that a mild problem has no use for. */
  closeSpare() {
    this.side.close();
  }

  /** Stops them all, and cancels every call. */
  close() {
    this.quick.close();
    this.main.close();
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

/** Fetches and compiles the module once for all the workers, and again only if that failed. */
function withOneModule(platform: Platform): Platform {
  let wasm: Promise<Wasm> | undefined;
  return {
    createWorker: () => platform.createWorker(),
    loadWasm: () =>
      (wasm ??= platform.loadWasm().catch((error) => {
        wasm = undefined;
        throw error;
      })),
  };
}
