// Values at evenly spaced points of a rectangle, its edges included: first light, then the colours
// that it gives. A texture or triangles blend between such points, so a point is needed only where
// blending its neighbours would give a visibly different colour.
import type { Job } from "../../_internal/job.ts";
import { type Rectangle, UNIT } from "./quads.ts";
import type { Pace } from "./steps.ts";

/** Whether two linear values differ by no more than about this many steps of an sRGB byte. */
function isNear(a: number, b: number, steps: number): boolean {
  return (a - b) ** 2 <= steps * steps * 7e-5 * (a + 0.002);
}

export class Grid {
  /** Red, green, blue and alpha of point (i, j) start at `4 * (j * width + i)`. */
  data = new Float32Array(1024);
  width = 0;
  height = 0;
  rectangle!: Rectangle;
  readonly #pace: Pace;

  constructor(pace: Pace) {
    this.#pace = pace;
  }

  /** Lays points over a rectangle, at least `density` intervals to a cube. */
  reset(rectangle: Rectangle, density: number): void {
    this.rectangle = rectangle;
    this.width = Math.ceil((rectangle.u1 - rectangle.u0) * density / UNIT) + 1;
    this.height = Math.ceil((rectangle.v1 - rectangle.v0) * density / UNIT) + 1;
    const length = 4 * this.width * this.height;
    if (length > this.data.length) this.data = new Float32Array(2 * length);
  }

  /** Where a column lies, in whole units. */
  uOf(i: number): number {
    const { u0, u1 } = this.rectangle;
    return Math.round(u0 + (u1 - u0) * i / (this.width - 1));
  }

  /** Where a row lies, in whole units. */
  vOf(j: number): number {
    const { v0, v1 } = this.rectangle;
    return Math.round(v0 + (v1 - v0) * j / (this.height - 1));
  }

  /** Drops every other column, and row, for as long as that does not show; down to one. */
  *thin(): Job {
    while (yield* this.#halve(0));
    while (yield* this.#halve(1));
  }

  /** Whether two triangles between the points (i0, j0) and (i1, j1) give all those within. */
  *isBlend(i0: number, j0: number, i1: number, j1: number): Job<boolean> {
    const { data, width } = this;
    const a = 4 * (j0 * width + i0), b = a + 4 * (i1 - i0);
    const c = a + 4 * (j1 - j0) * width, d = c + b - a;
    for (let k = 0; k < 3; k++) {
      // In the middle, triangles follow one diagonal alone.
      if (!isNear((data[a + k] + data[d + k]) / 2, (data[b + k] + data[c + k]) / 2, 3)) {
        return false;
      }
    }
    for (let j = j0; j <= j1; j++) {
      for (let k = 0, t = (j - j0) / (j1 - j0); k < 3; k++) {
        const left = data[a + k] + t * (data[c + k] - data[a + k]);
        const slope = (data[b + k] + t * (data[d + k] - data[b + k]) - left) / (i1 - i0);
        for (let i = i0, at = 4 * (j * width + i0) + k; i <= i1; i++, at += 4) {
          if (!isNear(data[at], left + slope * (i - i0), 1.5)) return false;
        }
      }
      if (this.#pace.isDue(i1 - i0)) yield 0;
    }
    return true;
  }

  /** Halves the intervals along an axis, or if they are odd leaves one point. Says if it could. */
  *#halve(axis: number): Job<boolean> {
    const { data, width, height } = this, count = axis === 0 ? width : height;
    if (count === 1) return false;
    const step = axis === 0 ? 4 : 4 * width, isOdd = count % 2 === 0;
    for (let j = 0; j < height; j++) {
      for (let i = 0, at = 4 * j * width; i < width; i++, at += 4) {
        const place = axis === 0 ? i : j;
        for (let k = at; k < at + 4 && (isOdd || place & 1); k++) {
          const blend = isOdd ? data[k - place * step] : (data[k - step] + data[k + step]) / 2;
          if (!isNear(data[k], blend, 0.8)) return false;
        }
      }
      if (this.#pace.isDue(width)) yield 0;
    }
    const kept = isOdd ? 1 : (count + 1) / 2;
    if (axis === 0) this.width = kept;
    else this.height = kept;
    for (let j = 0, to = 0; j < this.height; j++) {
      for (let i = 0; i < this.width; i++) {
        const from = 4 * (axis === 0 ? j * width + 2 * i : 2 * j * width + i);
        for (let k = 0; k < 4; k++) data[to++] = data[from + k];
      }
      if (this.#pace.isDue(this.width)) yield 0;
    }
    return true;
  }
}
