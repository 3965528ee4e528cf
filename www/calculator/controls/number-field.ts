/** A number typed as text. It commits a moment after the typing stops, and says beside itself what is wrong. */

import { html, LitElement, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Fault } from '../../solver/types.ts';
import { define } from '../../views/define.ts';
import { inUnit, type Measure, type Unit } from '../../views/units.ts';
import type { App } from '../state/app.ts';
import { tidy } from '../state/entries.ts';
import { formatNumber, parseMeasure, parseNumber } from './parse-number.ts';

export interface NumberOptions {
  /** For screen readers. */
  label: string;
  value: number | undefined;
  /** It is then shown and typed in the user's unit. Every number here stays in the document's. */
  measure?: Measure;
  /** Shown greyed while it is empty. */
  placeholder?: string | number;
  /** For the arrow keys. */
  step?: number;
  /** Whether it may be left empty. */
  optional?: boolean;
  /** Waits for Enter or for the focus to leave, where a half-typed value would change other fields. */
  patient?: boolean;
  /** Marks it as refused by the solver. */
  refused?: boolean;
  /** Says what is wrong with a value. */
  check?(value: number): string | undefined;
  /** Resolves to the refusal, if the value turns out to be refused. */
  commit(value: number | undefined): void | Promise<Fault | void>;
}

const TYPING_PAUSE_MS = 400;
const NO_UNIT: Unit = { name: '', factor: 1 };
/** Of a greyed number. */
const PLACEHOLDER_DIGITS = 4;

export const positive = (value: number) => (value > 0 ? undefined : 'Must be above 0.');
export const fraction = (value: number) => (value > 0 && value < 1 ? undefined : 'Must lie between 0 and 1.');

export const aboveAbsoluteZero = (kelvins: number) => (kelvins > 0 ? undefined : 'Must be above 0 K.');

export function numberField(app: App, options: NumberOptions) {
  const unit = options.measure ? app.view.units[options.measure] : NO_UNIT;
  return html`<lw-number .app=${app} .options=${options} .unit=${unit}></lw-number>`;
}

@define('lw-number')
export class NumberField extends LitElement {
  @property({ attribute: false }) app!: App;
  @property({ attribute: false }) options!: NumberOptions;
  @property({ attribute: false }) unit!: Unit;
  /** What the user typed, while it is in hand or refused. */
  @state() private draft?: string;
  @state() private complaint?: string;

  private timer?: number;
  private readonly forget = () => {
    clearTimeout(this.timer);
    this.timer = this.draft = undefined;
    this.complain(undefined);
  };

  /** Whether it holds text that the document does not. */
  get uncommitted() {
    return this.timer !== undefined || this.complaint !== undefined;
  }

  override createRenderRoot() {
    return this;
  }

  override connectedCallback() {
    super.connectedCallback();
    this.app.addEventListener('replace', this.forget);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.app.removeEventListener('replace', this.forget);
    this.forget();
  }

  /** A table has hundreds of fields, and few change with an edit. */
  override shouldUpdate(changed: PropertyValues<this>) {
    const before = changed.get('options');
    const shown = ['label', 'value', 'placeholder', 'refused'] as const;
    return !before || changed.size > 1 || shown.some((name) => before[name] !== this.options[name]);
  }

  /** A value that was set elsewhere, by a slider say, replaces the draft. */
  override willUpdate(changed: PropertyValues<this>) {
    const before = changed.get('options');
    if (before && before.value !== this.options.value && !this.matches(':focus-within')) this.forget();
  }

  override render() {
    const { label, value, refused } = this.options;
    const shown = value === undefined ? '' : formatNumber(inUnit(value, this.unit));
    const exact = value === undefined ? NaN : tidy(inUnit(value, this.unit));
    return html`<input
        type="text"
        autocomplete="off"
        spellcheck="false"
        aria-label=${label}
        aria-invalid=${Boolean(this.complaint || refused)}
        placeholder=${this.greyed ?? nothing}
        title=${Math.abs(Number(shown) / exact - 1) > 1e-9 ? `In full: ${exact}` : nothing}
        .value=${live(this.draft ?? shown)}
        @input=${this.typed}
        @blur=${this.left}
        @keydown=${this.pressed}
      />${this.complaint ? html`<span class="complaint" role="alert">${this.complaint}</span>` : nothing}`;
  }

  private get greyed() {
    const { placeholder } = this.options;
    if (typeof placeholder !== 'number') return placeholder;
    // Rounding leaves 1e-17 of an energy that is 0.
    return String(+(+inUnit(placeholder, this.unit).toFixed(12)).toPrecision(PLACEHOLDER_DIGITS));
  }

  /** In the document's unit; NaN if the text is no number. */
  private parse(text: string) {
    const { measure } = this.options;
    return tidy(measure ? parseMeasure(text, measure, this.unit) : parseNumber(text));
  }

  private typed({ target }: Event) {
    this.draft = (target as HTMLInputElement).value;
    if (!this.objection(this.draft.trim())) this.complain(undefined);
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.commit(false), TYPING_PAUSE_MS);
  }

  private async left() {
    await this.commit(true);
    if (!this.complaint && !this.matches(':focus-within')) this.draft = undefined;
  }

  private pressed(event: KeyboardEvent) {
    const { step, value } = this.options;
    const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === 'Escape') this.forget();
    if (sign && step) {
      event.preventDefault();
      const from = inUnit(this.draft ? this.parse(this.draft) : (value ?? this.parse(this.greyed ?? '')), this.unit);
      const stride = step * 10 ** Math.round(Math.log10(this.unit.factor)) * (event.shiftKey ? 10 : 1);
      this.draft = formatNumber(Number(((from || 0) + sign * stride).toFixed(8)));
      this.timer ??= 0;
    }
    if (event.key === 'Enter' || (sign && step)) void this.commit(true);
  }

  /** Until the user is `done`, an empty field or the beginning of a number, such as `-`, `1e` or `60 k`, is left alone. */
  private async commit(done: boolean) {
    if (this.timer === undefined || this.draft === undefined) return;
    const text = this.draft.trim();
    const { patient, commit } = this.options;
    if (!done && patient) return;
    if (!done && (/^[-−+]?\.?$|^[-−+\d.,]+(e[-−+]?|\/)$/i.test(text) || /\d ?[°kmc][a-z/]*$/i.test(text))) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.complain(this.objection(text));
    if (this.complaint) return;
    const refusal = await commit(text ? this.parse(text) : undefined);
    if (refusal && this.draft?.trim() === text) this.complain(refusal.message);
  }

  /** What is wrong with a text, as far as the field itself can tell. */
  private objection(text: string) {
    const { optional, check } = this.options;
    if (!text) return optional ? undefined : 'Type a number.';
    const value = this.parse(text);
    return Number.isNaN(value) ? 'Not a number.' : check?.(value);
  }

  private complain(complaint: string | undefined) {
    if (complaint === this.complaint) return;
    this.complaint = complaint;
    this.app.mistyped[complaint ? 'add' : 'delete'](this);
    this.app.changed();
  }
}
