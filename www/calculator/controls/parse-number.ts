import { fromUnit, type Measure, type Unit, UNITS } from '../../views/units.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Reads 0.5, 5e-1, 0,5, −0.5 or 1/3; NaN for anything else. */
export function parseNumber(text: string): number {
  const parts = text.trim().replace(/[−–]/g, '-').replace(',', '.').split('/');
  if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return NaN;
  const value = Number(parts[0]) / Number(parts[1] ?? 1);
  return Number.isFinite(value) ? value : NaN;
}

/** Those that may be typed after a number, or in a heading. The longer of two that end alike comes first. */
export const TYPED_UNITS: Record<Measure, Unit[]> = {
  diffusivity: UNITS.diffusivity.toReversed(),
  energy: [{ name: 'meV', factor: 1000 }, ...UNITS.energy],
  temperature: [...UNITS.temperature, { ...UNITS.temperature[1], name: 'C' }],
};

/** Reads a number that is in `unit` unless it names another, as in `60 kJ/mol`, and gives it in the document's. */
export function parseMeasure(text: string, measure: Measure, unit: Unit): number {
  const plain = text.trim().replace(/\^?2(?=\/s$)/, '²');
  const named = TYPED_UNITS[measure].find(({ name }) => plain.toLowerCase().endsWith(name.toLowerCase()));
  return fromUnit(parseNumber(named ? plain.slice(0, -named.name.length) : plain), named ?? unit);
}

/** People type up to this many digits. A number that needs more came from a formula, a file or another unit. */
const TYPED_DIGITS = 7;
const NEEDED_DIGITS = 5;

/** A number as a field shows it: whole if a person may have typed it, and otherwise to the digits that anyone needs. */
export function formatNumber(value: number): string {
  const rounded = (digits: number) => Number(value.toPrecision(digits));
  const hasFewDecimals = Math.abs(value) < 1e-3 || Number(value.toFixed(TYPED_DIGITS - 1)) === rounded(10);
  const needed =
    Math.abs(value) < 1e-3 ? rounded(NEEDED_DIGITS) : Number(rounded(NEEDED_DIGITS).toFixed(NEEDED_DIGITS));
  const short = rounded(TYPED_DIGITS) === rounded(10) && hasFewDecimals ? rounded(10) : needed;
  return short !== 0 && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e7) ? short.toExponential() : String(short);
}
