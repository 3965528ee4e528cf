// Times the reading of a large folder of DFT runs. The outputs are made up here, with the kinds of lines that real ones have.
import { linkSync, mkdirSync, mkdtempSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { CURRENT, programOf } from './builds.mjs';
import { freshModule, timeProgram } from './measure.mjs';
import { figure, heading, megabytesOf, row, seconds } from './table.mjs';

const BANDS = 50;
const OUTPUT_BYTES = 100e6;
const WAVECAR_BYTES = 2e9;
/** In Å, and in eV. */
const BOHR = 0.529177210903;
const RYDBERG = 13.605693122994;

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const columns = (numbers) => numbers.map((number) => number.toFixed(8).padStart(14)).join('');
const level = (index) => (9 * Math.sin(index)).toFixed(4).padStart(10);

/** A POSCAR of one species, as `supercells` writes it for a cubic cell. */
function parsed(poscar) {
  const rows = poscar.trim().split('\n');
  const numbers = (text) => text.trim().split(/\s+/).map(Number);
  return { vectors: rows.slice(2, 5).map(numbers), points: rows.slice(8).map(numbers) };
}

/** For each file name: the start of that output, one ionic step with its 2,000 eigenvalues, and its end. */
function outputs({ vectors, points }, energy) {
  const side = vectors[0][0];
  const each = (rows, line) => lines(rows.length, (index) => line(rows[index], index));
  const array = (name, rows) =>
    `<varray name="${name}" >\n${each(rows, (own) => ` <v>${columns(own)} </v>`)}</varray>\n`;
  const energies = `<energy>\n <i name="e_fr_energy"> ${energy} </i>\n <i name="e_0_energy"> ${energy} </i>\n</energy>\n`;
  return {
    OUTCAR: [
      ` vasp.6.4.2\n POTCAR:    PAW_PBE Ni 02Aug2007\n   ions per type = ${points.length}\n`,
      lines(
        12,
        (index) =>
          `---------- Iteration 1(${index + 1}) ----------\n${lines(30, () => '    POTLOK:  cpu time    0.1: real time    0.1')}`,
      ) +
        lines(2000, (index) => `${String(index).padStart(7)}${level(index)}      1.00000`) +
        `      direct lattice vectors\n${each(vectors, columns)} POSITION     TOTAL-FORCE (eV/Angst)\n -----\n` +
        each(points, (point) => columns([...point.map((x) => x * side), 0, 0, 0])) +
        `  FREE ENERGIE OF THE ION-ELECTRON SYSTEM (eV)\n  energy  without entropy= ${energy}  energy(sigma->0) = ${energy}\n`,
      ' General timing and accounting informations for this job:\n',
    ],
    'vasprun.xml': [
      `<modeling>\n<atominfo><array name="atoms"><set>\n${each(points, () => '<rc><c>Ni</c><c>1</c></rc>')}</set></array></atominfo>\n`,
      `<calculation>\n${lines(12, () => `<scstep>\n${energies}</scstep>`)}` +
        `<structure>\n${array('basis', vectors)}${array('positions', points)}</structure>\n${array('forces', points)}${energies}` +
        `<eigenvalues><set>\n${lines(2000, (index) => `       <r>${level(index)}    1.0000 </r>`)}</set></eigenvalues>\n</calculation>\n`,
      '</modeling>\n',
    ],
    'pw.out': [
      `     Program PWSCF v.7.2 starts\n     lattice parameter (alat)  = ${side / BOHR}  a.u.\n     number of atoms/cell = ${points.length}\n` +
        each(vectors, (vector, index) => `     a(${index + 1}) = (${columns(vector.map((x) => x / side))} )`),
      `ATOMIC_POSITIONS (crystal)\n${each(points, (point) => `Ni${columns(point)}`)}` +
        lines(
          12,
          (index) =>
            `     iteration # ${index + 1}\n${lines(10, () => '     total cpu time spent up to now is   10.0 secs')}`,
        ) +
        lines(250, (index) => level(index).repeat(8)) +
        `!    total energy              = ${energy / RYDBERG} Ry\n`,
      '   JOB DONE.\n',
    ],
  };
}

/** Every band's middle image has a link to one long output, so the folder takes the room of one. Gives that output's size. */
function writeBands(folder, name, [start, middle, end]) {
  const kind = name.replace('.gz', '');
  const [head, step, tail] = outputs(middle, -534)[kind];
  const text = head + step.repeat(Math.ceil(OUTPUT_BYTES / step.length)) + tail;
  const long = `${folder}.long`;
  writeFileSync(long, kind === name ? text : gzipSync(text));
  for (let band = 0; band < BANDS; band++) {
    const [first, top, last] = ['00', '01', '02'].map((image) => join(folder, `band-${band}`, image));
    for (const image of [first, top, last]) mkdirSync(image, { recursive: true });
    writeFileSync(join(first, kind), outputs(start, -535)[kind].join(''));
    writeFileSync(join(last, kind), outputs(end, -535)[kind].join(''));
    linkSync(long, join(top, name));
    writeFileSync(join(top, 'WAVECAR'), '');
    truncateSync(join(top, 'WAVECAR'), WAVECAR_BYTES);
  }
  return { stored: statSync(long).size, unpacked: text.length };
}

export async function readingRuns() {
  const title = `${BANDS} bands, each with an output of 100 MB and a WAVECAR of 2 GB, in the program on one core.`;
  heading(title, 'Output', 'Stored (MB)', 'Time (s)', 'MB/s', 'Peak memory (MB)');
  const { preset, supercells } = await freshModule();
  const { files } = supercells(preset('ni-vacancy'), { atoms: 108 });
  const images = files.filter(({ path }) => path.startsWith('vacancy-jump')).map(({ text }) => parsed(text));
  for (const name of ['OUTCAR', 'OUTCAR.gz', 'vasprun.xml', 'pw.out']) {
    const scratch = mkdtempSync(join(tmpdir(), 'latticewalk-'));
    try {
      const folder = join(scratch, 'runs');
      const { stored, unpacked } = writeBands(folder, name, images);
      const { timing, result } = timeProgram([programOf(CURRENT), 'runs', '--json', 'ni-vacancy', folder], scratch);
      const barriers = result.runs?.filter(({ gives }) => gives?.includes('barrier 1.000 eV'));
      if (barriers?.length !== 1 || result.runs.some(({ reason }) => reason)) throw new Error(`${name} was misread.`);
      row(
        name,
        figure(stored / 1e6),
        seconds(timing),
        figure((BANDS * unpacked) / 1e3 / timing.ms),
        megabytesOf(timing),
      );
    } finally {
      rmSync(scratch, { recursive: true });
    }
  }
}
