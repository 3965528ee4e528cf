/** The units that a reader may choose. Documents, the solver and exported tables keep to the first of each kind. */

import { withMinus } from './number.ts';

export interface Unit {
  name: string;
  /** A value is shown times this, plus the offset. */
  factor: number;
  offset?: number;
}

/** One eV for each atom is the Faraday constant, in kJ/mol; it is exact in the SI. */
export const UNITS = {
  diffusivity: [
    { name: 'm²/s', factor: 1 },
    { name: 'cm²/s', factor: 1e4 },
  ],
  energy: [
    { name: 'eV', factor: 1 },
    { name: 'kJ/mol', factor: 96.48533212331 },
  ],
  temperature: [
    { name: 'K', factor: 1 },
    { name: '°C', factor: 1, offset: -273.15 },
  ],
} satisfies Record<string, Unit[]>;

export type Measure = keyof typeof UNITS;
export type Units = Record<Measure, Unit>;

export const DOCUMENT_UNITS: Units = {
  diffusivity: UNITS.diffusivity[0],
  energy: UNITS.energy[0],
  temperature: UNITS.temperature[0],
};

export const inUnit = (value: number, { factor, offset = 0 }: Unit) => value * factor + offset;
export const fromUnit = (shown: number, { factor, offset = 0 }: Unit) => (shown - offset) / factor;

/** As in `700 K` or `426.85 °C`, to at most `decimals`. */
export const degrees = (kelvins: number, { temperature }: Units, decimals = 2) =>
  `${withMinus(String(+inUnit(kelvins, temperature).toFixed(decimals)))} ${temperature.name}`;

/** Those that show about a thousandth of an eV. */
export const energyDecimals = ({ energy }: Units) => (energy.factor > 1 ? 1 : 3);
