/** A jump near the solute inherits each of its two numbers from the bare vacancy's, until that number is typed. */

import type { Class, Inherit, Member, Problem } from '../solver/types.ts';
import { isJump, roleOf } from './kinds.ts';

export type Field = 'energy' | 'prefactor' | 'barrier' | 'frequency';
export type Entry = Member & Partial<Record<Field, number>> & { inherit?: Inherit };

/** A class's energy and its factor. */
export const fieldsOf = (one: Class): [Field, Field] =>
  isJump(one) ? ['barrier', 'frequency'] : ['energy', 'prefactor'];

/**
 * A class's entry with one number set or cleared, or undefined once it has none. A number that an entry leaves out
 * without inheriting it has its default, 0 eV or 1 THz, and keeps that.
 */
export function withNumber(one: Class, entry: Entry | undefined, field: Field, value: number | undefined) {
  const { inherit, ...changed }: Entry = entry ?? { ...one.member, inherit: 'both' };
  if (value === undefined) delete changed[field];
  else changed[field] = value;
  const [missing, other] = fieldsOf(one).filter((name) => changed[name] === undefined);
  if (other) return undefined;
  const canInherit = roleOf(one) === 'pairJump';
  const inherits = canInherit && missing && [field, inherit].some((name) => name === missing || name === 'both');
  return inherits ? { ...changed, inherit: missing as Inherit } : changed;
}

/** With the lowest version that holds it, which more releases can open. */
export function withLowestVersion(problem: Problem): Problem {
  const { jumps = [], exchanges = [] } = problem.solute ?? {};
  return { ...problem, version: [...jumps, ...exchanges].some(({ inherit }) => inherit) ? 2 : 1 };
}
