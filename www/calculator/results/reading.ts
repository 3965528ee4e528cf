import { html } from 'lit';
import type { Curve, Report } from '../../solver/types.ts';
import { valueAt } from '../../views/curves.ts';
import { number } from '../../views/number.ts';
import { inUnit, type Unit } from '../../views/units.ts';

/** One point of a curve, to the digits that its error supports and at most `most`. A diffusivity needs its `unit`. */
export function reading(report: Report, curve: Curve, most: number, unit?: Unit, index = 0) {
  const value = valueAt(report, curve, index);
  // Of the curves, only the drag can be zero. Any other has underflowed.
  const underflowed = value === 0 && !report.directions.some(({ drag }) => drag === curve);
  return underflowed ? html`≈ 0` : number(unit ? inUnit(value, unit) : value, Math.min(most, curve.digits[index]));
}
