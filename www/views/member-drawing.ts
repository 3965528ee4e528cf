/** A picture of one state or jump, as a list of paths from back to front. It needs no browser. */

import type { Picture, PictureAtom } from '../solver/types.ts';
import { dot, FACE_ON, fitInBox, OBLIQUE, plus, project, type Rotation, turn, type Vector } from './camera.ts';

/** The colour of each thing. */
export interface Palette {
  /** For the host's species. */
  hosts: string[];
  /** All the crystal's, so that each has one colour in every picture of it. By default those in the picture. */
  species?: string[];
  added: string;
  solute: string;
  vacant: string;
  arrow: string;
  bond: string;
  cell: string;
  background: string;
}

export interface Path {
  d: string;
  fill: string;
  stroke: string;
  width: number;
  opacity: number;
  dashed?: boolean;
  /** How far the jump takes it, in pixels. */
  shift?: [number, number];
  /** Index in the `spots` of the one that it shows. */
  spot?: number;
}

/** A place that can be clicked: an atom of the picture, or else a void. */
export interface Spot {
  point: Vector;
  name: string;
  isVoid: boolean;
  chosen: boolean;
}

/** What is drawn with the atoms. */
export interface Overlay {
  /** The steps of a path through the crystal. */
  steps?: { from: Vector; to: Vector }[];
  spots?: Spot[];
}

/** As fractions of the usual distance from an atom to its nearest. */
const RADII = { bystander: 0.11, active: 0.165, vacant: 0.11, void: 0.045 };
/** Two atoms are joined by a line if they are at most this many times as far apart as the lonelier one is from its nearest. */
const BONDED = 1.12;
/** A cell is shown whole if it is at most this many times as large as the cluster of atoms. */
const WHOLE_CELL = 1.3;

/** Added to a depth. What takes part is drawn over the bystanders, wherever it is. */
const LAYERS = { cell: -2, vacant: 2, active: 4, arrows: 6 };

const distance = (a: Vector, b: Vector) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
const takesPart = ({ role, to }: PictureAtom) => role !== 'host' || to !== undefined;

/** The host's species, in the order of their colours. */
const hostSpecies = ({ atoms }: Picture) =>
  [...new Set(atoms.filter(({ role }) => role === 'host').map(({ species }) => species))].sort();

/** An added atom of a host species keeps that species' colour in a compound, where the species tells an antisite. */
export function colourOf(picture: Picture, { role, species }: Pick<PictureAtom, 'role' | 'species'>, palette: Palette) {
  const hosts = palette.species ?? hostSpecies(picture);
  if (role === 'solute') return palette.solute;
  const isOfHost = role === 'host' || (hosts.length > 1 && hosts.includes(species));
  return isOfHost ? palette.hosts[hosts.indexOf(species) % palette.hosts.length] : palette.added;
}

/** Each colour's meaning, with what takes part last. `solute` is that atom's name. */
export function legendOf(picture: Picture, solute: string, palette: Palette) {
  const names = new Map<string, string>();
  for (const atom of picture.atoms.toReversed()) {
    const colour = colourOf(picture, atom, palette);
    if (!names.has(colour))
      names.set(colour, { solute, added: `added ${atom.species}`, host: atom.species }[atom.role]);
  }
  const ofAtoms = [...names].map(([colour, name]) => ({ mark: '●', colour, name }));
  return picture.vacant.length > 0 ? [...ofAtoms, { mark: '□', colour: palette.vacant, name: 'vacancy' }] : ofAtoms;
}

