/** A number typed as text. It commits a moment after the typing stops, and says beside itself what is wrong. */

import { html, LitElement, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Fault } from '../../solver/types.ts';
import { define } from '../../views/define.ts';
import type { App } from '../state/app.ts';
import { tidy } from '../state/entries.ts';
import { parseNumber } from './parse-number.ts';

export interface NumberOptions {
  /** For screen readers. */
  label: string;
  value: number | undefined;
  /** Shown greyed while it is empty. */
  placeholder?: string;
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

export const positive = (value: number) => (value > 0 ? undefined : 'Must be above 0.');
export const fraction = (value: number) => (value > 0 && value < 1 ? undefined : 'Must lie between 0 and 1.');

export function numberField(app: App, options: NumberOptions) {
  return html`<lw-number .app=${app} .options=${options}></lw-number>`;
}

function format(value: number | undefined) {
  if (value === undefined) return '';
  const short = Number(value.toPrecision(10));
  return short !== 0 && (Math.abs(short) < 1e-3 || Math.abs(short) >= 1e7) ? short.toExponential() : String(short);
}

@define('lw-number')
export class NumberField extends LitElement {
  @property({ attribute: false }) app!: App;
  @property({ attribute: false }) options!: NumberOptions;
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
    const { label, value, placeholder, refused } = this.options;
    return html`<input
        type="text"
        autocomplete="off"
        spellcheck="false"
        aria-label=${label}
        aria-invalid=${Boolean(this.complaint || refused)}
        placeholder=${placeholder ?? nothing}
        .value=${live(this.draft ?? format(value))}
        @input=${this.typed}
        @blur=${this.left}
        @keydown=${this.pressed}
      />${this.complaint ? html`<span class="complaint" role="alert">${this.complaint}</span>` : nothing}`;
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
    const { step, value, placeholder } = this.options;
    const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === 'Escape') this.forget();
    if (sign && step) {
      event.preventDefault();
      const from = this.draft ? parseNumber(this.draft) : (value ?? parseNumber(placeholder ?? ''));
      this.draft = format(Number(((from || 0) + sign * step * (event.shiftKey ? 10 : 1)).toFixed(10)));
      this.timer ??= 0;
    }
    if (event.key === 'Enter' || (sign && step)) void this.commit(true);
  }

  /** Until the user is `done`, an empty field or the beginning of a number, such as `-` or `1e`, is left alone. */
  private async commit(done: boolean) {
    if (this.timer === undefined || this.draft === undefined) return;
    const text = this.draft.trim();
    const { patient, commit } = this.options;
    if (!done && patient) return;
    if (!done && /^[-−+]?\.?$|^[-−+\d.,]+(e[-−+]?|\/)$/i.test(text)) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.complain(this.objection(text));
    if (this.complaint) return;
    const refusal = await commit(text ? tidy(parseNumber(text)) : undefined);
    if (refusal && this.draft?.trim() === text) this.complain(refusal.message);
  }

  /** What is wrong with a text, as far as the field itself can tell. */
  private objection(text: string) {
    const { optional, check } = this.options;
    if (!text) return optional ? undefined : 'Type a number.';
    const value = tidy(parseNumber(text));
    return Number.isNaN(value) ? 'Not a number.' : check?.(value);
  }

  private complain(complaint: string | undefined) {
    if (complaint === this.complaint) return;
    this.complaint = complaint;
    this.app.mistyped[complaint ? 'add' : 'delete'](this);
    this.app.changed();
  }
}
