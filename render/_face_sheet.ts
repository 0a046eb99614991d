// Greedy merging of the faces in one plane. Only cells that hold a face are visited, and merging
// clears them, so one sheet serves every plane of an axis without being wiped. Empty cells all
// round the sheet stand in for checks of its bounds.
//
// A face joins its neighbour along an axis only if both have the same corner light and that light
// does not vary along the axis. The merged rectangle then interpolates to exactly the same values.

/** Told of each rectangle: its cells from (u0, v0) up to (u1, v1), and where its light starts. */
export type OnRectangle = (
  u0: number,
  v0: number,
  u1: number,
  v1: number,
  paint: number,
  lightAt: number,
) => void;

/** The faces that lie in one plane and look the same way. */
export class FaceSheet {
  /** The corner light of each face: 12 numbers from where `add` said. An unlit sheet has only 1s. */
  readonly light: Float32Array;
  /** How far apart cells are along u; along v they are adjacent. */
  readonly #strideU: number;
  readonly #isLit: boolean;
  /** Each cell's paint number: 0 where there is no face, and negated once it is covered. */
  readonly #paints: Int32Array;
  readonly #cells: Int32Array;
  #count = 0;

  constructor(sizeU: number, sizeV: number, isLit: boolean) {
    this.#strideU = sizeV + 2;
    this.#isLit = isLit;
    this.#paints = new Int32Array((sizeU + 2) * this.#strideU);
    this.#cells = new Int32Array(sizeU * sizeV);
    this.light = isLit ? new Float32Array(12 * this.#paints.length) : new Float32Array(12).fill(1);
  }

  /** Adds a face, after any at lower u and v, and returns where its light belongs in `light`. */
  add(u: number, v: number, paint: number): number {
    const cell = this.#cells[this.#count++] = (u + 1) * this.#strideU + v + 1;
    this.#paints[cell] = paint;
    return 12 * cell;
  }

  /** Covers the faces with rectangles, and leaves the sheet empty. */
  merge(onRectangle: OnRectangle): void {
    const paints = this.#paints, strideU = this.#strideU;
    let best = this.#cover(strideU, 1);
    // If there are several rectangles and some faces did merge, the other way round may need fewer.
    if (best.length > 2 && best.length < 2 * this.#count) {
      const other = this.#cover(1, strideU);
      if (other.length < best.length) best = other;
    }
    for (let i = 0; i < best.length; i += 2) {
      const first = best[i], last = best[i + 1];
      const u0 = (first / strideU | 0) - 1, v0 = first % strideU - 1;
      const lightAt = this.#isLit ? 12 * first : 0;
      onRectangle(u0, v0, last / strideU | 0, last % strideU, paints[first], lightAt);
    }
    for (let i = 0; i < this.#count; i++) paints[this.#cells[i]] = 0;
    this.#count = 0;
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
      (!this.#isLit || this.#isSameLight(12 * first, 12 * cell, 12));
  }

  /** Whether a face's light stays the same in the direction of `step`. */
  #isEven(cell: number, step: number): boolean {
    const at = 12 * cell, along = step === 1 ? 6 : 3;
    return !this.#isLit ||
      (this.#isSameLight(at, at + along, 3) && this.#isSameLight(at + 9 - along, at + 9, 3));
  }

  #isSameLight(a: number, b: number, length: number): boolean {
    const { light } = this;
    for (let i = 0; i < length; i++) if (light[a + i] !== light[b + i]) return false;
    return true;
  }
}
