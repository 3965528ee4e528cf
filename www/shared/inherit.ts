/** A jump near the solute inherits each of its two numbers from the lone defect's, until that number is typed. */

import type { Class, Inherit, Member } from '../solver/types.ts';
import { isJump, roleOf } from './kinds.ts';

export type Field = 'energy' | 'prefactor' | 'barrier' | 'frequency';
export type Entry = Member & Partial<Record<Field, number>> & { inherit?: Inherit; dipole?: number[][] };

/** A class's energy and its factor. */
export const fieldsOf = (one: Class): [Field, Field] =>
  isJump(one) ? ['barrier', 'frequency'] : ['energy', 'prefactor'];

/**
 * A class's entry with one number set or cleared, or undefined once it has no number and no dipole and its class exists
 * without it. A number that an entry leaves out without inheriting it has its default, 0 eV or 1 THz, and keeps that.
 */
export function withNumber(one: Class, entry: Entry | undefined, field: Field, value: number | undefined) {
  const { inherit, ...changed }: Entry = entry ?? { ...one.member, inherit: 'both' };
  if (value === undefined) delete changed[field];
  else changed[field] = value;
  const [missing, other] = fieldsOf(one).filter((name) => changed[name] === undefined);
  const canInherit = roleOf(one) === 'pairJump' && !one.needsEntry;
  if (other && changed.dipole && canInherit) return { ...changed, inherit: 'both' as const };
  if (other) return one.needsEntry || changed.dipole ? changed : undefined;
  const inherits = canInherit && missing && [field, inherit].some((name) => name === missing || name === 'both');
  return inherits ? { ...changed, inherit: missing as Inherit } : changed;
}