/** Of some views from above, the one in which the atoms that take part, and their paths, hide each other least. */
export function clearestView({ lattice, atoms, vacant, spacing }: Picture, { steps = [] }: Overlay = {}): Rotation {
  if (lattice.length === 2) return FACE_ON;
  const active = atoms.filter(takesPart);
  const points = [...active.flatMap(({ position, to }) => (to ? [position, to] : [position])), ...vacant];
  points.push(...steps.flatMap(({ from, to }) => [from, to]));
  // Two points crowd each other as they come nearer on the screen than `room`. The first ones are those that take part.
  const all = [...points, ...atoms.map(({ position }) => position)];
  const pairs = points.flatMap((a) =>
    all.flatMap((b, j) => {
      const room = Math.min((j < points.length ? 0.9 : 0.3) * spacing, distance(a, b));
      return room < 1e-3 ? [] : { apart: plus(a, b, -1), room };
    }),
  );
  const clearness = ([right, up]: Rotation) => {
    let crowding = 0;
    for (const { apart, room } of pairs)
      crowding += Math.max(0, 1 - Math.sqrt(dot(right, apart) ** 2 + dot(up, apart) ** 2) / room) ** 2;
    return -crowding;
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
  const head = Math.min(9, 0.45 * length);
  return `M${at(Math.min(rim, length - head))}L${at(length - head)}M${at(length)}L${at(length - head, head / 2.6)}L${at(length - head, -head / 2.6)}Z`;
}

/** The edges of the conventional cell that is nearest to the middle of the picture. */
function cellEdges({ lattice, cell, corner }: Picture): Vector[][] {
  const cornersFrom = (start: Vector) =>
    cell.reduce((all, edge) => [...all, ...all.map((point) => plus(point, edge))], [start]);
  const offCentre = (start: Vector) => Math.hypot(...cell.reduce((point, edge) => plus(point, edge, 0.5), start));
  // It moves by lattice vectors for as long as that brings its centre nearer.
  const steps = [...lattice, ...cell].flatMap((edge) => [edge, plus([0, 0, 0], edge, -1)]);
  let start = corner;
  for (let next: Vector | undefined = corner; next;) {
    start = next;
    next = steps.map((step) => plus(start, step)).find((moved) => offCentre(moved) < offCentre(start) - 1e-6);
  }
  const corners = cornersFrom(start);
  // Bit k of a corner's index says whether it lies at the far end of edge k.
  return corners.flatMap((point, index) =>
    cell.flatMap((edge, k) => (index & (1 << k) ? [] : [[point, plus(point, edge)]])),
  );
}

/** The bonds of the host, and its usual distance from an atom to the nearest. In a compound each species has its own. */
function bondsOf({ atoms, vacant, spacing }: Picture) {
  const sites = [
    ...atoms.filter(({ role }) => role !== 'added'),
    ...vacant.map((position) => ({ position, species: '' })),
  ];
  const pairs = sites.flatMap((a, index) =>
    sites.slice(0, index).map((b) => ({ a, b, length: distance(a.position, b.position) })),
  );
  const nearest = new Map<string, number>();
  for (const { a, b, length } of pairs) {
    for (const { species } of [a, b]) nearest.set(species, Math.min(nearest.get(species) ?? Infinity, length));
  }
  const bonds = pairs
    .filter(({ a, b, length }) => length <= BONDED * Math.max(nearest.get(a.species)!, nearest.get(b.species)!))
    .map(({ a, b }) => [a.position, b.position]);
  return { bonds, usual: Math.max(spacing, ...[...nearest.values()].map((length) => Math.min(length, 1.4 * spacing))) };
}

export function drawMember(
  picture: Picture,
  view: Rotation,
  [width, height]: [number, number],
  palette: Palette,
  { steps = [], spots = [] }: Overlay = {},
): Path[] {
  const { atoms, vacant } = picture;
  const { bonds, usual } = bondsOf(picture);
  const edges = cellEdges(picture);
  const reachOf = (points: Vector[]) => Math.max(...points.map((point) => Math.hypot(...point)));
  const shown = [...atoms.map(({ position }) => position), ...vacant];
  if (reachOf(edges.flat()) <= WHOLE_CELL * reachOf(shown)) shown.push(...edges.flat());
  const { zoom, place } = fitInBox(shown, (point) => project(view, point), [width, height], 0.4 * usual);
  const unit = zoom * usual;
  const shapes: [depth: number, Path][] = [];
  const add = (depth: number, d: string, style: Partial<Path>) =>
    shapes.push([depth, { d, fill: 'none', stroke: 'none', width: 1, opacity: 1, ...style }]);
  const line = (a: Vector, b: Vector) => `M${round(a[0])} ${round(a[1])}L${round(b[0])} ${round(b[1])}`;
  const inked = (colour: string) => ({ fill: colour, stroke: colour, width: 1.8 });

  add(LAYERS.cell, edges.map(([a, b]) => line(place(a), place(b))).join(''), { stroke: palette.cell, dashed: true });
  for (const [a, b] of bonds.map((ends) => ends.map(place))) {
    const depth = (a[2] + b[2]) / 2;
    add(Math.min(a[2], b[2]) - 1e-3, line(a, b), {
      stroke: palette.bond,
      width: round(1.5 + 0.6 * depth),
      opacity: round(0.55 + 0.3 * depth),
    });
  }
  for (const [x, y, depth] of vacant.map(place)) {
    const half = RADII.vacant * unit;
    const square = `M${round(x - half)} ${round(y - half)}h${round(2 * half)}v${round(2 * half)}h${-round(2 * half)}Z`;
    add(LAYERS.vacant + depth, square, { fill: palette.background, stroke: palette.vacant, width: 2 });
  }
  for (const atom of atoms) {
    const from = place(atom.position);
    const [x, y, depth] = from;
    const radius = unit * RADII[takesPart(atom) ? 'active' : 'bystander'] * (1 + 0.18 * depth);
    const layer = depth + (takesPart(atom) ? LAYERS.active : 0);
    const to = atom.to && place(atom.to);
    const shift: Path['shift'] = to && [round(to[0] - x), round(to[1] - y)];
    const colour = colourOf(picture, atom, palette);
    const ball = circle(x, y, radius);
    if (to) {
      add(LAYERS.vacant + depth, ball, { stroke: colour, dashed: true });
      add(LAYERS.arrows, arrow(from, to, radius), inked(palette.arrow));
    }
    // A far atom fades into the background, and a highlight makes each one round.
    add(layer, ball, { fill: palette.background, stroke: palette.background, shift });
    add(layer, ball, { fill: colour, opacity: takesPart(atom) ? 1 : round(0.62 + 0.33 * depth), shift });
    add(layer, circle(x - 0.33 * radius, y - 0.33 * radius, 0.3 * radius), { fill: '#ffffff', opacity: 0.35, shift });
  }
  for (const [from, to] of steps.map((step) => [place(step.from), place(step.to)])) {
    add(LAYERS.arrows, arrow(from, to, 0), { ...inked(palette.vacant), width: 3 });
  }
  for (const [spot, { point, isVoid, chosen }] of spots.entries()) {
    const [x, y, depth] = place(point);
    const radius = isVoid ? Math.max(4.5, RADII.void * unit) : RADII.bystander * unit * 1.2;
    const fill = isVoid ? (chosen ? palette.added : palette.background) : 'transparent';
    const stroke = isVoid || chosen ? palette.added : 'none';
    add(LAYERS.arrows + 2 + depth, circle(x, y, radius), {
      fill,
      stroke,
      width: 1.5,
      opacity: round(0.8 + 0.2 * depth),
      spot,
    });
  }
  return shapes.sort((a, b) => a[0] - b[0]).map(([, path]) => path);
}
