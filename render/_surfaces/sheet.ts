// Greedy merging of the faces in one plane. Only cells that hold a face are visited, and merging
// clears them, so one sheet serves plane after plane without being wiped. Empty cells all round the
// sheet stand in for checks of its bounds.
import { IntList } from "./int_list.ts";

/** The numbers of one quad: face, plane, u0, v0, u1, v1 and paint. */
export const QUAD_LENGTH = 7;

/** The faces that lie in one plane and look the same way. */
export class Sheet {
  /** How far apart cells are along u; along v they are adjacent. */
  #stride = 0;
  /** Each cell's paint, or 0. The first try negates what it covers, and the second clears it. */
  #paints = new Int32Array(0);
  #cells = new Int32Array(0);
  #count = 0;
  /** Each try's rectangles: first cell, last cell and paint. */
  readonly #tries = [new IntList(), new IntList()];

  /** Sets the size of the sheet, which must be empty. */
  resize(sizeU: number, sizeV: number): void {
    this.#stride = sizeV + 2 | 0;
    const length = (sizeU + 2) * this.#stride;
    if (length <= this.#paints.length) return;
    this.#paints = new Int32Array(length);
    this.#cells = new Int32Array(length);
  }

  /** Adds a face with a paint above 0. Faces must come row by row, along either axis. */
  add(u: number, v: number, paint: number): void {
    this.#paints[this.#cells[this.#count++] = (u + 1) * this.#stride + v + 1] = paint;
  }

  /** As `add`, for `length` faces in a row along u or along v. */
  addRun(u: number, v: number, length: number, isAlongU: boolean, paint: number): void {
    const paints = this.#paints, cells = this.#cells, step = isAlongU ? this.#stride : 1;
    let cell = (u + 1) * this.#stride + v + 1, at = this.#count;
    for (const end = this.#count += length; at < end; at++, cell += step) {
      paints[cells[at] = cell] = paint;
    }
  }

  /** Adds quads that cover the faces to `quads`, and leaves the sheet empty. */
  merge(face: number, plane: number, quads: IntList): void {
    const stride = this.#stride, count = this.#count;
    let best = this.#cover(stride, 1, 1, this.#tries[0]);
    // If there are several rectangles and some faces did merge, the other way round may need fewer.
    if (best.length > 3 && best.length < 3 * count) {
      const other = this.#cover(1, stride, -1, this.#tries[1]);
      if (other.length < best.length) best = other;
    } else {
      const paints = this.#paints, cells = this.#cells;
      for (let i = 0; i < count; i++) paints[cells[i]] = 0;
    }
    const out = quads.reserve(best.length / 3 * QUAD_LENGTH), found = best.data;
    let at = quads.length;
    for (let i = 0; i < best.length; i += 3, at += QUAD_LENGTH) {
      const firstU = found[i] / stride | 0, lastU = found[i + 1] / stride | 0;
      out[at] = face;
      out[at + 1] = plane;
      out[at + 2] = firstU - 1;
      out[at + 3] = found[i] - firstU * stride - 1;
      out[at + 4] = lastU;
      out[at + 5] = found[i + 1] - lastU * stride;
      out[at + 6] = found[i + 2];
    }
    quads.length = at;
    this.#count = 0;
  }

  /** Covers the cells whose paint has this `sign`, by growing a line `along`, then `across`. */
  #cover(along: number, across: number, sign: number, rectangles: IntList): IntList {
    const paints = this.#paints, cells = this.#cells, count = this.#count;
    rectangles.length = 0;
    const out = rectangles.reserve(3 * count);
    let at = 0;
    for (let i = 0; i < count; i++) {
      const first = cells[i], paint = paints[first];
      if (Math.imul(paint, sign) <= 0) continue;
      const covered = sign > 0 ? -paint : 0;
      let last = first;
      paints[first] = covered;
      while (paints[last + along] === paint) paints[last += along] = covered;
      for (let start = first + across; paints[start] === paint; start += across) {
        const end = last + across;
        let cell = start + along;
        while (cell <= end && paints[cell] === paint) cell += along;
        // Taking the middle of a longer line would leave two pieces where there was one.
        if (cell <= end || (paints[start - along] === paint && paints[cell] === paint)) break;
        for (cell = start; cell <= end; cell += along) paints[cell] = covered;
        last = end;
      }
      out[at++] = first;
      out[at++] = last;
      out[at++] = Math.imul(paint, sign);
    }
    rectangles.length = at;
    return rectangles;
  }
}
