/** Everything that the page asks of the solver, and whether what it shows is up to date. */

import { hasSolute } from '../../shared/defect.ts';
import { mainJump } from '../../shared/kinds.ts';
import type { Analysis, Fault, Problem, Warning } from '../../solver/types.ts';
import type { App } from './app.ts';
import { ComparedAnswers } from './compared.ts';
import { Query } from './query.ts';
import { rowOf } from './rows.ts';
import { MILD_PATIENCE_MS, Stages } from './stages.ts';
import { forDrawing } from './temperatures.ts';
import { geometryOf, isCostly } from './workload.ts';

/** How the solver starts to say that the jumps keep to channels, to layers or to a slab. These are results, and no faults. */
const CONFINED =
  /^The jumps (make only chains|join sites only into chains|form separate layers)|so it is taken as a slab/;

export class Answers {
  readonly presets;
  readonly prototypes;
  readonly published;
  readonly analysis;
  /** Of the crystal alone, so that its form works while the rest is refused. */
  readonly bareAnalysis;
  /** Of the class that is shown. */
  readonly picture;
  readonly suggestions;
  readonly fiveFrequencies;
  readonly listedFrequencies;
  /** Dv at the chosen temperature. It is there at once, and so is its refusal of a document. */
  readonly vacancy;
  /** The report at the chosen temperature alone. */
  readonly point;
  readonly tensors;
  readonly report;
  /** The report at more temperatures than the document's, to draw. */
  readonly smoothReport;
  readonly onsager;
  readonly sensitivity;
  readonly green;
  /** The exact answer at the simulation's temperature. */
  readonly simulated;
  readonly pathways;
  readonly elasticNames;
  /** As `analysis`, but by the part of the solver that knows which components a dipole has. */
  readonly dipoleAnalysis;
  readonly elastodiffusion;
  readonly volumes;
  readonly frictionPeaks;
  readonly friction;
  readonly compared;

  private readonly stages;

  constructor(private readonly app: App) {
    const quick = () => app.workers.quick;
    const point = () => app.workers.forPoint(app.problem);
    const sweep = () => app.workers.forSweep(app.problem);
    this.presets = new Query(app, quick, 'presets');
    this.prototypes = new Query(app, quick, 'prototypes');
    this.published = new Query(app, quick, 'published');
    this.analysis = new Query(app, quick, 'analyze');
    this.bareAnalysis = new Query(app, quick, 'analyze');
    this.picture = new Query(app, quick, 'picture');
    this.fiveFrequencies = new Query(app, quick, 'fiveFrequencies');
    this.listedFrequencies = new Query(app, quick, 'listedFrequencies');
    this.suggestions = new Query(app, quick, 'suggestions');
    this.vacancy = new Query(app, quick, 'diffusivity');
    this.report = new Query(app, sweep, 'report');
    this.smoothReport = new Query(app, sweep, 'report');
    this.point = new Query(app, point, 'report');
    this.tensors = new Query(app, point, 'tensors');
    this.onsager = new Query(app, point, 'onsagerMatrix');
    this.sensitivity = new Query(app, point, 'sensitivity');
    this.green = new Query(app, point, 'greenFunction');
    this.simulated = new Query(app, point, 'solve');
    this.pathways = new Query(app, quick, 'pathways');
    this.elasticNames = new Query(app, quick, 'elasticConstantNames');
    this.dipoleAnalysis = new Query(app, quick, 'analyze');
    this.elastodiffusion = new Query(app, point, 'elastodiffusion');
    this.volumes = new Query(app, quick, 'volumes');
    this.frictionPeaks = new Query(app, quick, 'internalFriction');
    this.friction = new Query(app, quick, 'internalFriction');
    this.compared = new ComparedAnswers(app);
    this.stages = new Stages(app);
  }

  /** Asks for what is always on screen, the quickest first. */
  refresh() {
    const { problem, view, queries } = this.app;
    for (const list of [this.presets, this.prototypes, this.published]) list.ask([]);
    if (!this.isFirstPlotDue) this.analysis.ask([problem]);
    if (this.analysis.fault) this.bareAnalysis.ask([{ version: 1, crystal: problem.crystal }]);
    this.vacancy.ask([this.atChosenTemperature]);
    this.askPicture();
    this.point.ask([this.atChosenTemperature, {}]);
    this.report.ask([problem, { uncertainty: view.tab === 'curves' ? view.uncertainty : undefined }]);

    // The quick worker is the first to know that a document is mended.
    const checks: unknown[] = [this.analysis, this.bareAnalysis, this.picture, this.vacancy];
    const { fault } = this.vacancy;
    for (const query of queries) if (fault && !checks.includes(query)) query.leaveToOther(fault);
  }

  /** The best that is known at the chosen temperature. */
  get headline() {
    return this.stages.atOneTemperature(this.point, this.vacancy, this.atChosenTemperature);
  }

