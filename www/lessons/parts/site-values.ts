/** `<lw-site-values .sites>`: a patch of a plane of sites, each shaded by its value and labelled with it. A click sends `pick` with an index. */

import { css, html, nothing, svg } from 'lit';
import { property } from 'lit/decorators.js';
import { define, emit } from '../../views/define.ts';
import { fixed } from '../../views/number.ts';
import { drawingStyles } from '../../views/plot.ts';
import { SizedElement } from '../../views/sized.ts';

/** Coordinates are in units of the distance between neighbours. */
export interface SiteValue {
  x: number;
  y: number;
  value: number;
  /** Whether a source or a sink is on it. */
  isMarked: boolean;
}

/** Where each arrow key leads, to a neighbour in a close-packed plane. */
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0.5, 0.866],
  ArrowDown: [-0.5, -0.866],
};

@define('lw-site-values')
export class SiteValues extends SizedElement {
  @property({ attribute: false }) sites: SiteValue[] = [];
  /** The index of the site that the arrow keys lead away from. */
  @property({ type: Number }) current = 0;
  /** The value that is shaded fully. */
  @property({ type: Number }) full = 1;
  @property() caption = '';

  static override styles = [
    drawingStyles,
    css`
      svg {
        cursor: pointer;
        touch-action: pan-y;
      }
      circle {
        fill: var(--lw-vacancy);
        stroke-width: 3;
      }
      .marked circle {
        stroke: var(--lw-text);
      }
      .strong {
        fill: var(--lw-on-accent);
        font-weight: 600;
      }
      @media (prefers-reduced-motion: no-preference) {
        circle {
          transition: fill-opacity 0.35s;
        }
      }
    `,
  ];

  override render() {
    const { box, sites, caption } = this;
    if (!box || sites.length === 0) return nothing;
    const most = (of: (site: SiteValue) => number) => Math.max(...sites.map((site) => Math.abs(of(site))));
    const height = box.height - 2 * box.fontSize;
    const unit = Math.min(box.width / (2 * most(({ x }) => x) + 1), height / (2 * most(({ y }) => y) + 1));
    const disc = ({ x, y, value, isMarked }: SiteValue, index: number) => {
      const pick = (event: PointerEvent) => event.buttons === 1 && emit(this, 'pick', index);
      return svg`<g class=${isMarked ? 'marked' : nothing} transform="translate(${box.width / 2 + unit * x} ${height / 2 - unit * y})" @pointerdown=${pick} @pointerenter=${pick}>
        <circle r=${0.47 * unit} fill-opacity=${Math.min(Math.abs(value / this.full), 1)} />
        <text class=${Math.abs(value) > 0.75 * this.full ? 'strong' : nothing} y=${0.1 * unit} font-size=${0.29 * unit} text-anchor="middle">${fixed(value, 2)}</text>
      </g>`;
    };
    return html`<svg width=${box.width} height=${box.height} viewBox="0 0 ${box.width} ${box.height}" role="img" tabindex="0"
      aria-label="${caption}: ${fixed(sites[this.current].value, 2)} on the chosen site. The arrow keys move it." @keydown=${this.pressed}>
      ${sites.map(disc)}
      <text x=${box.width / 2} y=${height / 2 + unit * (most(({ y }) => y) + 0.5) + 1.5 * box.fontSize} text-anchor="middle">${caption}</text>
    </svg>`;
  }

  private pressed(event: KeyboardEvent) {
    const step = ARROWS[event.key];
    if (!step) return;
    event.preventDefault();
    const from = this.sites[this.current];
    const next = this.sites.findIndex(({ x, y }) => Math.hypot(x - from.x - step[0], y - from.y - step[1]) < 0.1);
    if (next >= 0) emit(this, 'pick', next);
  }
}
