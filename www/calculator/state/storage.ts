/**
 * The work, kept in the browser as `{version: 1, problem, origin}`. Each tab has its own copy for a reload,
 * and the newest of any tab is kept for the next visit.
 */

import type { Problem } from '../../solver/types.ts';

/** A common structure with its lattice constants. */
export interface Structure {
  id: string;
  constants: Record<string, number>;
  species: string[];
}

/** Where the crystal came from, so that the form can show it again. */
export interface Origin {
  preset?: string;
  structure?: Structure;
  /** Whether the preset has been changed. */
  edited?: boolean;
  /** Of a file. */
  name?: string;
  /** Whether the user typed the title, or the source, rather than opened it with the data. */
  typedTitle?: boolean;
  typedSource?: boolean;
}

export interface Work {
  problem: Problem;
  origin: Origin;
}

const KEY = 'latticewalk:work';
const THEME_KEY = 'latticewalk:theme';

/** Browsers throw when storage is forbidden or full. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether it was kept. */
export function storeWork(work: Work): boolean {
  const text = JSON.stringify({ version: 1, ...work });
  const keep = (storage: () => Storage) => attempt(() => (storage().setItem(KEY, text), true)) ?? false;
  return [keep(() => sessionStorage), keep(() => localStorage)].includes(true);
}

/** The problem is unchecked. */
export function storedWork(): Work | undefined {
  const stored = attempt(() => JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? ''));
  return stored?.version === 1 ? { problem: stored.problem, origin: stored.origin ?? {} } : undefined;
}

export const storedTheme = () => attempt(() => localStorage.getItem(THEME_KEY)) ?? '';
export const storeTheme = (theme: string) => attempt(() => localStorage.setItem(THEME_KEY, theme));
