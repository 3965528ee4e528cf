/** The internal friction that the lone defect causes as it turns under a vibrating stress. */

import { html, nothing } from 'lit';
import { hasDipoles, loneOf, nounOf } from '../../shared/defect.ts';
import type { FrictionOptions, InternalFriction } from '../../solver/types.ts';
import { number } from '../../views/number.ts';
import type { Plot } from '../../views/plot.ts';
import { rich } from '../../views/text.ts';
import { degrees, inUnit } from '../../views/units.ts';
import { figure } from '../controls/figure.ts';
import { fraction, numberField, positive } from '../controls/number-field.ts';
import { cautions, type Choice, field, refusal, select, term } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { spread } from '../state/temperatures.ts';
import { strainNeeds } from './strain-tab.ts';

/** Where the document gives none. It is about that of carbon in a quenched iron wire. */
const USUAL_CONCENTRATION = 1e-4;
/** The curve runs from this part of the coldest peak's temperature to this part of the hottest's. */
const WINDOW = [0.85, 1.2];
const CURVE_POINTS = 241;

const SPECIMENS = ['1 0 0', '0 1 0', '0 0 1', '1 1 0', '1 1 1'];

function controls(app: App, hasConcentration: boolean) {
  const { frequency, concentration, direction } = app.view.friction;
  const set = (changes: Partial<FrictionOptions>) => app.show({ friction: { ...app.view.friction, ...changes } });
  const directions = app.problem.crystal.lattice.length === 2 ? ['1 0', '0 1', '1 1'] : SPECIMENS;
  const specimens: Choice[] = [
    ['', 'Polycrystal'],
    ...directions.map((one): Choice => [one, `Crystal, along [${one}] of x, y, z`]),
  ];
  const choose = (chosen: string) => set({ direction: chosen ? chosen.split(' ').map(Number) : undefined });
  const fractionField = numberField(app, {
    label: 'Defects per site',
    value: concentration,
    placeholder: hasConcentration ? 'as in step 3' : USUAL_CONCENTRATION,
    optional: true,
    check: fraction,
    commit: (value) => set({ concentration: value }),
  });
  return html`<div class="fields toolbar">
    ${field('Vibration (Hz)', numberField(app, { label: 'Frequency of vibration', value: frequency, check: positive, commit: (value) => set({ frequency: value }) }))}
    ${field('Defects per site', fractionField)} ${field('Specimen', select('Specimen', specimens, direction?.join(' ') ?? '', choose), 'wide')}
  </div>`;
}

function frictionPlot({ view: { units } }: App, { points, peaks }: InternalFriction): Plot {
  const shown = (temperature: number) => inUnit(temperature, units.temperature);
  return {
    x: { label: rich`*T* (${units.temperature.name})` },
    y: { label: rich`Internal friction *Q*^{−1}`, include: [0] },
    series: [{ points: points.map(({ temperature, friction }) => [shown(temperature), friction]) }],
    markers: peaks.map(({ temperature, friction }) => ({
      x: shown(temperature),
      y: friction,
      label: degrees(temperature, units, 1),
    })),
  };
}

function results(app: App, options: FrictionOptions) {
  const { answers, problem, view } = app;
  const found = answers.frictionPeaks.ask([problem, options]);
  if (answers.frictionPeaks.fault) return answers.fault ? nothing : refusal(answers.frictionPeaks.fault.message);
  if (!found) return nothing;
  const warnings = cautions(answers.unsaid(answers.frictionPeaks));
  if (found.peaks.length === 0)
    return html`${warnings}<p>There is no peak: in ${found.specimen}, this stress does not tell the states of the ${nounOf(problem)} apart.</p>`;
  // The peaks may lie far from the document's temperatures, so the curve has its own.
  const at = found.peaks.map(({ temperature }) => temperature);
  const temperatures = spread({
    from: WINDOW[0] * Math.min(...at),
    to: WINDOW[1] * Math.max(...at),
    count: CURVE_POINTS,
  });
  const [asked, askedOptions] = answers.frictionPeaks.answer!.args;
  const curve = answers.friction.ask([{ ...asked, temperatures }, askedOptions]);
  return html`${warnings}
    <dl class="figures peaks">
      ${found.peaks.map(
        ({ temperature, friction }) =>
          html`<div>
            <dt>${term('friction', 'Peak')} at ${found.frequency} Hz</dt>
            <dd class="value">${degrees(temperature, view.units, 1)}</dd>
            <dd class="hint"><i>Q</i><sup>−1</sup> = ${number(friction, 3)}</dd>
          </div>`,
      )}
    </dl>
    ${curve && figure(app, { name: 'internal-friction', caption: html`${term('friction', 'Internal friction')} of ${curve.specimen}`, plot: () => frictionPlot(app, curve), measures: { x: 'temperature' } })}`;
}

export function frictionTab(app: App) {
  const { problem, view } = app;
  const lacking = [!problem.elasticConstants && 'the elastic constants', !hasDipoles(problem) && 'the dipoles'].filter(
    Boolean,
  );
  if (lacking.length > 0)
    return strainNeeds(
      app,
      lacking.join(' and '),
      'for the damping that a defect causes as it turns under a vibrating stress, as in the Snoek peak of carbon in iron',
    );
  const { formation, concentration } = loneOf(problem) ?? {};
  const hasConcentration = Boolean(formation ?? concentration);
  const { frequency, direction } = view.friction;
  const options = {
    frequency,
    direction: direction?.length === problem.crystal.lattice.length ? direction : undefined,
    concentration: view.friction.concentration ?? (hasConcentration ? undefined : USUAL_CONCENTRATION),
  };
  return html`${controls(app, hasConcentration)} ${results(app, options)}`;
}
