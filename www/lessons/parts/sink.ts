/** `<lw-sink .sink>`: vacancies stream to a grain boundary on the right, and the solute settles around it. */

import { css, html, nothing } from 'lit';
import { property } from 'lit/decorators.js';
import { define } from '../../views/define.ts';
import { drawingStyles } from '../../views/plot.ts';
import { SizedElement } from '../../views/sized.ts';

const [SOLUTES, VACANCIES] = [420, 26];
/** The vacancies are this many times fewer at the boundary than far from it. Their profile is invented. */
const VACANCY_FALL = 1000;
/** As parts of the width: a solute's step, and how far a vacancy goes in a second. */
const [STEP, STREAM] = [0.04, 0.16];
const STEPS_A_SECOND = 400;

const scattered = (count: number) => Array.from({ length: count }, () => ({ x: Math.random(), y: Math.random() }));

export class Sink {
  readonly solutes = scattered(SOLUTES);
  readonly vacancies = scattered(VACANCIES);
  /** At rest, the solute's concentration is that of the vacancies to the power of minus this. */
  exponent = 0;

  /** The solute's concentration at rest, over that far away. The boundary is at x = 1. */
  concentration(x: number) {
    return VACANCY_FALL ** (this.exponent * x ** 3);
  }

  /** Each solute takes Metropolis steps, which bring the dots to that concentration. */
  advance(seconds: number) {
    for (const vacancy of this.vacancies) {
      vacancy.x += STREAM * seconds * (1 + 2 * vacancy.x);
      if (vacancy.x > 1) Object.assign(vacancy, { x: 0, y: Math.random() });
    }
    for (const solute of this.solutes) {
      for (let step = 0; step < seconds * STEPS_A_SECOND; step++) {
        const next = solute.x + STEP * (2 * Math.random() - 1);
        if (next > 0 && next < 1 && Math.random() * this.concentration(solute.x) < this.concentration(next))
          solute.x = next;
      }
    }
  }
}

@define('lw-sink')
export class SinkView extends SizedElement {
  @property({ attribute: false }) sink?: Sink;

  static override styles = [
    drawingStyles,
    css`
      path {
        fill: none;
        stroke-width: 2;
      }
      .solutes {
        stroke: var(--lw-solute);
        stroke-linecap: round;
        stroke-width: 5;
        opacity: 0.55;
      }
      .vacancies {
        stroke: var(--lw-vacancy);
      }
      .profile {
        stroke: var(--lw-solute);
        stroke-width: 3;
      }
      rect {
        fill: var(--lw-muted);
      }
    `,
  ];

  override render() {
    const { box, sink } = this;
    if (!box || !sink) return nothing;
    const em = box.fontSize;
    const [width, level, band] = [box.width - 2.2 * em, 0.34 * box.height, 0.5 * box.height];
    const at = ({ x, y }: { x: number; y: number }) =>
      `M${(x * width).toFixed(1)} ${(band + y * (box.height - band - 8)).toFixed(1)}`;
    // The line is on a logarithmic scale, which a hundredfold gain fills.
    const height = (x: number) => level * (1 - Math.log10(sink.concentration(x)) / 2);
    const profile = Array.from({ length: 51 }, (_, k) => `${(k / 50) * width} ${height(k / 50)}`);
    return html`<svg width=${box.width} height=${box.height} viewBox="0 0 ${box.width} ${box.height}" role="img" aria-label="Near the boundary, the solute ${sink.exponent > 0 ? 'piles up' : 'thins out'}.">
      <path class="rule" d="M0 ${level}H${width}" /><path class="profile" d="M${profile.join('L')}" />
      <text y=${1.2 * em}>Silicon, once it has settled</text>
      <path class="solutes" d=${sink.solutes.map((one) => `${at(one)}h0`).join('')} />
      <path class="vacancies" d=${sink.vacancies.map((one) => `${at(one)}h-8v8h8Z`).join('')} />
      <rect x=${width} width="5" height=${box.height} />
      <text transform="translate(${width + 1.5 * em} ${box.height / 2}) rotate(-90)" text-anchor="middle">Grain boundary</text>
    </svg>`;
  }
}
