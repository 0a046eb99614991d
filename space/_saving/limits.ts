// A few bytes can ask for any amount of memory and work, so both are counted before they are spent.
import { MAX_BLOCK_DEPTH, MOVED_RESOLUTION, type Recipe } from "../_blocks/mod.ts";

/** How many cubes may be stored, over all spaces, where no `maxVolume` is given. */
export const DEFAULT_MAX_STORED = 2 ** 28;
/** A chunk's own records take about the memory of this many cubes. */
const CHUNK_COST = 512;

/** How many voxels the blocks may take to evaluate. */
export function voxelLimit(maxVolume = DEFAULT_MAX_STORED): number {
  return Math.max(2 ** 20, Math.floor(0.75 * maxVolume));
}

/** What a chunk with this many cubes counts for in the sparse form, where bounds limit nothing. */
export function sparseCost(cubes: number): number {
  return Math.max(CHUNK_COST, cubes);
}

/** Thrown past the limit on what is stored, for the reader to say where. */
export class OverLimit extends Error {
  constructor(limit: number) {
    super(`what it stores is over the limit of ${limit} cubes; give a maxVolume to load it`);
  }
}

/** Counts the chunks that are stored. An explicit `maxVolume` counts bounds in place of this. */
export class StoredCubes {
  readonly limit: number;
  #count = 0;

  constructor(maxVolume: number | undefined) {
    this.limit = maxVolume === undefined ? DEFAULT_MAX_STORED : Infinity;
  }

  add(cubes: number): void {
    this.checkRoom(cubes);
    this.#count += cubes;
  }

  /** Throws `OverLimit` unless this many more cubes would fit. */
  checkRoom(cubes: number): void {
    if (this.#count + cubes > this.limit) throw new OverLimit(this.limit);
  }
}

/** One cube of voxels that evaluation makes. */
interface Grid {
  readonly resolution: number;
  /** The grids that are made from it, by the change that makes each. */
  next?: Map<unknown, Grid>;
}

/** Adds up the voxels that evaluating blocks must make. Blocks that begin alike share that work. */
export class VoxelForecast {
  voxels = 0;
  readonly #readings = new Map<object, Grid>();
  readonly #results = new Map<Recipe, Grid>();

  /** Cycles and excessive depth count for nothing here: evaluation reports them. */
  add(block: Recipe, depth = 0): Grid {
    const { primitive, modifiers } = block;
    let grid: Grid = { resolution: 1 };
    const isPlain = primitive.type === "atom" && modifiers.every((m) => m.type === "attributes");
    if (isPlain || depth > MAX_BLOCK_DEPTH) return grid;
    if (this.#results.has(block)) return this.#results.get(block)!;
    this.#results.set(block, grid);
    if (primitive.type === "indirect") grid = this.add(primitive.definition.block, depth + 1);
    if (primitive.type === "voxels") {
      const { space, offset, resolution } = primitive;
      if (!this.#readings.has(space)) this.#readings.set(space, grid);
      grid = this.#make(this.#readings.get(space)!, `${offset} ${resolution}`, resolution);
    }
    for (const change of modifiers) {
      const { resolution } = grid;
      if (change.type === "rotate") grid = this.#make(grid, change.rotation, resolution);
      if (change.type === "zoom") {
        const zoomed = Math.max(1, resolution / change.scale);
        grid = this.#make(grid, `zoom ${change.scale} ${change.offset}`, zoomed);
      }
      if (change.type === "move" && change.distance > 0) {
        const moved = resolution === 1 ? MOVED_RESOLUTION : resolution;
        grid = this.#make(grid, `move ${change.direction.name} ${change.distance}`, moved);
      }
      if (change.type === "composite") {
        const finer = Math.max(resolution, this.add(change.source, depth + 1).resolution);
        grid = this.#make(grid, change, finer);
      }
    }
    this.#results.set(block, grid);
    return grid;
  }

  #make(from: Grid, change: unknown, resolution: number): Grid {
    const next = from.next ??= new Map();
    if (!next.has(change)) {
      next.set(change, { resolution });
      this.voxels += resolution ** 3;
    }
    return next.get(change)!;
  }
}
