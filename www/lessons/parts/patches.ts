/** Patches of a network's sites, to draw. */

import type { Problem, Trajectory } from '../../solver/types.ts';
import { lengthOf, plus, type Vector } from '../../views/camera.ts';
import type { Bond, Patch } from './walk.ts';

/** The cells that are searched reach this far along each lattice vector. */
const CELLS = [-4, -3, -2, -1, 0, 1, 2, 3, 4];

/** The periodic cell of a recorded walk, which must be long enough to have taken every jump. */
export function periodicPatch({ sites, hops }: Trajectory): Patch {
  const bonds = sites.map(() => new Map<number, Bond>());
  for (const { from, to, displacement } of hops) bonds[from].set(to, { to, displacement });
  return { sites, bonds: bonds.map((own) => [...own.values()]) };
}

/** The sites of a three-dimensional network that pass a test, about one of them, which comes first. */
export function finitePatch(
  { crystal: { lattice, sites }, network }: Problem,
  isKept: (point: Vector) => boolean,
): Patch {
  const own = sites.filter(({ species }) => species === network!.species).map(({ position }) => position);
  const cartesian = (fractions: number[]) =>
    lattice.reduce<Vector>((sum, row, k) => plus(sum, row as Vector, fractions[k] - own[0][k]), [0, 0, 0]);
  const cells = CELLS.flatMap((i) => CELLS.flatMap((j) => CELLS.map((k): Vector => [i, j, k])));
  const points = cells
    .flatMap((cell) => own.map((position) => cartesian(plus(cell, position as Vector))))
    .filter(isKept);
  points.sort((a, b) => lengthOf(a) - lengthOf(b));
  const bondsFrom = (from: Vector) =>
    points
      .map((point, to) => ({ to, displacement: plus(point, from, -1) }))
      .filter(({ displacement }) => lengthOf(displacement) > 0 && lengthOf(displacement) <= network!.cutoff);
  return { sites: points, bonds: points.map(bondsFrom) };
}

/** Every shortest way from one site to a neighbour of it but the jump between them, each as its sites in order. */
export function shortestRings({ bonds }: Patch, from: number, to: number): number[][] {
  for (let ways = [[from]]; ways.length > 0;) {
    const seen = new Set(ways.flat());
    const isNew = (way: number[], next: number) => !seen.has(next) && !(way.length === 1 && next === to);
    ways = ways.flatMap((way) =>
      bonds[way.at(-1)!].filter((bond) => isNew(way, bond.to)).map((bond) => [...way, bond.to]),
    );
    const rings = ways.filter((way) => way.at(-1) === to);
    if (rings.length > 0) return rings;
  }
  return [];
}

/** With only some of its sites, which keep their order. */
export function within({ sites, bonds }: Patch, kept: number[]): Patch {
  const renumbered = (site: number) =>
    bonds[site].map((bond) => ({ ...bond, to: kept.indexOf(bond.to) })).filter(({ to }) => to >= 0);
  return { sites: kept.map((site) => sites[site]), bonds: kept.map(renumbered) };
}
