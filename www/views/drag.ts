/** Tells a drag that turns a picture from a click on something in it. */

/** A press that moves less than this many pixels is a click. */
const CLICK_PIXELS = 4;
const PIXELS_PER_RADIAN = 100;

export class Drag {
  private hasMoved = false;

  /** From the event of its press. */
  constructor(private last: PointerEvent) {}

  /** How far a move of the pointer turns the picture, as the arguments of `turn`; undefined while it may be a click. */
  angles(event: PointerEvent): [right: number, down: number] | undefined {
    const [right, down] = [event.clientX - this.last.clientX, event.clientY - this.last.clientY];
    if (event.buttons === 0 || (!this.hasMoved && Math.hypot(right, down) < CLICK_PIXELS)) return undefined;
    // The click that ends a drag then goes to the drawing, and not to an atom.
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    [this.last, this.hasMoved] = [event, true];
    return [right / PIXELS_PER_RADIAN, down / PIXELS_PER_RADIAN];
  }
}
