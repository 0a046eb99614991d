import { GridAab } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { Placed } from "./chunk_map.ts";

/** Chunk (x, y, z) holds the cubes from (16x, 16y, 16z), whatever the bounds of the space. */
export const CHUNK = 16, CHUNK_VOLUME = 4096;

/** The palette indices of a chunk in which some cube is not empty. */
export class Chunk implements Placed {
  // `declare` keeps fields from starting as `undefined`, so that V8 knows that they are integers.
  declare readonly x: number;
  declare readonly y: number;
  declare readonly z: number;
  /** Absent if all cubes hold `index`. `cellOf` finds a cube here. Chunks may share their cells. */
  declare cells: Uint8Array | Uint16Array | undefined;
  declare index: number;
  /**
   * The highest index that can be written to `cells` as they are: -1 if absent or shared, or
   * if the chunk was deleted.
   */
  declare writable: number;
  /** How many of its cubes are inside the bounds and empty. */
  declare vacancies: number;
  /** Changes with each write. A chunk that was deleted does not come back. */
  declare revision: number;
  /** Whether the store's `Extent` has it on its list to look at. */
  declare isListed: boolean;
  /** What `contentOf` last found, and at which revision. */
  declare content: number;
  declare contentRevision: number;
  /** For rays to keep a summary of the cells along each axis, likewise. */
  declare outlineX: number[] | undefined;
  declare outlineY: number[] | undefined;
  declare outlineZ: number[] | undefined;
  declare outlineRevision: number;

  constructor(x: number, y: number, z: number, index: number, vacancies: number) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.cells = undefined;
    this.writable = -1;
    this.revision = 0;
    this.outlineRevision = -1;
    this.outlineX = this.outlineY = this.outlineZ = undefined;
    this.index = index;
    this.vacancies = vacancies;
    this.isListed = false;
    this.content = 0;
    this.contentRevision = -1;
  }

  /** Notes a write. */
  touch(): void {
    this.revision = this.revision + 1 & 0x3fff_ffff;
  }

  /** Its own `count` cells, wide enough for indices up to `highest`. */
  openCells(count: number, highest: number): Uint8Array | Uint16Array {
    const { cells, index } = this;
    if (highest <= this.writable) return cells!;
    const isWide = highest > 255 || (cells ? cells instanceof Uint16Array : index > 255);
    const own = isWide ? new Uint16Array(count) : new Uint8Array(count);
    if (cells) own.set(cells);
    else if (index > 0) own.fill(index);
    this.writable = isWide ? 0xffff : 0xff;
    return this.cells = own;
  }

  /** Takes the cells of another chunk, until either is written to. */
  shareCells(other: Chunk): void {
    this.cells = other.cells;
    this.vacancies = other.vacancies;
    this.writable = other.writable = -1;
  }

  /** Lets its cells go: all cubes hold `index`. */
  makeUniform(index: number): void {
    this.cells = undefined;
    this.index = index;
    this.writable = -1;
    this.vacancies = 0;
  }
}

/** The positions of the chunks that hold a region's cubes. */
export function chunksOver(region: GridAab): GridAab {
  if (region.isEmpty()) return GridAab.ORIGIN_EMPTY;
  const { lower, upper } = region;
  return GridAab.fromLowerUpper(
    perAxis((axis) => lower[axis] >> 4),
    perAxis((axis) => (upper[axis] - 1 >> 4) + 1),
  );
}

/** `chunksOver(region).volume()`, without making the box. */
export function countChunks({ lower, upper }: GridAab): number {
  const along = (axis: number): number =>
    upper[axis] > lower[axis] ? (upper[axis] - 1 >> 4) - (lower[axis] >> 4) + 1 : 0;
  return along(0) * along(1) * along(2);
}

/** The cubes of a chunk that lie in a region, which must meet it. */
export function partIn({ x, y, z }: Placed, { lower, upper }: GridAab): GridAab {
  const corner = [CHUNK * x, CHUNK * y, CHUNK * z];
  return GridAab.fromLowerUpper(
    perAxis((axis) => Math.max(lower[axis], corner[axis])),
    perAxis((axis) => Math.min(upper[axis], corner[axis] + CHUNK)),
  );
}
