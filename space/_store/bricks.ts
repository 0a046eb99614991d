import type { GridAab } from "../../math/mod.ts";
import type { Grid } from "./grid.ts";
import { AIR } from "../block.ts";

/** The summary of a brick that holds nothing but `AIR`. */
export const EMPTY = -1;
const UNKNOWN = 0, KNOWN = 1 << 24;

/**
 * Cuts a space into bricks of 16³ cubes and remembers the box around what is not `AIR` in each, so
 * that rays can skip the rest. A brick is scanned when a ray first reaches it, and forgotten when one
 * of its cubes changes. Coordinates count from the corner of the space.
 */
export class Bricks {
  readonly countX: number;
  readonly countY: number;
  readonly countZ: number;
  readonly #grid: Grid;
  readonly #summaries: Int32Array;

  constructor(grid: Grid) {
    this.#grid = grid;
    this.countX = (grid.sizeX + 15) >> 4;
    this.countY = (grid.sizeY + 15) >> 4;
    this.countZ = (grid.sizeZ + 15) >> 4;
    this.#summaries = new Int32Array(this.countX * this.countY * this.countZ);
  }

  /**
   * `EMPTY`, or the box within a brick: a byte for each axis, x lowest, that has the first cube in
   * its low four bits and the last in its high four.
   */
  summary(i: number, j: number, k: number): number {
    const brick = (i * this.countY + j) * this.countZ + k, summary = this.#summaries[brick];
    return summary !== UNKNOWN ? summary : this.#summaries[brick] = this.#scan(i, j, k);
  }

  /** Notes that the cube at this position in `contents` has changed. */
  forget(offset: number): void {
    const { sizeY, sizeZ } = this.#grid;
    const row = offset / sizeZ | 0, x = row / sizeY | 0;
    const y = row - x * sizeY, z = offset - row * sizeZ;
    this.#summaries[((x >> 4) * this.countY + (y >> 4)) * this.countZ + (z >> 4)] = UNKNOWN;
  }

  /** Notes that a region of the space, which is not empty, has changed. */
  forgetRegion({ lower, upper }: GridAab): void {
    const corner = this.#grid.bounds.lower;
    const [i0, j0, k0] = lower.map((value, axis) => (value - corner[axis]) >> 4);
    const [i1, j1, k1] = upper.map((value, axis) => (value - corner[axis] + 15) >> 4);
    for (let i = i0; i < i1; i++) {
      for (let j = j0; j < j1; j++) {
        const row = (i * this.countY + j) * this.countZ;
        this.#summaries.fill(UNKNOWN, row + k0, row + k1);
      }
    }
  }

  #scan(i: number, j: number, k: number): number {
    const { contents, palette, sizeX, sizeY, sizeZ } = this.#grid;
    const air = palette.find(AIR);
    if (air >= 0 && palette.size === 1) return EMPTY;
    const width = Math.min(16, sizeX - 16 * i), height = Math.min(16, sizeY - 16 * j);
    const depth = Math.min(16, sizeZ - 16 * k);
    // One bit for each layer of cubes that holds something.
    let xs = 0, ys = 0, zs = 0;
    for (let x = 0; x < width; x++) {
      for (let y = 0; y < height; y++) {
        const row = ((16 * i + x) * sizeY + 16 * j + y) * sizeZ + 16 * k;
        let first = 0, last = depth - 1;
        while (first < depth && contents[row + first] === air) first++;
        if (first === depth) continue;
        while (contents[row + last] === air) last--;
        xs |= 1 << x, ys |= 1 << y, zs |= 1 << first | 1 << last;
      }
    }
    return xs === 0 ? EMPTY : KNOWN | span(xs) | span(ys) << 8 | span(zs) << 16;
  }
}

/** The positions of the lowest and the highest bit that is set, four bits each. */
function span(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) | (31 - Math.clz32(bits)) << 4;
}
