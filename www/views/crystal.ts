/**
 * `<lw-crystal .scene .classes .selected>`: the solute's surroundings, turned by dragging or with the arrow keys.
 * A click on a site or an arrow, or the keys N and P, send `choose` with an index in `classes`.
 */

import { css, html, nothing, type PropertyValues, svg } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { Class, Scene } from '../solver/types.ts';
import { ARROW_TURNS, FACE_ON, OBLIQUE, project, type Rotation, turn, type Vector } from './camera.ts';
import { type Arrow, type Ball, model } from './crystal-model.ts';
import { define, emit } from './define.ts';
import { drawingStyles } from './plot.ts';
import { legendStyles, seriesColour, SizedElement } from './sized.ts';

/** As fractions of the distance between sites. */
const RADII = { solute: 0.2, near: 0.125, network: 0.085, other: 0.07 };
const LEGEND_EMS = 2;
/** The depth of what is never hidden; the scene's runs from −1 to 1. */
const IN_FRONT = 2;

@define('lw-crystal')
export class CrystalView extends SizedElement {
  @property({ attribute: false }) scene?: Scene;
  @property({ attribute: false }) classes: Class[] = [];
  @property({ attribute: false }) selected?: number;
  /** The solute's name in the legend. */
  @property() solute = 'solute';
  /** Unset until the user turns it. */
  @state() private rotation?: Rotation;

  private model?: ReturnType<typeof model>;
  private drag?: { x: number; y: number; moved: boolean };

  static override styles = [
    drawingStyles,
    legendStyles,
    css`
      svg {
        cursor: grab;
        touch-action: pan-y;
      }
      [data-pick] {
        cursor: pointer;
      }
      .ball {
        stroke: var(--lw-surface);
      }
      .vacancy {
        fill: var(--lw-surface);
        stroke: var(--lw-vacancy);
        stroke-width: 2.5;
      }
      .bond {
        stroke: var(--lw-edge);
      }
      .chosen .ball:not(.solute) {
        fill-opacity: 0.5;
      }
      .arrow {
        fill: currentColor;
        stroke: currentColor;
        stroke-width: 1.2;
        color: var(--lw-text);
      }
      .arrow.lit,
      .arrow:hover {
        stroke-width: 2.2;
      }
    `,
  ];

  private get view() {
    return this.rotation ?? (this.model?.flat ? FACE_ON : OBLIQUE);
  }

  override willUpdate(changed: PropertyValues<this>) {
    if (!(changed.has('scene') || changed.has('classes') || changed.has('selected'))) return;
    const wasFlat = this.model?.flat;
    this.model = this.scene && model(this.scene, this.classes, this.selected);
    if (this.model?.flat !== wasFlat) this.rotation = undefined;
  }

  override render() {
    const { box, model, view } = this;
    if (!box || !model) return nothing;
    const height = box.height - LEGEND_EMS * box.fontSize;
    const zoom = Math.min(box.width, height) / 2 / (model.radius + 0.1 * model.spacing);
    const place = (point: Vector): Vector => {
      const [x, y, depth] = project(view, point);
      return [box.width / 2 + zoom * x, height / 2 - zoom * y, depth / model.radius];
    };
    const unit = zoom * model.spacing;
    const shapes = [
      ...model.balls.flatMap((ball) => this.drawBall(ball, place, unit)),
      ...model.arrows.map((arrow) => this.drawArrow(arrow, place, unit)),
    ].sort((a, b) => a.depth - b.depth);
    return html`<svg
        class=${model.chosen ? 'chosen' : ''}
        width=${box.width}
        height=${box.height}
        role="img"
        tabindex="0"
        aria-label=${this.describe()}
        @pointerdown=${(event: PointerEvent) => (this.drag = { x: event.clientX, y: event.clientY, moved: false })}
        @pointermove=${this.dragged}
        @click=${this.clicked}
        @dblclick=${() => (this.rotation = undefined)}
        @keydown=${this.pressed}
      >
        ${shapes.map(({ shape }) => shape)} ${this.drawAxes(box.fontSize, height)}
      </svg>
      ${this.legend()}`;
  }

  private paint({ role, species }: Pick<Ball, 'role' | 'species'>) {
    if (role === 'other') return seriesColour(2 + (this.model!.others.indexOf(species) % 3));
    return { solute: 'var(--lw-solute)', near: 'var(--lw-vacancy)', network: 'var(--lw-edge)' }[role];
  }

