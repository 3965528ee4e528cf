/** The kinds of entry, from the solver's own table. Nothing else on the web lists them. */

import type { ClassKind } from '../solver/types.ts';
import { TABLE } from './kinds.generated.ts';

/** What a class is to the solver, whichever list holds it. */
export type Role = (typeof TABLE)[ClassKind]['role'];

export const KINDS: Record<ClassKind, { path: string; name: string; heading: string; role: Role }> = TABLE;

export const ALL_KINDS = Object.keys(TABLE) as ClassKind[];

/** The path of every list. */
export const LISTS = ALL_KINDS.map((kind) => KINDS[kind].path);

/** Anything that has a kind, such as a class or an effect. */
interface OfKind {
  kind: ClassKind;
}

export const roleOf = ({ kind }: OfKind) => KINDS[kind].role;

export const isJump = (one: OfKind) => roleOf(one) === 'loneJump' || roleOf(one) === 'pairJump';

/** Whether it is a state of the defect alone or a site of the solute alone, so that only differences of energy count. */
export const isAlone = (one: OfKind) => roleOf(one) === 'loneState' || roleOf(one) === 'soluteSite';

/** Whether its entries are in the document's `solute`. */
export const needsSolute = ({ kind }: OfKind) => KINDS[kind].path.startsWith('solute');

/** The index of the class that shows a mechanism best: a solute's exchange, or else the first jump, or else the first state. */
export function mainJump(classes: OfKind[], withSolute: boolean) {
  const exchange = withSolute ? classes.findIndex(({ kind }) => kind === 'exchange') : -1;
  return exchange >= 0 ? exchange : Math.max(classes.findIndex(isJump), 0);
}
