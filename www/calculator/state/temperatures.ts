/** The document's temperatures, as a range. */

import type { Problem } from '../../solver/types.ts';
import { tidy } from './entries.ts';

/** For a crystal that comes with no temperatures. */
export const DEFAULT_RANGE = { from: 600, to: 1400, count: 33 };

/** Fewer points than this make a ragged curve. */
const SMOOTH_COUNT = 16;

export const spread = ({ from, to, count }: typeof DEFAULT_RANGE) =>
  Array.from({ length: count }, (_, i) => tidy(from + (i && ((to - from) * i) / (count - 1))));

export const withTemperatures = (problem: Problem): Problem =>
  problem.temperatures?.length ? problem : { ...problem, temperatures: spread(DEFAULT_RANGE) };

export function rangeOf(temperatures: number[] = []) {
  if (temperatures.length === 0) return DEFAULT_RANGE;
  const sorted = temperatures.toSorted((a, b) => a - b);
  return { from: sorted[0], to: sorted.at(-1)!, count: sorted.length };
}

/** More temperatures to draw at, where the document has too few; otherwise undefined. */
export function forDrawing(temperatures: number[] = []): number[] | undefined {
  const { from, to, count } = rangeOf(temperatures);
  if (from === to) return spread({ from: 0.6 * from, to: 1.4 * to, count: DEFAULT_RANGE.count });
  return count < SMOOTH_COUNT ? spread({ from, to, count: DEFAULT_RANGE.count }) : undefined;
}

/** The listed temperature nearest the middle of the range. */
export function middle(temperatures: number[] = []) {
  const { from, to } = rangeOf(temperatures);
  const centre = (from + to) / 2;
  return temperatures.toSorted((a, b) => Math.abs(a - centre) - Math.abs(b - centre))[0] ?? centre;
}