  private drawBall(ball: Ball, place: (point: Vector) => Vector, unit: number) {
    const [x, y, depth] = place(ball.position);
    const r = unit * RADII[ball.lit ? 'near' : ball.role] * (1 + 0.18 * depth);
    const title = svg`<title>${this.classes[ball.pick ?? -1]?.label ?? ball.species}</title>`;
    const opacity = ball.role === 'solute' ? 1 : ball.role === 'near' ? 0.8 + 0.2 * depth : 0.62 + 0.3 * depth;
    const shape = ball.lit
      ? svg`<rect class="vacancy" data-pick=${ball.pick ?? nothing} x=${x - r} y=${y - r} width=${2 * r} height=${2 * r} rx="2">${title}</rect>`
      : svg`<circle class="ball ${ball.role}" data-pick=${ball.pick ?? nothing} cx=${x} cy=${y} r=${r} fill=${this.paint(ball)} opacity=${opacity}>${title}</circle>`;
    if (ball.role !== 'near' || Math.hypot(...ball.position) > 1.15 * this.model!.spacing) return { depth, shape };
    const [cx, cy] = place([0, 0, 0]);
    const bond = svg`<path class="bond" d="M${cx} ${cy}L${x} ${y}"/>`;
    return [
      { depth: Math.min(depth, 0) - 1e-3, shape: bond },
      { depth, shape },
    ];
  }

  private drawArrow({ from, to, pick, role }: Arrow, place: (point: Vector) => Vector, unit: number) {
    const [[x0, y0, z0], [x1, y1, z1]] = [place(from), place(to)];
    const span = Math.hypot(x1 - x0, y1 - y0);
    const gap = Math.min(0.17 * unit, 0.25 * span);
    const head = Math.min(7, 0.3 * span);
    const angle = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
    const shape = svg`<g class="arrow ${role}" data-pick=${pick} opacity=${role === 'image' ? 0.22 + 0.06 * (z0 + z1) : 1}
        transform="translate(${x0} ${y0}) rotate(${angle})">
      <title>${this.classes[pick].label}</title>
      <path d="M${gap} 0H${span - gap}" stroke="transparent" stroke-width="10" />
      <path d="M${gap} 0H${span - gap - head}v${-head / 2.6}L${span - gap} 0l${-head} ${head / 2.6}V0" />
    </g>`;
    return { depth: role === 'lit' ? IN_FRONT : (z0 + z1) / 2 + 1e-3, shape };
  }

  private drawAxes(em: number, height: number) {
    return FACE_ON.slice(0, this.model!.flat ? 2 : 3).map((axis, index) => {
      const [x, y] = project(this.view, axis).map((value) => value * 1.5 * em);
      return svg`<g transform="translate(${2.6 * em} ${height - 2.6 * em})"><path class="axis" d="M0 0L${x} ${-y}"/>
        <text class="tick" x=${1.4 * x} y=${0.3 * em - 1.4 * y} text-anchor="middle" font-style="italic">${'xyz'[index]}</text></g>`;
    });
  }

  private legend() {
    const { host = '', others, balls } = this.model!;
    const entry = (role: Ball['role'], species: string, name = species) =>
      html`<span><svg width="10" height="10"><circle cx="5" cy="5" r="5" fill=${this.paint({ role, species })} /></svg>${name}</span>`;
    const has = (role: Ball['role']) => balls.some((ball) => ball.role === role);
    return html`<div class="legend" aria-hidden="true">
      ${entry('solute', this.solute)} ${has('near') ? entry('near', host, `${host} in range`) : nothing}
      ${has('network') ? entry('network', host) : nothing}
      ${this.model!.chosen ? html`<span><svg width="10" height="10"><rect class="vacancy" x="1" y="1" width="8" height="8" /></svg>vacancy</span>` : nothing}
      ${others.slice(0, 6).map((species) => entry('other', species))}
    </div>`;
  }

  private describe() {
    const near = this.model!.balls.filter(({ role }) => role === 'near').length;
    const chosen = this.classes[this.selected ?? -1];
    const lit = chosen ? ` Lit: ${chosen.label}, ${chosen.multiplicity} alike.` : '';
    return `The solute, with ${near} sites in its range.${lit} Arrow keys turn it; N and P light the next and previous class.`;
  }

  private dragged(event: PointerEvent) {
    const { drag } = this;
    if (!drag || event.buttons === 0) return;
    const [right, down] = [event.clientX - drag.x, event.clientY - drag.y];
    if (!drag.moved && Math.hypot(right, down) < 4) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.rotation = turn(this.view, right / 100, down / 100);
    this.drag = { x: event.clientX, y: event.clientY, moved: true };
  }

  private clicked({ target }: Event) {
    const pick = (target as Element).closest<SVGElement>('[data-pick]')?.dataset.pick;
    if (!this.drag?.moved) emit(this, 'choose', pick === undefined ? undefined : Number(pick));
    this.drag = undefined;
  }

  private pressed(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const angles = ARROW_TURNS[event.key];
    const stride = { n: 1, p: -1 }[event.key.toLowerCase()];
    const count = this.classes.length;
    if (angles) this.rotation = turn(this.view, ...angles);
    else if (stride && count) emit(this, 'choose', ((this.selected ?? -1) + stride + count) % count);
    else return;
    event.preventDefault();
  }
}
