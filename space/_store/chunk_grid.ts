import type { GridAab, Vec3 } from "../../math/mod.ts";
import { isInt32 } from "../../_internal/check.ts";
import { CHUNK, Chunk, chunksOver } from "./chunk.ts";
import { ChunkMap, type Placed } from "./chunk_map.ts";
import { Extent, occupiedIn } from "./content.ts";
import { copyOut } from "./copy_out.ts";
import { Directory } from "./directory.ts";
import { checkFarCube, Layout, refuseCube } from "./layout.ts";
import { type BlockTraits, Palette } from "./palette.ts";

/** A palette index for each cube of a box. Chunks that hold only the empty index do not exist. */
export class ChunkGrid<B = unknown, E = unknown> extends Layout {
  readonly chunks = new ChunkMap<Chunk>();
  readonly palette: Palette<B, E>;
  readonly extent: Extent = new Extent(this);
  readonly #directory: Directory | undefined;

  constructor(bounds: GridAab, traits: BlockTraits<B, E>) {
    super(bounds);
    this.palette = new Palette(traits);
    this.#directory = Directory.of(bounds);
  }

  /** The index of what absent chunks hold; -1 while no cube is empty. */
  get empty(): number {
    return this.palette.empty;
  }

  /** The index in a user's cube, or -1 outside the bounds. Throws if it is not a cube. */
  lookUp(cube: Vec3, action: string): number {
    // As `holds` and `indexAt` together, which take a fifth longer apart.
    if (cube?.length !== 3) refuseCube(cube, action);
    const x = cube[0], y = cube[1], z = cube[2], directory = this.#directory;
    if (!isInt32(x) || !isInt32(y) || !isInt32(z)) return checkFarCube([x, y, z], action) || -1;
    if (directory !== undefined && directory.contains(x, y, z)) {
      const cells = directory.cells[directory.slotOf(x >> 4, y >> 4, z >> 4)];
      if (cells !== undefined) return cells[(x & 15) << 8 | (y & 15) << 4 | z & 15];
    }
    return this.contains(x, y, z) ? this.#searchIndex(x | 0, y | 0, z | 0) : -1;
  }

  /** The index in a cube that is inside the bounds. */
  indexAt(x: number, y: number, z: number): number {
    const directory = this.#directory;
    if (directory !== undefined) {
      const cells = directory.cells[directory.slotOf(x >> 4, y >> 4, z >> 4)];
      if (cells !== undefined) return cells[(x & 15) << 8 | (y & 15) << 4 | z & 15];
    }
    return this.#searchIndex(x, y, z);
  }

