import type { Fault } from './types.ts';

/** Why a call failed, with the field at fault. */
export class SolverError extends Error implements Fault {
  readonly code: Fault['code'];
  readonly path: string;
  readonly line?: number;

  constructor({ code, message, path, line }: Fault) {
    super(message);
    this.name = 'SolverError';
    this.code = code;
    this.path = path;
    this.line = line;
  }
}

/** The refusal of a malformed argument or attribute. */
export const invalid = (path: string, message: string) => new SolverError({ code: 'invalid', path, message });
