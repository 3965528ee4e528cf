/** An orthographic camera: the rows of a rotation are the screen's right, up and toward the viewer. */

export type Vector = [number, number, number];
export type Rotation = [Vector, Vector, Vector];

export const FACE_ON: Rotation = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const plus = (a: Vector, b: Vector, times = 1) => a.map((x, i) => x + times * b[i]) as Vector;
export const lengthOf = (vector: Vector) => Math.hypot(...vector);
export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const project = (rotation: Rotation, point: Vector) => rotation.map((row) => dot(row, point)) as Vector;

function mix(a: Vector, b: Vector, angle: number): Vector {
  return a.map((value, i) => value * Math.cos(angle) + b[i] * Math.sin(angle)) as Vector;
}

/** Turns the scene as if its front were dragged right and down, in radians. */
export function turn([x, y, z]: Rotation, right: number, down: number): Rotation {
  const toward = mix(z, x, -right);
  return [mix(x, z, right), mix(y, toward, -down), mix(toward, y, down)];
}

/** With z up, and off every axis so that few atoms hide one another. */
export const OBLIQUE = turn(
  [
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ],
  -0.36,
  0.24,
);

/** How far each arrow key turns a scene, as the arguments of `turn`. */
export const ARROW_TURNS: Partial<Record<string, [right: number, down: number]>> = {
  ArrowLeft: [-0.15, 0],
  ArrowRight: [0.15, 0],
  ArrowUp: [0, -0.15],
  ArrowDown: [0, 0.15],
};

export const cross = (a: Vector, b: Vector) =>
  a.map((_, i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]) as Vector;
const unit = (vector: Vector) => vector.map((x) => x / lengthOf(vector)) as Vector;

/** The view in which `axis` points at the viewer, and `up` as nearly up as it can. */
export function lookingAlong(axis: Vector, up: Vector): Rotation {
  const right = unit(cross(up, axis));
  return [right, cross(unit(axis), right), unit(axis)];
}

/**
 * Fits some points, as the camera has `seen` them, into a box of pixels, with a `margin` added to their extent. `place` gives a
 * point in pixels, with a depth from −1 at the back to 1 in front.
 */
export function fitInBox(points: Vector[], seen: (point: Vector) => Vector, [width, height]: number[], margin: number) {
  const turned = points.map(seen);
  const [low, high] = [Math.min, Math.max].map(
    (bound) => [0, 1, 2].map((axis) => bound(...turned.map((point) => point[axis]))) as Vector,
  );
  const [across, tall, deep] = plus(high, low, -1).map((size) => size + margin);
  const zoom = Math.min(width / across, height / tall);
  const place = (point: Vector): Vector => {
    const [x, y, depth] = plus(seen(point), plus(low, high), -0.5);
    return [width / 2 + zoom * x, height / 2 - zoom * y, (2 * depth) / deep];
  };
  return { zoom, place };
}
