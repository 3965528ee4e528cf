/** The plots against temperature and their Arrhenius fits, for every case. */

import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { nounOf } from '../../shared/defect.ts';
import type { Quantity } from '../../views/curves.ts';
import type { Plot, Series } from '../../views/plot.ts';
import { degrees, fromUnit, inUnit } from '../../views/units.ts';
import { figure } from '../controls/figure.ts';
import { numberField } from '../controls/number-field.ts';
import { icon, refusal, term } from '../controls/parts.ts';
import { type Extras, withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import type { Shown } from '../state/stages.ts';
import { fitsTable } from './fits.ts';
import { isOfSolute } from './headline.ts';
import { type Drawn, meanField, plotOf, quantitiesOf } from './plots.ts';
import { stageNote } from './status.ts';

function captionOf(quantity: Quantity, cases: Drawn[]) {
  const noun = cases.some(({ problem }) => problem.defect) ? 'defect' : 'vacancy';
  const hasSolute = cases.some(isOfSolute);
  return {
    diffusivity: hasSolute ? term('D', 'Diffusivity') : term('self', 'Self-diffusion'),
    drag: term('drag', noun === 'vacancy' ? 'Vacancy drag' : 'Drag'),
    correlation: term('f', hasSolute ? 'Correlation' : 'Tracer correlation'),
    vacancy: term('Dv', `Diffusivity of the ${noun}`),
  }[quantity];
}

function toolbar(app: App, { stage }: Shown) {
  const button = (
    symbol: 'plus' | 'pin',
    text: string,
    label: string,
    use: (extras: Extras) => unknown,
    disabled = false,
  ) =>
    html`<button class="small" aria-label=${label} ?disabled=${disabled} @click=${() => withExtras(app, use)}>${icon(symbol)}${text}</button>`;
  const band = numberField(app, {
    label: 'Uncertainty of each energy',
    value: app.view.uncertainty,
    measure: 'energy',
    placeholder: '0',
    optional: true,
    step: 0.01,
    check: (value) => (value >= 0 && value <= 1 ? undefined : 'From 0 to 1 eV.'),
    commit: (value) => app.show({ uncertainty: value || undefined }),
  });
  return html`<div class="row toolbar">
    <span class="hint">Compare</span>
    ${button('plus', 'Solute', 'Compare with another solute', (extras) => extras.addSolute(app))}
    ${button('plus', 'Mechanism', 'Compare with another mechanism', (extras) => new extras.MechanismDialog(app, undefined, true).open())}
    ${button('plus', 'Measured', 'Compare with measured points', (extras) => new extras.MeasuredDialog(app).open())}
    ${button('pin', 'Pin', 'Pin to compare', (extras) => extras.pin(app), app.answers.stale || stage !== 'final')}
    <label class="inline end">${term('bands', 'Bands')} ± ${band} ${app.view.units.energy.name}</label>
  </div>`;
}

/** A coarse curve is a dot at each of its few temperatures, with dashes between them. */
function roughened(plot: Plot): Plot {
  const dots = plot.series.map(({ points, colour }): Series => ({ points, colour, style: 'dots' }));
  return { ...plot, series: [...plot.series.map((one): Series => ({ style: 'dashed', ...one })), ...dots] };
}

function drawFigures(app: App, shown: Shown, cases: Drawn[]) {
  const quantities = quantitiesOf(app, cases);
  if (shown.stage === 'coarse' && !quantities.includes('vacancy')) quantities.push('vacancy');
  if (quantities.length === 0)
    return html`<p class="hint">Nothing depends on the temperature yet. Type the barriers to get a plot.</p>`;
  const ofMeasured = quantities.includes('diffusivity') ? 'diffusivity' : 'vacancy';
  const withAllOfDv = cases.map((one) =>
    one.report === shown.report ? { ...one, report: shown.vacancy ?? one.report } : one,
  );
  const { temperature, units } = app.view;
  const here = inUnit(temperature, units.temperature);
  const isPerDefect = app.work.measured && cases.some((one) => isOfSolute(one) && !one.report.vacancyConcentration);
  const notes: Partial<Record<Quantity, string>> = {
    drag: `Above 0, a flow of ${shown.problem.defect ? 'defects' : 'vacancies'} carries the solute along.`,
    diffusivity: isPerDefect
      ? `Add the ${nounOf(shown.problem)} formation energy to compare with measured points: these curves are per ${nounOf(shown.problem)}.`
      : undefined,
  };
  return quantities.map((quantity) =>
    figure(app, {
      name: quantity,
      caption: captionOf(quantity, cases),
      note: notes[quantity],
      measures: quantity === 'diffusivity' || quantity === 'vacancy' ? { y: 'diffusivity' } : { x: 'temperature' },
      plot() {
        const plot = plotOf(app, quantity === 'vacancy' ? withAllOfDv : cases, quantity, quantity === ofMeasured);
        return shown.stage === 'coarse' && quantity !== 'vacancy' ? roughened(plot) : plot;
      },
      mark: (plot) => ({
        ...plot,
        markers: [
          { x: plot.top?.toX(here) ?? here, label: plot.top ? degrees(temperature, units) : '' },
          ...(plot.markers ?? []),
        ],
      }),
      pick(x, { top }) {
        const picked = fromUnit(Math.round(top?.fromX(x) ?? x), units.temperature);
        if (picked > 0 && picked < Infinity) app.chooseTemperature(+picked.toFixed(2));
      },
      provisional: shown.stage !== 'final',
    }),
  );
}

export function curvesTab(app: App) {
  const { answers, view, work } = app;
  const shown = answers.curves();
  if (!shown) return nothing;
  const { answer, recent } = answers.report;
  const fitted = shown.stage === 'final' && (recent || answers.stale) ? answer?.value : undefined;
  const cases = answers.compared.all({ problem: shown.problem, drawn: shown.report, fitted });
  const drawn = cases.flatMap((one) => (one.drawn ? { ...one, report: one.drawn } : []));
  const drawnFrom = [
    view.temperature,
    view.units,
    answers.stale,
    meanField(app, shown.problem),
    work.measured,
    ...drawn.flatMap(({ name, report }) => [name, report]),
  ];
  return html`${toolbar(app, shown)} ${stageNote(shown)}
    ${cases.map(({ name, fault }) => refusal(fault && `${name} has no result. Choose it above to mend it. ${fault.message}`))}
    <div class="plots">${guard(drawnFrom, () => drawFigures(app, shown, drawn))}</div>
    <div class="scroll">${quantitiesOf(app, drawn).length > 0 ? fitsTable(app, cases) : nothing}</div>`;
}
