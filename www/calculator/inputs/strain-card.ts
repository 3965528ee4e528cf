/** Step 5, which most problems leave folded: strain, and what it acts through. */

import { html } from 'lit';
import { card, foldable, messagesAt } from '../controls/parts.ts';
import { drawLater } from '../on-demand.ts';
import type { App } from '../state/app.ts';

export function strainCard(app: App) {
  const form = () => drawLater(app, (extras) => extras.strainForm(app));
  return card(
    5,
    'Strain and pressure',
    html`<span class="hint">optional</span>`,
    html`${foldable(app, 'strain', 'Loading, elastic constants and dipoles', form)}
    ${messagesAt(app, 'strain', 'stress', 'pressure', 'elasticConstants')}`,
  );
}
