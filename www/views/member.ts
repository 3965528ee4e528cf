/** `<lw-member .picture .label>`: one state or jump of any defect, turned by dragging or with the arrow keys. */

import { css, html, nothing, type PropertyValues, svg } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { Picture } from '../solver/types.ts';
import { ARROW_TURNS, FACE_ON, type Rotation, turn } from './camera.ts';
import { define } from './define.ts';
import { clearestView, colourOf, drawMember, type Palette } from './member-drawing.ts';
import { drawingStyles } from './plot.ts';
import { legendStyles, seriesColour, SizedElement } from './sized.ts';

const LEGEND_EMS = 2;

const PALETTE: Palette = {
  hosts: [5, 2, 3, 4].map(seriesColour),
  added: 'var(--lw-vacancy)',
  solute: 'var(--lw-solute)',
  vacant: 'var(--lw-vacancy)',
  arrow: 'var(--lw-text)',
  bond: 'var(--lw-edge)',
  background: 'var(--lw-surface)',
};

@define('lw-member')
export class MemberView extends SizedElement {
  @property({ attribute: false }) picture?: Picture;
  /** Of the class. */
  @property() label = '';
  /** The solute's name in the legend. */
  @property() solute = 'solute';
  @state() private rotation: Rotation = FACE_ON;

  private pointer?: { x: number; y: number };

  static override styles = [
    drawingStyles,
    legendStyles,
    css`
      svg {
        cursor: grab;
        touch-action: pan-y;
      }
    `,
  ];

  override willUpdate(changed: PropertyValues<this>) {
    if (changed.has('picture') && this.picture) this.rotation = clearestView(this.picture);
  }

  override render() {
    const { box, picture } = this;
    if (!box || !picture) return nothing;
    const paths = drawMember(picture, this.rotation, box.width, box.height - LEGEND_EMS * box.fontSize, PALETTE);
    return html`<svg
        width=${box.width}
        height=${box.height}
        role="img"
        tabindex="0"
        aria-label="${this.label}, with the atoms around it. Arrow keys turn it."
        @pointerdown=${(event: PointerEvent) => (this.pointer = { x: event.clientX, y: event.clientY })}
        @pointermove=${this.dragged}
        @keydown=${this.pressed}
      >
        ${paths.map(({ d, fill, stroke, width, opacity }) => svg`<path d=${d} fill=${fill} stroke=${stroke} stroke-width=${width} opacity=${opacity} />`)}
      </svg>
      ${this.legend(picture)}`;
  }

  private legend(picture: Picture) {
    const names = new Map<string, string>();
    for (const atom of picture.atoms.toReversed()) {
      const colour = colourOf(picture, atom, PALETTE);
      const name = { solute: this.solute, added: `added ${atom.species}`, host: atom.species }[atom.role];
      if (!names.has(colour)) names.set(colour, name);
    }
    return html`<div class="legend" aria-hidden="true">
      ${[...names].map(([colour, name]) => html`<span><svg width="10" height="10"><circle cx="5" cy="5" r="5" fill=${colour} /></svg>${name}</span>`)}
      ${picture.vacant.length > 0 ? html`<span><svg width="10" height="10"><rect x="1" y="1" width="8" height="8" fill="none" stroke=${PALETTE.vacant} stroke-width="2" /></svg>vacant</span>` : nothing}
    </div>`;
  }

  private dragged(event: PointerEvent) {
    if (!this.pointer || event.buttons === 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.rotation = turn(this.rotation, (event.clientX - this.pointer.x) / 100, (event.clientY - this.pointer.y) / 100);
    this.pointer = { x: event.clientX, y: event.clientY };
  }

  private pressed(event: KeyboardEvent) {
    const angles = ARROW_TURNS[event.key];
    if (!angles || event.ctrlKey || event.metaKey || event.altKey) return;
    this.rotation = turn(this.rotation, ...angles);
    event.preventDefault();
  }
}
