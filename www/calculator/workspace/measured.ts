/** Measured diffusivities, to set beside the calculated ones. */

import { type App, describe } from '../state/app.ts';
import { MAX_MEASURED_SETS } from './keeping.ts';

/** Whether some line among the first is a heading of temperatures, or a temperature and then a number with a power of ten. */
export const looksMeasured = (text: string) =>
  /(^|[\t,;])[#" ]*(t\b|temp|1[\d^³⁴]* *\/ *t\b)|^ *[\d.,]+[\s,;]+\(?[\d.,± ]+\)? *(e[-−]|[×x*] *10)/im.test(
    text.slice(0, 1000),
  );

/** A column with no unit is taken in the one that the page shows. Throws if the table cannot be read. */
export async function addMeasured(app: App, bytes: Uint8Array, name: string) {
  const { measured = [] } = app.work;
  if (measured.length >= MAX_MEASURED_SETS)
    throw new Error(`There is room for ${MAX_MEASURED_SETS} sets of points. Remove one first.`);
  const { temperature, diffusivity } = app.view.units;
  const assumed = { celsius: temperature.name === '°C', centimetres: diffusivity.name === 'cm²/s' };
  const { points, warnings } = await app.workers.readers.call('readMeasurements', [bytes, assumed]);
  app.rearrange({
    measured: [
      ...measured,
      { name: name || `Measured${measured.length > 0 ? ` ${measured.length + 1}` : ''}`, points },
    ],
  });
  const text = `Added ${points.length} measured ${points.length === 1 ? 'point' : 'points'} to the Arrhenius plot.`;
  app.show({
    tab: 'curves',
    notice: { kind: warnings.length ? 'warning' : 'info', text, details: warnings.map(describe), undo: true },
  });
}
