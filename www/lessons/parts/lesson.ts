/** What the lessons share: their layout, and the way they call the solver. */

import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { isAbort } from '../../solver/client.ts';
import { Latest } from '../../solver/latest.ts';
import type { Api } from '../../solver/types.ts';
import '../../views/plot.ts';
import { context } from '../../widget/context.ts';
import { lessonStyles } from './styles.ts';

/** Calls the solver, until the task that it belongs to is replaced or its lesson is left. */
export type Call = <M extends keyof Api>(method: M, ...args: Parameters<Api[M]>) => Promise<ReturnType<Api[M]>>;

export interface Content {
  text: TemplateResult;
  controls: TemplateResult;
  figure: TemplateResult;
  /** Where published numbers in the figure come from. */
  credit?: string;
  questions: { ask: TemplateResult; answer: TemplateResult }[];
}

export abstract class Lesson extends LitElement {
  static override styles = [lessonStyles];

  @state() private fault?: { task: string; message: string };
  private readonly tasks = new Map<string, Latest>();

  /** Starts the lesson's calculations. */
  protected abstract start(): void;
  protected abstract content(): Content;

  /** Runs `work` in place of any earlier task of the same name. */
  protected task(name: string, work: (call: Call, signal: AbortSignal) => Promise<void>) {
    if (this.fault?.task === name) this.fault = undefined;
    if (!this.tasks.has(name)) this.tasks.set(name, new Latest());
    this.tasks.get(name)!.run(async (signal) => {
      try {
        await work((method, ...args) => context.solver.call(method, args, signal), signal);
      } catch (error) {
        const outdated = isAbort(error) || this.tasks.get(name)!.superseded;
        if (!outdated) this.fault = { task: name, message: (error as Error).message };
      }
    });
  }

  override connectedCallback() {
    super.connectedCallback();
    this.start();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    for (const task of this.tasks.values()) task.cancel();
  }

  override render() {
    const { text, controls, figure, credit, questions } = this.content();
    return html`<div class="text">${text}</div>
      <div class="controls">${controls}</div>
      <figure>
        <div class="panels">${figure}</div>
        ${this.fault ? html`<p role="alert">${this.fault.message}</p>` : nothing}
        ${credit ? html`<figcaption>${credit}</figcaption>` : nothing}
      </figure>
      <section class="questions" aria-label="Questions">
        ${questions.map(
          ({ ask, answer }) =>
            html`<details @toggle=${reveal}><summary><span>${ask}</span></summary><p>${answer}</p></details>`,
        )}
      </section>`;
  }
}

function reveal({ target }: Event) {
  const details = target as HTMLDetailsElement;
  if (details.open) details.scrollIntoView({ block: 'nearest' });
}
