// Collects the visible cubes of a space, in small pieces, as models of at most 256 a side.
import { GridAab, type Vec3 } from "../math/mod.ts";
import type { Block, Space } from "../space/mod.ts";
import { EMPTY, Looks } from "./_vox_looks.ts";
import { MAX_MODEL_SIZE } from "./_vox_parse.ts";
import type { Steps } from "./_vox_steps.ts";

const CUBES_PER_STEP = 8192;
const PALETTE_SIZE = 2 ** 16;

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
  readonly #lookOfIndex = new Int32Array(PALETTE_SIZE);
  readonly #blockOfIndex: Block[] = [];
  /** For each palette index, the last read at which it was checked. */
  readonly #checkedAt = new Int32Array(PALETTE_SIZE);
  #reads = 0;
  readonly #indices = new Uint16Array(CUBES_PER_STEP);
  readonly #positions = new Uint8Array(3 * CUBES_PER_STEP);
  readonly #numbers = new Uint32Array(CUBES_PER_STEP);

  constructor(space: Space) {
    this.#space = space;
  }

  *scan(): Steps<Tile[]> {
    for (const [index, { block }] of this.#space.blockData().entries()) {
      this.#learn(index, block);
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
    const indices = this.#indices.subarray(0, region.volume());
    this.#space.readBlockIndices(region, indices);
    this.#followEdits(region, indices);
    const [, sizeY, sizeZ] = region.size();
    const count = gather(indices, sizeY, sizeZ, this.#lookOfIndex, this.#positions, this.#numbers);
    if (count === 0) return undefined;
    const positions = this.#positions.subarray(0, 3 * count);
    const [x, y, z] = [0, 1, 2].map((axis) => extentOf(positions, axis));
    const box = GridAab.fromLowerUpper([x[0], y[0], z[0]], [x[1], y[1], z[1]]).translate(
      region.lower,
    );
    return { region, box, positions, looks: this.#numbers.subarray(0, count) };
  }

  /** Between reads, an edit may give a palette index to another block, and not yet announce it. */
  #followEdits(region: GridAab, indices: Uint16Array): void {
    const [x, y, z] = region.lower, [, sizeY, sizeZ] = region.size();
    const read = ++this.#reads, checkedAt = this.#checkedAt;
    for (let at = 0; at < indices.length; at++) {
      if (checkedAt[indices[at]] === read) continue;
      checkedAt[indices[at]] = read;
      const row = Math.floor(at / sizeZ);
      const block = this.#space.get([x + Math.floor(row / sizeY), y + row % sizeY, z + at % sizeZ]);
      this.#learn(indices[at], block);
    }
  }

  #learn(index: number, block: Block): void {
    if (this.#blockOfIndex[index] === block) return;
    this.#blockOfIndex[index] = block;
    this.#lookOfIndex[index] = this.looks.numberOf(block.evaluate());
  }
}

/** Lists the position and look of each cube that is not empty, and returns how many there are. */
function gather(
  indices: Uint16Array,
  sizeY: number,
  sizeZ: number,
  lookOfIndex: Int32Array,
  positions: Uint8Array,
  looks: Uint32Array,
): number {
  let count = 0;
  for (let x = 0, at = 0; at < indices.length; x++) {
    for (let y = 0; y < sizeY; y++) {
      for (let z = 0; z < sizeZ; z++) {
        const look = lookOfIndex[indices[at++]];
        if (look === EMPTY) continue;
        positions[3 * count] = x;
        positions[3 * count + 1] = y;
        positions[3 * count + 2] = z;
        looks[count++] = look;
      }
    }
  }
  return count;
}

function extentOf(positions: Uint8Array, axis: number): [lower: number, upper: number] {
  let least = 255, greatest = 0;
  for (let at = axis; at < positions.length; at += 3) {
    if (positions[at] < least) least = positions[at];
    if (positions[at] > greatest) greatest = positions[at];
  }
  return [least, greatest + 1];
}
