/** Arguments as the data that they hold, since a worker cannot be sent a proxy, such as Vue's, or a function. */

import { invalid } from './fault.ts';

/** A typed array as a list, also through a proxy, and a BigInt as a number. */
function asData(_: string, value: unknown) {
  if (typeof value === 'bigint') return Number(value);
  return typeof value === 'object' && value !== null && 'BYTES_PER_ELEMENT' in value ? Object.values(value) : value;
}

/** A copy by way of JSON, as the module itself would read it. Throws a `SolverError` for what JSON cannot hold. */
export function plain<T>(value: T): T {
  try {
    return value === undefined ? value : JSON.parse(JSON.stringify(value, asData));
  } catch {
    throw invalid('', 'Pass plain data that JSON can hold, with no cycle in it.');
  }
}

/** As `plain`, but what can be sent as it is stays so, and a file's bytes stay bytes. */
export function sendable(argument: unknown) {
  try {
    return structuredClone(argument);
  } catch {
    return argument instanceof Uint8Array ? Uint8Array.from(Object.values(argument)) : plain(argument);
  }
}
