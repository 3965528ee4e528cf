/** Dv alone, laid out as a report so that the same tables and plots can show it. */

import type { Curve, Diffusivities, Direction, Point, Report } from '../solver/types.ts';

/** Dv is good to nine digits, of which rounding may cost one. */
const SURE_DIGITS = 8;
/** Under this many m²/s, it loses them. */
const UNDERFLOW = 1e-300;
/** Relative to the diagonal, a difference this small is rounding. */
const ROUNDING = 1e-8;
const AXIS_NAMES = 'xyz';

type Points = Diffusivities['points'];

/** Whether symmetry makes two Cartesian axes alike, and with them every direction in their plane. */
function areAlike(points: Points, i: number, j: number) {
  return points.every(({ Dv }) => Math.abs(Dv[i][i] - Dv[j][j]) + Math.abs(Dv[i][j]) <= ROUNDING * Dv[i][i]);
}

/** The Cartesian axes along which the vacancy moves, with those that are alike together and first. */
function groupedAxes(points: Points) {
  const groups: number[][] = [];
  for (const axis of points[0].Dv.keys()) {
    const alike = groups.find((group) => group.every((other) => areAlike(points, other, axis)));
    if (alike) alike.push(axis);
    else if (points.some(({ Dv }) => Dv[axis][axis] > 0)) groups.push([axis]);
  }
  return groups.sort((a, b) => b.length - a.length);
}

function labelOf(group: number[], dimension: number) {
  if (group.length === dimension) return 'isotropic';
  if (group.length === 1) return `∥ ${AXIS_NAMES[group[0]]}`;
  return `⊥ ${[...AXIS_NAMES].find((_, axis) => !group.includes(axis))}`;
}

/** Its directions are the Cartesian axes, not the principal ones, and every curve but Dv is unknown. */
export function vacancyReport({ points, warnings }: Diffusivities): Report {
  const dimension = points[0].Dv.length;
  const unknown: Curve = { values: points.map(() => NaN), digits: points.map(() => 0) };
  const directions = groupedAxes(points).map((group): Direction => {
    const values = points.map(({ Dv }) => Dv[group[0]][group[0]]);
    return {
      label: labelOf(group, dimension),
      axes: group.map((axis) => Array.from({ length: dimension }, (_, k) => Number(k === axis))),
      Dv: { values, digits: values.map((value) => (value > UNDERFLOW ? SURE_DIGITS : 0)) },
      Lss: unknown,
      drag: unknown,
      correlation: unknown,
      dragReversals: [],
    };
  });
  return { points: points as Point[], directions, warnings };
}
