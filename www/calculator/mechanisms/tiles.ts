/** A button for each mechanism, with a sketch of it on a square net. */

import { html, svg } from 'lit';
import type { Mechanism } from '../../solver/types.ts';

export type MechanismChoice = Mechanism | 'own';

/**
 * The net has its atoms at x = 8, 28, 48 and y = 8, 28. In a sketch, `o` is a host atom, `a` an added one, `s` the solute and
 * `v` a vacancy, each with its x and y, and `>` is an arrow between two points.
 */
const SKETCHES: Record<MechanismChoice, [name: string, sketch: string]> = {
  vacancy: ['Vacancy', 'o8,8 o28,8 o48,8 o8,28 v28,28 o48,28 >8,28,25,28'],
  interstitial: ['Interstitial', 'o8,8 o28,8 o48,8 o8,28 o28,28 o48,28 a18,18 >18,18,42,18'],
  dumbbell: ['Dumbbell', 'o8,8 o28,8 o48,8 o8,28 a24,31 a32,24 o48,28 >32,24,47,11'],
  interstitialcy: ['Interstitialcy', 'o8,8 o28,8 o48,8 o8,28 o28,28 o48,28 a16,18 >16,18,27,9 >28,8,41,20'],
  'kick-out': ['Kick-out', 'o8,8 o28,8 o48,8 o8,28 o28,28 o48,28 s16,18 >16,18,27,9 >28,8,41,20'],
  divacancy: ['Divacancy', 'o8,8 o28,8 o48,8 o8,28 v28,28 v48,28 >28,8,28,25'],
  midpoint: ['Vacancy with a midpoint', 'o8,8 o28,8 o48,8 v8,28 a18,28 v28,28 o48,28'],
  oversized: ['Oversized solute', 'o8,8 o28,8 o48,8 v8,28 s18,28 v28,28 o48,28'],
  'six-jump-cycle': ['Six-jump cycle', 'v8,8 a28,8 o48,8 a8,28 o28,28 a48,28 >28,8,11,8 >28,28,28,11 >8,28,25,28'],
  own: ['Your own', 'o8,8 o28,8 o48,8 o8,28 v28,28 o48,28 a18,18 s38,18'],
};

const FILLS: Record<string, string> = { o: 'edge', a: 'vacancy', s: 'solute' };

function mark(word: string) {
  const [x, y, x1, y1] = word.slice(1).split(',').map(Number);
  if (word[0] === 'v')
    return svg`<rect x=${x - 3.5} y=${y - 3.5} width="7" height="7" fill="none" stroke="var(--lw-vacancy)" stroke-width="1.6" />`;
  if (word[0] !== '>') return svg`<circle cx=${x} cy=${y} r="4.5" fill="var(--lw-${FILLS[word[0]]})" />`;
  const angle = (Math.atan2(y1 - y, x1 - x) * 180) / Math.PI;
  return svg`<path class="way" transform="translate(${x} ${y}) rotate(${angle})" d="M5 0H${Math.hypot(x1 - x, y1 - y) - 2}m-3-3 3 3-3 3" />`;
}

export function mechanismTile(
  kind: MechanismChoice,
  isChosen: boolean,
  choose: () => unknown,
  name = SKETCHES[kind][0],
) {
  return html`<button class="tile" aria-pressed=${isChosen} @click=${choose}>
    <svg viewBox="0 0 56 36" aria-hidden="true">${SKETCHES[kind][1].split(' ').map(mark)}</svg>${name}
  </button>`;
}
