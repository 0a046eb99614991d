import { GridAab, type Vec3 } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { CHUNK, type Chunk } from "./chunk.ts";
import type { ChunkMap, Placed } from "./chunk_map.ts";
import type { Layout } from "./layout.ts";

interface Grid extends Layout {
  readonly chunks: ChunkMap<Chunk>;
  readonly empty: number;
}

const ALL_OF_IT = 1 << 24 | 0xf0f0f0;

/** The positions of the lowest and the highest bit that is set, four bits each. */
function span(bits: number): number {
  return (31 - Math.clz32(bits & -bits)) | (31 - Math.clz32(bits)) << 4;
}

/**
 * The box around what is not empty in a chunk: a byte for each axis, x lowest, that has the first
 * cube in its low four bits and the last in its high four.
 */
export function contentOf(grid: Grid, chunk: Chunk): number {
  if (chunk.content !== 0) return chunk.content;
  if (
    chunk.vacancies === 0 &&
    grid.capacityOf(chunk.x, chunk.y, chunk.z) === CHUNK ** 3
  ) {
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
    xs |= 1 << (x & 15),
      ys |= 1 << (y & 15),
      zs |= (1 << first | 1 << last) << (z & 15);
  });
  return chunk.content = 1 << 24 | span(xs) | span(ys) << 8 | span(zs) << 16;
}

/** The outermost cube of a chunk's content on a side: lowest x, y, z, then highest x, y, z. */
function reachOf(grid: Grid, chunk: Chunk, side: number): number {
  const shift = side < 3 ? 8 * side : 8 * side - 20;
  return CHUNK * positionOn(chunk, side) +
    (contentOf(grid, chunk) >> shift & 15);
}

function positionOn(place: Placed, side: number): number {
  return side % 3 === 0 ? place.x : side % 3 === 1 ? place.y : place.z;
}

function boxOf(reach: (side: number) => number): GridAab {
  const last: Vec3 = perAxis((axis) => reach(axis + 3) + 1);
  return GridAab.fromLowerUpper(perAxis(reach), last);
}

/** `contentOf`, as a box of cubes. */
export function occupiedIn(grid: Grid, chunk: Chunk): GridAab {
  return boxOf((side) => reachOf(grid, chunk, side));
}

/**
 * A box that holds all that is not empty. It grows with each write, and shrinks only when asked to.
 * It remembers a chunk that touches each side, so that six looks usually show it to be tight.
 */
export class Extent {
  /** The lowest x, y and z, then the highest. The wrong way round while there is nothing. */
  readonly sides: number[] = [
    Infinity,
    Infinity,
    Infinity,
    -Infinity,
    -Infinity,
    -Infinity,
  ];
  readonly #witnesses: Placed[] = [];
  #box: GridAab | undefined;

  includeCube(x: number, y: number, z: number): void {
    const { sides } = this;
    if (
      x >= sides[0] && y >= sides[1] && z >= sides[2] &&
      x <= sides[3] && y <= sides[4] && z <= sides[5]
    ) return;
    const place = { x: x >> 4, y: y >> 4, z: z >> 4 };
    [x, y, z, x, y, z].forEach((reach, side) => this.#push(side, reach, place));
  }

  /** Includes the content of a chunk, of which only `region` is new. */
  includeChunk(grid: Grid, chunk: Chunk, { lower, upper }: GridAab): void {
    for (let side = 0; side < 6; side++) {
      const start = CHUNK * positionOn(chunk, side), now = this.sides[side];
      const canPass = side < 3
        ? start < now && lower[side] < now
        : start + CHUNK - 1 > now && upper[side - 3] - 1 > now;
      if (!canPass) continue;
      this.#push(side, reachOf(grid, chunk, side), {
        x: chunk.x,
        y: chunk.y,
        z: chunk.z,
      });
    }
  }

  /** Shrinks it to the smallest box, and returns that. */
  tighten(grid: Grid): GridAab | undefined {
    const { sides } = this,
      isTight = ({ x, y, z }: Placed, side: number): boolean => {
        const chunk = grid.chunks.get(x, y, z);
        return chunk !== undefined &&
          reachOf(grid, chunk, side) === sides[side];
      };
    if (!this.#witnesses.every(isTight)) {
      sides.fill(Infinity, 0, 3).fill(-Infinity, 3);
      this.#witnesses.length = 0;
      this.#box = undefined;
      for (const chunk of grid.chunks.all()) {
        this.includeChunk(grid, chunk, grid.bounds);
      }
    }
    return grid.chunks.size === 0
      ? undefined
      : this.#box ??= boxOf((side) => sides[side]);
  }

  #push(side: number, reach: number, place: Placed): void {
    if (side < 3 ? reach >= this.sides[side] : reach <= this.sides[side]) {
      return;
    }
    this.sides[side] = reach;
    this.#witnesses[side] = place;
    this.#box = undefined;
  }
}
