/** Adding, choosing, naming and removing the cases of a comparison, and the sets of measured points. */

import { html, nothing } from 'lit';
import { withoutMark } from '../../shared/credit.ts';
import { hasSolute, withLowestVersion } from '../../shared/defect.ts';
import { ALL_KINDS, KINDS, needsSolute } from '../../shared/kinds.ts';
import type { Problem } from '../../solver/types.ts';
import { seriesColour } from '../../views/colours.ts';
import { icon, iconButton, textField } from '../controls/parts.ts';
import type { App } from '../state/app.ts';
import { CASE_COLOURS, caseNames, casesOf, isSame } from '../state/cases.ts';
import { listAt, setListAt } from '../state/entries.ts';
import { renamed } from '../state/naming.ts';
import { classesOf } from '../state/turning.ts';
import type { Case } from '../state/work.ts';

/** A pin's name has this much of the title. */
const TITLE_LENGTH = 20;
/** The fields of a work that has one case. */
const ALONE = { name: undefined, pinned: undefined, place: undefined, others: undefined };

/** Makes these the cases, with the one at `place` in hand. */
function setCases(app: App, cases: Case[], place: number) {
  if (cases.length > CASE_COLOURS.length)
    throw new Error(`There is room for ${CASE_COLOURS.length} cases. Remove one first.`);
  const { problem, name, pinned } = cases[place];
  const isOther = problem !== app.problem;
  const kept = isSame(problem.crystal, app.problem.crystal) ? { ...app.work.origin, edited: true } : {};
  const beside = cases.length > 1 ? { name, pinned, place, others: cases.toSpliced(place, 1) } : ALONE;
  app.rearrange({ ...beside, problem, origin: isOther ? kept : app.work.origin });
  if (!isOther) return;
  app.show({ selected: undefined, fixedConcentration: undefined });
  app.dispatchEvent(new Event('replace'));
}

/** Sets a problem in the same host beside those that there are, and turns to it. */
export function addCase(app: App, added: Problem) {
  const { problem } = renamed(
    { problem: { ...app.problem, title: undefined }, origin: {} },
    { problem: withLowestVersion(added), origin: {} },
  );
  const cases = [...casesOf(app.work), { problem }];
  setCases(app, cases, cases.length - 1);
}

/** The solute with none of its numbers. What makes a mechanism stays: the classes that need an entry, and those that are off. */
async function blankSolute(app: App, name: string) {
  const problem = structuredClone(app.problem);
  const classes = await classesOf(app, app.problem);
  for (const kind of ALL_KINDS) if (needsSolute({ kind })) setListAt(problem, KINDS[kind].path, []);
  for (const { kind, member, needsEntry, prefactor, frequency } of problem.defect ? classes : []) {
    const { path } = KINDS[kind];
    const off = prefactor === 0 ? { prefactor } : frequency === 0 ? { frequency } : undefined;
    if (needsSolute({ kind }) && (needsEntry || off))
      setListAt(problem, path, [...listAt(problem, path), { ...member, ...off }]);
  }
  return { ...problem, solute: { ...problem.solute, name } };
}

/** The first solute is that of the problem in hand. */
export function addSolute(app: App) {
  return app.act(async () => {
    const cases = casesOf(app.work);
    const names = caseNames(cases);
    const name = CASE_COLOURS.map((_, index) => `Solute ${cases.length + 1 + index}`).find(
      (own) => !names.includes(own),
    )!;
    if (hasSolute(app.problem)) addCase(app, await blankSolute(app, name));
    app.dispatchEvent(new Event('solute'));
  }, 'No solute was added.');
}

export function pin(app: App) {
  return app.act(() => {
    const whole = app.problem.title ?? 'result';
    // A long title is cut short, but never its mark.
    const bare = withoutMark(whole);
    const title =
      (bare.length > TITLE_LENGTH ? `${bare.slice(0, TITLE_LENGTH).replace(/ \S*$/, '')}…` : bare) +
      whole.slice(bare.length);
    const cases = casesOf(app.work);
    const name = CASE_COLOURS.map((_, index) => `Pin ${index + 1}: ${title}`).find((own) =>
      cases.every((one) => one.name !== own),
    );
    setCases(app, [...cases, { problem: structuredClone(app.problem), name, pinned: true }], app.work.place ?? 0);
  }, 'It was not pinned.');
}

function caseChip(app: App, { pinned }: Case, name: string, index: number) {
  const act = (change: (cases: Case[], place: number) => void) =>
    app.act(() => change(casesOf(app.work), app.work.place ?? 0));
  const choose = () => act((cases) => setCases(app, cases, index));
  const rename = (text: string) => app.act(() => app.rearrange({ name: text || undefined }));
  const remove = () =>
    act((cases, place) => {
      setCases(app, cases.toSpliced(index, 1), Math.max(0, index <= place ? place - 1 : place));
      app.view.notice = { kind: 'info', text: `Removed ${name}.`, undo: true };
    });
  const isInHand = index === (app.work.place ?? 0);
  return html`<span class="chip ${isInHand ? 'in-hand' : ''}" .style=${`--colour: ${seriesColour(CASE_COLOURS[index])}`}>
    ${pinned ? icon('pin') : nothing}
    ${isInHand ? textField('Name of this case', name, rename) : html`<button class="quiet name" aria-label="Edit ${name}" @click=${choose}>${name}</button>`}
    ${iconButton('close', `Remove ${name}`, remove)}
  </span>`;
}

function measuredChip(app: App, name: string, index: number) {
  const change = (renamed?: string) =>
    app.act(() => {
      const { measured = [] } = app.work;
      const left =
        renamed === undefined
          ? measured.toSpliced(index, 1)
          : measured.with(index, { ...measured[index], name: renamed || name });
      app.rearrange({ measured: left.length > 0 ? left : undefined });
    });
  return html`<span class="chip">${textField(`Name of measured set ${index + 1}`, name, change)}${iconButton('close', `Remove ${name}`, () => change())}</span>`;
}

/** What is being compared. The case in hand is the one that the inputs and the headline belong to. */
export function caseStrip(app: App) {
  const { others, measured } = app.work;
  const cases = others ? casesOf(app.work) : [];
  const names = caseNames(cases);
  return html`<section class="cases row" aria-label="Cases">
    ${others ? html`<span class="hint">Choose one to edit</span>` : nothing}
    ${cases.map((one, index) => caseChip(app, one, names[index], index))}
    ${measured ? html`<span class="hint">Points</span>` : nothing} ${measured?.map(({ name }, index) => measuredChip(app, name, index))}
  </section>`;
}
