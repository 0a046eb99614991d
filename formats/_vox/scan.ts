// Collects the visible cubes of a space, in small pieces, as models of at most 256 a side.
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab } from "../../math/mod.ts";
import type { Block, Space } from "../../space/mod.ts";
import { checkFileLength, MAX_FILE_LENGTH } from "./chunks.ts";
import { EMPTY, Looks } from "./looks.ts";
import { MAX_MODEL_SIZE } from "./model.ts";
import type { Steps } from "./steps.ts";

/** The most cubes in one of `occupiedRegions()`. */
const CUBES_PER_STEP = 16 ** 3;
/** Each kind of block in a region is looked up, so with more kinds than this it is read in slices. */
const BLOCKS_PER_STEP = 512;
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

/** The parts of a small region that lie in each model, when models begin at `all`'s corner. */
function* cutAtModels(region: GridAab, all: GridAab): Generator<[tile: string, part: GridAab]> {
  const box = region.intersection(all);
  if (!box) return;
  const tileAt = (at: number, axis: number) => Math.floor((at - all.lower[axis]) / MAX_MODEL_SIZE);
  const startOf = (tile: number, axis: number) => all.lower[axis] + MAX_MODEL_SIZE * tile;
  const tiles = GridAab.fromLowerUpper(
    perAxis((axis) => tileAt(box.lower[axis], axis)),
    perAxis((axis) => tileAt(box.upper[axis] - 1, axis) + 1),
  );
  for (const tile of tiles.cubes()) {
    const lower = perAxis((axis) => Math.max(box.lower[axis], startOf(tile[axis], axis)));
    const upper = perAxis((axis) => Math.min(box.upper[axis], startOf(tile[axis] + 1, axis)));
    yield [tile.join(), GridAab.fromLowerUpper(lower, upper)];
  }
}

export class Scanner {
  readonly looks = new Looks();
  /** From 0 to 1. */
  fraction = 0;
  /** The box round the cubes that are written. */
  visible = GridAab.ORIGIN_EMPTY;
  readonly #space: Space;
  readonly #lookOfIndex = new Int32Array(PALETTE_SIZE);
  readonly #lookOfBlock = new Map<Block, number>();
  /** For each palette index, the last read at which it was checked. */
  readonly #checkedAt = new Int32Array(PALETTE_SIZE);
  #reads = 0;
  readonly #indices = new Uint16Array(CUBES_PER_STEP);
  readonly #positions = new Uint8Array(3 * CUBES_PER_STEP);
  readonly #numbers = new Uint32Array(CUBES_PER_STEP);

  constructor(space: Space) {
    this.#space = space;
  }

  /** Numbers the looks in the order of the space's palette. */
  *begin(): Steps {
    for (const block of this.#space.distinctBlocks()) yield void this.#lookOf(block);
  }

  *scan(): Steps<Tile[]> {
    const regions = yield* this.#listRegions();
    // Models start at the corner of what is visible, so that what fits one model gets one.
    for (const region of regions) {
      this.visible = this.visible.union(this.#read(region)?.box ?? this.visible);
      this.fraction += 0.5 / regions.length;
      yield;
    }

    const tiles = new Map<string, { box: GridAab; pieces: Piece[] }>();
    for (const region of regions) {
      for (const [key, part] of cutAtModels(region, this.visible)) {
        const piece = this.#read(part);
        if (!piece) continue;
        const tile = tiles.get(key) ?? { box: piece.box, pieces: [] };
        tile.box = tile.box.union(piece.box);
        tile.pieces.push(this.#keep(piece));
        tiles.set(key, tile);
      }
      this.fraction += 0.5 / regions.length;
      yield;
    }
    return [...tiles.values()];
  }

  /** Refuses, before it reads them, more cubes than a file can hold. */
  *#listRegions(): Steps<GridAab[]> {
    const regions: GridAab[] = [], isVaried = this.#lookOfBlock.size > BLOCKS_PER_STEP;
    let volume = 0;
    for (const region of this.#space.occupiedRegions()) {
      regions.push(...isVaried ? slicesOf(region) : [region]);
      volume += region.volume();
      yield;
    }
    if (4 * volume > MAX_FILE_LENGTH) {
      const visible = this.#space.blockData().filter(({ evaluated }) => evaluated.visible);
      checkFileLength(4 * visible.reduce((sum, { count }) => sum + count, 0));
    }
    return regions;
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
      this.#lookOfIndex[indices[at]] = this.#lookOf(block);
    }
  }

  #lookOf(block: Block): number {
    let look = this.#lookOfBlock.get(block);
    if (look === undefined) this.#lookOfBlock.set(block, look = this.looks.numberOf(block));
    return look;
  }
}

function slicesOf(box: GridAab): GridAab[] {
  const [[x, y, z], [width, height, depth]] = [box.lower, box.size()];
  return Array.from(
    { length: width },
    (_, i) => GridAab.fromLowerSize([x + i, y, z], [1, height, depth]),
  );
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
