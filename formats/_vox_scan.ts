// Collects the visible cubes of a space, in small pieces, as models of at most 256 a side.
import { GridAab, type Vec3 } from "../math/mod.ts";
import type { Space } from "../space/mod.ts";
import { EMPTY, Looks } from "./_vox_looks.ts";
import { MAX_MODEL_SIZE } from "./_vox_parse.ts";
import type { Steps } from "./_vox_steps.ts";

const CUBES_PER_STEP = 8192;
const UNKNOWN = -1;

/** The visible cubes of a small region. */
export interface Piece {
  readonly region: GridAab;
  /** The box round them. */
  readonly box: GridAab;
  /** Three bytes a cube: its x, y and z from the region's lower corner. */
  readonly positions: Uint8Array;
  /** The number of each cube's look. */
  readonly looks: Uint32Array;
}

/** The cubes of one model. */
export interface Tile {
  readonly box: GridAab;
  readonly pieces: readonly Piece[];
}

/** Cuts a box into parts of at most `size`. */
function* cut(box: GridAab, size: Vec3): Generator<GridAab> {
  if (box.isEmpty()) return;
  const { lower, upper } = box;
  for (let x = lower[0]; x < upper[0]; x += size[0]) {
    for (let y = lower[1]; y < upper[1]; y += size[1]) {
      for (let z = lower[2]; z < upper[2]; z += size[2]) {
        const [a, b, c] = [x, y, z].map((start, axis) => Math.min(start + size[axis], upper[axis]));
        yield GridAab.fromLowerUpper([x, y, z], [a, b, c]);
      }
    }
  }
}

/** Cuts a box into parts that each take one step, and whose positions fit a byte. */
function regionsOf(box: GridAab): Generator<GridAab> {
  const [, sizeY, sizeZ] = box.size();
  const z = Math.min(sizeZ, MAX_MODEL_SIZE);
  const y = Math.min(sizeY, MAX_MODEL_SIZE, Math.floor(CUBES_PER_STEP / z));
  return cut(box, [Math.min(MAX_MODEL_SIZE, Math.floor(CUBES_PER_STEP / (y * z))), y, z]);
}

export class Scanner {
  readonly looks = new Looks();
  /** From 0 to 1. */
  fraction = 0;
  readonly #space: Space;
  readonly #lookOfIndex = new Int32Array(2 ** 16).fill(UNKNOWN);
  readonly #indices = new Uint16Array(CUBES_PER_STEP);
  readonly #positions = new Uint8Array(3 * CUBES_PER_STEP);
  readonly #numbers = new Uint32Array(CUBES_PER_STEP);

  constructor(space: Space) {
    this.#space = space;
  }

  /** To be called when an edit gives a palette index to another block. */
  forget(index: number): void {
    this.#lookOfIndex[index] = UNKNOWN;
  }

  *scan(): Steps<Tile[]> {
    for (const { block } of this.#space.blockData()) {
      this.looks.numberOf(block);
      yield;
    }
    // Tiles start at the occupied box, not the bounds, so that what fits one model gets one.
    const { bounds } = this.#space;
    let occupied: GridAab | undefined;
    for (const region of regionsOf(bounds)) {
      const box = this.#read(region)?.box;
      if (box) occupied = occupied?.union(box) ?? box;
      this.fraction += region.volume() / bounds.volume() / 2;
      yield;
    }
    if (!occupied) return [];

    const tiles: Tile[] = [];
    for (const tile of cut(occupied, [MAX_MODEL_SIZE, MAX_MODEL_SIZE, MAX_MODEL_SIZE])) {
      const pieces: Piece[] = [];
      let box: GridAab | undefined;
      for (const region of regionsOf(tile)) {
        const piece = this.#read(region);
        if (piece) {
          pieces.push(this.#keep(piece));
          box = box?.union(piece.box) ?? piece.box;
        }
        this.fraction += region.volume() / occupied.volume() / 2;
        yield;
      }
      if (box) tiles.push({ box, pieces });
    }
    return tiles;
  }

  #keep(piece: Piece): Piece {
    const { list } = this.looks, { looks } = piece;
    for (let i = 0; i < looks.length; i++) list[looks[i] - 1].count++;
    return { ...piece, positions: piece.positions.slice(), looks: looks.slice() };
  }

  /** The piece, if it has any cube. Its arrays last only until the next call. */
  #read(region: GridAab): Piece | undefined {
    const [sizeX, sizeY, sizeZ] = region.size(), [lowerX, lowerY, lowerZ] = region.lower;
    const indices = this.#space.readBlockIndices(
      region,
      this.#indices.subarray(0, region.volume()),
    );
    const lookOfIndex = this.#lookOfIndex, positions = this.#positions, numbers = this.#numbers;
    let count = 0, minY = sizeY, maxY = 0, minZ = sizeZ, maxZ = 0;
    for (let x = 0, at = 0; x < sizeX; x++) {
      for (let y = 0; y < sizeY; y++) {
        for (let z = 0; z < sizeZ; z++, at++) {
          let look = lookOfIndex[indices[at]];
          if (look === UNKNOWN) {
            const block = this.#space.get([lowerX + x, lowerY + y, lowerZ + z]);
            look = lookOfIndex[indices[at]] = this.looks.numberOf(block);
          }
          if (look === EMPTY) continue;
          positions[3 * count] = x;
          positions[3 * count + 1] = y;
          positions[3 * count + 2] = z;
          numbers[count++] = look;
          if (y < minY) minY = y;
          if (y > maxY) maxY = y;
          if (z < minZ) minZ = z;
          if (z > maxZ) maxZ = z;
        }
      }
    }
    if (count === 0) return undefined;
    const box = GridAab
      .fromLowerUpper([positions[0], minY, minZ], [
        positions[3 * count - 3] + 1,
        maxY + 1,
        maxZ + 1,
      ])
      .translate(region.lower);
    return {
      region,
      box,
      positions: positions.subarray(0, 3 * count),
      looks: numbers.subarray(0, count),
    };
  }
}
