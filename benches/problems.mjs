// The problems that the benchmark times. All energies made here are invented.
import { readdirSync, readFileSync } from 'node:fs';

const CASES = new URL('../tests/cases/', import.meta.url);

/** The problem of a file in tests/cases, as in `alloy/ni-si`. */
export const fromCase = (name) => JSON.parse(readFileSync(new URL(`${name}.json`, CASES), 'utf8')).problem;

/** The names of a group's cases. */
export const casesOf = (group) =>
  readdirSync(new URL(group, CASES)).map((file) => `${group}/${file.replace('.json', '')}`);

/** Evenly spaced from 600 to 1400 K. */
export const temperatures = (count) => Array.from({ length: count }, (_, k) => 600 + (800 * k) / (count - 1));

export const sweep = (problem, count = 100) => ({ ...problem, temperatures: temperatures(count) });

/** An fcc alloy whose interaction reaches this many jumps. */
export function fccWithShells(shells) {
  const problem = fromCase('alloy/fcc');
  return sweep({ ...problem, solute: { shells, exchanges: problem.solute.exchanges } });
}

/** A simple cubic supercell with every site moved, so that it has no symmetry and each jump its own barrier. */
export function triclinicWithSites(repeats, analyze) {
  const wobble = (k) => Math.sin(12.9898 * k * k + 1);
  const sites = Array.from({ length: repeats[0] * repeats[1] * repeats[2] }, (_, k) => {
    const cell = [k % repeats[0], Math.floor(k / repeats[0]) % repeats[1], Math.floor(k / repeats[0] / repeats[1])];
    return { species: 'A', position: cell.map((x, axis) => (x + 0.03 * wobble(3 * k + axis)) / repeats[axis]) };
  });
  const lattice = [
    [3, 0, 0],
    [0.1, 3.05, 0],
    [0.15, -0.08, 2.95],
  ].map((row, axis) => row.map((x) => x * repeats[axis]));
  const problem = { version: 1, crystal: { lattice, sites }, network: { species: 'A', cutoff: 3.5 } };
  const bare = analyze(problem).classes.filter(({ kind }) => kind === 'vacancyJump');
  return sweep({
    ...problem,
    vacancy: { jumps: bare.map(({ member }, k) => ({ ...member, barrier: 0.8 + 0.03 * wobble(k) })) },
  });
}

/** A compound at 33 temperatures 25 K apart, upward from the lowest of its case, to four digits. */
export function compound(name) {
  const problem = fromCase(name);
  const lowest = Math.min(...problem.temperatures);
  return { ...problem, accuracy: 1e-4, temperatures: Array.from({ length: 33 }, (_, k) => lowest + 25 * k) };
}

/** The problem with a dipole on each of its entries, which its symmetry then averages. */
export function withDipoles(problem) {
  const axes = [...problem.crystal.lattice.keys()];
  const isEntry = (name, value) => value.barrier !== undefined || (value.energy !== undefined && name !== 'formation');
  let count = 0;
  const dipole = (seed) => axes.map((i) => axes.map((j) => 2 * Math.sin(7 * seed + 3 * (i + j) + 5 * i * j)));
  const dress = (name, value) => (isEntry(name, value) ? { dipole: dipole(++count), ...value } : value);
  return { ...JSON.parse(JSON.stringify(problem), dress), version: 2 };
}

const FCC = [
  [0, 0, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];

/** A cubic cell of edge `edge`, repeated along each axis. `basis` has the positions of each species. */
function supercell(edge, repeats, basis) {
  const corners = Array.from({ length: repeats ** 3 }, (_, k) =>
    [1, repeats, repeats ** 2].map((stride) => Math.floor(k / stride) % repeats),
  );
  const sites = corners.flatMap((corner) =>
    Object.entries(basis).flatMap(([species, positions]) =>
      positions.map((position) => ({ species, position: position.map((x, axis) => (corner[axis] + x) / repeats) })),
    ),
  );
  const lattice = [0, 1, 2].map((row) => [0, 1, 2].map((axis) => (row === axis ? edge * repeats : 0)));
  return { lattice, sites };
}

/** Cells of up to 2,000 atoms with one defect, by name. They have no network, which would be past its limit. */
export function cellsWithDefects() {
  const iron = supercell(2.87, 10, { Fe: [FCC[0], [0.5, 0.5, 0.5]] });
  const oxide = supercell(4.21, 6, { Mg: FCC, O: FCC.map(([x, y, z]) => [(x + 0.5) % 1, y, z]) });
  const middle = ({ sites }) => sites.length / 2;
  const vacancy = (host) => ({ ...host, sites: host.sites.toSpliced(middle(host), 1) });
  const solute = { ...iron.sites[middle(iron)], species: 'Cu' };
  const interstitial = { species: 'Mg', position: [1 / 24, 1 / 24, 1 / 24] };
  const crystals = {
    'bcc-vacancy': vacancy(iron),
    'bcc-solute': { ...iron, sites: iron.sites.with(middle(iron), solute) },
    'oxide-vacancy': vacancy(oxide),
    'oxide-interstitial': { ...oxide, sites: [...oxide.sites, interstitial] },
  };
  return Object.entries(crystals).map(([name, crystal]) => [name, { version: 1, crystal }]);
}
