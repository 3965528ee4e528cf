/** The tabs of results, and the credits. */

import { html, nothing } from 'lit';
import { copyButton } from '../controls/transfer.ts';
import { drawLater, type Extras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { casesOf } from '../state/cases.ts';
import { curvesTab } from './curves-tab.ts';
import { meanField } from './plots.ts';

/** A tab whose code comes on demand. */
const later = (name: keyof Extras & `${string}Tab`) => (app: App) => drawLater(app, (extras) => extras[name](app));

/** For a tab whose every button the solver would refuse on chains. */
const unlessChains = (draw: (app: App) => unknown) => (app: App) =>
  app.answers.analysis.recent?.network?.dimension === 1
    ? html`<p>This needs jumps that spread in two or three dimensions. These make only channels, which give <i>D</i><sub>v</sub> alone.</p>`
    : draw(app);

/** Any other defect then has the same for its Dv. */
const unlessVacancyChains = (draw: (app: App) => unknown) => (app: App) =>
  (app.problem.defect ? draw : unlessChains(draw))(app);

const TABS = [
  { id: 'curves', name: 'Plots', draw: curvesTab },
  { id: 'table', name: 'Table', draw: later('tableTab') },
  { id: 'paths', name: 'Paths', draw: later('pathsTab') },
  { id: 'strain', name: 'Strain', draw: later('strainTab') },
  { id: 'friction', name: 'Internal friction', draw: later('frictionTab') },
  { id: 'onsager', name: 'Onsager matrix', draw: later('onsagerTab') },
  { id: 'sensitivity', name: 'Which barrier matters', draw: unlessVacancyChains(later('sensitivityTab')) },
  { id: 'green', name: 'Green function', draw: unlessChains(later('greenTab')) },
  { id: 'simulation', name: 'Simulation', draw: unlessVacancyChains(later('simulationTab')) },
];

const METHOD =
  'D. R. Trinkle, “Automatic numerical evaluation of vacancy-mediated transport for arbitrary crystals: Onsager ' +
  'coefficients in the dilute limit using a Green function approach”, Phil. Mag. 97, 2514 (2017), arXiv:1608.01252.';

export function details(app: App) {
  const at = TABS.findIndex(({ id }) => id === app.view.tab);
  const pressed = (event: KeyboardEvent) => {
    const next = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    const tab = (event.currentTarget as Element).children[(next + TABS.length) % TABS.length] as HTMLElement;
    tab.focus();
    tab.click();
  };
  return html`<section class="card details" aria-label="Detailed results">
    <div class="tabs" role="tablist" aria-label="Results" @keydown=${pressed}>
      ${TABS.map(
        ({ id, name }, index) =>
          html`<button role="tab" id="tab-${id}" aria-selected=${index === at} tabindex=${index === at ? 0 : -1} @click=${() => app.show({ tab: id })}>${name}</button>`,
      )}
    </div>
    <div class="panel" role="tabpanel" aria-labelledby="tab-${TABS[at].id}">${TABS[at].draw(app)}</div>
  </section>`;
}

export function citeBox(app: App) {
  const credits = [
    ['Method', METHOD],
    ...[...new Set(casesOf(app.work).map(({ problem }) => problem.source))].map((source) => ['Data', source]),
    ['Mean-field curve', meanField(app, app.problem)?.source],
  ].filter(([, text]) => text);
  const { offline, licences } = app.links;
  return html`<section class="card cite" aria-label="Cite">
    <div class="card-head">
      <h2>Cite</h2>
      <span class="row reversed">${copyButton('Copy', credits.map((credit) => credit.join(': ')).join('\n'), 'small')}</span>
    </div>
    <dl>${credits.map(([name, text]) => html`<dt>${name}</dt><dd>${text}</dd>`)}</dl>
    <p class="hint">
      Everything is computed in this browser; your data goes nowhere.
      ${offline ? html`<a href=${offline} download>Download the calculator</a> to use it without a network.` : nothing}
      <a href=${licences} target="_blank">Licences</a>
    </p>
  </section>`;
}
