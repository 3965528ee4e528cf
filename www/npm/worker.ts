/** `latticewalk/worker`: the solver in a Web Worker, with nothing for a bundler to configure. */

import { SolverClient } from '../solver/client.ts';
import { inlineWhole } from '../solver/inline-whole.ts';

export { type CallOptions, SolverError } from '../solver/client.ts';
export type { SolverClient };

/** The worker starts at the first call, and runs until `close()`. */
export const createWorkerSolver = (): SolverClient => new SolverClient(inlineWhole);
