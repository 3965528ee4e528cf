/** Chooses what of a scene to draw. */

import { isJump, roleOf } from '../shared/kinds.ts';
import type { Class, Scene } from '../solver/types.ts';
import { OBLIQUE, project, type Vector } from './camera.ts';

export interface Ball {
  position: Vector;
  species: string;
  /** The solute, a site within its range, another site of the network, or an atom of another species. */
  role: 'solute' | 'near' | 'network' | 'other';
  /** The class that a click on it chooses. */
  pick?: number;
  /** Whether it belongs to the chosen class. */
  lit: boolean;
}

export interface Arrow {
  from: Vector;
  to: Vector;
  pick: number;
  /** One of a class that is not chosen, a chosen jump from the site in front, or one of its images by symmetry. */
  role: 'sample' | 'lit' | 'image';
}

/** More than these would be slow to turn, and too crowded to read. */
const MAX_ATOMS = 400;
const MAX_SAMPLE_ARROWS = 8;
const MAX_IMAGE_ARROWS = 60;

const length = (v: Vector) => Math.hypot(...v);
const key = (v: Vector) => v.map((x) => Math.round(x * 50 + 0.123)).join();

/** The member that is seen best at first: near the solute, in front, and not end on. */
function clearest(members: Vector[][]) {
  const score = (member: Vector[]) => {
    const [from, to] = member.map((end) => project(OBLIQUE, end));
    const across = Math.hypot(to[0] - from[0], to[1] - from[1]);
    return across + 0.5 * Math.hypot(from[0], from[1]) + 0.3 * (from[2] + to[2]) - 3 * length(from);
  };
  return members.reduce((best, member) => (score(member) > score(best) ? member : best));
}

function sampleArrows(scene: Scene, classes: Class[]): Arrow[] {
  const samples = classes.flatMap(({ kind }, pick): Arrow[] => {
    const members = scene.members[pick] ?? [];
    if (roleOf({ kind }) !== 'pairJump' || members.length === 0) return [];
    const [from, to] = clearest(members);
    return [{ from, to, pick, role: 'sample' }];
  });
  const reach = ({ from, to }: Arrow) => length(from) + length(to);
  return samples.sort((a, b) => reach(a) - reach(b)).slice(0, MAX_SAMPLE_ARROWS);
}

function chosenArrows(members: Vector[][], pick: number): Arrow[] {
  const start = key(clearest(members)[0]);
  return members
    .map(([from, to]): Arrow => ({ from, to, pick, role: key(from) === start ? 'lit' : 'image' }))
    .filter(({ role }) => role === 'lit' || members.length <= MAX_IMAGE_ARROWS);
}

export function model(scene: Scene, classes: Class[], selected = -1) {
  const pairs = new Map<string, number>();
  for (const [index, { kind }] of classes.entries()) {
    if (kind === 'pair') for (const [at] of scene.members[index] ?? []) pairs.set(key(at), index);
  }
  const members = classes[selected] ? (scene.members[selected] ?? []) : [];
  let arrows: Arrow[] = [];
  if (members.length === 0) arrows = sampleArrows(scene, classes);
  else if (isJump(classes[selected])) arrows = chosenArrows(members, selected);
  const vacancies =
    arrows.length > 0 ? arrows.filter(({ role }) => role === 'lit').map(({ from }) => from) : members.map(([at]) => at);
  const lit = new Set(vacancies.map(key));

  const host = scene.atoms.find(({ shell }) => shell !== undefined)?.species;
  const atoms = scene.atoms
    .toSorted((a, b) => length(a.position) - length(b.position))
    .map(({ species, position }): Ball => {
      const pick = pairs.get(key(position));
      const role = pick !== undefined ? 'near' : species === host ? 'network' : 'other';
      return { position, species, role, pick, lit: lit.has(key(position)) };
    });
  const spacing = length(atoms.find(({ role }) => role !== 'other')?.position ?? [3, 0, 0]);

  // The view closes in on what is chosen, or else on the range of the interaction.
  const subject =
    members.length > 0 ? vacancies : atoms.filter(({ role }) => role === 'near').map(({ position }) => position);
  const radius = [...subject, ...arrows.flatMap(({ from, to }) => [from, to])].reduce(
    (most, point) => Math.max(most, length(point)),
    1.45 * spacing,
  );
  const balls = atoms.filter((ball, rank) => ball.lit || (rank < MAX_ATOMS && length(ball.position) < 1.01 * radius));
  const hidesSolute = lit.has(key([0, 0, 0])) && classes[selected].kind.startsWith('vacancy');
  balls.push({ position: [0, 0, 0], species: '', role: 'solute', pick: scene.centre, lit: hidesSolute });
  return {
    balls,
    arrows,
    host,
    others: [...new Set(atoms.filter(({ role }) => role === 'other').map(({ species }) => species))],
    /** Of the sphere that holds everything, and to the nearest site of the network, in Å. */
    radius,
    spacing,
    chosen: members.length > 0,
    flat: scene.lattice.length === 2,
  };
}
