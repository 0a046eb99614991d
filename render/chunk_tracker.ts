import { GridAab, type Vec3 } from "../math/mod.ts";
import { Space, type SpaceChange } from "../space/mod.ts";
import { refuse } from "./_refuse.ts";

/** One piece of a space, to be meshed on its own. */
export interface Chunk {
  /** Its position counted in chunks, such as `"-1,0,2"`: a key for a `Map` of meshes. */
  readonly key: string;
  /** Its cubes: a cell of a grid that starts at the origin, clipped to the space's bounds. */
  readonly region: GridAab;
}

/** Options of {@linkcode ChunkTracker}. */
export interface ChunkTrackerOptions {
  /** Cubes along the edge of a chunk; 16 by default. */
  readonly size?: number | undefined;
  /** Stops the tracker, as `dispose` does. */
  readonly signal?: AbortSignal | undefined;
}

// What a chunk waits for. Edits go first, so that a click shows at once even while light pours in.
const CLEAN = 0, RELIT = 1, EDITED = 2;

/**
 * Follows a space's events and tells which chunks need a new mesh. At first, all do.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { ChunkTracker, meshRegion, type RegionMesh } from "@cubespace/core/render";
 * import { assertEquals } from "@std/assert";
 *
 * const space = Space.emptyPositive(64, 16, 16);
 * const chunks = new ChunkTracker(space);
 * const meshes = new Map<string, RegionMesh>();
 * for (const { key, region } of chunks.takeDirty()) meshes.set(key, meshRegion(space, region));
 * assertEquals(meshes.size, 4);
 *
 * space.set([15, 8, 8], Block.fromColor(Rgba.WHITE));
 * assertEquals([...chunks.takeDirty()].map(({ key }) => key).sort(), ["0,0,0", "1,0,0"]);
 * chunks.dispose();
 * ```
 */
export class ChunkTracker {
  readonly #space: Space;
  readonly #size: number;
  /** The positions of the chunks. */
  readonly #grid: GridAab;
  /** What each chunk waits for, with z changing fastest. */
  readonly #states: Uint8Array;
  /** How many chunks are in each state. */
  readonly #counts: number[];
  /** Where the search for each state goes on, so that every chunk gets its turn. */
  readonly #cursors = [0, 0, 0];
  /** The block indices in and around each chunk when it was last taken. */
  readonly #blocksUsed = new Map<number, number[]>();
  readonly #changedBlocks = new Set<number>();
  readonly #listening = new AbortController();
  #lighting: string;

