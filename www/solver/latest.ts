/** Follows a changing input without ever letting an old answer replace a newer one. */

import { isAbort } from './client.ts';

type Task = (signal: AbortSignal) => Promise<void>;

/** Work that ends sooner than this is never mentioned. */
export const SLOW_MS = 300;

/** A task this quick is left to finish, so that the picture keeps moving while a slider is dragged. */
const PATIENCE_MS = 250;

/** Runs one task at a time. Of those that arrive meanwhile only the newest runs, and a slow one is aborted for it. */
export class Latest {
  private current?: { controller: AbortController; started: number };
  private waiting?: Task;

  /** Whether a newer task is waiting for the running one. */
  get superseded() {
    return this.waiting !== undefined;
  }

  /** The task passes its signal to each call, and handles its own failures. */
  run(task: Task) {
    this.waiting = task;
    if (!this.current) return void this.drain();
    const { controller, started } = this.current;
    setTimeout(() => controller.abort(), started + PATIENCE_MS - performance.now());
  }

  /** Aborts the running task and forgets the waiting one. */
  cancel() {
    this.waiting = undefined;
    this.current?.controller.abort();
  }

  private async drain() {
    while (this.waiting) {
      const task = this.waiting;
      this.waiting = undefined;
      this.current = { controller: new AbortController(), started: performance.now() };
      await task(this.current.controller.signal).catch((error) => isAbort(error) || reportError(error));
    }
    this.current = undefined;
  }
}
