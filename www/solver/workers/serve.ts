/** What every worker does: it runs one `Solver`, whose caches last from call to call. */

import type * as Package from '../../../pkg/latticewalk.js';
import type { Fault, Reply, Request, Wasm } from '../types.ts';

type Call = (...args: unknown[]) => unknown;

const PROGRESS_INTERVAL_MS = 50;
/** These manage the module and its solver, which is the worker's own business. */
const PRIVATE = /^(__|(constructor|default|free|initSync|onProgress|Solver)$)/;

let lastReport = 0;

const reply = (message: Reply) => self.postMessage(message);

function report(progress: number) {
  if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return;
  lastReport = performance.now();
  reply({ progress });
}

/** The calls on offer, by name. A method of the solver takes the place of a function with its name. */
async function start(latticewalk: typeof Package, wasm: Wasm): Promise<Map<string, Call>> {
  await latticewalk.default({ module_or_path: wasm });
  const solver = new latticewalk.Solver();
  solver.onProgress(report);
  const callsOf = (owner: object, names: string[]) =>
    names
      .filter((name) => !PRIVATE.test(name))
      .map((name): [string, Call] => [name, (...args) => (owner as Record<string, Call>)[name](...args)]);
  return new Map([
    ...callsOf(latticewalk, Object.keys(latticewalk)),
    ...callsOf(solver, Object.getOwnPropertyNames(latticewalk.Solver.prototype)),
  ]);
}

function unknownCall(method: string, calls: Map<string, Call>): Fault {
  const message = `There is no call "${method}". Choose from ${[...calls.keys()].sort().join(', ')}.`;
  return { code: 'invalid', path: 'method', message };
}

/** An error without a code is a trap, after which the module's memory cannot be trusted. */
function toFault(error: unknown): Fault {
  const { code, message = String(error), path = '', line } = error as Partial<Fault>;
  return typeof code === 'string' ? { code, message, path, line } : { code: 'crashed', message, path };
}

/** Answers the page's calls with one build of the package. The page sends that build's module first. */
export function serve(latticewalk: typeof Package) {
  let ready: Promise<Map<string, Call>>;
  self.onmessage = async ({ data }: MessageEvent<Request>) => {
    if ('wasm' in data) {
      ready = start(latticewalk, data.wasm);
      return;
    }
    try {
      const calls = await ready;
      const call = calls.get(data.method);
      lastReport = performance.now();
      reply(call ? { value: call(...data.args) } : { fault: unknownCall(data.method, calls) });
    } catch (error) {
      reply({ fault: toFault(error) });
    }
  };
}
