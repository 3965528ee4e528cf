/** Rough guesses at what a problem costs. They decide who computes it, and never what is computed. */

import { loneJumpsOf } from '../../shared/defect.ts';
import type { Analysis, Problem } from '../../solver/types.ts';
import { remember } from './remember.ts';
import { rangeOf } from './temperatures.ts';

/**
 * Bare barriers that differ by this much for each kelvin of the lowest temperature give rates 1e4 apart. About there,
 * the solver stops interpolating a sweep from a few Green functions, and each one gets dearer.
 */
const STIFF_EV_PER_KELVIN = 8e-4;
/** So many distinct bare jumps mean many sites with little symmetry, whatever their barriers. */
const MANY_JUMPS = 24;
/** Up to this many classes, a solver's equations take some 30 MB at most: garnet's oxygen needs 27 MB for 484. */
const FEW_CLASSES = 600;

/** What the classes depend on. */
export const geometryOf = remember(({ crystal, network, defect, solute }: Problem) =>
  JSON.stringify([
    crystal,
    network,
    solute?.shells ?? 1,
    solute?.neighbours,
    defect?.states.map(({ vacant, atoms }) => [vacant, atoms]),
    defect?.jumps.map(({ start, moves }) => [start, moves]),
    solute?.replaces,
    solute?.range,
  ]),
);

/** Whether its Green functions are likely to take more than a moment. */
export function isCostly(problem: Problem) {
  const barriers = loneJumpsOf(problem)
    .filter(({ frequency }) => frequency !== 0)
    .map(({ barrier }) => barrier ?? 0);
  const spread = Math.max(...barriers) - Math.min(...barriers);
  return barriers.length >= MANY_JUMPS || spread >= STIFF_EV_PER_KELVIN * rangeOf(problem.temperatures).from;
}

/** Whether several workers can solve it at once within the page's memory. */
export const isSmall = ({ classes }: Analysis) => classes.length <= FEW_CLASSES;