  /** Starts listening to `space`. Throws a `RangeError` unless `size` is a positive integer. */
  constructor(space: Space, options: ChunkTrackerOptions = {}) {
    const action = "track chunks";
    if (!(space instanceof Space)) refuse(action, "a Space", space);
    if (typeof options !== "object" || !options) refuse(action, "an options object", options);
    const { size = 16, signal } = options;
    if (!Number.isInteger(size) || size < 1) {
      refuse(action, "a size that is a positive integer", size, RangeError);
    }
    if (signal !== undefined && !(signal instanceof AbortSignal)) {
      refuse(action, "an AbortSignal", signal);
    }
    this.#space = space;
    this.#size = size;
    this.#grid = space.bounds.isEmpty() ? GridAab.ORIGIN_EMPTY : this.#chunksOver(space.bounds);
    this.#states = new Uint8Array(this.#grid.volume()).fill(EDITED);
    this.#counts = [0, 0, this.#states.length];
    this.#lighting = lightingOf(space);
    if (signal?.aborted) return;
    const until = { signal: this.#listening.signal };
    space.listen((change) => this.#note(change), until);
    signal?.addEventListener("abort", () => this.dispose(), until);
  }

  /** How many chunks need a new mesh. */
  get dirtyCount(): number {
    this.#followChangedBlocks();
    return this.#counts[RELIT] + this.#counts[EDITED];
  }

  /**
   * Yields chunks until none is dirty, and counts each as clean from then on. Leave the loop when a
   * frame's time is up: the rest stay dirty. Chunks whose blocks changed come before those in which
   * only light did.
   */
  *takeDirty(): Generator<Chunk, void, void> {
    while (this.dirtyCount > 0) {
      const state = this.#counts[EDITED] > 0 ? EDITED : RELIT;
      let index = this.#states.indexOf(state, this.#cursors[state]);
      if (index < 0) index = this.#states.indexOf(state);
      this.#cursors[state] = index + 1;
      this.#setState(index, CLEAN);
      const chunk = this.#chunkAt(index);
      if (state === EDITED) this.#blocksUsed.set(index, this.#blocksAround(chunk.region));
      yield chunk;
    }
  }

  /** Stops following the space, which until then keeps this tracker alive. */
  dispose(): void {
    this.#listening.abort();
  }

  #note(change: SpaceChange): void {
    if (change.type === "palette") this.#changedBlocks.add(change.index);
    else if (change.type === "physics") {
      const former = this.#lighting;
      this.#lighting = lightingOf(this.#space);
      if (this.#lighting !== former) this.#mark(this.#space.bounds, RELIT);
    } else this.#mark(change.region, change.type === "blocks" ? EDITED : RELIT);
  }

  /** A cube affects the faces and the corner light of the 26 around it. */
  #withNeighbours(region: GridAab): GridAab | undefined {
    return region.expand(1).intersection(this.#space.bounds);
  }

  #mark(region: GridAab, state: number): void {
    const affected = this.#withNeighbours(region);
    if (!affected) return;
    const { lower, upper } = this.#chunksOver(affected);
    const [x0, y0, z0] = this.#grid.lower, [, sizeY, sizeZ] = this.#grid.size();
    for (let x = lower[0]; x < upper[0]; x++) {
      for (let y = lower[1]; y < upper[1]; y++) {
        for (let z = lower[2]; z < upper[2]; z++) {
          const index = ((x - x0) * sizeY + y - y0) * sizeZ + z - z0;
          if (this.#states[index] < state) this.#setState(index, state);
        }
      }
    }
  }

  /** A `palette` event names no region, so it marks the chunks that were meshed with that index. */
  #followChangedBlocks(): void {
    if (this.#changedBlocks.size === 0) return;
    for (const [index, used] of this.#blocksUsed) {
      if (used.some((block) => this.#changedBlocks.has(block))) this.#setState(index, EDITED);
    }
    this.#changedBlocks.clear();
  }

  #blocksAround(region: GridAab): number[] {
    const indices = this.#space.readBlockIndices(this.#withNeighbours(region)!);
    const used = new Set<number>();
    for (let i = 0, last = -1; i < indices.length; i++) {
      if (indices[i] !== last) used.add(last = indices[i]);
    }
    return [...used];
  }

  #setState(index: number, state: number): void {
    this.#counts[this.#states[index]]--;
    this.#counts[this.#states[index] = state]++;
  }

  #chunksOver({ lower, upper }: GridAab): GridAab {
    return GridAab.fromLowerUpper(
      perAxis((axis) => Math.floor(lower[axis] / this.#size)),
      perAxis((axis) => Math.ceil(upper[axis] / this.#size)),
    );
  }

  #chunkAt(index: number): Chunk {
    const [, sizeY, sizeZ] = this.#grid.size(), { lower, upper } = this.#space.bounds;
    const steps = [index / (sizeY * sizeZ), index / sizeZ % sizeY, index % sizeZ];
    const position = perAxis((axis) => this.#grid.lower[axis] + Math.floor(steps[axis]));
    const region = GridAab.fromLowerUpper(
      perAxis((axis) => Math.max(lower[axis], position[axis] * this.#size)),
      perAxis((axis) => Math.min(upper[axis], (position[axis] + 1) * this.#size)),
    );
    return { key: position.join(), region };
  }
}

function perAxis(component: (axis: number) => number): Vec3 {
  return [component(0), component(1), component(2)];
}

/** The part of a space's physics that meshes depend on, in a form that can be compared. */
function lightingOf({ physics }: Space): string {
  return JSON.stringify([physics.sky, physics.light]);
}
