/** Cells that are pasted into the tables: a block of bare numbers, or rows with labels. */

import { fieldsOf } from '../../shared/inherit.ts';
import { isJump } from '../../shared/kinds.ts';
import type { Class, ClassKind } from '../../solver/types.ts';
import { fromUnit } from '../../views/units.ts';
import { energyText } from '../controls/units.ts';
import type { App } from '../state/app.ts';
import { setNumber, tidy } from '../state/entries.ts';
import { openText } from '../state/opening.ts';
import { isSymmetric, rowOf } from '../state/rows.ts';
import { classesOf, commitAnalysed, withTurnedJumps } from '../state/turning.ts';
import { type Given, readLabelledRows } from './labelled-rows.ts';

/** A table's rounding can make a barrier and its reverse disagree by this much, in eV. */
const ROUNDING = 0.002;

/** Sets the first numbers that are given for each class, and returns a line for each later energy that disagrees with them. */
async function setNumbers(app: App, classes: Class[], given: Given[], cleared: [Class, 0 | 1][] = []) {
  const firsts = given.filter(({ index }, at) => given.findIndex((other) => other.index === index) === at);
  const turned = firsts.filter((one) => one.isReversed && !isSymmetric(classes[one.index]));
  const lacking = turned.find(({ energy }) => energy === undefined);
  if (lacking) throw new Error(`${lacking.label} runs against its row, so it needs a barrier too.`);
  const rates = turned.map(({ index, energy, factor }) => ({
    class: index,
    barrier: tidy(energy!),
    frequency: factor,
  }));
  const problem = structuredClone(await withTurnedJumps(app, rates));
  for (const [one, column] of cleared) setNumber(problem, app.problem, one, fieldsOf(one)[column], undefined);
  for (const { index, energy, factor } of firsts.filter((one) => !turned.includes(one))) {
    for (const [column, value] of [energy, factor].entries())
      if (value !== undefined)
        setNumber(problem, app.problem, classes[index], fieldsOf(classes[index])[column], tidy(value));
  }
  const rows = classes.map((_, index) => rowOf(app, index, classes));
  await commitAnalysed(app, problem);
  app.dispatchEvent(new Event('replace'));

  const now = app.answers.classes!.list.map((_, index) => rowOf(app, index));
  const disagreements = given.flatMap(({ label, index, isReversed, energy }) => {
    const row = now.find((own) => own.one.kind === classes[index].kind && own.label === rows[index].label);
    if (!row || energy === undefined) return [];
    const { one, isTurned } = row;
    const isAgainst = isReversed !== (isTurned !== rows[index].isTurned);
    const inForce = (isJump(one) ? (isAgainst ? one.reverseBarrier : one.barrier) : one.energy)!;
    const why = isJump(one) ? 'An earlier row and the energies of its two ends' : 'An earlier row';
    return Math.abs(inForce - energy) > ROUNDING
      ? `${label} was left out. ${why} make it ${energyText(app, inForce)}, not ${energyText(app, energy)}.`
      : [];
  });
  return [...new Set(disagreements)];
}

/** `kind` is that of the table, if they are pasted into one. Throws, and changes nothing, unless every row is understood. */
export async function pasteLabelledRows(app: App, text: string, kind?: ClassKind) {
  const classes = await classesOf(app, app.problem);
  const reverseLabels = await app.call('reverseLabels', [app.problem]);
  const reading = { classes, reverseLabels, kind, unit: app.view.units.energy, solute: app.problem.solute?.name };
  const { given, unread } = readLabelledRows(text, reading);
  const details = await setNumbers(app, classes, given);
  const count = new Set(given.map(({ index }) => index)).size;
  const left = unread.length > 0 ? ` Columns left out: ${unread.join(', ')}.` : '';
  const said = `Filled ${count} ${count === 1 ? 'row' : 'rows'} by their labels.${left}`;
  app.view.notice = { kind: details.length > 0 ? 'warning' : 'info', text: said, details, undo: true };
}

/** Fills down and across from one cell. An empty cell clears its field. */
async function pasteBlock(app: App, text: string, first: number, column: number) {
  const cells = await app.call('parseCells', [text]);
  const classes = await classesOf(app, app.problem);
  const below = classes.flatMap(({ kind }, index) =>
    index >= first && kind === classes[first].kind ? rowOf(app, index, classes) : [],
  );
  const isReverse = column === 2;
  const names = isReverse ? ['reverse barrier'] : fieldsOf(classes[first]).slice(column);
  if (cells.length > below.length || cells.some((line) => line.length > names.length))
    throw new Error(
      `From this cell there is room for ${below.length} × ${names.length} of them (${names.join(', ')}).`,
    );
  const cleared: [Class, 0 | 1][] = [];
  const given = cells.map((line, at): Given => {
    const { one, index, label, isTurned } = below[at];
    const [energy, factor] = column === 1 ? [undefined, ...line] : line;
    const isReversed = isReverse !== isTurned;
    if (energy === null && !isReversed) cleared.push([one, 0]);
    if (factor === null && !isReversed) cleared.push([one, 1]);
    return {
      label,
      index,
      isReversed,
      energy: typeof energy === 'number' ? fromUnit(energy, app.view.units.energy) : undefined,
      factor: factor ?? undefined,
    };
  });
  await setNumbers(
    app,
    classes,
    given.filter(({ energy, factor }) => energy !== undefined || factor !== undefined),
    cleared,
  );
}

/** For text that is pasted into a `column` of the row of class `index`. A worksheet is read as one. */
export function pasteCells(app: App, text: string, index: number, column: number) {
  if (/^\W*kind\b/im.test(text)) return openText(app, text);
  const hasLabels = /(?!e[-−+]?\d)\p{L}/iu.test(text);
  const { kind } = app.answers.classes!.list[index];
  return app.act(
    () => (hasLabels ? pasteLabelledRows(app, text, kind) : pasteBlock(app, text, index, column)),
    'The numbers were not pasted.',
  );
}
