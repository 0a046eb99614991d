// Greedy merging of the lit faces in one plane. Only cells that hold a face are visited, and merging
// clears them, so one sheet serves every plane of an axis without being wiped. Empty cells all
// round the sheet stand in for checks of its bounds.
//
// A face joins its neighbour along an axis only if both have the same corner light and that light
// does not vary along the axis. The merged rectangle then interpolates to exactly the same values.

import { type IntList, QUAD_LENGTH } from "../_surfaces/mod.ts";

/** The faces that lie in one plane and look the same way. */
export class LitSheet {
  /** The corner light of each face: 12 numbers from where `lightAt` says. */
  readonly light: Float32Array;
  /** How far apart cells are along u; along v they are adjacent. */
  readonly #strideU: number;
  /** Each cell's paint number: 0 where there is no face, and negated once it is covered. */
  readonly #paints: Int32Array;
  readonly #cells: Int32Array;
  #count = 0;

  constructor(sizeU: number, sizeV: number) {
    this.#strideU = sizeV + 2;
    this.#paints = new Int32Array((sizeU + 2) * this.#strideU);
    this.#cells = new Int32Array(sizeU * sizeV);
    this.light = new Float32Array(12 * this.#paints.length);
  }

  /** Where the light of a cell's face starts in `light`. */
  lightAt(u: number, v: number): number {
    return 12 * ((u + 1) * this.#strideU + v + 1);
  }

  /** Adds a face. */
  add(u: number, v: number, paint: number): void {
    this.#paints[this.#cells[this.#count++] = (u + 1) * this.#strideU + v + 1] = paint;
  }

  /** Adds quads that cover the faces to `quads`, and leaves the sheet empty but for its light. */
  merge(face: number, plane: number, quads: IntList): void {
    const paints = this.#paints, strideU = this.#strideU;
    this.#sort(face % 3 === 1);
    let best = this.#cover(strideU, 1);
    // If there are several rectangles and some faces did merge, the other way round may need fewer.
    if (best.length > 2 && best.length < 2 * this.#count) {
      const other = this.#cover(1, strideU);
      if (other.length < best.length) best = other;
    }
    const out = quads.reserve(best.length / 2 * QUAD_LENGTH);
    for (let i = 0; i < best.length; i += 2) {
      const first = best[i], last = best[i + 1];
      out[quads.length++] = face;
      out[quads.length++] = plane;
      out[quads.length++] = (first / strideU | 0) - 1;
      out[quads.length++] = first % strideU - 1;
      out[quads.length++] = last / strideU | 0;
      out[quads.length++] = last % strideU;
      out[quads.length++] = paints[first];
    }
    for (let i = 0; i < this.#count; i++) paints[this.#cells[i]] = 0;
    this.#count = 0;
  }

  /** Puts the cells in the order of their cubes, in which a level plane has v changing slowest. */
  #sort(isLevel: boolean): void {
    const cells = this.#cells.subarray(0, this.#count), columns = this.#strideU;
    const rows = this.#paints.length / columns;
    const transpose = (width: number, height: number): void => {
      for (let i = 0; i < cells.length; i++) {
        cells[i] = cells[i] % width * height + (cells[i] / width | 0);
      }
    };
    if (isLevel) transpose(columns, rows);
    cells.sort();
    if (isLevel) transpose(rows, columns);
  }

  /** The first and last cell of each rectangle, made by growing a line `along`, then `across`. */
  #cover(along: number, across: number): number[] {
    const paints = this.#paints, cells = this.#cells;
    const rectangles: number[] = [];
    for (let i = 0; i < this.#count; i++) {
      const first = cells[i];
      if (paints[first] < 0) continue;
      let span = 0, line = first;
      if (this.#isEven(first, along)) {
        while (this.#matches(first, first + span + along)) span += along;
      }
      if (this.#isEven(first, across)) {
        while (this.#takesLine(first, line + across, span, along)) line += across;
      }
      for (let start = first; start <= line; start += across) {
        for (let cell = start; cell <= start + span; cell += along) paints[cell] = -paints[cell];
      }
      rectangles.push(first, line + span);
    }
    for (let i = 0; i < this.#count; i++) paints[cells[i]] = -paints[cells[i]];
    return rectangles;
  }

  /** Whether a rectangle should grow by the cells from `start` to `start + span`. */
  #takesLine(first: number, start: number, span: number, step: number): boolean {
    for (let cell = start; cell <= start + span; cell += step) {
      if (!this.#matches(first, cell)) return false;
    }
    // Taking the middle of a longer line would leave two pieces where there was one.
    return !this.#matches(first, start - step) || !this.#matches(first, start + span + step);
  }

  #matches(first: number, cell: number): boolean {
    return this.#paints[cell] === this.#paints[first] &&
      this.#isSameLight(12 * first, 12 * cell, 12);
  }

  /** Whether a face's light stays the same in the direction of `step`. */
  #isEven(cell: number, step: number): boolean {
    const at = 12 * cell, along = step === 1 ? 6 : 3;
    return this.#isSameLight(at, at + along, 3) && this.#isSameLight(at + 9 - along, at + 9, 3);
  }

  #isSameLight(a: number, b: number, length: number): boolean {
    const { light } = this;
    for (let i = 0; i < length; i++) if (light[a + i] !== light[b + i]) return false;
    return true;
  }
}
