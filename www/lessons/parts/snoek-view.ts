/** `<lw-snoek .specimen>`: carbon atoms in iron that is pulled along x, and the loop that the extra strain makes against the pull. */

import { css, html, nothing, svg } from 'lit';
import { property } from 'lit/decorators.js';
import { define } from '../../views/define.ts';
import { drawingStyles } from '../../views/plot.ts';
import { SizedElement } from '../../views/sized.ts';

const [COLUMNS, ROWS] = [9, 5];
/** At full pull, the share of atoms on x sites rises by this. Like the stretch, it is exaggerated some thousand times. */
const BIAS = 0.33;
const STRETCH = 0.04;
/** The points of the loop that are kept. */
const HISTORY = 240;

/** A void in the face of a cube, named by the axis along which its two nearest iron atoms lie. */
type Site = 'x' | 'y' | 'z';
const PLACES = { x: [0.5, 0], y: [0, 0.5], z: [0.5, 0.5] };

export class Specimen {
  /** From −1 to 1. */
  pull = 0;
  /** The strain that the atoms' order adds, as a part of that at rest under full pull. */
  order = 0;
  /** The inverse of the relaxation time, in 1/s. */
  rate = 0;
  history: [pull: number, order: number][] = [];
  readonly sites = Array.from({ length: COLUMNS * ROWS }, () => this.chooseSite());

  /** The order relaxes toward the pull, and each atom forgets its site at the same rate. */
  advance(seconds: number) {
    const forgotten = 1 - Math.exp(-this.rate * seconds);
    this.order += forgotten * (this.pull - this.order);
    for (const cell of this.sites.keys()) if (Math.random() < forgotten) this.sites[cell] = this.chooseSite();
    this.history = [...this.history.slice(1 - HISTORY), [this.pull, this.order]];
  }

  private chooseSite(): Site {
    return Math.random() < 1 / 3 + BIAS * this.pull ? 'x' : Math.random() < 0.5 ? 'y' : 'z';
  }
}

@define('lw-snoek')
export class SnoekView extends SizedElement {
  @property({ attribute: false }) specimen?: Specimen;

  static override styles = [
    drawingStyles,
    css`
      path {
        fill: none;
        stroke-linecap: round;
      }
      .iron {
        stroke: var(--lw-edge);
      }
      ellipse {
        fill: var(--lw-vacancy);
      }
      .x,
      circle {
        fill: var(--lw-solute);
      }
      .loop {
        stroke: var(--lw-solute);
        stroke-width: 2.5;
      }
    `,
  ];

  override render() {
    const { box, specimen } = this;
    if (!box || !specimen) return nothing;
    const { pull, order, sites, history } = specimen;
    const em = box.fontSize;
    const unit = Math.min(box.width / (COLUMNS + 1.6), (0.55 * box.height) / (ROWS + 0.6));
    const stretch = 1 + STRETCH * (pull + order);
    const place = (column: number, row: number) => [
      box.width / 2 + unit * stretch * (column - COLUMNS / 2),
      unit * (row + 0.3),
    ];
    const iron = Array.from(
      { length: (COLUMNS + 1) * (ROWS + 1) },
      (_, k) => `M${place(k % (COLUMNS + 1), Math.floor(k / (COLUMNS + 1)))}h0`,
    );
    const carbon = (site: Site, cell: number) => {
      const [x, y] = place((cell % COLUMNS) + PLACES[site][0], Math.floor(cell / COLUMNS) + PLACES[site][1]);
      return svg`<ellipse class=${site} cx=${x} cy=${y} rx=${unit * (site === 'x' ? 0.27 : 0.12)} ry=${unit * (site === 'y' ? 0.27 : 0.12)} />`;
    };
    const top = unit * (ROWS + 0.6) + 1.8 * em;
    const [halfWidth, halfHeight] = [0.3 * box.width, (box.height - top) / 2 - 2];
    const onLoop = ([pull, order]: number[]) => [halfWidth * pull, -halfHeight * order];
    const [x, y] = onLoop([pull, order]);
    return html`<svg width=${box.width} height=${box.height} viewBox="0 0 ${box.width} ${box.height}" role="img"
      aria-label="Under a pull, more carbon atoms lie along it. Below, the strain that they add is drawn against the pull.">
      <path class="iron" d=${iron.join('')} stroke-width=${0.42 * unit} />
      ${sites.map(carbon)}
      <g transform="translate(${box.width / 2} ${top + halfHeight})">
        <path class="axis" d="M${-halfWidth} 0H${halfWidth}M0 ${-halfHeight}V${halfHeight}" />
        <text x=${halfWidth + 0.4 * em} y=${0.35 * em}>Pull</text>
        <text y=${-halfHeight - 0.4 * em} text-anchor="middle">Strain that the carbon adds</text>
        ${history.length > 0 ? svg`<path class="loop" d="M${history.map(onLoop).join('L')}" />` : nothing}
        <circle cx=${x} cy=${y} r="5" />
      </g>
    </svg>`;
  }
}
