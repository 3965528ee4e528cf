/**
 * `<lw-walk .walk>`: a vacancy and a tracer on a patch of sites. A solid patch is turned by dragging or with the arrow keys.
 * A click on an atom beside the vacancy sends `jump` with the bond to it.
 */

import { css, html, nothing, type PropertyValues, svg } from 'lit';
import { property, state } from 'lit/decorators.js';
import {
  ARROW_TURNS,
  FACE_ON,
  fitInBox,
  lengthOf,
  OBLIQUE,
  plus,
  project,
  type Rotation,
  turn,
  type Vector,
} from '../../views/camera.ts';
import { define, emit } from '../../views/define.ts';
import { Drag } from '../../views/drag.ts';
import { drawingStyles } from '../../views/plot.ts';
import { SizedElement } from '../../views/sized.ts';
import { captionStyles } from './styles.ts';
import type { Bond, Walk } from './walk.ts';

/** As parts of the shortest bond, in a plane. In a solid patch all are smaller, so that one can see into it. */
const RADII = { atom: 0.25, tracer: 0.34, vacancy: 0.25 };
const SOLID_SCALE = 0.5;
/** How many of the tracer's jumps stay drawn. */
const TRACER_TRAIL = 6;
const COMPASS = ['right', 'upper right', 'top', 'upper left', 'left', 'lower left', 'bottom', 'lower right'];

@define('lw-walk')
export class WalkView extends SizedElement {
  @property({ attribute: false }) walk?: Walk;
  /** Shaded polygons, as their corners. */
  @property({ attribute: false }) faces: Vector[][] = [];
  /** What it shows, for screen readers. */
  @property() label = '';
  /** Whether the vacancy leaves a trail. */
  @property({ type: Boolean }) trail = false;
  @property({ attribute: false }) caption?: (walk: Walk) => unknown;
  /** How it is turned until the reader turns it. */
  @property({ attribute: false }) view: Rotation = OBLIQUE;
  /** Heights are drawn so many times larger, to part layers. */
  @property({ type: Number }) stretch = 1;
  @state() private rotation: Rotation = OBLIQUE;

  private drag?: Drag;

  static override styles = [
    drawingStyles,
    captionStyles,
    css`
      .solid {
        cursor: grab;
        touch-action: pan-y;
      }
      path {
        fill: none;
        stroke-linecap: round;
        stroke-linejoin: round;
      }
      .bond {
        stroke: var(--lw-edge);
      }
      .face {
        fill: var(--lw-series-2);
        opacity: 0.2;
      }
      .atom {
        fill: var(--lw-edge);
        stroke: var(--lw-surface);
      }
      .atom.tracer {
        fill: var(--lw-solute);
      }
      .atom[role] {
        stroke: var(--lw-vacancy);
        stroke-width: 2;
        cursor: pointer;
      }
      .atom[role]:is(:hover, :focus-visible) {
        outline: 0;
        stroke: var(--lw-text);
        stroke-width: 4;
      }
      .vacancy {
        fill: var(--lw-surface);
        stroke: var(--lw-vacancy);
        stroke-width: 3.5;
      }
      .of-tracer {
        stroke: var(--lw-solute);
      }
      .of-vacancy {
        stroke: var(--lw-vacancy);
      }
    `,
  ];

  override willUpdate(changed: PropertyValues<this>) {
    if (changed.has('view')) this.rotation = this.view;
  }

