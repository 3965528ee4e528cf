/**
 * The work, kept in the browser as `{version: 1, problem, origin, temperature}` and the fields of a `Workspace`. Each tab has
 * its own copy for a reload, and the newest of any tab is kept for the next visit.
 */

import { DOCUMENT_UNITS, type Measure, UNITS, type Units } from '../../views/units.ts';
import type { Work } from './work.ts';

const KEY = 'latticewalk:work';
const THEME_KEY = 'latticewalk:theme';
const UNITS_KEY = 'latticewalk:units';

/** Browsers throw when storage is forbidden or full, and when the address changes too often. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether it was kept. */
export function storeWork(work: Work, temperature: number): boolean {
  const text = JSON.stringify({ version: 1, ...work, temperature });
  const keep = (storage: () => Storage) => attempt(() => (storage().setItem(KEY, text), true)) ?? false;
  return [keep(() => sessionStorage), keep(() => localStorage)].includes(true);
}

/** It is unchecked. */
export function storedWork(): (Work & { temperature?: number }) | undefined {
  const stored = attempt(() => JSON.parse(sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? ''));
  return stored?.version === 1 ? stored : undefined;
}

export const storedTheme = () => attempt(() => localStorage.getItem(THEME_KEY)) ?? '';
export const storeTheme = (theme: string) => attempt(() => localStorage.setItem(THEME_KEY, theme));

/** They are kept as their names, with spaces between. */
export function storedUnits(): Units {
  const names = attempt(() => localStorage.getItem(UNITS_KEY))?.split(' ') ?? [];
  const units = { ...DOCUMENT_UNITS };
  for (const measure of Object.keys(UNITS) as Measure[])
    units[measure] = UNITS[measure].find(({ name }) => names.includes(name)) ?? units[measure];
  return units;
}

export const storeUnits = (units: Units) =>
  attempt(() =>
    localStorage.setItem(
      UNITS_KEY,
      Object.values(units)
        .map(({ name }) => name)
        .join(' '),
    ),
  );