  /** The best that is known at the document's temperatures. */
  table() {
    return this.stages.table(this.report, this.app.problem);
  }

  /** The best that there is to draw. */
  curves() {
    const { problem, view } = this.app;
    const temperatures = forDrawing(problem.temperatures);
    if (!temperatures) return this.stages.curves(this.report, problem);
    const smooth = { ...problem, temperatures };
    this.smoothReport.ask([smooth, { uncertainty: view.uncertainty }]);
    return this.stages.curves(this.smoothReport, smooth);
  }

  /** The classes, and the document that they were found in. Those of another geometry are not `current`. */
  get classes() {
    const { answer, fault } = this.analysis;
    if (!answer) return undefined;
    const [analysed] = answer.args;
    const current = geometryOf(analysed) === geometryOf(this.app.problem);
    return fault && !current ? undefined : { list: answer.value.classes, analysed, current };
  }

  /** The best that is known of the present crystal. */
  get crystal(): Analysis | undefined {
    if (!this.analysis.fault || this.classes) return this.analysis.value;
    return this.bareAnalysis.fault ? undefined : this.bareAnalysis.value;
  }

  /** Why the document has no result. */
  get fault(): Fault | undefined {
    const asked = [this.analysis, this.report, this.point, this.vacancy, this.smoothReport];
    const fault = asked.find(({ fault }) => fault)?.fault;
    if (fault?.path !== 'vacancy.jumps') return fault;
    const missing = this.classes?.list.filter(({ origin }) => origin === 'missing').length;
    // Until both checks are in, the refusal and the classes may be of two documents.
    if (!missing) return this.analysis.isCurrent && this.vacancy.isCurrent ? fault : undefined;
    // The solver words this one for those who edit the document.
    const jumps = missing === 1 ? 'One more vacancy jump needs' : `${missing} more vacancy jumps need`;
    return { code: fault.code, path: fault.path, message: `${jumps} a barrier.` };
  }

  get warnings() {
    return this.remarks.filter(({ message }) => !CONFINED.test(message));
  }

  /** What the solver says of channels or layers. */
  get confinement() {
    return this.remarks.find(({ message }) => CONFINED.test(message))?.message;
  }

  /** Those at the chosen temperature count only where the whole range has none on that field. */
  private get remarks(): Warning[] {
    const all = [this.analysis, this.report].flatMap(({ recent }) => recent?.warnings ?? []);
    for (const { recent } of [this.point, this.vacancy])
      all.push(...(recent?.warnings ?? []).filter(({ path }) => !all.some((other) => other.path === path)));
    return [...new Map(all.map((warning) => [warning.path + warning.message, warning])).values()];
  }

  /** Those of a tab's warnings that the page does not show already. */
  unsaid({ recent }: { recent?: { warnings: Warning[] } }) {
    const said = new Set(this.remarks.map(({ message }) => message));
    return recent?.warnings.filter(({ message }) => !said.has(message)) ?? [];
  }

  /** Whether the results shown belong to an earlier input, and no newer ones are on their way. */
  get stale() {
    return this.fault !== undefined || this.app.mistyped.size > 0 || this.app.cancelled;
  }

  /** The work that has gone on longest. */
  get working() {
    const { queries, actingSince } = this.app;
    const all = [...queries].flatMap(({ working }) => working ?? []);
    if (actingSince !== undefined) all.push({ since: actingSince });
    if (all.length === 0) return undefined;
    return {
      since: Math.min(...all.map(({ since }) => since)),
      fraction: all.find(({ fraction }) => fraction)?.fraction,
    };
  }

  get atChosenTemperature(): Problem {
    return { ...this.app.problem, temperatures: [this.app.view.temperature] };
  }

  /** Drawing the tables and the atoms would hold up the page's first plot, so they wait for it, unless it is slow anyway. */
  get isFirstPlotDue() {
    const { problem, view, cancelled } = this.app;
    if (this.analysis.answer || this.vacancy.fault || cancelled || view.tab !== 'curves' || isCostly(problem))
      return false;
    const curves = forDrawing(problem.temperatures) ? this.smoothReport : this.report;
    return !curves.answer && !curves.fault && curves.waited < MILD_PATIENCE_MS;
  }

  /** The row that the picture shows: the chosen one, or else the main jump. */
  get shownRow() {
    const { classes, app } = this;
    if (!classes?.list.length) return undefined;
    const { selected = -1 } = app.view;
    return rowOf(app, classes.list[selected] ? selected : mainJump(classes.list, hasSolute(classes.analysed)));
  }

  private askPicture() {
    const { shownRow, classes } = this;
    if (!shownRow || !classes) return;
    const { one, index, isTurned } = shownRow;
    const key = JSON.stringify([
      classes.analysed.crystal,
      classes.analysed.network?.species,
      one.kind,
      one.member,
      isTurned,
    ]);
    this.picture.ask([classes.analysed, index, isTurned], key);
  }
}
