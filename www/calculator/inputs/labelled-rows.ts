/** Reads rows such as `1b → 2p, 0.42, 5` against the labels of the classes. It needs no browser. */

import { isJump, KINDS } from '../../shared/kinds.ts';
import type { Class, ClassKind } from '../../solver/types.ts';
import type { Unit } from '../../views/units.ts';
import { parseMeasure, parseNumber, TYPED_UNITS } from '../controls/parse-number.ts';

/** What one row says of one class. The energy is in eV. */
export interface Given {
  /** The row's own label. */
  label: string;
  /** In the list of all classes. */
  index: number;
  /** Whether it runs against the direction that the analysis shows. */
  isReversed: boolean;
  energy?: number;
  factor?: number;
}

export interface Reading {
  classes: Class[];
  /** As the solver's `reverseLabels`. */
  reverseLabels: string[];
  /** Of an energy, where neither its cell nor its heading names one. */
  unit: Unit;
  /** That of the table which they are pasted into. It wins where several kinds have one label. */
  kind?: ClassKind;
  /** Where the columns are those of several solutes, this one's is read. */
  solute?: string;
}

/** The words that may stand before or after a label, to say which table it is in. */
const QUALIFIERS: Partial<Record<ClassKind, string[]>> = {
  vacancyJump: ['vacancy', 'host', 'bulk'],
  pair: ['pair', 'binding'],
  soluteState: ['pair', 'binding'],
  exchange: ['exchange', 'sol', 'solute'],
};

/** Without what differs between two spellings of one label: `ω₁₂` and `w_12`, or `1b → 2p` and `1b-2p`. */
const normalised = (label: string) =>
  label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/×\s*\d+$/, '')
    .replace(/ω|\\?omega/g, 'w')
    .replace(/[-−–—]*[>→]|[−–—]| to |\\to/g, '-')
    .replace(/[\s_{}$,:]/g, '');

/** The symbol that ends a label in brackets, as `ω12` or `1b` does. A letter is none. */
const symbolOf = (label: string) => /\(([^()]*\d[^()]*)\)$/.exec(label)?.[1];

/** Each way to write a label. */
function spellings(label: string, kind: ClassKind) {
  const symbol = symbolOf(label);
  const bare = symbol ? label.slice(0, label.lastIndexOf(' (')) : label;
  const names = [label, bare, bare.replace(/, [\d.]+ Å$/, ''), ...(symbol ? [symbol] : [])].map(normalised);
  const qualified = (word: string) => names.flatMap((name) => [word + name, name + word, `${name}-${word}`]);
  return [...names, ...(QUALIFIERS[kind] ?? []).flatMap(qualified)];
}

