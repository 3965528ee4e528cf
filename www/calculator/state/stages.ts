/** What stands in for a report that is slow to come: Dv alone, and then a coarse curve. */

import type { Problem, Report } from '../../solver/types.ts';
import { SLOW_MS } from '../../solver/latest.ts';
import { vacancyReport } from '../../views/vacancy.ts';
import type { App } from './app.ts';
import { isSame } from './cases.ts';
import { Query } from './query.ts';
import { remember } from './remember.ts';
import { rangeOf, spread } from './temperatures.ts';
import { geometryOf, isCostly, isSmall } from './workload.ts';

/** A report to show, and its document. */
export interface Shown {
  stage: 'vacancy' | 'coarse' | 'final';
  report: Report;
  problem: Problem;
  /** Dv at every temperature, where `report` has only a few. */
  vacancy?: Report;
}

const COARSE_COUNT = 5;
/** Finer than a line in a plot. */
const COARSE_ACCURACY = 1e-3;
/** A mild problem is slow only while the engine compiles, and a stand-in would then only flash by. */
export const MILD_PATIENCE_MS = 1500;

type Answer<M extends 'report' | 'diffusivity'> = NonNullable<Query<M>['answer']>;

// Remembered, since the plots are drawn again only for a new object.
const finalStage = remember(({ value, args }: Answer<'report'>): Shown => ({
  stage: 'final',
  report: value,
  problem: args[0],
}));
const vacancyStage = remember(({ value, args }: Answer<'diffusivity'>): Shown => ({
  stage: 'vacancy',
  report: vacancyReport(value),
  problem: args[0],
}));

/** Dv of an earlier input is worth a moment on show, as while a slider moves, unless it is another crystal's. */
const canStandIn = (vacancy: Query<'diffusivity'>, problem: Problem) =>
  vacancy.recent !== undefined && geometryOf(vacancy.answer!.args[0]) === geometryOf(problem);

export class Stages {
  private readonly vacancy;
  private readonly coarse;

  constructor(private readonly app: App) {
    this.vacancy = new Query(app, () => app.workers.quick, 'diffusivity');
    this.coarse = new Query(app, () => app.workers.side, 'report');
  }

  /** The answer of `query`, or while that is overdue the answer of `vacancy`, which is asked the same. */
  atOneTemperature(query: Query<'report'>, vacancy: Query<'diffusivity'>, problem: Problem): Shown | undefined {
    if (this.isOverdue(query, problem) && canStandIn(vacancy, problem)) return vacancyStage(vacancy.answer!);
    return query.answer && finalStage(query.answer);
  }

  /** The answer of `query` for `problem`, or while that is overdue Dv at the same temperatures. */
  table(query: Query<'report'>, problem: Problem): Shown | undefined {
    if (this.isOverdue(query, problem)) this.vacancy.ask([problem]);
    else for (const standIn of [this.vacancy, this.coarse]) standIn.clear();
    if (canStandIn(this.vacancy, problem)) return vacancyStage(this.vacancy.answer!);
    return query.answer && finalStage(query.answer);
  }

  /** The same, with a coarse curve between the two. */
  curves(query: Query<'report'>, problem: Problem): Shown | undefined {
    const shown = this.table(query, problem);
    const analysis = this.app.answers.analysis;
    if (shown?.stage !== 'vacancy' || !analysis.isCurrent || !analysis.recent || !isSmall(analysis.recent))
      return shown;
    const temperatures = spread({ ...rangeOf(problem.temperatures), count: COARSE_COUNT });
    this.coarse.ask([{ ...problem, temperatures, accuracy: COARSE_ACCURACY }]);
    if (!this.coarse.isCurrent || !this.coarse.recent) return shown;
    return { stage: 'coarse', report: this.coarse.recent, problem, vacancy: shown.report };
  }

  private isOverdue({ working, waited, answer }: Query<'report'>, problem: Problem) {
    const earlier = answer?.args[0];
    // An answer to the same problem stays on show, as when only its bands are on their way.
    if (!working || isSame(earlier, problem)) return false;
    if (!isCostly(this.app.problem)) return waited >= MILD_PATIENCE_MS;
    // In the same crystal, the Green functions may all be kept, and the answer quick.
    return waited >= SLOW_MS || !earlier || geometryOf(earlier) !== geometryOf(problem);
  }
}
