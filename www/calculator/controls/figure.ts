/** A plot with its caption, and the buttons that make it a figure for a paper. */

import { html, nothing } from 'lit';
import '../../views/plot.ts';
import type { Plot } from '../../views/plot.ts';
import type { Measure } from '../../views/units.ts';
import { withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';

export const FIGURE_FORMATS = ['SVG', 'PNG'] as const;

export interface Figure {
  /** For the file, and for its style among the work's `figures`. */
  name: string;
  caption: unknown;
  /** How to read it. */
  note?: string;
  /** In the units that are chosen at the time of the call. */
  plot(): Plot;
  /** Those of its axes that follow the chosen units. */
  measures?: { x?: Measure; y?: Measure };
  /** Adds what is shown but not saved. */
  mark?(plot: Plot): Plot;
  pick?(x: number, plot: Plot): void;
  /** It stands in for a better one, and cannot be saved. */
  provisional?: boolean;
}

export function figure(app: App, own: Figure) {
  const { name, caption, note, mark, pick, provisional } = own;
  const plot = own.plot();
  const button = (text: string, label: string, click: () => unknown) =>
    html`<button class="quiet small" aria-label=${label} ?disabled=${app.answers.stale || provisional} @click=${click}>${text}</button>`;
  return html`<figure class=${name}>
    <figcaption>
      <h3>${caption}</h3>
      <span class="exports">
        ${button('Style…', `Style the ${name} plot for a paper`, () => withExtras(app, (extras) => new extras.FigureDialog(app, own).open()))}
        ${FIGURE_FORMATS.map((format) =>
          button(format, `Save the ${name} plot as ${format}`, () =>
            withExtras(app, (extras) => extras.savePlot(app, own, format)),
          ),
        )}
      </span>
    </figcaption>
    <lw-plot .plot=${mark?.(plot) ?? plot} @pick=${(event: CustomEvent<number>) => pick?.(event.detail, plot)}></lw-plot>
    ${note ? html`<p class="hint">${note}</p>` : nothing}
  </figure>`;
}