  #searchIndex(x: number, y: number, z: number): number {
    const chunk = this.chunks.get(x >> 4, y >> 4, z >> 4);
    if (chunk === undefined) return this.palette.empty;
    const { cells } = chunk;
    return cells === undefined ? chunk.index : cells[this.cellOf(x, y, z)];
  }

  /** The chunk, if any, of a cube that is inside the bounds. */
  chunkOf(x: number, y: number, z: number): Chunk | undefined {
    const directory = this.#directory;
    if (directory === undefined) return this.chunks.get(x >> 4, y >> 4, z >> 4);
    return directory.chunks[directory.slotOf(x >> 4, y >> 4, z >> 4)];
  }

  /** The evaluation of a cube that is inside the bounds. */
  evaluationAt(x: number, y: number, z: number): E {
    return this.palette.evaluations[this.indexAt(x, y, z)];
  }

  /** Copies the indices of a region inside the bounds into `target`, z changing fastest. */
  read(region: GridAab, target: Uint16Array): Uint16Array {
    const [x0, y0, z0] = region.lower, [x1, y1, z1] = region.upper;
    const stepY = z1 - z0 | 0, stepX = Math.imul(y1 - y0, stepY);
    target.fill(this.empty, 0, region.volume());
    for (const chunk of this.chunks.within(chunksOver(region))) {
      const x = Math.max(x0, CHUNK * chunk.x), width = Math.min(x1, CHUNK * (chunk.x + 1)) - x | 0;
      const y = Math.max(y0, CHUNK * chunk.y), height = Math.min(y1, CHUNK * (chunk.y + 1)) - y | 0;
      const z = Math.max(z0, CHUNK * chunk.z), length = Math.min(z1, CHUNK * (chunk.z + 1)) - z | 0;
      copyOut(
        chunk.cells ?? chunk.index,
        [this.cellOf(x, y, z), this.strideX, this.strideY],
        [width, height, length],
        target,
        [(x - x0) * stepX + (y - y0) * stepY + (z - z0) | 0, stepX, stepY],
      );
    }
    return target;
  }

  /** Adds to `tally` how often each index occurs in the cubes of a chunk that are in `region`. */
  tally(chunk: Chunk, region: GridAab, tally: Float64Array): void {
    const { cells } = chunk;
    if (cells === undefined) return void (tally[chunk.index] += this.countShared(chunk, region));
    this.forEachRow(chunk, region, (cell, _x, _y, _z, length) => {
      tallyRuns(cells, cell, cell + length, tally);
    });
  }

  /** The box around what is not empty in a chunk. */
  occupiedIn(chunk: Chunk): GridAab {
    return occupiedIn(this, chunk);
  }

  /** A tight box within each of today's chunks, in order. Each is found when it is asked for. */
  occupiedRegions(): Iterable<GridAab> {
    const places = this.chunks.all().sort((a, b) => a.x - b.x || a.y - b.y || a.z - b.z);
    return { [Symbol.iterator]: () => this.#regionsAt(places) };
  }

  *#regionsAt(places: readonly Placed[]): Generator<GridAab> {
    for (const { x, y, z } of places) {
      const chunk = this.chunks.get(x, y, z);
      if (chunk) yield occupiedIn(this, chunk);
    }
  }

  /** The box around all that is not empty. */
  occupiedBounds(): GridAab | undefined {
    return this.extent.tighten();
  }

  /** Adds a chunk in which all cubes are empty, as `index` says, for the caller to write to. */
  addChunk(x: number, y: number, z: number, index: number): Chunk {
    // The empty index is gone if the cubes being written were the last to hold it.
    return this.chunks.add(new Chunk(x, y, z, Math.max(0, index), this.capacityOf(x, y, z)));
  }

  /** Deletes all chunks. */
  clear(): void {
    for (const chunk of this.chunks.all()) chunk.writable = -1;
    this.chunks.clear();
    this.extent.trim();
    this.#directory?.clear(this.empty);
  }

  /**
   * Deletes a chunk that has become empty, and lets the cells of one go if they are all the same.
   * It must follow each write that gives a chunk other cells.
   */
  compact(chunk: Chunk): void {
    const { cells, vacancies } = chunk, capacity = this.capacityOf(chunk.x, chunk.y, chunk.z);
    if (vacancies === capacity) {
      // Whoever still has it must not write to it, nor keep its cells alive.
      chunk.makeUniform(this.empty);
      this.chunks.delete(chunk);
      this.extent.trim();
      return this.#directory?.delete(chunk, this.empty);
    }
    const only = cells && vacancies === 0 ? this.#onlyIndex(chunk, cells, capacity) : -1;
    if (only >= 0) chunk.makeUniform(only);
    this.#directory?.update(chunk);
  }

  /** The index that all cubes of a chunk hold, or -1. */
  #onlyIndex(chunk: Chunk, cells: Uint8Array | Uint16Array, capacity: number): number {
    if (capacity === this.cellCount) return narrowDown(cells[0], cells, 0, capacity);
    let only: number | undefined;
    this.forEachRow(chunk, this.bounds, (cell, _x, _y, _z, length) => {
      only = narrowDown(only ?? cells[cell], cells, cell, cell + length);
    });
    return only!;
  }
}

/** `only`, if all of `indices` from `start` to `end` equal it, and otherwise -1. */
export function narrowDown(
  only: number,
  indices: ArrayLike<number>,
  start: number,
  end: number,
): number {
  for (let i = start; i < end; i++) if (indices[i] !== only) return -1;
  return only;
}

/** Adds to `tally` how often each index occurs from `start` to `end`, and returns the highest. */
export function tallyRuns(
  indices: ArrayLike<number>,
  start: number,
  end: number,
  tally: Float64Array,
): number {
  let highest = 0;
  while (start < end) {
    const index = indices[start];
    let next = start + 1;
    while (next < end && indices[next] === index) next++;
    tally[index] += next - start;
    highest = Math.max(highest, index);
    start = next;
  }
  return highest;
}
