import { GridAab } from "../../math/mod.ts";
import { GRID_MAX } from "../../_internal/check.ts";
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
  /** Absent if all cubes hold `index`. `ChunkGrid.cellOf` finds a cube here. */
  declare cells: Uint8Array | Uint16Array | undefined;
  declare index: number;
  /** How many of its cubes are inside the bounds and empty. */
  declare vacancies: number;
  /** What `ChunkGrid.contentOf` last found, or 0 if the chunk has changed since. */
  declare content: number;

  constructor(x: number, y: number, z: number, index: number, vacancies: number) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.cells = undefined;
    this.index = index;
    this.vacancies = vacancies;
    this.content = 0;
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

/** The cubes of a chunk. */
export function cubesOfChunk({ x, y, z }: Placed): GridAab {
  const lower = [CHUNK * x, CHUNK * y, CHUNK * z] as const;
  return GridAab.fromLowerUpper(lower, perAxis((axis) => Math.min(GRID_MAX, lower[axis] + CHUNK)));
}
