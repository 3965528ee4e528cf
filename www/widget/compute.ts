/** Asks the solver for what a view needs, and for nothing more. */

import { markedModified } from '../shared/credit.ts';
import { hasSolute } from '../shared/defect.ts';
import { mainJump } from '../shared/kinds.ts';
import { encodeLink } from '../shared/link.ts';
import type { Picture, Problem, Warning } from '../solver/types.ts';
import type { LatticeWalkResult } from './api.ts';
import { context } from './context.ts';
import type { Settings } from './settings.ts';

export interface Computed extends LatticeWalkResult {
  settings: Settings;
  /** For the view `crystal`. */
  jump?: { picture: Picture; label: string; warnings: Warning[] };
  warnings: Warning[];
  /** Opens the problem in the calculator; absent if it is too large for a link. */
  fragment?: string;
}

const DEFAULT_TEMPERATURE = 1000;
const CURVE_POINTS = 41;

export const firstTemperature = (problem: Problem) => problem.temperatures?.[0] ?? DEFAULT_TEMPERATURE;

/** The document's lowest and highest temperature, or if it has no range, half and one and a half times its one. */
export function temperatureRange(problem: Problem) {
  const listed = problem.temperatures ?? [];
  if (new Set(listed).size > 1) return [Math.min(...listed), Math.max(...listed)];
  return [0.5 * firstTemperature(problem), 1.5 * firstTemperature(problem)];
}

/** The document's own temperatures if they are enough for a smooth curve. */
function curveTemperatures(problem: Problem) {
  if (new Set(problem.temperatures).size >= CURVE_POINTS) return problem.temperatures!;
  const [low, high] = temperatureRange(problem);
  return Array.from({ length: CURVE_POINTS }, (_, k) => low + ((high - low) * k) / (CURVE_POINTS - 1));
}

/** `isTurned` says that the sliders have changed the problem, which its link must then own to. */
export async function compute(
  problem: Problem,
  isTurned: boolean,
  settings: Settings,
  signal: AbortSignal,
): Promise<Computed> {
  const { solver } = context;
  const { view, quantities, sliders } = settings;
  const temperature = settings.temperature ?? firstTemperature(problem);
  const report = (temperatures: number[]) => solver.call('report', [{ ...problem, temperatures }], signal);
  const found: Omit<Computed, 'warnings'> = { problem, settings };

  if (view === 'crystal') {
    const analysis = await solver.call('analyze', [problem], signal);
    const shown = mainJump(analysis.classes, hasSolute(problem));
    const picture = await solver.call('picture', [problem, shown], signal);
    found.jump = { picture, label: analysis.classes[shown].label, warnings: analysis.warnings };
  } else if (quantities[0] === 'green') {
    found.green = await solver.call('greenFunction', [problem, { temperature }], signal);
  } else {
    if (view === 'plot') found.curves = await report(curveTemperatures(problem));
    if (view === 'table')
      found.curves = await report(problem.temperatures?.length ? problem.temperatures : [temperature]);
    if (view === 'value' || settings.temperature || sliders.includes('temperature'))
      found.point = await report([temperature]);
  }

  const all = [found.jump, found.green, found.curves, found.point].flatMap((part) => part?.warnings ?? []);
  const warnings = [...new Map(all.map((warning) => [warning.message, warning])).values()];
  const linked = isTurned ? markedModified(problem) : problem;
  return { ...found, warnings, fragment: await encodeLink(linked).catch(() => undefined) };
}
