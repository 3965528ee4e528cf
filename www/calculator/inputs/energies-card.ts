/** Step 3: the energies of the defect and of the solute. */

import { html, nothing } from 'lit';
import { loneOf, nounOf } from '../../shared/defect.ts';
import { ALL_KINDS, KINDS, LISTS, type Role, roleOf } from '../../shared/kinds.ts';
import type { Vacancy } from '../../solver/types.ts';
import { fraction, numberField } from '../controls/number-field.ts';
import { card, type Choice, field, icon, messagesAt, segments, select, term } from '../controls/parts.ts';
import { chooseFiles, download } from '../controls/transfer.ts';
import { energyText } from '../controls/units.ts';
import { drawLater, withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { setNumber } from '../state/entries.ts';
import { classTable, stepThroughRows } from './class-table.ts';
import { pictures } from './pictures.ts';
import { soluteForm, soluteSection } from './solute-form.ts';

type Supply = Pick<Vacancy, 'formation' | 'concentration'>;

/** A document holds a formation energy or a fixed concentration, never both. */
function setSupply(app: App, name: string, supply: (now: Supply) => Supply) {
  return app.edit((draft) => {
    const lone = draft.defect ?? (draft.vacancy ??= {});
    Object.assign(lone, { formation: undefined, concentration: undefined, ...supply(lone) });
  }, name);
}

function formationFields(app: App) {
  const { formation } = loneOf(app.problem) ?? {};
  const energy = numberField(app, {
    label: 'Formation energy',
    value: formation?.energy,
    measure: 'energy',
    placeholder: 'if known',
    optional: true,
    step: 0.01,
    commit: (energy) =>
      setSupply(app, 'formation', (now) => (energy === undefined ? {} : { formation: { ...now.formation, energy } })),
  });
  const entropy = numberField(app, {
    label: 'Formation entropy',
    value: formation?.entropy,
    placeholder: '0',
    optional: true,
    step: 0.1,
    commit: (entropy) =>
      setSupply(app, 'entropy', (now) => ({
        formation: now.formation && { ...now.formation, entropy },
      })),
  });
  return html`${field(html`${term('formation', 'Formation energy')} (${app.view.units.energy.name})`, energy, 'supply')} ${formation ? field(html`${term('entropy', 'Entropy')} (<i>k</i><sub>B</sub>)`, entropy) : nothing}`;
}

function supplyForm(app: App) {
  const value = loneOf(app.problem)?.concentration;
  const isFixed = app.view.fixedConcentration ?? value !== undefined;
  const choose = (mode: string) => {
    app.show({ fixedConcentration: mode === 'fixed' });
    void setSupply(app, 'supply', () => ({}));
  };
  const concentration = numberField(app, {
    label: app.problem.defect ? 'Defect concentration' : 'Vacancy concentration',
    value,
    placeholder: 'such as 1e-6',
    optional: true,
    check: fraction,
    commit: (concentration) => {
      app.view.fixedConcentration = true;
      return setSupply(app, 'concentration', () => ({ concentration }));
    },
  });
  const modes: Choice[] = [
    ['equilibrium', 'At equilibrium'],
    ['fixed', 'Fixed'],
  ];
  return html`<div class="fields">
      ${field('Concentration', select('Concentration', modes, isFixed ? 'fixed' : 'equilibrium', choose), 'medium')}
      ${isFixed ? field('Site fraction', concentration, 'supply') : formationFields(app)}
    </div>
    ${messagesAt(app, ...['formation', 'concentration'].map((name) => `${nounOf(app.problem)}.${name}`))}`;
}

/** Copies the first listed vacancy jump to those that still lack a barrier. */
function fillMissing(app: App) {
  const { list, analysed } = app.answers.classes!;
  const missing = list.filter(({ origin }) => origin === 'missing');
  const model = list.find((one) => roleOf(one) === 'loneJump' && one.origin === 'listed');
  if (!model || missing.length === 0) return nothing;
  const fill = () =>
    app.edit((draft) => {
      for (const one of missing)
        for (const name of ['barrier', 'frequency'] as const) setNumber(draft, analysed, one, name, model[name]);
    });
  return html`<button class="link more" @click=${fill}>Use ${energyText(app, model.barrier!)} for the ${missing.length} still needed</button>`;
}

/** Of the two lists of jumps near the solute, the exchanges are the later and matter more, so they are shown first. */
function tablesOf(app: App, ...roles: Role[]) {
  const kinds = roles.flatMap((role) => ALL_KINDS.filter((kind) => KINDS[kind].role === role).reverse());
  return kinds.map((kind) => classTable(app, kind));
}

const loneHeading = (app: App) => html`<h3>${app.problem.defect ? 'Defect' : 'Vacancy'} in the pure host</h3>`;

function tables(app: App, five: boolean) {
  const supply = html`${loneHeading(app)}${supplyForm(app)}`;
  if (five)
    return html`${supply}<h3 class="part">Solute</h3>${soluteForm(app, false)} ${drawLater(app, (extras) => extras.fiveFrequencyForm(app))}`;
  return html`${supply} ${tablesOf(app, 'loneState', 'loneJump')} ${fillMissing(app)}
  ${soluteSection(app, () => html`${soluteForm(app, true)} ${tablesOf(app, 'soluteSite', 'pair', 'pairJump')}`)}`;
}

/** A DFT cell has three vectors, so a two-dimensional crystal has no such row. */
function runsRow(app: App) {
  if (app.problem.crystal.lattice.length < 3) return nothing;
  const call = (name: 'chooseFolder' | 'showRuns') => () => withExtras(app, (extras) => extras[name](app));
  return html`<div class="row worksheet">
    <button class="small" @click=${() => withExtras(app, (extras) => new extras.SupercellsDialog(app).open())}>${icon('save')}Save DFT supercells</button>
    <button class="small" @click=${call('chooseFolder')}>${icon('open')}Load DFT runs</button>
    ${app.view.hasRuns ? html`<button class="link" @click=${call('showRuns')}>Show the last runs</button>` : html`<span class="hint">or drop their folder or zip</span>`}
  </div>`;
}

export function energiesCard(app: App) {
  const { classes, crystal, analysis } = app.answers;
  if (!classes?.list.length) {
    const hint =
      analysis.working || app.answers.isFirstPlotDue
        ? 'Finding the distinct sites, pairs and jumps…'
        : 'The tables appear once the crystal and its entries are sound.';
    const forms = html`${loneHeading(app)}${supplyForm(app)}${soluteSection(app, () => soluteForm(app, true))}`;
    return card(3, 'Energies', nothing, html`<p class="hint">${hint}</p>${messagesAt(app, ...LISTS)} ${forms}`);
  }
  const offersFive = crystal?.network?.fiveFrequency ?? false;
  const five = offersFive && Boolean(app.view.fiveFrequency);
  const forms: Choice[] = [
    ['all', 'Every jump'],
    ['five', 'Five frequencies'],
  ];
  const saveSheet = () =>
    app.act(
      async () => download(app, '-worksheet.csv', await app.call('worksheet', [app.problem])),
      'The worksheet could not be made.',
    );
  return card(
    3,
    'Energies',
    offersFive
      ? segments('Form', forms, five ? 'five' : 'all', (form) => app.show({ fiveFrequency: form === 'five' }))
      : nothing,
    html`${pictures(app)}
      <div class="tables" ?inert=${!classes.current} @keydown=${stepThroughRows}>${tables(app, five)}</div>
      <div class="row worksheet">
        <button class="small" @click=${saveSheet}>${icon('save')}Save worksheet</button>
        <button class="small" @click=${() => chooseFiles(app)}>${icon('open')}Load worksheet</button>
        <span class="hint">or paste cells or labelled rows into a table</span>
      </div>
      ${runsRow(app)}`,
  );
}
