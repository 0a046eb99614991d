import type { GridAab } from "../../math/mod.ts";

/** So many boxes are kept as they are, since one wide fill may meet thousands of tiles. */
const MOST_BOXES = 8;

/**
 * The cubes of a tile that were written before it was loaded. Without them a cube that was set to
 * `AIR` could not be told from one that is still to come.
 */
export class Marks {
  readonly #region: GridAab;
  readonly #boxes: GridAab[] = [];
  #bits: Uint8Array | undefined;

  constructor(region: GridAab) {
    this.#region = region;
  }

  addCube(x: number, y: number, z: number): void {
    const { lower, upper } = this.#region;
    const row = (x - lower[0]) * (upper[1] - lower[1]) + y - lower[1];
    const at = row * (upper[2] - lower[2]) + z - lower[2];
    (this.#bits ??= new Uint8Array(Math.ceil(this.#region.volume() / 8)))[at >> 3] |= 1 << (at & 7);
  }

  /** Adds the cubes of a box that meets the tile. */
  addBox(box: GridAab): void {
    if (this.#boxes.push(box) > MOST_BOXES) this.#addBoxesAsCubes();
  }

  /** Whether the cube at a position in the tile, z changing fastest, was written. */
  has(at: number): boolean {
    if (this.#boxes.length > 0) this.#addBoxesAsCubes();
    return (this.#bits![at >> 3] >> (at & 7) & 1) === 1;
  }

  #addBoxesAsCubes(): void {
    for (const box of this.#boxes.splice(0)) {
      for (const [x, y, z] of box.intersection(this.#region)!.cubes()) this.addCube(x, y, z);
    }
  }
}
