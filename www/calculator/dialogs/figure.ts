/** The limits, labels, units and size with which a plot is saved, beside the result. */

import { css, html, nothing } from 'lit';
import { state } from 'lit/decorators.js';
import { define } from '../../views/define.ts';
import { plain } from '../../views/text.ts';
import { dataUrl, DEFAULT_SIZE, savePlot, standalone } from '../controls/figure-files.ts';
import { type Figure, FIGURE_FORMATS } from '../controls/figure.ts';
import { numberField } from '../controls/number-field.ts';
import { field, refusal, textField } from '../controls/parts.ts';
import { unitSelect } from '../controls/units.ts';
import type { App } from '../state/app.ts';
import type { FigureStyle } from '../state/work.ts';
import { SIZE_LIMITS } from '../workspace/keeping.ts';
import { Modal } from './modal.ts';

/** The widths of the Physical Review's columns, which most journals are close to. */
const SIZES: Record<string, FigureStyle> = {
  'One column': { width: 86, height: 70, font: 8 },
  'Two columns': { width: 178, height: 120, font: 10 },
  Screen: { width: undefined, height: undefined, font: undefined },
};

@define('lw-figure')
export class FigureDialog extends Modal {
  static override styles = [
    Modal.styles,
    css`
      img {
        align-self: center;
        max-width: 100%;
        max-height: 42vh;
        border: 1px solid var(--lw-line);
        object-fit: contain;
      }
    `,
  ];

  @state() private preview?: { text: string; dots: number[] };
  @state() private complaint?: string;

  /** What the preview was drawn from. */
  private drawn = '';

  constructor(
    app: App,
    private readonly figure: Figure,
  ) {
    super(app, 'Figure for a paper');
  }

  private get chosen() {
    return this.app.work.figures?.[this.figure.name] ?? {};
  }

  override updated() {
    const drawn = JSON.stringify([this.chosen, this.app.view.units]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    void this.app
      .attempt(async () => void (this.preview = await standalone(this.app, this.figure)))
      .then((fault) => (this.complaint = fault?.message));
  }

  protected content() {
    const { app, figure, preview } = this;
    const size = (name: keyof typeof SIZE_LIMITS, caption: string) => {
      const [least, most] = SIZE_LIMITS[name];
      return field(
        caption,
        numberField(app, {
          label: caption,
          value: this.chosen[name],
          placeholder: DEFAULT_SIZE[name],
          optional: true,
          patient: true,
          step: 1,
          check: (value) => (value >= least && value <= most ? undefined : `From ${least} to ${most}.`),
          commit: (value) => this.change({ [name]: value }),
        }),
      );
    };
    return html`${preview ? html`<img alt="The figure as it will be saved" src=${dataUrl(preview.text)} />` : nothing}
      ${refusal(this.complaint)} ${this.axis('x')} ${this.axis('y')}
      <p class="hint">In a label, *D* is italic, _{s} a subscript and ^{2} a superscript. The legend has the names of the cases.</p>
      <div class="fields">
        ${size('width', 'Width (mm)')} ${size('height', 'Height (mm)')} ${size('font', 'Type (pt)')}
        ${field('Temperature', unitSelect(app, 'temperature', 'Temperature in the figure'))}
        ${figure.measures?.y ? field('Diffusivity', unitSelect(app, figure.measures.y, 'Diffusivity in the figure')) : nothing}
      </div>
      <div class="row">
        ${Object.entries(SIZES).map(([name, style]) => html`<button class="small" @click=${() => this.change(style)}>${name}</button>`)}
        <span class="hint end">${preview ? `PNG: ${preview.dots.join(' × ')}` : nothing}</span>
        ${FIGURE_FORMATS.map((format) => html`<button class="primary" ?disabled=${Boolean(this.complaint) || app.mistyped.size > 0} @click=${() => savePlot(app, figure, format)}>Save ${format}</button>`)}
      </div>`;
  }

  private axis(name: 'x' | 'y') {
    const limit = (end: 'From' | 'To') => {
      const label = `${name} ${end.toLowerCase()}`;
      const input = numberField(this.app, {
        label,
        value: this.chosen[`${name}${end}`],
        measure: this.figure.measures?.[name],
        placeholder: 'auto',
        optional: true,
        patient: true,
        commit: (value) => this.change({ [`${name}${end}`]: value }),
      });
      return field(label, input);
    };
    const relabel = (text: string) => this.change({ [`${name}Label`]: text || undefined });
    const label = textField(
      `${name} label`,
      this.chosen[`${name}Label`] ?? '',
      relabel,
      plain(this.figure.plot()[name].label),
    );
    return html`<div class="fields">${field(`${name} label`, label, 'wide')} ${limit('From')} ${limit('To')}</div>`;
  }

  /** A style with nothing in it is not kept, so that a lone problem is saved as a plain document again. */
  private change(changes: FigureStyle) {
    const { app, figure } = this;
    return app.act(() => {
      const style = JSON.parse(JSON.stringify({ ...this.chosen, ...changes }));
      const kept = Object.entries({ ...app.work.figures, [figure.name]: style }).filter(
        ([, own]) => Object.keys(own).length > 0,
      );
      app.rearrange({ figures: kept.length > 0 ? Object.fromEntries(kept) : undefined }, 'figure');
    });
  }
}
