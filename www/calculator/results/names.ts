import { hostOf } from '../../shared/defect.ts';
import { LISTS } from '../../shared/kinds.ts';
import type { Problem } from '../../solver/types.ts';
import { listAt } from '../state/entries.ts';

/** The host's name, and the solute's unless it is a nameless tracer. */
export function namesOf(problem: Problem): { host: string; solute?: string } {
  const differs = LISTS.some((path) => path.startsWith('solute') && listAt(problem, path).length > 0);
  return { host: hostOf(problem) ?? 'host', solute: problem.solute?.name ?? (differs ? 'solute' : undefined) };
}
