/** The loading of the crystal, its elastic constants, and the dipole of each class. */

import { html, nothing } from 'lit';
import { hasSolute, stressUnit } from '../../shared/defect.ts';
import { KINDS, needsSolute } from '../../shared/kinds.ts';
import type { Class, Problem } from '../../solver/types.ts';
import { numberField } from '../controls/number-field.ts';
import { type Choice, field, iconButton, select, shorten, term } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { listAt } from '../state/entries.ts';
import { rowOf } from '../state/rows.ts';
import { classesOf } from '../state/turning.ts';

const LOADINGS: Choice[] = [
  ['', 'None'],
  ['pressure', 'Pressure'],
  ['stress', 'Stress'],
  ['strain', 'Strain'],
];
/** In Voigt's order. */
const COMPONENTS = ['xx', 'yy', 'zz', 'yz', 'xz', 'xy'];
const DIPOLES_AT_FIRST = 6;

const indicesOf = (component: string) => [...component].map((axis) => 'xyz'.indexOf(axis));
const componentOf = (tensor: number[][] | undefined, name: string) =>
  tensor?.[indicesOf(name)[0]][indicesOf(name)[1]] ?? 0;

function loadingFields(app: App) {
  const { problem } = app;
  const size = problem.crystal.lattice.length;
  const kind = (['pressure', 'stress', 'strain'] as const).find((name) => problem[name] !== undefined);
  const choose = (chosen: string) =>
    app.edit((draft) => {
      draft.strain = draft.stress = draft.pressure = undefined;
      const zeros = Array.from({ length: size }, () => Array(size).fill(0));
      if (chosen) Object.assign(draft, { [chosen]: chosen === 'pressure' ? 0 : zeros });
    });
  const component = (tensor: 'stress' | 'strain', name: string) => {
    const [i, j] = indicesOf(name);
    const commit = (value = 0) => app.edit((draft) => (draft[tensor]![i][j] = draft[tensor]![j][i] = value), name);
    const step = tensor === 'strain' ? 0.001 : 0.1;
    const value = problem[tensor]![i]?.[j] || undefined;
    return field(
      name,
      numberField(app, { label: `${tensor} ${name}`, value, placeholder: '0', optional: true, step, commit }),
      'narrow',
    );
  };
  const commit = (value?: number) => app.edit((draft) => (draft.pressure = value), 'pressure');
  const pressure = numberField(app, { label: 'Pressure', value: problem.pressure, step: 0.5, commit });
  const convention = {
    pressure: 'Compression is positive.',
    stress: `In ${stressUnit(problem)}; tension is positive.`,
    strain: 'A stretch of 1 % is 0.01. A shear has no factor of 2.',
  };
  return html`<div class="fields">
      ${field('Loading', select('Loading', LOADINGS, kind ?? '', choose), 'medium')}
      ${kind === 'pressure' ? field(`Pressure (${stressUnit(problem)})`, pressure) : nothing}
    </div>
    ${kind && kind !== 'pressure' ? html`<div class="fields">${COMPONENTS.filter((name) => size === 3 || !name.includes('z')).map((name) => component(kind, name))}</div>` : nothing}
    ${kind ? html`<p class="hint">${convention[kind]}</p>` : nothing}`;
}

function constantFields(app: App) {
  const { crystal, elasticConstants = {} } = app.problem;
  const needed = app.answers.elasticNames.ask([crystal]);
  if (!needed) return nothing;
  if (Array.isArray(elasticConstants) || needed.length === 0)
    return html`<p class="hint">These are a whole matrix in the frame of your cell. Use <b>Edit as text</b> for them.</p>`;
  const given = elasticConstants as Record<string, number>;
  const names = [
    ...Object.keys(given),
    ...needed.filter((name) => !Object.keys(given).some((own) => own.toUpperCase() === name)),
  ].sort();
  const constant = (name: string) => {
    const commit = (value?: number) =>
      app.edit((draft) => {
        const all = Object.entries({ ...draft.elasticConstants, [name]: value }).filter(([, own]) => own !== undefined);
        Object.assign(draft, { elasticConstants: all.length > 0 ? Object.fromEntries(all) : undefined });
      }, name);
    return field(
      html`<i>C</i><sub>${name.slice(1)}</sub>`,
      numberField(app, { label: name, value: given[name], optional: true, step: 1, commit }),
    );
  };
  return html`<div class="fields">${names.map(constant)}</div>`;
}

const hasOwnDipole = (problem: Problem, { kind, entries }: Class) =>
  entries.some((entry) => listAt(problem, KINDS[kind].path)[entry]?.dipole);

/** Sets one component, and keeps the others as they are shown. Without a `name`, the class has its default again. */
function setDipole(app: App, index: number, name?: string, value = 0) {
  return app.attempt(async () => {
    const { dipole, dipoleComponents = [] } = (await classesOf(app, app.problem))[index];
    const shown = dipoleComponents.map((own) => [own, componentOf(dipole, own)]);
    const components = name ? { ...Object.fromEntries(shown), [name]: value } : {};
    app.commit({ problem: await app.call('withDipole', [app.problem, index, components]) }, `${index} ${name}`);
  });
}

function dipoleRow(app: App, one: Class, index: number, isGiven: boolean) {
  const label = `${KINDS[one.kind].name} ${rowOf(app, index).label}`;
  const component = (name: string) => {
    const alike = COMPONENTS.filter((other) => one.dipoleForm![indicesOf(other)[0]]?.[indicesOf(other)[1]] === name);
    const value = componentOf(one.dipole, name);
    const input = numberField(app, {
      label: `Dipole of ${label}: ${name}`,
      value: isGiven ? +value.toFixed(10) : undefined,
      placeholder: value,
      optional: true,
      step: 0.1,
      commit: (typed) => setDipole(app, index, name, typed),
    });
    return field(alike.join(' = '), input, 'narrow');
  };
  return html`<div class="dipole" @focusin=${() => app.show({ selected: index })}>
    <div class="row"><span>${label}</span>${isGiven ? iconButton('close', `Remove the dipole of ${label}`, () => setDipole(app, index)) : nothing}</div>
    <div class="fields">${one.dipoleComponents!.map(component)}</div>
  </div>`;
}

function dipoleFields(app: App) {
  const { answers } = app;
  if (!answers.classes?.list.length) return nothing;
  const { list, analysed } = answers.classes;
  // That part has come once the constants are named.
  const classes = answers.elasticNames.value && answers.dipoleAnalysis.ask([analysed])?.classes;
  if (classes?.length !== list.length) return nothing;
  const all = [...list.keys()].filter((index) => hasSolute(analysed) || !needsSolute(list[index]));
  const isGiven = (index: number) => hasOwnDipole(analysed, list[index]);
  const { rows, more } = shorten(app, 'dipoles', all, DIPOLES_AT_FIRST, isGiven);
  return html`${rows.map((index) => dipoleRow(app, classes[index], index, isGiven(index)))} ${more}`;
}

export function strainForm(app: App) {
  return html`<div class="strain-form">
    ${loadingFields(app)}
    <h3>${term('stiffness', 'Elastic constants')} <span class="hint">in ${stressUnit(app.problem)}</span></h3>
    ${constantFields(app)}
    <h3>${term('dipole', 'Elastic dipoles')} <span class="hint">in eV, of each state and saddle as it is pictured</span></h3>
    ${dipoleFields(app)}
  </div>`;
}
