import { checkSignal, onAbort } from "../_internal/abort.ts";
import { checkInstance, checkOptions, outOfRange } from "../_internal/check.ts";
import type { GridAab } from "../math/mod.ts";
import { Space, type SpaceChange } from "../space/mod.ts";
import { cellBox } from "./_mesh/mod.ts";
import {
  AllChunks,
  blocksIn,
  type DirtyChunks,
  EDITED,
  OccupiedChunks,
  RELIT,
  Shadows,
  type Shown,
} from "./_tracking/mod.ts";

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

/** In bounds of up to this many cubes, chunks that hold nothing are given too. */
const MAX_DENSE_VOLUME = 2 ** 30;

/**
 * Follows a space's events and tells which chunks need a new mesh. At first, all do.
 *
 * If the bounds have more than 2^30 cubes, only chunks that hold something are given, and once more
 * each that has become empty, so that its mesh can be dropped.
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
  readonly #dirty: DirtyChunks;
  readonly #shown = new Map<string, Shown>();
  readonly #changedBlocks = new Set<number>();
  readonly #shadows = new Shadows();
  readonly #listening = new AbortController();
  readonly #leaveSignal: () => void;
  #lighting: string;
  /** Whether chunks with edits were left waiting when the last one was taken. */
  #isBehind = false;

  /** Starts listening to `space`. Throws a `RangeError` unless `size` is a positive integer. */
  constructor(space: Space, options: ChunkTrackerOptions = {}) {
    const action = "track chunks";
    checkInstance(space, Space, "a Space", action);
    checkOptions(options, action);
    const { size = 16 } = options, signal = checkSignal(options.signal, action);
    if (!Number.isInteger(size) || size < 1) {
      throw outOfRange(size, "a size that is a positive integer", action);
    }
    this.#space = space;
    this.#size = size;
    this.#dirty = space.bounds.volume() <= MAX_DENSE_VOLUME
      ? new AllChunks(space.bounds, size)
      : new OccupiedChunks(space, size, this.#shown);
    this.#lighting = lightingOf(space);
    this.#leaveSignal = onAbort(signal, () => this.dispose());
    if (signal?.aborted) return;
    space.listen((change) => this.#note(change), { signal: this.#listening.signal });
  }

  /** How many chunks need a new mesh. */
  get dirtyCount(): number {
    this.#followChangedBlocks();
    this.#followShadows();
    return this.#dirty.count(RELIT) + this.#dirty.count(EDITED);
  }

  /**
   * Yields chunks until none is dirty, and counts each as clean from then on. Leave the loop when a
   * frame's time is up: the rest stay dirty. Chunks whose blocks changed come before those in which
   * only light did.
   */
  *takeDirty(): Generator<Chunk, void, void> {
    const space = this.#space, dirty = this.#dirty;
    while (this.dirtyCount > 0) {
      const state = dirty.count(EDITED) > 0 ? EDITED : RELIT, cell = dirty.take(state);
      const key = cell.join(), region = cellBox(cell, this.#size, space.bounds);
      if (state === EDITED) {
        const isForgotten = dirty instanceof OccupiedChunks && blocksIn(space, region).length === 0;
        const blocks = isForgotten ? [] : blocksIn(space, region.expand(1));
        if (blocks.length > 0) this.#shown.set(key, { cell, region, blocks });
        else this.#shown.delete(key);
      }
      this.#isBehind = dirty.count(EDITED) > 0;
      yield { key, region };
    }
  }

  /** Stops following the space, which until then keeps this tracker alive. */
  dispose(): void {
    this.#listening.abort();
    this.#leaveSignal();
  }

  #note(change: SpaceChange): void {
    const { bounds, physics } = this.#space;
    if (change.type === "palette") this.#changedBlocks.add(change.index);
    else if (change.type === "physics") {
      const former = this.#lighting;
      this.#lighting = lightingOf(this.#space);
      if (this.#lighting !== former && !bounds.isEmpty()) this.#dirty.mark(bounds, RELIT);
    } else {
      // A cube affects the faces and the corner light of the 26 around it.
      const affected = change.region.expand(1).intersection(bounds);
      if (!affected) return;
      this.#dirty.mark(affected, change.type === "blocks" ? EDITED : RELIT);
      if (change.type === "light") return;
      this.#dirty.follow?.(change.region);
      if (physics.sun) this.#shadows.add(change.region);
    }
  }

  /** A `palette` event names no region, so it marks the chunks that were meshed with that index. */
  #followChangedBlocks(): void {
    if (this.#changedBlocks.size === 0) return;
    const { bounds, physics: { sun } } = this.#space;
    for (const { region, blocks } of this.#shown.values()) {
      if (!blocks.some((block) => this.#changedBlocks.has(block))) continue;
      this.#dirty.mark(region, EDITED);
      if (sun) this.#shadows.add(region);
    }
    // The block may also be in a chunk that has not been looked at, and shade one that has.
    if (sun && this.#isBehind) this.#shadows.add(bounds);
    this.#changedBlocks.clear();
  }

  #followShadows(): void {
    const { sun } = this.#space.physics;
    if (!sun) return;
    for (const region of this.#shadows.take(sun.direction, this.#shown.values())) {
      this.#dirty.mark(region, RELIT);
    }
  }
}

/** The part of a space's physics that meshes depend on, in a form that can be compared. */
function lightingOf({ physics }: Space): string {
  return JSON.stringify([physics.sky, physics.light, physics.sun]);
}
