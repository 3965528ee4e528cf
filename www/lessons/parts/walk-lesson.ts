/** A lesson with a vacancy that walks by itself, a jump at a time, or by the reader's hand. */

import { html } from 'lit';
import { state } from 'lit/decorators.js';
import { OBLIQUE, type Rotation, type Vector } from '../../views/camera.ts';
import { Clock, redraw } from './clock.ts';
import { Lesson } from './lesson.ts';
import './walk-view.ts';
import type { Bond, Walk } from './walk.ts';

/** As the properties of `<lw-walk>`. */
interface Look {
  label: string;
  faces?: Vector[][];
  trail?: boolean;
  view?: Rotation;
  stretch?: number;
  caption?(walk: Walk): unknown;
}

export abstract class WalkLesson extends Lesson {
  @state() protected walk?: Walk;

  protected readonly clock = new Clock(this, (seconds) => this.advance(seconds));

  /** In jumps a second. */
  protected get speed() {
    return 6;
  }

  protected advance(seconds: number) {
    this.walk?.advance(seconds * this.speed);
    redraw(this, 'lw-walk');
  }

  /** One jump, at random unless it is given. */
  protected step(bond?: Bond) {
    this.clock.play(false);
    this.walk?.jump(bond);
    redraw(this, 'lw-walk');
  }

  protected walkButtons() {
    // Only a vacancy that is at rest can be moved by hand.
    const rest = () => !this.clock.playing && this.walk?.hop && this.step();
    return html`<div class="choice" @click=${rest}>${this.clock.buttons(() => this.step())}</div>`;
  }

  protected walkView({ label, faces = [], trail = false, view = OBLIQUE, stretch = 1, caption }: Look) {
    return html`<lw-walk .walk=${this.walk} .faces=${faces} .view=${view} .stretch=${stretch} ?trail=${trail} .caption=${caption} label=${label} @jump=${({ detail }: CustomEvent<Bond>) => this.step(detail)}></lw-walk>`;
  }
}
