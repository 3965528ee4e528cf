/** A picture of one state or jump, as a list of paths from back to front. It needs no browser. */

import type { Picture, PictureAtom } from '../solver/types.ts';
import { FACE_ON, OBLIQUE, project, type Rotation, turn, type Vector } from './camera.ts';

/** The colour of each thing. */
export interface Palette {
  /** For the host's species, in the order in which they first come. */
  hosts: string[];
  added: string;
  solute: string;
  vacant: string;
  arrow: string;
  bond: string;
  background: string;
}

export interface Path {
  d: string;
  fill: string;
  stroke: string;
  width: number;
  opacity: number;
}

/** As fractions of the shortest bond. */
const RADII = { bystander: 0.085, active: 0.15, vacant: 0.1 };
/** Atoms up to this many shortest bonds apart are joined by a line. */
const BONDED = 1.1;

const distance = (a: number[], b: number[]) => Math.hypot(...a.map((x, i) => x - b[i]));
const takesPart = ({ role, to }: PictureAtom) => role !== 'host' || to !== undefined;

/** The host's species, in the order of their colours. */
export const hostSpecies = ({ atoms }: Picture) =>
  [...new Set(atoms.filter(({ role }) => role === 'host').map(({ species }) => species))].sort();

/** An added atom of a host species keeps that species' colour in a compound, where the species tells an antisite. */
export function colourOf(picture: Picture, { role, species }: Pick<PictureAtom, 'role' | 'species'>, palette: Palette) {
  const hosts = hostSpecies(picture);
  if (role === 'solute') return palette.solute;
  const isOfHost = role === 'host' || (hosts.length > 1 && hosts.includes(species));
  return isOfHost ? palette.hosts[hosts.indexOf(species) % palette.hosts.length] : palette.added;
}

/** Of some views from above, the one in which the atoms that take part, and their paths, hide each other least. */
export function clearestView({ lattice, atoms, vacant, spacing }: Picture): Rotation {
  if (lattice.length === 2) return FACE_ON;
  const active = atoms.filter(takesPart);
  const points = [...active.flatMap(({ position, to }) => (to ? [position, to] : [position])), ...vacant];
  const clearness = (view: Rotation) => {
    const flat = (point: Vector) => project(view, point).slice(0, 2);
    const crowding = (a: Vector, b: Vector, near: number) =>
      distance(a, b) < 1e-3
        ? 0
        : Math.max(0, 1 - distance(flat(a), flat(b)) / Math.min(near * spacing, distance(a, b))) ** 2;
    const among = points.flatMap((a) => points.map((b) => crowding(a, b, 0.9)));
    const behind = points.flatMap((a) => atoms.map(({ position }) => crowding(a, position, 0.3)));
    return -[...among, ...behind].reduce((sum, one) => sum + one, 0);
  };
  const views = [0, 0.25, 0.6].flatMap((down) =>
    Array.from({ length: 12 }, (_, step) =>
      turn(turn(turn(OBLIQUE, 0, -0.24), (step * Math.PI) / 6, 0), 0, 0.24 + down),
    ),
  );
  return views
    .map((view) => ({ view, score: clearness(view) }))
    .reduce((best, one) => (one.score > best.score + 1e-6 ? one : best)).view;
}

const round = (x: number) => +x.toFixed(1);
const circle = (x: number, y: number, r: number) =>
  `M${round(x - r)} ${round(y)}a${round(r)} ${round(r)} 0 1 0 ${2 * round(r)} 0a${round(r)} ${round(r)} 0 1 0 ${-2 * round(r)} 0`;

/** From the rim of a ball to where its centre ends. */
function arrow([x0, y0]: Vector, [x1, y1]: Vector, rim: number) {
  const length = Math.hypot(x1 - x0, y1 - y0) || 1;
  const at = (along: number, across = 0) =>
    `${round(x0 + (along * (x1 - x0) - across * (y1 - y0)) / length)} ${round(y0 + (along * (y1 - y0) + across * (x1 - x0)) / length)}`;
  const head = Math.min(7, 0.45 * length);
  return `M${at(Math.min(rim, length - head))}L${at(length - head)}M${at(length)}L${at(length - head, head / 2.6)}L${at(length - head, -head / 2.6)}Z`;
}

export function drawMember(picture: Picture, view: Rotation, width: number, height: number, palette: Palette): Path[] {
  const { atoms, vacant, spacing } = picture;
  const all = [...atoms.map(({ position }) => position), ...vacant];
  const turned = all.map((point) => project(view, point));
  const [right, up, deep] = [0, 1, 2].map(
    (axis) => Math.max(...turned.map((point) => Math.abs(point[axis]))) + 0.2 * spacing,
  );
  const zoom = Math.min(width / right, height / up) / 2;
  const place = (point: Vector): Vector => {
    const [x, y, depth] = project(view, point);
    return [width / 2 + zoom * x, height / 2 - zoom * y, depth / deep];
  };
  const unit = zoom * spacing;
  const shapes: [depth: number, Path][] = [];
  const add = (depth: number, d: string, style: Partial<Path>) =>
    shapes.push([depth, { d, fill: 'none', stroke: 'none', width: 1, opacity: 1, ...style }]);

  const sites = [...atoms.filter(({ role }) => role !== 'added').map(({ position }) => position), ...vacant];
  const bonds = sites.flatMap((a, index) => sites.slice(0, index).map((b) => [a, b]));
  for (const [a, b] of bonds
    .filter(([a, b]) => Math.abs(distance(a, b) / spacing - 1) < BONDED - 1)
    .map((ends) => ends.map(place))) {
    add(-2, `M${round(a[0])} ${round(a[1])}L${round(b[0])} ${round(b[1])}`, {
      stroke: palette.bond,
      opacity: round(0.5 + 0.2 * (a[2] + b[2])),
    });
  }
  // What takes part is drawn over the bystanders, wherever it is.
  for (const [x, y, depth] of vacant.map(place)) {
    const half = RADII.vacant * unit;
    const square = `M${round(x - half)} ${round(y - half)}h${round(2 * half)}v${round(2 * half)}h${-round(2 * half)}Z`;
    add(2 + depth, square, { fill: palette.background, stroke: palette.vacant, width: 2 });
  }
  for (const atom of atoms) {
    const from = place(atom.position);
    const [x, y, depth] = from;
    const radius = unit * RADII[takesPart(atom) ? 'active' : 'bystander'] * (1 + 0.15 * depth);
    const style = { fill: colourOf(picture, atom, palette), stroke: palette.background };
    add(takesPart(atom) ? 2 + depth : depth, circle(x, y, radius), {
      ...style,
      opacity: takesPart(atom) ? 1 : round(0.6 + 0.3 * depth),
    });
    if (atom.to)
      add(4, arrow(from, place(atom.to), radius), { fill: palette.arrow, stroke: palette.arrow, width: 1.6 });
  }
  return shapes.sort((a, b) => a[0] - b[0]).map(([, path]) => path);
}