  override render() {
    const { box, walk } = this;
    if (!box || !walk) return nothing;
    const { sites, bonds } = walk.patch;
    const isSolid = sites.some(([, , z]) => Math.abs(z - sites[0][2]) > 1e-6);
    const view = isSolid ? this.rotation : FACE_ON;
    const spacing = Math.min(...bonds[0].map(({ displacement }) => lengthOf(displacement)));
    const height = box.height - (this.caption ? 3 : 0) * box.fontSize;

    const seen = ([x, y, z]: Vector) => project(view, [x, y, this.stretch * z]);
    const { zoom, place } = fitInBox(sites, seen, [box.width, height], (isSolid ? 0.5 : 0.9) * spacing);
    const line = (points: Vector[]) =>
      `M${points
        .map((point) =>
          place(point)
            .slice(0, 2)
            .map((x) => x.toFixed(1)),
        )
        .join('L')}`;
    const unit = zoom * spacing * (isSolid ? SOLID_SCALE : 1);

    const [x, y] = place(walk.vacancyPoint);
    const half = RADII.vacancy * unit;
    const atoms = sites.flatMap((_, site) => (site === walk.vacancy ? [] : { site, point: place(walk.pointOf(site)) }));
    const tracerTrail = walk.tracerJumps.slice(-TRACER_TRAIL).map(({ from, displacement }, k, { length }) => {
      const opacity = (0.7 * (TRACER_TRAIL - length + k + 1)) / TRACER_TRAIL;
      return svg`<path class="of-tracer" d=${line([sites[from], plus(sites[from], displacement)])} stroke-width=${0.14 * unit} opacity=${opacity} />`;
    });
    return html`<svg
        class=${isSolid ? 'solid' : ''}
        width=${box.width}
        height=${height}
        viewBox="0 0 ${box.width} ${height}"
        role="group"
        tabindex="0"
        aria-label="${this.label}${isSolid ? ' Arrow keys turn it.' : ''}"
        @pointerdown=${(event: PointerEvent) => (this.drag = isSolid ? new Drag(event) : undefined)}
        @pointermove=${this.dragged}
        @keydown=${isSolid ? this.pressed : nothing}
      >
        ${this.faces.map((corners) => svg`<path class="face" d="${line(corners)}Z" />`)} ${this.drawBonds(walk, line)}
        ${this.trail ? svg`<path class="of-vacancy" d=${line([...walk.trail.map((site) => sites[site]), walk.vacancyPoint])} stroke-width="4" opacity="0.55" />` : nothing}
        ${tracerTrail} ${atoms.sort((a, b) => a.point[2] - b.point[2]).map(({ site, point }) => this.drawAtom(walk, site, point, unit, view))}
        <rect class="vacancy" x=${x - half} y=${y - half} width=${2 * half} height=${2 * half} rx="3" />
      </svg>
      ${this.caption ? html`<p>${this.caption(walk)}</p>` : nothing}`;
  }

  /** A faster bond is thicker. Those that cross the edge of a periodic patch are left out. */
  private drawBonds({ patch: { sites, bonds }, rate }: Walk, line: (points: Vector[]) => string) {
    const fastest = Math.max(...bonds.flat().map(rate));
    const byWidth = new Map<string, string>();
    for (const [from, own] of bonds.entries()) {
      for (const bond of own) {
        if (bond.to < from || lengthOf(plus(plus(sites[from], bond.displacement), sites[bond.to], -1)) > 1e-6) continue;
        const width = Math.max(0.2, 2.2 * (rate(bond) / fastest) ** 0.35).toFixed(1);
        byWidth.set(width, (byWidth.get(width) ?? '') + line([sites[from], sites[bond.to]]));
      }
    }
    return [...byWidth].map(([width, d]) => svg`<path class="bond" d=${d} stroke-width=${width} opacity="0.7" />`);
  }

  private drawAtom(walk: Walk, site: number, [x, y, depth]: Vector, unit: number, view: Rotation) {
    const isTracer = site === walk.tracer;
    const bond = walk.hop ? undefined : walk.patch.bonds[walk.vacancy].find(({ to }) => to === site);
    const name = (bond: Bond) => {
      const [right, up] = project(view, bond.displacement);
      return `Swap with the ${isTracer ? 'tracer' : 'atom'} at the ${COMPASS.at(Math.round((4 * Math.atan2(up, right)) / Math.PI))}`;
    };
    const choose = () => bond && emit(this, 'jump', bond);
    const pressed = ({ key }: KeyboardEvent) => {
      if (key !== 'Enter') return;
      choose();
      // This atom may be no button after the jump, and the focus would be lost with it.
      this.renderRoot.querySelector('svg')!.focus();
    };
    return svg`<circle class="atom ${isTracer ? 'tracer' : ''}" cx=${x} cy=${y} r=${unit * RADII[isTracer ? 'tracer' : 'atom'] * (1 + 0.2 * depth)}
      role=${bond ? 'button' : nothing} tabindex=${bond ? 0 : nothing} aria-label=${bond ? name(bond) : nothing} @click=${choose} @keydown=${pressed} />`;
  }

  private dragged(event: PointerEvent) {
    const angles = this.drag?.angles(event);
    if (angles) this.rotation = turn(this.rotation, ...angles);
  }

  private pressed(event: KeyboardEvent) {
    const angles = ARROW_TURNS[event.key];
    if (!angles) return;
    this.rotation = turn(this.rotation, ...angles);
    event.preventDefault();
  }
}
