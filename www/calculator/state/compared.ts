/** The results of the cases that the problem is compared with. */

import type { Fault, Problem, Report } from '../../solver/types.ts';
import type { App } from './app.ts';
import { CASE_COLOURS, caseNames, casesOf, isSame } from './cases.ts';
import { Query } from './query.ts';
import { forDrawing } from './temperatures.ts';

export interface Compared {
  name: string;
  colour: number;
  problem: Problem;
  /** At enough temperatures for a smooth curve. */
  drawn?: Report;
  /** At the document's own. */
  fitted?: Report;
  fault?: Fault;
}

/** What stays as it is in another case while the host is edited. */
const identity = ({ solute, defect, network }: Problem) => [solute, defect?.name, network?.species];

export class ComparedAnswers {
  private readonly queries;

  constructor(private readonly app: App) {
    const query = () => new Query(app, () => app.workers.others, 'report');
    this.queries = CASE_COLOURS.map(() => ({ fitted: query(), smooth: query() }));
  }

  /** Every case in order, where `own` are the results of the one in hand. */
  all(own: Omit<Compared, 'name' | 'colour'>): Compared[] {
    const { work } = this.app;
    const cases = casesOf(work);
    const names = caseNames(cases);
    return cases.map(({ problem }, index) => ({
      ...(index === (work.place ?? 0) ? own : this.ask(problem, index)),
      name: names[index],
      colour: CASE_COLOURS[index],
    }));
  }

  private ask(problem: Problem, index: number) {
    const { fitted, smooth } = this.queries[index];
    const answerOf = (query: Query<'report'>, temperatures = problem.temperatures) => {
      query.ask([{ ...problem, temperatures }]);
      // The last answer may be that of a case which had this place before.
      return query.recent && isSame(identity(query.answer!.args[0]), identity(problem)) ? query.recent : undefined;
    };
    const more = forDrawing(problem.temperatures);
    const drawn = more && answerOf(smooth, more);
    const report = answerOf(fitted);
    return { problem, drawn: more ? drawn : report, fitted: report, fault: fitted.fault };
  }
}
