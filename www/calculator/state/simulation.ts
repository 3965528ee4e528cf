/** A Monte Carlo check that runs in short bursts, so that its estimate is seen closing in. */

import { isAbort } from '../../solver/client.ts';
import type { Fault, SimulationResult } from '../../solver/types.ts';
import type { App } from './app.ts';

const STEPS_PER_BURST = 5e6;
const STEPS_PER_RUN = 2e8;

export class SimulationRun {
  result?: SimulationResult;
  /** Why the run at a temperature was refused. */
  fault?: { temperature: number; message: string };
  /** The step count at which the present run ends. */
  goal = 0;

  private controller?: AbortController;
  /** Whether a worker is keeping a walk, in order to go on with it. */
  private isKept = false;

  constructor(private readonly app: App) {}

  get running() {
    return this.controller !== undefined;
  }

  /** Starts at the chosen temperature, or carries on from the last run there. */
  async start() {
    const { workers, problem, view } = this.app;
    const { temperature } = view;
    if (this.result?.temperature !== temperature) this.clear();
    const controller = (this.controller = new AbortController());
    this.isKept = true;
    this.fault = undefined;
    this.goal = (this.result?.steps ?? 0) + STEPS_PER_RUN;
    try {
      do {
        this.app.changed();
        const { signal } = controller;
        const steps = (this.result?.steps ?? 0) + STEPS_PER_BURST;
        this.result = await workers.forPoint(problem).call('simulate', [problem, { temperature, steps }], { signal });
        this.goal = Math.max(this.goal, this.result.stepsNeeded);
      } while (!this.result.stiff && this.result.steps < this.goal);
    } catch (error) {
      if (!isAbort(error)) this.fault = { temperature, message: (error as Fault).message };
    }
    if (this.controller === controller) this.stop();
  }

  stop() {
    this.controller?.abort();
    this.controller = undefined;
    this.app.changed();
  }

  clear() {
    this.stop();
    if (this.isKept) this.app.workers.freeSimulations();
    this.isKept = false;
    this.result = this.fault = undefined;
  }
}
