/** Reads the element's attributes, and refuses those that it does not know. */

import { invalid } from '../solver/fault.ts';
import type { View } from './api.ts';

const VIEWS = ['value', 'table', 'plot', 'crystal'] as const;
const QUANTITIES = ['correlation', 'drag', 'diffusivity', 'green'] as const;

export type Quantity = (typeof QUANTITIES)[number];

export interface Settings {
  view: View;
  /** Empty for the view's default. */
  quantities: Quantity[];
  temperature?: number;
  sliders: string[];
}

const words = (list: string | null) => list?.split(/[\s,]+/).filter(Boolean) ?? [];

function oneOf<T extends string>(attribute: string, value: string, known: readonly T[]) {
  if (known.includes(value as T)) return value as T;
  throw invalid(attribute, `"${value}" is not known. Use one of ${known.join(', ')}.`);
}

export function readSettings(attributes: {
  view: string | null;
  quantity: string | null;
  temperature: number | null;
  sliders: string | null;
}): Settings {
  const view = oneOf('view', attributes.view ?? 'value', VIEWS);
  const quantities = words(attributes.quantity).map((word) => oneOf('quantity', word, QUANTITIES));
  if (quantities.length > 1 && (view === 'plot' || quantities.includes('green'))) {
    throw invalid('quantity', `Give only one quantity ${view === 'plot' ? 'to a plot' : 'with green'}.`);
  }
  const temperature = attributes.temperature ?? undefined;
  if (temperature !== undefined && !(temperature > 0 && Number.isFinite(temperature))) {
    throw invalid('temperature', 'Give a number of kelvins above 0, such as 1000.');
  }
  return { view, quantities, temperature, sliders: words(attributes.sliders) };
}
