/** What is asked of a picture's pixels. */
export interface Film {
  readonly width: number;
  readonly height: number;
  readonly exposure: number;
  /** A colour is linear red, green and blue. */
  readonly background: "sky" | "transparent" | readonly number[];
}

/** A camera worked out: the eye, the way to the picture's middle, and on to its right and top. */
export type View = Float64Array;

/** Sets `ray` to the origin and unit direction for a point of the picture, (0, 0) at top left. */
export function aimRay(ray: Float64Array, view: View, x: number, y: number): void {
  for (let axis = 0; axis < 3; axis++) {
    ray[axis] = view[axis];
    ray[axis + 3] = view[axis + 3] + (2 * x - 1) * view[axis + 6] + (1 - 2 * y) * view[axis + 9];
  }
  const inverse = 1 / Math.sqrt(ray[3] * ray[3] + ray[4] * ray[4] + ray[5] * ray[5]);
  for (let axis = 3; axis < 6; axis++) ray[axis] *= inverse;
}

/** The cell, from `first` to `last`, that a ray at `position` is in or about to enter. */
export function cellAt(position: number, direction: number, first: number, last: number): number {
  const cell = direction < 0 ? Math.ceil(position) - 1 : Math.floor(position);
  return (cell > first ? cell < last ? cell : last : first) | 0;
}
