/** Solver calls that follow the page: a view asks for what it shows, and nothing else is computed. */

import { isAbort } from '../../solver/client.ts';
import { Latest, SLOW_MS } from '../../solver/latest.ts';
import type { Api, Arguments, Fault } from '../../solver/types.ts';
import { drawingTime } from './clock.ts';
import type { Caller } from './workers.ts';

/** What a query needs of the page. */
export interface QueryHost {
  queries: Set<Query<keyof Api>>;
  answered(): void;
}

export class Query<M extends keyof Api> {
  /** The last good answer, and the arguments that gave it. They may be earlier than the newest. */
  answer?: { value: ReturnType<Api[M]>; args: Arguments<M> };
  /** When the work now under way began, and its fraction done if known. */
  working?: { since: number; fraction?: number };

  private key?: string;
  /** The last call that came to an end. */
  private ended?: { key: string; answered: boolean };
  private refusal?: Fault;
  private wanted = false;
  private readonly latest = new Latest();

  constructor(
    private readonly host: QueryHost,
    private readonly chooseCaller: () => Caller,
    private readonly method: M,
  ) {
    host.queries.add(this);
  }

  get value() {
    return this.answer?.value;
  }

  /** Whether the answer or the refusal is that of the newest arguments. */
  get isCurrent() {
    return this.key !== undefined && this.key === this.ended?.key;
  }

  /** How long it has been working with nothing to show, in milliseconds. */
  get waited() {
    return this.working ? drawingTime() - this.working.since : 0;
  }

  /** The value, for what is said of it in words: none once it is refused or has lapsed. */
  get recent() {
    return this.ended?.answered && !this.hasLapsed ? this.value : undefined;
  }

  /** Why the newest arguments gave no answer. */
  get fault() {
    return this.hasLapsed ? undefined : this.refusal;
  }

  /** Starts the call unless `key` is that of the last one, and returns the last good value. */
  ask(args: Arguments<M>, key = JSON.stringify(args)) {
    this.wanted = true;
    if (key !== this.key) {
      this.key = key;
      this.working = { since: this.working?.since ?? performance.now() };
      const caller = this.chooseCaller();
      this.latest.run((signal) => this.run(caller, args, key, signal));
    }
    return this.value;
  }

  /** Whether a view asked for it since the last sweep. If none did, its work stops. */
  sweep() {
    if (!this.wanted && (this.working || this.refusal)) this.reset();
    this.wanted = false;
  }

  /** Stops its work; the same arguments will not start it again. */
  cancel() {
    this.latest.cancel();
    this.working = undefined;
  }

  /** Stops its work; the next `ask` starts afresh. */
  reset() {
    this.cancel();
    if (!this.ended?.answered) this.ended = undefined;
    this.key = this.refusal = undefined;
  }

  /** Stops its work, and drops its answer. */
  clear() {
    this.reset();
    this.answer = this.ended = undefined;
  }

  /** Drops a refusal that another query has too, so that it goes when that one does. */
  leaveToOther({ message }: Fault) {
    if (this.refusal?.message === message) this.refusal = undefined;
  }

  /**
   * What was said of earlier arguments stands for a moment, since a quick answer that says the same would make it
   * blink. It never stands through a wait.
   */
  private get hasLapsed() {
    return !this.isCurrent && (!this.working || this.waited >= SLOW_MS);
  }

  private async run(caller: Caller, args: Arguments<M>, key: string, signal: AbortSignal) {
    const onProgress = (fraction: number) => {
      if (this.working && key === this.key) this.working.fraction = fraction;
      this.host.answered();
    };
    try {
      this.answer = { value: await caller.call(this.method, args as Parameters<Api[M]>, { signal, onProgress }), args };
      this.refusal = undefined;
    } catch (error) {
      if (isAbort(error) || key !== this.key) return;
      this.refusal = error as Fault;
    }
    this.ended = { key, answered: !this.refusal };
    if (!this.latest.superseded) this.working = undefined;
    else if (this.working) this.working.since = performance.now();
    this.host.answered();
  }
}
