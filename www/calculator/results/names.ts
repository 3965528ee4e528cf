import { hasSolute, hostOf } from '../../shared/defect.ts';
import type { Problem } from '../../solver/types.ts';

/** The host's name, and the solute's unless it is a nameless tracer. */
export function namesOf(problem: Problem): { host: string; solute?: string } {
  return {
    host: hostOf(problem) ?? 'host',
    solute: hasSolute(problem) ? (problem.solute!.name ?? 'solute') : undefined,
  };
}
