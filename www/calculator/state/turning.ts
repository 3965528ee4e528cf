/** Numbers that are typed against the direction in which a jump is listed; see rows.ts. */

import { withLowestVersion } from '../../shared/defect.ts';
import type { Problem, ReverseRate } from '../../solver/types.ts';
import type { App } from './app.ts';
import { setNumber, tidy } from './entries.ts';
import { facingKey, type Row, rowOf } from './rows.ts';

export const classesOf = async (app: App, problem: Problem) =>
  (await app.call('analyze', [withLowestVersion(problem)])).classes;

/** The present document with some jumps listed the other way. Their rows will face as they do now. */
export async function withTurnedJumps(app: App, rates: ReverseRate[]) {
  if (rates.length === 0) return app.problem;
  const before = await classesOf(app, app.problem);
  const labels = await app.call('reverseLabels', [app.problem]);
  const problem = await app.call('withReverseRates', [app.problem, rates]);
  const after = await classesOf(app, problem);
  for (const rate of rates) {
    const { one, label, isTurned } = rowOf(app, rate.class, before);
    const key = facingKey(after.find((other) => other.kind === one.kind && other.label === labels[rate.class])!);
    if (isTurned) app.view.turned.delete(key);
    else app.view.turned.set(key, label);
  }
  return problem;
}

/** Commits a document together with its analysis. The tables would find no entry for a turned jump by the last one. */
export async function commitAnalysed(app: App, problem: Problem, field?: string) {
  const value = await app.call('analyze', [withLowestVersion(problem)]);
  app.commit({ problem }, field);
  app.answers.analysis.answer = { value, args: [app.problem] };
}

/** A row in the document as it now is, after any edits that were waiting. */
async function present(app: App, { one, label }: Row) {
  const list = await classesOf(app, app.problem);
  const row = list
    .map((_, index) => rowOf(app, index, list))
    .find((row) => row.one.kind === one.kind && row.label === label);
  if (!row) throw new Error('That jump is no longer there.');
  return row;
}

/** Sets the barrier that is not the entry's own. */
export function setOtherBarrier(app: App, typed: Row, barrier: number) {
  return app.attempt(async () => {
    const { one, index, isTurned } = await present(app, typed);
    const problem =
      isTurned === typed.isTurned
        ? await withTurnedJumps(app, [{ class: index, barrier }])
        : structuredClone(app.problem);
    // An earlier key press has turned it already.
    if (isTurned !== typed.isTurned) setNumber(problem, app.problem, one, 'barrier', barrier);
    await commitAnalysed(app, problem, `${index} barrier`);
  });
}

/** Sets the attempt frequency of a turned row. That of its entry is in proportion to it. */
export function setOtherFrequency(app: App, typed: Row, frequency: number) {
  return app.attempt(async () => {
    const { one, index } = await present(app, typed);
    const problem = structuredClone(app.problem);
    setNumber(problem, app.problem, one, 'frequency', 1);
    const { reverseFrequency } = (await classesOf(app, problem)).find(
      ({ kind, label }) => kind === one.kind && label === one.label,
    )!;
    setNumber(problem, app.problem, one, 'frequency', tidy(frequency / reverseFrequency!));
    await commitAnalysed(app, problem, `${index} frequency`);
  });
}
