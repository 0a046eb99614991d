import { GridAab } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { CHUNK, type Chunk } from "./chunk.ts";
import type { ChunkMap, Placed } from "./chunk_map.ts";
import type { Layout } from "./layout.ts";

interface Grid extends Layout {
  readonly chunks: ChunkMap<Chunk>;
  readonly empty: number;
}

const ALL_OF_IT = 0xf0f0f0;

/** The positions of the lowest and the highest bit that is set, four bits each. */
function span(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) | (31 - Math.clz32(bits)) << 4;
}

/**
 * The box around what is not empty in a chunk: a byte for each axis, x lowest, that has the first
 * cube in its low four bits and the last in its high four.
 */
function contentOf(grid: Grid, chunk: Chunk): number {
  if (chunk.contentRevision === chunk.revision) return chunk.content;
  chunk.contentRevision = chunk.revision;
  if (chunk.vacancies === 0 && grid.capacityOf(chunk.x, chunk.y, chunk.z) === CHUNK ** 3) {
    return chunk.content = ALL_OF_IT;
  }
  const { cells } = chunk, { empty } = grid;
  // One bit for each layer of cubes that holds something.
  let xs = 0, ys = 0, zs = 0;
  grid.forEachRow(chunk, grid.bounds, (cell, x, y, z, length) => {
    let first = 0, last = length - 1;
    if (cells !== undefined) {
      while (first < length && cells[cell + first] === empty) first++;
      if (first === length) return;
      while (cells[cell + last] === empty) last--;
    }
    xs |= 1 << (x & 15), ys |= 1 << (y & 15), zs |= (1 << first | 1 << last) << (z & 15);
  });
  return chunk.content = span(xs) | span(ys) << 8 | span(zs) << 16;
}

/** The outermost cube of a chunk's content on a side: lowest x, y, z, then highest x, y, z. */
function reachOf(grid: Grid, chunk: Chunk, side: number): number {
  const shift = side < 3 ? 8 * side : 8 * side - 20;
  return CHUNK * positionOn(chunk, side) + (contentOf(grid, chunk) >> shift & 15);
}

function positionOn(place: Placed, side: number): number {
  return side % 3 === 0 ? place.x : side % 3 === 1 ? place.y : place.z;
}

function boxOf(reach: (side: number) => number): GridAab {
  return GridAab.fromLowerUpper(perAxis(reach), perAxis((axis) => reach(axis + 3) + 1));
}

/** `contentOf`, as a box of cubes. */
export function occupiedIn(grid: Grid, chunk: Chunk): GridAab {
  return boxOf((side) => reachOf(grid, chunk, side));
}

/**
 * A box that holds all that is not empty. It grows to take in the chunks that were written to, and
 * shrinks only when asked. It remembers a chunk on each side, so six looks usually show it is tight.
 */
export class Extent {
  readonly #grid: Grid;
  readonly #sides = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  readonly #witnesses: Placed[] = [];
  #listed: Chunk[] = [];
  #box: GridAab | undefined;

  constructor(grid: Grid) {
    this.#grid = grid;
  }

  /** Notes that a chunk that is not listed may hold more than before. */
  list(chunk: Chunk): void {
    chunk.isListed = true;
    this.#listed.push(chunk);
  }

  /** Call it when chunks have been deleted, so that the list does not outgrow those that are left. */
  trim(): void {
    if (this.#listed.length <= 2 * this.#grid.chunks.size) return;
    this.#listed = this.#listed.filter((chunk) => this.#chunkAt(chunk) === chunk);
  }

  /** The lowest x, y and z of a box that may be too large, then the highest. */
  sides(): readonly number[] {
    if (this.#listed.length > 0) this.#includeListed();
    return this.#sides;
  }

  /** Shrinks it to the smallest box, and returns that. */
  tighten(): GridAab | undefined {
    const grid = this.#grid, sides = this.sides();
    const isTight = (place: Placed, side: number): boolean => {
      const chunk = this.#chunkAt(place);
      return chunk !== undefined && reachOf(grid, chunk, side) === sides[side];
    };
    if (!this.#witnesses.every(isTight)) {
      this.#sides.fill(Infinity, 0, 3).fill(-Infinity, 3);
      this.#witnesses.length = 0;
      for (const chunk of grid.chunks.all()) this.#include(chunk);
    }
    return grid.chunks.size === 0 ? undefined : this.#box ??= boxOf((side) => sides[side]);
  }

  #includeListed(): void {
    for (const chunk of this.#listed.splice(0)) {
      if (this.#chunkAt(chunk) === chunk) this.#include(chunk);
    }
  }

  #include(chunk: Chunk): void {
    chunk.isListed = false;
    for (let side = 0; side < 6; side++) {
      const start = CHUNK * positionOn(chunk, side), now = this.#sides[side];
      if (side < 3 ? start >= now : start + CHUNK - 1 <= now) continue;
      const reach = reachOf(this.#grid, chunk, side);
      if (side < 3 ? reach >= now : reach <= now) continue;
      this.#sides[side] = reach;
      this.#witnesses[side] = { x: chunk.x, y: chunk.y, z: chunk.z };
      this.#box = undefined;
    }
  }

  #chunkAt({ x, y, z }: Placed): Chunk | undefined {
    return this.#grid.chunks.get(x, y, z);
  }
}