function cellsOf(line: string) {
  const delimiter = ['\t', ';', '|', '&'].find((one) => line.includes(one));
  if (delimiter)
    return line
      .replace(/^\s*\||(\||\\\\)\s*$/g, '')
      .split(delimiter)
      .map((cell) => cell.trim().replace(/^"|"$/g, ''));
  // A label may hold commas and spaces, so the numbers are taken from the end.
  const number = /[-−+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i.source;
  const tail = new RegExp(`((,\\s*|\\s+)${number})+[\\s,]*$`, 'i').exec(line);
  const cells = tail ? [line.slice(0, tail.index), ...tail[0].split(/[\s,]+/).filter(Boolean)] : line.split(',');
  return cells.map((cell) => cell.trim().replace(/^"|"$/g, ''));
}

/** The rows that are not blank or ruled, with their lines' numbers. */
const rowsOf = (text: string) =>
  text
    .split(/\r\n?|\n/)
    .flatMap((line, index) =>
      /[\p{L}\d]/u.test(line) && !line.startsWith('#') ? { line: index + 1, cells: cellsOf(line) } : [],
    );

/** Whether a text has a row for one of the classes. */
export function namesSomeRow(text: string, classes: Class[]) {
  const known = new Set(classes.flatMap(({ label, kind }) => spellings(label, kind)));
  return rowsOf(text.slice(0, 5000)).some(({ cells }) => cells.length > 1 && known.has(normalised(cells[0])));
}

/** The classes that a label names: one, or all that share a symbol, as the three ω3 do. */
function classesNamed(typed: string, { classes, reverseLabels, kind }: Reading) {
  const key = normalised(typed);
  const all = classes.flatMap((one, index) =>
    [one.label, ...(isJump(one) && reverseLabels[index] !== one.label ? [reverseLabels[index]] : [])].map(
      (label, way) => ({
        one,
        index,
        label,
        isReversed: way > 0,
      }),
    ),
  );
  const matching = all.filter(({ one, label }) => spellings(label, one.kind).includes(key));
  const ofKind = matching.filter(({ one }) => one.kind === kind);
  const found = ofKind.length > 0 ? ofKind : matching;
  const shareSymbol = found.every(({ label }) => key.startsWith('w') && normalised(symbolOf(label) ?? '') === key);
  if (found.length === 1 || (found.length > 1 && shareSymbol)) return found;
  const near = found.length > 0 ? found : all.filter(({ label }) => normalised(label).startsWith(key));
  const choices = near.slice(0, 4).map(({ one, label }) => `the ${KINDS[one.kind].name} "${label}"`);
  const mend =
    new Set(near.map(({ one }) => one.kind)).size > 1
      ? `Paste it into its own table, or write "${typed} exchange" or the like`
      : 'Write its label in full';
  throw new Error(
    near.length > 0
      ? `"${typed}" may be ${choices.join(' or ')}. ${mend}.`
      : `No row is labelled "${typed}". Write it as the table does, or widen the range.`,
  );
}

interface Column {
  holds?: 'energy' | 'factor' | 'reverse';
  unit: Unit;
}

function columnsOf(headings: string[], { unit, solute }: Reading): Column[] {
  const columns = headings.map((heading): Column => {
    const name = heading.replace(/\s*[([].*/, '').toLowerCase();
    const own = TYPED_UNITS.energy.find(
      (one) => heading.toLowerCase().match(/mev|ev|kj\/mol/)?.[0] === one.name.toLowerCase(),
    );
    if (/\((?!m?ev\)|kj\/mol\)|thz\)).*\)/i.test(heading))
      throw new Error(`The unit of "${heading}" is not known. Use eV, meV, kJ/mol or THz.`);
    const isOwn = name === solute?.toLowerCase();
    if (!isOwn && /reverse|back/.test(name)) return { holds: 'reverse', unit: own ?? unit };
    if (!isOwn && /freq|attempt|prefactor|^(ν|nu\b)/.test(name)) return { holds: 'factor', unit };
    return {
      holds: isOwn || /barrier|energy|forward|^δ?e(_?[a-z])?$/.test(name) ? 'energy' : undefined,
      unit: own ?? unit,
    };
  });
  const held = columns.flatMap(({ holds }) => holds ?? []);
  if (held.length === 0)
    throw new Error('Head a column "barrier", "energy" or "frequency", or with the name of this solute.');
  if (new Set(held).size < held.length) throw new Error('Two columns hold the same thing. Paste one of them.');
  return columns;
}

/** Throws, with the line, unless every row is understood. `unread` are the headings of the columns that were left out. */
export function readLabelledRows(text: string, reading: Reading) {
  const rows = rowsOf(text);
  const isHeading = (cell: string) => /\p{L}/u.test(cell) && Number.isNaN(parseMeasure(cell, 'energy', reading.unit));
  const headings = rows[0]?.cells.slice(1).some(isHeading) ? rows.shift()!.cells.slice(1) : undefined;
  const columns: Column[] = headings
    ? columnsOf(headings, reading)
    : (['energy', 'factor'] as const).map((holds) => ({ holds, unit: reading.unit }));

  const readRow = ([label, ...cells]: string[]): Given[] => {
    if (cells.slice(columns.length).some(Boolean))
      throw new Error('There are more numbers than columns. Add a row of headings.');
    const numbers: Partial<Record<NonNullable<Column['holds']>, number>> = {};
    for (const [at, { holds, unit }] of columns.entries()) {
      if (!holds || !/[\p{L}\d]/u.test(cells[at] ?? '')) continue;
      numbers[holds] = holds === 'factor' ? parseNumber(cells[at]) : parseMeasure(cells[at], 'energy', unit);
      if (Number.isNaN(numbers[holds])) throw new Error(`"${cells[at]}" is not a number.`);
    }
    const { energy, factor, reverse } = numbers;
    if (cells.length === 0) throw new Error(`"${label}" has no number after it.`);
    return classesNamed(label, reading).flatMap(({ one, index, isReversed }) => [
      ...(energy === undefined && factor === undefined ? [] : [{ label, index, isReversed, energy, factor }]),
      ...(reverse === undefined || !isJump(one)
        ? []
        : [{ label: `The reverse of ${label}`, index, isReversed: !isReversed, energy: reverse }]),
    ]);
  };
  const given = rows.flatMap(({ line, cells }) => {
    try {
      return readRow(cells);
    } catch (error) {
      throw Object.assign(error as Error, { line });
    }
  });
  return { given, unread: headings?.filter((heading, at) => heading && !columns[at].holds) ?? [] };
}
