/**
 * `<lw-member .picture .label>`: one state or jump of any defect, turned by dragging or with the arrow keys.
 * A click on one of the overlay's spots sends `choose` with its index. Its children join its buttons.
 */

import { css, html, nothing, type PropertyValues, svg } from 'lit';
import { property, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { Picture } from '../solver/types.ts';
import { ARROW_TURNS, FACE_ON, lookingAlong, project, type Rotation, turn } from './camera.ts';
import { GREY, seriesColour } from './colours.ts';
import { define, emit } from './define.ts';
import { Drag } from './drag.ts';
import { clearestView, drawMember, legendOf, type Overlay, type Palette, type Path } from './member-drawing.ts';
import { drawingStyles } from './plot.ts';
import { SizedElement } from './sized.ts';

/** The room for the legend under the atoms, and for the buttons beside them. */
const LEGEND_EMS = 1.5;
const BUTTONS_PIXELS = 30;

const PALETTE: Palette = {
  hosts: [GREY, 2, 3, 4, 6, 7].map(seriesColour),
  added: 'var(--lw-vacancy)',
  solute: 'var(--lw-solute)',
  vacant: 'var(--lw-vacancy)',
  arrow: 'var(--lw-text)',
  bond: 'var(--lw-edge)',
  cell: 'var(--lw-muted)',
  background: 'var(--lw-surface)',
};

@define('lw-member')
export class MemberView extends SizedElement {
  @property({ attribute: false }) picture?: Picture;
  @property({ attribute: false }) overlay?: Overlay;
  /** Of the class. */
  @property() label = '';
  /** The solute's name in the legend. */
  @property() solute = 'solute';
  /** As in a `Palette`. */
  @property({ attribute: false, hasChanged: (now, before) => String(now) !== String(before) }) species?: string[];
  @state() rotation: Rotation = FACE_ON;
  /** Each new value starts the animation again. */
  @state() private plays = 0;

  /** Whether the reader has chosen the view, which then stays from one picture to the next in the same crystal. */
  private isTurned = false;
  private drag?: Drag;

  static override styles = [
    drawingStyles,
    css`
      svg {
        cursor: grab;
        touch-action: pan-y;
      }
      .spot {
        cursor: pointer;
      }
      .spot:is(:hover, :focus-visible) {
        outline: 0;
        stroke: var(--lw-text);
        stroke-width: 3;
      }
      @media (prefers-reduced-motion: no-preference) {
        .moves {
          animation: jump 1.6s 3 ease-in-out;
        }
      }
      @media (prefers-reduced-motion: reduce) {
        .play {
          display: none;
        }
      }
      @keyframes jump {
        0%,
        20% {
          translate: 0 0;
        }
        70%,
        100% {
          translate: var(--shift);
        }
      }
      .legend {
        position: absolute;
        inset: auto 0 0;
        display: flex;
        flex-wrap: wrap;
        justify-content: center;
        gap: 0 0.8em;
        color: var(--lw-muted);
        line-height: 1.2;
        pointer-events: none;
      }
      .buttons {
        position: absolute;
        top: 0;
        display: flex;
        flex-direction: column;
        align-items: start;
        gap: 2px;
      }
      button {
        width: 26px;
        height: 24px;
        padding: 0;
        border: 1px solid var(--lw-line);
        border-radius: 5px;
        background: var(--lw-surface);
        color: var(--lw-muted);
        font: inherit;
        cursor: pointer;
      }
      @media print {
        .buttons {
          display: none;
        }
        svg {
          height: calc(100% - ${LEGEND_EMS}em);
        }
      }
    `,
  ];

  override willUpdate(changed: PropertyValues<this>) {
    if (!changed.has('picture') || !this.picture) return;
    const isSameCrystal = String(changed.get('picture')?.cell) === String(this.picture.cell);
    // Spots must not move from under the pointer.
    this.isTurned = isSameCrystal && (this.isTurned || Boolean(this.overlay?.spots));
    if (!this.isTurned) this.rotation = clearestView(this.picture, this.overlay);
    this.plays++;
  }

  override render() {
    const { box, picture } = this;
    if (!box || !picture) return nothing;
    const height = box.height - LEGEND_EMS * box.fontSize;
    const palette = { ...PALETTE, species: this.species };
    const paths = drawMember(picture, this.rotation, [box.width - BUTTONS_PIXELS, height], palette, this.overlay);
    return html`<svg
        width=${box.width}
        height=${height}
        viewBox="${-BUTTONS_PIXELS} 0 ${box.width} ${height}"
        role=${this.overlay?.spots ? 'group' : 'img'}
        tabindex="0"
        aria-label="${this.label}, with the atoms around it. Arrow keys turn it."
        @pointerdown=${(event: PointerEvent) => (this.drag = new Drag(event))}
        @pointermove=${this.dragged}
        @keydown=${this.pressed}
      >
        ${keyed(this.plays, svg`${paths.map((path) => this.drawPath(path))}`)}
        ${this.drawAxes(box.width - BUTTONS_PIXELS, height, box.fontSize)}
      </svg>
      <div class="buttons">${this.buttons(picture)}<slot></slot></div>
      <div class="legend" aria-hidden="true">
        ${legendOf(picture, this.solute, palette).map(({ mark, colour, name }) => html`<span><b .style=${`color: ${colour}`}>${mark}</b> ${name}</span>`)}
      </div>`;
  }

  private drawPath({ d, fill, stroke, width, opacity, dashed, shift, spot }: Path) {
    if (spot === undefined) {
      return svg`<path d=${d} fill=${fill} stroke=${stroke} stroke-width=${width} opacity=${opacity} stroke-dasharray=${dashed ? '4 3' : nothing}
        class=${shift ? 'moves' : nothing} .style=${shift ? `--shift: ${shift.join('px ')}px` : ''} />`;
    }
    const { name, chosen } = this.overlay!.spots![spot];
    const choose = () => emit(this, 'choose', spot);
    return svg`<path d=${d} fill=${fill} stroke=${stroke} stroke-width=${width} opacity=${opacity}
      class="spot" role="button" tabindex="0" aria-label=${name} aria-pressed=${chosen}
      @click=${choose} @keydown=${({ key }: KeyboardEvent) => (key === 'Enter' || key === ' ') && choose()}><title>${name}</title></path>`;
  }

  /** The Cartesian axes, to which the directions of the results refer. One that is seen end on is left out. */
  private drawAxes(width: number, height: number, em: number) {
    return FACE_ON.map((axis, index) => {
      const [x, y] = project(this.rotation, axis).map((value) => value * 1.1 * em);
      return Math.hypot(x, y) < 0.3 * em
        ? nothing
        : svg`<g transform="translate(${width - 2 * em} ${height - 2 * em})"><path class="axis" d="M0 0L${x} ${-y}"/>
            <text class="tick" x=${1.45 * x} y=${0.3 * em - 1.45 * y} text-anchor="middle" font-style="italic">${'xyz'[index]}</text></g>`;
    });
  }

  private buttons(picture: Picture) {
    const { cell, atoms } = picture;
    const button = (label: string, text: unknown, click: () => unknown, kind = '') =>
      html`<button class=${kind} aria-label=${label} title=${label} @click=${click}>${text}</button>`;
    const along = (axis: Picture['corner'], k: number) =>
      button(`View along ${'abc'[k]}`, html`<i>${'abc'[k]}</i>`, () =>
        this.turnTo(lookingAlong(axis, cell[k === 2 ? 1 : 2])),
      );
    const reset = () => {
      this.rotation = clearestView(picture, this.overlay);
      this.isTurned = false;
    };
    return html`${cell.length === 3 ? cell.map(along) : nothing} ${button('Reset the view', '↺', reset)}
    ${atoms.some(({ to }) => to) ? button('Play the jump', '►', () => this.plays++, 'play') : nothing}`;
  }

  private turnTo(rotation: Rotation) {
    this.rotation = rotation;
    this.isTurned = true;
  }

  private dragged(event: PointerEvent) {
    const angles = this.drag?.angles(event);
    if (angles) this.turnTo(turn(this.rotation, ...angles));
  }

  private pressed(event: KeyboardEvent) {
    const angles = ARROW_TURNS[event.key];
    if (!angles || event.ctrlKey || event.metaKey || event.altKey) return;
    this.turnTo(turn(this.rotation, ...angles));
    event.preventDefault();
  }
}
