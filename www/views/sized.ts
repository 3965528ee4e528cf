import { LitElement } from 'lit';
import { state } from 'lit/decorators.js';

/** The box that CSS gives a drawing, in pixels, and its font. */
export interface Box {
  width: number;
  height: number;
  fontSize: number;
  fontFamily: string;
}

/** An element that draws at its true size, so that text stays legible at any width. */
export class SizedElement extends LitElement {
  @state() protected box?: Box;

  private readonly observer = new ResizeObserver(() => this.measure());

  override connectedCallback() {
    super.connectedCallback();
    this.observer.observe(this);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.observer.disconnect();
  }

  /** Reads the size now, without waiting for the next frame. */
  measure() {
    const { clientWidth: width, clientHeight: height } = this;
    const { fontSize, fontFamily } = getComputedStyle(this);
    if (width > 0 && height > 0) this.box = { width, height, fontSize: parseFloat(fontSize), fontFamily };
  }
}
