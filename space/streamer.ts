import { GridAab, type Vec3 } from "../math/mod.ts";
import { checkSignal, onAbort } from "../_internal/abort.ts";
import {
  assertFunction,
  assertNumber,
  checkInstance,
  checkObject,
  outOfRange,
} from "../_internal/check.ts";
import { checkPoint } from "../_internal/vec3.ts";
import { YieldProgress } from "../progress/mod.ts";
import type { NamedBlocks } from "./_saved.ts";
import { Archive, Calls, quietRejection, Scheduler, TileSet, Tiling } from "./_streaming/mod.ts";
import type { Block } from "./block.ts";
import { type Space, stateOf } from "./space.ts";

/** The callback that `Space.fill` takes: the block for a cube, or `undefined` for none. */
export type Filler = (cube: Vec3) => Block | undefined;

/** Where a {@linkcode Streamer} keeps edited tiles. A `Map` is one, and so is `idb-keyval`. */
export interface TileStore {
  /** What `set` was last given for this key, or `undefined` if it never was. */
  get(key: string): Uint8Array | undefined | Promise<Uint8Array | undefined>;
  /** Keeps the bytes, and may return a promise. A key is safe as a file name: `tile_-32_0_64`. */
  set(key: string, bytes: Uint8Array): unknown;
}

/** The options of a {@linkcode Streamer}. */
export interface StreamerOptions {
  /** A tile is loaded if any part of it is within this many cubes of the point. */
  readonly radius: number;
  /** By default `[32, 32, 32]`. It must stay the same for as long as a store is used. */
  readonly tileSize?: Vec3 | undefined;
  /** Makes a tile that is not in the store. It is asked again each time the tile comes back. */
  generate(region: GridAab): Filler | Promise<Filler>;
  /** Keeps edited tiles. By default they are kept in memory, as bytes. */
  readonly store?: TileStore | undefined;
  /** The program's own blocks, which are stored by name and come back as these very objects. */
  readonly blocks?: NamedBlocks | undefined;
  /** Ends all loading and dropping. `flush` still works, so no edit is lost. */
  readonly signal?: AbortSignal | undefined;
  /** Gets the error of each tile that `moveTo` fails to load or store, in place of its caller. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/**
 * Keeps the tiles of a world that are near a point in a space, and no others. Edits are kept,
 * wherever and whenever they are made, and what the space holds at the start counts as edits.
 *
 * @example
 * ```ts
 * import { AIR, Block, GridAab, Rgba, Space, Streamer } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const grass = Block.fromColor(new Rgba(0.2, 0.5, 0.1, 1));
 * const space = Space.empty(GridAab.EVERYWHERE);
 * await using streamer = new Streamer(space, {
 *   radius: 16,
 *   generate: () => ([, y]) => y < 0 ? grass : undefined,
 * });
 *
 * await streamer.moveTo([0, 0, 0]);
 * space.set([0, -1, 0], AIR);
 * await streamer.moveTo([1e9, 0, 0]);
 * await streamer.moveTo([0, 0, 0]);
 * assertEquals([space.get([0, -1, 0]), space.get([1, -1, 0])], [AIR, grass]);
 * ```
 */
export class Streamer implements AsyncDisposable {
  readonly #tiles: TileSet;
  readonly #calls: Calls;
  readonly #scheduler: Scheduler;
  readonly #signal: AbortSignal | undefined;
  readonly #stopListening: () => void;
  /** Ends when earlier streamers have stopped writing to their stores. */
  readonly #ready: Promise<unknown> | undefined;
  #successor: Streamer | undefined;
  #radius: number;
  #isDisposed = false;

  /**
   * Loads nothing until `moveTo`. A space has one streamer at a time: this one ends the one before,
   * and takes on the edits that it has not stored.
   */
  constructor(space: Space, options: StreamerOptions) {
    const state = stateOf(space, "stream");
    checkObject(options, "stream with these options");
    const { radius, tileSize = [32, 32, 32], store = new Map(), blocks, onError } = options;
    const tiling = new Tiling(state.bounds, tileSize);
    this.#radius = checkRadius(radius, tiling);
    this.#signal = checkSignal(options.signal, "stream");
    assertFunction(options.generate, "stream with this generate");
    assertFunction(store?.get, "stream with this store's get");
    assertFunction(store.set, "stream with this store's set");
    if (onError !== undefined) assertFunction(onError, "stream with this onError");
    // Bad names are refused here, and not when the first edit has to be stored.
    space.saveRegion(GridAab.ORIGIN_EMPTY, { blocks });

    const { watcher } = state.store, former = watcher && streamers.get(watcher);
    this.#tiles = new TileSet(state, tiling);
    streamers.set(this.#tiles, this);
    this.#ready = former && former.#handOver(this);
    const source = { generate: options.generate.bind(options), store, blocks, ready: this.#ready };
    this.#calls = new Calls(onError);
    this.#scheduler = new Scheduler(
      this.#tiles,
      new Archive(space, this.#tiles, source),
      this.#calls,
    );
    this.#stopListening = onAbort(this.#signal, () => {
      this.#calls.finish({ error: this.#signal!.reason });
    });
  }

  /** The `radius` option. Another one takes effect at the next `moveTo`. */
  get radius(): number {
    return this.#radius;
  }

  set radius(radius: number) {
    this.#radius = checkRadius(radius, this.#tiles.tiling);
  }

  /**
   * Loads the tiles near `point`, nearest first, and stores and drops those left behind. It ends
   * when the space has caught up with the latest call, and may be called every frame unawaited.
   *
   * A tile that cannot be read or generated stays out, and one that cannot be stored stays in. The
   * rest is done, and then the call rejects with the first error; if nobody awaits or catches it,
   * the error is printed. Such a tile is tried again by the next awaited call, or after a second.
   */
  moveTo(point: Vec3, progress?: YieldProgress): Promise<void> {
    try {
      const [x, y, z] = checkPoint(point, "move a streamer");
      const reach = { point: [x, y, z] as const, radius: this.#radius };
      if (progress !== undefined) {
        checkInstance(progress, YieldProgress, "a YieldProgress", "report progress");
      }
      const aborted = [this.#signal, progress?.signal].find((signal) => signal?.aborted);
      if (aborted) return quietRejection(aborted.reason);
      if (!this.#isDisposed) return this.#scheduler.moveTo(reach, progress);
      throw new Error("Cannot move a streamer: it was disposed, or another has taken its space");
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /**
   * Stores every edit made so far, and leaves the tiles where they are. If the store fails for one
   * tile, the others are still stored, and the call rejects with the first error.
   */
  async flush(): Promise<void> {
    await this.#scheduler.flush();
    await this.#successor?.flush();
  }

  /** Stops, and flushes. The tiles stay in the space. If it fails, it can be called again. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#stop();
    do await this.flush(); while (this.#tiles.hasUnsaved);
    this.#tiles.stopWatching();
  }

  #stop(): void {
    this.#isDisposed = true;
    this.#stopListening();
    this.#calls.finish();
  }

  #handOver(successor: Streamer): Promise<unknown> {
    this.#stop();
    this.#successor = successor;
    return Promise.all([this.#ready, successor.#tiles.inherit(this.#tiles)]);
  }
}

/** By the watcher that each has put on its space. */
const streamers = /* @__PURE__ */ new WeakMap<object, Streamer>();

function checkRadius(radius: number, tiling: Tiling): number {
  assertNumber(radius, "stream with this radius");
  if (!(radius >= 0)) throw outOfRange(radius, "0 or more", "stream with this radius");
  tiling.checkReach(radius);
  return radius;
}
