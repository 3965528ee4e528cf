/** Runs the solver in a Web Worker, one call at a time, with progress, cancelling and restarts. */

import { invalid, SolverError } from './fault.ts';
import { sendable } from './plain.ts';
import type { Api, Fault, Reply, Request, Wasm } from './types.ts';

export { SolverError };

/** Where the worker's script and the module come from: files beside the page, or text inlined in it. */
export interface Platform {
  createWorker(): Worker;
  loadWasm(): Promise<Wasm>;
  /** The reason why a worker failed to start, if one is known. */
  whyNoWorker?(): Promise<SolverError | undefined>;
  /** Where this module is only a part of the package: the whole, which takes over at the first call that needs it. */
  whole?: Platform;
}

export interface CallOptions {
  /** Rejects the call with an `AbortError`, and stops its work. */
  signal?: AbortSignal;
  /** Told the fraction done, in calls that take a while. */
  onProgress?: (fraction: number) => void;
}

/** Whether an error only says that a call was cancelled. */
export const isAbort = (error: unknown) => error instanceof DOMException && error.name === 'AbortError';

interface Job extends CallOptions {
  request: { method: string; args: unknown[] };
  resolve(value: unknown): void;
  reject(error: unknown): void;
  retried?: boolean;
}

/** Whether a module refused a call because it was built without that function, or without what the document needs. */
const isBeyondModule = ({ code, path }: Fault) =>
  (code === 'invalid' && path === 'method') || (code === 'unsupported' && path === 'module');

/** Stopping a worker loses its caches, so a cancelled call has this long to end by itself. */
const GRACE_MS = 500;

export class SolverClient {
  private platform: Platform;
  private wasm?: Promise<Wasm>;
  private worker?: Worker;
  private queue: Job[] = [];
  private running?: Job;

  constructor(platform: Platform) {
    this.platform = platform;
  }

  /** Calls a method of `Solver`, or a function of the package. Rejects with a `SolverError`. */
  call<M extends keyof Api>(method: M, args: Parameters<Api[M]>, options: CallOptions = {}) {
    const signal = options?.signal;
    let abort: () => void;
    return new Promise<ReturnType<Api[M]>>((resolve, reject) => {
      if (signal && !signal.throwIfAborted) throw invalid('signal', 'Pass an AbortSignal, such as controller.signal.');
      if (options?.onProgress && typeof options.onProgress !== 'function')
        throw invalid('onProgress', 'Pass a function.');
      if (typeof method !== 'string') throw invalid('method', 'Pass the name of a function or method.');
      if (!Array.isArray(args ?? []))
        throw invalid('args', `Pass the arguments in a list: call('${method}', [argument]).`);
      signal?.throwIfAborted();
      const job: Job = { ...options, request: { method, args: args ?? [] }, resolve, reject };
      abort = () => this.cancel(job, signal?.reason);
      signal?.addEventListener('abort', abort);
      this.queue.push(job);
      void this.advance();
    }).finally(() => signal?.removeEventListener?.('abort', abort));
  }

  /** Stops the worker and cancels every call. A later call starts a new one. */
  close() {
    const reason = new DOMException('The solver was closed.', 'AbortError');
    for (const job of [this.running, ...this.queue.splice(0)]) job?.reject(reason);
    this.restart();
  }

  private cancel(job: Job, reason: unknown) {
    job.reject(reason);
    this.queue = this.queue.filter((other) => other !== job);
    if (this.running === job) setTimeout(() => this.running === job && this.restart(), GRACE_MS);
  }

  private async advance() {
    if (this.running || this.queue.length === 0) return;
    const job = (this.running = this.queue.shift()!);
    try {
      const fresh = !this.worker;
      const worker = (this.worker ??= this.spawn());
      if (fresh) worker.postMessage({ wasm: await (this.wasm ??= this.platform.loadWasm()) } satisfies Request);
      if (this.running === job) this.send(worker, job);
    } catch (error) {
      this.wasm = undefined;
      if (this.running === job) this.crashed(error instanceof SolverError ? error : (error as Error).message);
    }
  }

  /** An argument that cannot be sent is no fault of the worker's. */
  private send(worker: Worker, { request }: Job) {
    try {
      worker.postMessage(request);
    } catch {
      try {
        worker.postMessage({ ...request, args: Array.from(request.args, sendable) });
      } catch (error) {
        this.receive({ fault: invalid('', (error as Error).message) });
      }
    }
  }

  private spawn() {
    const worker = this.platform.createWorker();
    worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.worker && this.receive(data);
    worker.onerror = async (event) => {
      event.preventDefault();
      const cause = event.message || (await this.platform.whyNoWorker?.()) || 'the worker could not start';
      if (worker === this.worker) this.crashed(cause);
    };
    return worker;
  }

  private receive(reply: Reply) {
    const job = this.running;
    if (!job) return;
    if ('progress' in reply) {
      if (!job.signal?.aborted) job.onProgress?.(reply.progress);
      return;
    }
    if ('value' in reply) job.resolve(reply.value);
    else if (reply.fault.code === 'crashed') return this.crashed(reply.fault.message);
    else if (this.platform.whole && isBeyondModule(reply.fault)) return void this.grow(job, this.platform.whole);
    else job.reject(new SolverError(reply.fault));
    this.running = undefined;
    void this.advance();
  }

  /** Repeats the call with the whole package. If that cannot be fetched, the present worker goes on with other calls. */
  private async grow(job: Job, whole: Platform) {
    try {
      const wasm = await whole.loadWasm();
      if (this.running !== job) return;
      this.platform = whole;
      this.wasm = Promise.resolve(wasm);
      if (!job.signal?.aborted) this.queue.unshift(job);
      this.restart();
    } catch (error) {
      const message = `This needs a part of latticewalk that did not load (${(error as Error).message}). Check the connection and try again.`;
      job.reject(new SolverError({ code: 'crashed', message, path: '' }));
      if (this.running !== job) return;
      this.running = undefined;
      void this.advance();
    }
  }

  /** The call gets one more try in a fresh worker, since the fault may lie with the old one, unless it is a refusal. */
  private crashed(cause: string | SolverError) {
    const job = this.running;
    if (cause instanceof SolverError) {
      job?.reject(cause);
    } else if (job && !job.retried && !job.signal?.aborted) {
      job.retried = true;
      this.queue.unshift(job);
    } else {
      const message = `The solver stopped unexpectedly (${cause}). Your input is intact; change it or try again.`;
      job?.reject(new SolverError({ code: 'crashed', message, path: '' }));
    }
    this.restart();
  }

  private restart() {
    this.worker?.terminate();
    this.worker = this.running = undefined;
    void this.advance();
  }
}
