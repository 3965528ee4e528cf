/**
 * A class as its table shows it. A jump whose reverse barrier is typed is listed the other way round, so that the typed
 * number is the one that stays. Its row goes on facing as it did, and is then said to be turned.
 */

import type { Class } from '../../solver/types.ts';
import type { App } from './app.ts';
import { placeOf } from './entries.ts';

export interface Row {
  one: Class;
  /** In the list of all classes. */
  index: number;
  label: string;
  isTurned: boolean;
}

/** Whether a jump's two ends are alike, so that its reverse barrier is its own. */
export const isSymmetric = ({ start, end }: Class) => start !== undefined && start === end;

/** A class's key in the view's `turned`. */
export const facingKey = ({ kind, member }: Class) => kind + placeOf(member);

export function rowOf({ answers, view }: App, index: number, list = answers.classes!.list): Row {
  const one = list[index];
  const label = view.turned.get(facingKey(one));
  return { one, index, label: label ?? one.label, isTurned: label !== undefined };
}

/** A jump's barrier in the direction of its row, and then against it. */
export const barriersOf = ({ one: { barrier = 0, reverseBarrier = 0 }, isTurned }: Row) =>
  isTurned ? [reverseBarrier, barrier] : [barrier, reverseBarrier];
