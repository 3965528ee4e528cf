/** The choice of units, and numbers in them. */

import { html } from 'lit';
import { fixed, number } from '../../views/number.ts';
import { energyDecimals, inUnit, type Measure, UNITS } from '../../views/units.ts';
import type { App } from '../state/app.ts';
import { storeUnits } from '../state/storage.ts';
import { type Choice, select } from './parts.ts';

export function unitSelect(app: App, measure: Measure, label = `Unit of ${measure}`) {
  const choose = (chosen: string) => {
    app.show({ units: { ...app.view.units, [measure]: UNITS[measure].find(({ name }) => name === chosen) } });
    storeUnits(app.view.units);
  };
  return select(
    label,
    UNITS[measure].map(({ name }): Choice => [name, name]),
    app.view.units[measure].name,
    choose,
  );
}

export const unitSelects = (app: App) =>
  html`<span class="units"><span class="hint">Units</span>${(Object.keys(UNITS) as Measure[]).map((measure) => unitSelect(app, measure))}</span>`;

/** An energy in the chosen unit, without its name. */
export const energyDigits = ({ view: { units } }: App, energy: number) =>
  fixed(inUnit(energy, units.energy), energyDecimals(units));

/** As in `0.816 eV`. */
export const energyText = (app: App, energy: number) => `${energyDigits(app, energy)} ${app.view.units.energy.name}`;

/** A diffusivity in the chosen unit, without its name. */
export const diffusivityDigits = ({ view }: App, value: number, digits: number) =>
  number(inUnit(value, view.units.diffusivity), digits);
