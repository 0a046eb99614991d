import type { Vec3 } from "../math/mod.ts";

const COLUMNS = 32;

/**
 * The rough shape of a scene, for framing it: the tight box round what is in each of a fixed number
 * of upright columns. Coordinates count from the lower corner of the space.
 */
export class Outline {
  /** The box round everything; `lower` is above `upper` while nothing has been added. */
  readonly lower: [number, number, number] = [2 ** 30, 2 ** 30, 2 ** 30];
  readonly upper: [number, number, number] = [0, 0, 0];
  /** Lower x, y, z, then upper x, y, z of each column. An upper x of 0 marks an empty one. */
  readonly #boxes = new Int32Array(6 * COLUMNS * COLUMNS);
  readonly #size: Vec3;

  /** `size` is that of the space. */
  constructor(size: Vec3) {
    this.#size = size;
  }

  /** Takes in one cube. */
  add(x: number, y: number, z: number): void {
    const column = Math.floor(x * COLUMNS / this.#size[0]) * COLUMNS +
      Math.floor(z * COLUMNS / this.#size[2]);
    const boxes = this.#boxes, isFirst = boxes[6 * column + 3] === 0;
    for (let axis = 0, at = 6 * column; axis < 3; axis++, at++) {
      const n = axis === 0 ? x : axis === 1 ? y : z;
      if (isFirst || n < boxes[at]) boxes[at] = n;
      if (n >= boxes[at + 3]) boxes[at + 3] = n + 1;
      if (n < this.lower[axis]) this.lower[axis] = n;
      if (n >= this.upper[axis]) this.upper[axis] = n + 1;
    }
  }

  /** The corners of all the boxes; those of one cube if nothing has been added. */
  corners(): Vec3[] {
    const corners: Vec3[] = [];
    const addBox = (box: ArrayLike<number>, at: number): void => {
      for (let i = 0; i < 8; i++) {
        corners.push([
          box[i & 1 ? at + 3 : at],
          box[at + (i & 2 ? 4 : 1)],
          box[at + (i & 4 ? 5 : 2)],
        ]);
      }
    };
    for (let at = 0; at < this.#boxes.length; at += 6) {
      if (this.#boxes[at + 3] > 0) addBox(this.#boxes, at);
    }
    if (corners.length === 0) addBox([0, 0, 0, 1, 1, 1], 0);
    return corners;
  }
}
