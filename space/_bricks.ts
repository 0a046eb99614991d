import type { Grid } from "./_grid.ts";

/** A brick is 2^BRICK_BITS cubes each way. */
export const BRICK_BITS = 4, BRICK_SIZE = 1 << BRICK_BITS;

/** The summary of a brick that holds more than one kind of block. */
export const MIXED = -1;
const UNKNOWN = -2;

/**
 * Remembers which bricks of a space hold a single kind of block, so that rays can cross them in one
 * step. A brick is looked at when a ray first reaches it, and forgotten when one of its cubes changes.
 */
export class Bricks {
  readonly #grid: Grid;
  readonly #countY: number;
  readonly #countZ: number;
  readonly #summaries: Int32Array;

  constructor(grid: Grid) {
    const count = (cubes: number) => (cubes + BRICK_SIZE - 1) >> BRICK_BITS;
    this.#grid = grid;
    this.#countY = count(grid.sizeY);
    this.#countZ = count(grid.sizeZ);
    this.#summaries = new Int32Array(count(grid.sizeX) * this.#countY * this.#countZ).fill(UNKNOWN);
  }

  /** The palette index that fills the brick around a cube, or `MIXED`. Counted from the corner. */
  around(x: number, y: number, z: number): number {
    const brick = this.#brickOf(x, y, z), summary = this.#summaries[brick];
    if (summary !== UNKNOWN) return summary;
    return this.#summaries[brick] = this.#scan(x & -BRICK_SIZE, y & -BRICK_SIZE, z & -BRICK_SIZE);
  }

  /** Notes that the cube at this position in `contents` has changed. */
  forget(offset: number): void {
    const { sizeY, sizeZ } = this.#grid;
    const row = offset / sizeZ | 0, x = row / sizeY | 0;
    this.#summaries[this.#brickOf(x, row - x * sizeY, offset - row * sizeZ)] = UNKNOWN;
  }

  #brickOf(x: number, y: number, z: number): number {
    return ((x >> BRICK_BITS) * this.#countY + (y >> BRICK_BITS)) * this.#countZ +
      (z >> BRICK_BITS);
  }

  #scan(x0: number, y0: number, z0: number): number {
    const { contents, palette, sizeX, sizeY, sizeZ } = this.#grid;
    const first = contents[(x0 * sizeY + y0) * sizeZ + z0];
    if (palette.size === 1) return first;
    const x1 = Math.min(x0 + BRICK_SIZE, sizeX), y1 = Math.min(y0 + BRICK_SIZE, sizeY);
    const length = Math.min(BRICK_SIZE, sizeZ - z0);
    for (let x = x0; x < x1; x++) {
      for (let y = y0; y < y1; y++) {
        const start = (x * sizeY + y) * sizeZ + z0;
        for (let i = start; i < start + length; i++) if (contents[i] !== first) return MIXED;
      }
    }
    return first;
  }
}
