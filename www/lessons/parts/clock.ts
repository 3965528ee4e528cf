/** Drives a lesson's animation, with its buttons. It starts paused for a reader who has asked for less motion. */

import { html, type ReactiveController, type ReactiveControllerHost } from 'lit';

/** A longer pause, as in a hidden tab, is not made up for. */
const LONGEST_FRAME_SECONDS = 0.1;

export class Clock implements ReactiveController {
  playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;

  private frame = 0;

  /** `advance` is told the seconds that have passed, in each frame while it plays. */
  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly advance: (seconds: number) => void,
  ) {
    host.addController(this);
  }

  hostConnected() {
    this.play(this.playing);
  }

  hostDisconnected() {
    cancelAnimationFrame(this.frame);
  }

  play(playing: boolean) {
    this.playing = playing;
    cancelAnimationFrame(this.frame);
    if (playing) this.tick();
    this.host.requestUpdate();
  }

  /** Play or Pause, and Step, which pauses and then calls `step`. */
  buttons(step: () => void) {
    const stepOnce = () => {
      this.play(false);
      step();
    };
    return html`<button @click=${() => this.play(!this.playing)}>${this.playing ? 'Pause' : 'Play'}</button><button @click=${stepOnce}>Step</button>`;
  }

  private tick(last?: number) {
    this.frame = requestAnimationFrame((now) => {
      this.tick(now);
      if (last) this.advance(Math.min((now - last) / 1000, LONGEST_FRAME_SECONDS));
    });
  }
}

/** For a view that an animation changes in place, many times a second, without the lesson around it being drawn again. */
export function redraw(lesson: Element, selector: string) {
  for (const view of lesson.shadowRoot?.querySelectorAll<Element & ReactiveControllerHost>(selector) ?? [])
    view.requestUpdate();
}
