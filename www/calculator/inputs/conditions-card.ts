/** Step 4: the temperatures and the accuracy. */

import { html, nothing } from 'lit';
import { degrees } from '../../views/units.ts';
import { aboveAbsoluteZero, numberField } from '../controls/number-field.ts';
import { card, type Choice, field, messagesAt, select, term, textField } from '../controls/parts.ts';
import { withExtras } from '../on-demand.ts';
import type { App } from '../state/app.ts';
import { DEFAULT_RANGE, rangeOf, spread } from '../state/temperatures.ts';

const MAX_POINTS = 1000;
const ACCURACIES = [1e-4, 1e-6, 1e-8, 1e-10, 1e-12];

const whole = (count: number) =>
  Number.isInteger(count) && count >= 1 && count <= MAX_POINTS ? undefined : `A whole number from 1 to ${MAX_POINTS}.`;

/** Moving one end past the other carries the other along; widening a single temperature makes it a range. */
function setRange(app: App, name: keyof typeof DEFAULT_RANGE, value: number) {
  return app.edit((draft) => {
    const range = { ...rangeOf(draft.temperatures), [name]: value };
    if (range.to <= range.from && range.count > 1) {
      if (name === 'to') range.from = range.to / 2;
      else range.to = range.from * 2;
    }
    if (name === 'to' && range.count === 1 && range.to !== range.from) range.count = DEFAULT_RANGE.count;
    draft.temperatures = spread(range);
  }, name);
}

export function conditionsCard(app: App) {
  const { temperatures = [], accuracy = 1e-8, title = '', source = '' } = app.problem;
  const range = rangeOf(temperatures);
  const even = spread(range).every((value, i) => Math.abs(value - temperatures[i]) < 1e-6);
  const end = (name: 'from' | 'to', caption: string) => {
    const label = `${name === 'from' ? 'Lowest' : 'Highest'} temperature`;
    return field(
      `${caption} (${app.view.units.temperature.name})`,
      numberField(app, {
        label,
        value: range[name],
        step: 10,
        patient: true,
        measure: 'temperature',
        check: aboveAbsoluteZero,
        commit: (value) => setRange(app, name, value!),
      }),
    );
  };
  const count = numberField(app, {
    label: 'Points',
    value: range.count,
    step: 1,
    patient: true,
    check: whole,
    commit: (value) => setRange(app, 'count', value!),
  });
  const accuracies = [...new Set([...ACCURACIES, accuracy])].map((value): Choice => [
    String(value),
    value.toExponential(),
  ]);
  const setAccuracy = (value: string) => app.edit((draft) => (draft.accuracy = Number(value)));
  const note = (name: 'title' | 'source') => (text: string) => app.edit((draft) => (draft[name] = text || undefined));
  return card(
    4,
    'Temperatures and notes',
    html`<button class="small" @click=${() => withExtras(app, (extras) => new extras.TextDialog(app).open())}>Edit as text</button>`,
    html`<div class="fields">
        ${end('from', 'From')} ${end('to', 'To')} ${field('Points', count)}
        ${field(term('accuracy', 'Accuracy'), select('Accuracy', accuracies, String(accuracy), setAccuracy))}
      </div>
      ${
        even
          ? nothing
          : html`<p class="hint">Now unevenly spaced: ${temperatures
              .slice(0, 8)
              .map((one) => degrees(one, app.view.units))
              .join(', ')}${temperatures.length > 8 ? '…' : '.'}</p>`
      }
      ${messagesAt(app, 'temperatures', 'accuracy', 'integration')}
      <div class="fields">
        ${field('Title', textField('Title', title, note('title')))}
        ${field('Source of the energies', textField('Source of the energies', source, note('source')), 'wide')}
      </div>`,
  );
}
