/** The types generated from Rust, and the messages between a page and its worker. */

import type * as Package from '../../pkg/latticewalk.js';

export type * from '../../pkg/latticewalk.js';

type Functions<T> = { [K in keyof T as T[K] extends (...args: never[]) => unknown ? K & string : never]: T[K] };
type Methods = Functions<Omit<Package.Solver, 'free' | 'onProgress'>>;

/** What a worker runs: the methods of its one `Solver`, and the package's other functions. */
export type Api = Methods & Functions<Omit<typeof Package, 'default' | 'initSync' | keyof Methods>>;

/** A call's arguments as the page passes them: it has one type, `Problem`, for a document of either form. */
export type Arguments<M extends keyof Api> = WithOneForm<Parameters<Api[M]>>;
type WithOneForm<List> = { [I in keyof List]: Exclude<List[I], Package.DefectProblem> };

/** The compiled module, or its bytes. */
export type Wasm = WebAssembly.Module | BufferSource;

/** A refusal from the solver, or `crashed` when the worker died or could not start. */
export interface Fault {
  code: Package.Code | 'crashed';
  message: string;
  path: string;
  line?: number;
}

export type Request = { wasm: Wasm } | { method: string; args: unknown[] };
export type Reply = { progress: number } | { value: unknown } | { fault: Fault };
