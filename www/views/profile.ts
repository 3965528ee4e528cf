/** `<lw-profile .profile>`: the energy along one jump, or along a path of several. */

import { css, html, nothing, svg } from 'lit';
import { property } from 'lit/decorators.js';
import { define } from './define.ts';
import { drawingStyles } from './plot.ts';
import { scale } from './scale.ts';
import { SizedElement } from './sized.ts';
import { labelWidth } from './text.ts';

export interface Profile {
  /** Of a state, then a saddle, then a state, and so on. A saddle of NaN leaves its two states unjoined. */
  energies: number[];
  /** Of the first state and the last. */
  ends: [string, string];
  /** Differences to mark, between two indices in `energies`. The arrow stands at the first. */
  rises: { from: number; to: number; name: string; text: string }[];
}

/** The half width of a state's level, as a part of the distance to its saddle. */
const PLATEAU = 0.22;

@define('lw-profile')
export class ProfileView extends SizedElement {
  @property({ attribute: false }) profile?: Profile;

  static override styles = [
    drawingStyles,
    css`
      .curve,
      .rise {
        fill: none;
        stroke: var(--lw-text);
        stroke-width: 2;
        stroke-linecap: round;
      }
      .rise {
        stroke: var(--lw-accent);
        stroke-width: 1.3;
      }
      .value {
        fill: var(--lw-accent);
        font-weight: 600;
      }
    `,
  ];

  override render() {
    const { box, profile } = this;
    if (!box || !profile) return nothing;
    const { energies, ends, rises } = profile;
    const em = box.fontSize;
    const known = energies.filter(Number.isFinite);
    const [lowest, highest] = [Math.min(...known), Math.max(...known)];
    // Without barriers, the curve lies flat at the bottom.
    const y = scale([lowest, highest > lowest ? highest : lowest + 1], [box.height - 3.2 * em, 3 * em]).toPixel;
    const pitch = box.width / (energies.length - 1 + 2 * PLATEAU + 0.1);
    const x = (index: number) => (index + PLATEAU + 0.05) * pitch;
    const point = (index: number, aside = 0) => `${x(index) + aside * pitch} ${y(energies[index])}`;

    // Only the heights of the states and the saddles are known. The curve between them is a guide to the eye.
    const curve = energies.map((energy, index) => {
      if (index % 2 === 0) return `M${point(index, -PLATEAU)}L${point(index, PLATEAU)}`;
      if (Number.isNaN(energy)) return '';
      return `C${point(index - 1, 0.6)} ${point(index, -0.35)} ${point(index)}S${point(index + 1, -0.6)} ${point(index + 1, -PLATEAU)}`;
    });
    /** A line of text at the left edge, or else the right. */
    const aside = (isLeft: boolean, line: number, kind: string, text: string) =>
      svg`<text class=${kind} x=${isLeft ? 2 : box.width - 2} y=${line} text-anchor=${isLeft ? 'start' : 'end'}>${text}</text>`;
    const isCrowded = (texts: string[]) => labelWidth(texts.join('      '), em, box.fontFamily) > box.width;
    // Where two numbers have no room for a unit each, they share the last.
    const sharesUnit = rises.length > 1 && isCrowded(rises.map(({ text }) => text));
    const mark = ({ from, to, name, text }: Profile['rises'][number]) => {
      const [start, end] = [y(energies[from]), y(energies[to])];
      const head = Math.sign(start - end) * 6;
      const isLeft = from < energies.length / 2;
      return svg`<path class="rule" d="M${x(from)} ${end}H${x(to)}" />
        <path class="rise" d="M${point(from)}V${end}m-3 ${head}l3 ${-head}l3 ${head}" />
        ${aside(isLeft, em, 'tick', name)}${aside(isLeft, 2.2 * em, 'value', isLeft && sharesUnit ? text.split(' ')[0] : text)}`;
    };
    const spoken = rises.map(({ name, text }) => `${name} ${text}`).join(', ');
    return html`<svg width=${box.width} height=${box.height} viewBox="0 0 ${box.width} ${box.height}" role="img" aria-label="Energy profile from ${ends.join(' to ')}: ${spoken}.">
      <path class="curve" d=${curve.join('')} />
      ${rises.map(mark)}
      ${aside(true, box.height - 1.7 * em, 'tick', ends[0])}${aside(false, box.height - (isCrowded(ends) ? 0.4 : 1.7) * em, 'tick', ends[1])}
    </svg>`;
  }
}
