import { GridAab, type Vec3 } from "../../math/mod.ts";
import type { Evaluation } from "../_blocks/mod.ts";
import { Grid } from "./dense.ts";
import { type BlockStore, chunksOver, cubesOfChunk } from "../_store/mod.ts";
import { CUBES_PER_PIECE, type Job, runNow } from "../../_internal/job.ts";
import { forEachChunkRun } from "./bytes.ts";
import { LightEdits } from "./edits.ts";
import { estimateLight } from "./estimate.ts";
import { LightFalls } from "./falls.ts";
import { lightsAlike } from "./materials.ts";
import { CHUNK, LightQueue, SETTLED, UNFINISHED } from "./queue.ts";
import type { LightScene } from "./scene.ts";
import { outsideTexel } from "./sky.ts";
import {
  NO_RAYS_TEXEL,
  OPAQUE_TEXEL,
  Texels,
  UNINITIALIZED_TEXEL,
  unpackTexel,
  VISIBLE_TEXEL,
} from "./texels.ts";
import { reachOf } from "./tree.ts";
import type { Notifier } from "../../_internal/notifier.ts";
import {
  OPAQUE,
  type PackedLight,
  UNINITIALIZED,
  VISIBLE,
} from "../packed_light.ts";
import type { SpaceChange } from "../space_change.ts";
import type { SpacePhysics } from "../space_physics.ts";

/** The byte of the value 1, which every cube has while light is off. */
const ONE = 128;

/** The light of a space, and the record of what must be computed again. It computes none itself. */
export class LightField {
  /** Absent while light is off. */
  scene: LightScene | undefined;
  #grid: Grid;
  readonly #store: BlockStore<unknown, Evaluation>;
  readonly #notifier: Notifier<SpaceChange>;
  #physics: SpacePhysics;
  /** Whether edits have changed a texel since `postEdited`. */
  #isTouched = false;
  /** Palette indices that look different now, and how far the search for their cubes has come. */
  readonly #redefined = new Set<number>();
  #searched = 0;

  constructor(
    store: BlockStore<unknown, Evaluation>,
    physics: SpacePhysics,
    notifier: Notifier<SpaceChange>,
  ) {
    this.#store = store;
    const fits = store.bounds.volume() <= 2 ** 27;
    const grid = this.#grid = new Grid(
      fits ? store.bounds : GridAab.ORIGIN_EMPTY,
      store.palette,
    );
    this.#physics = physics;
    this.#notifier = notifier;
    this.#restart(new Texels(grid, NO_RAYS_TEXEL));
  }

  /** About how many cubes wait for light; 0 exactly when it is settled. */
  get queueCount(): number {
    if (!this.scene) return 0;
    const { queue, edits, falls } = this.scene;
    const chunks = queue.size + edits.size + this.#redefined.size +
      Number(falls.hasNews);
    return Math.min(chunks * CHUNK ** 3, this.#grid.contents.length);
  }

  get(cube: Vec3): PackedLight {
    const offset = this.#grid.locate(cube, "get the light of cube");
    const { scene } = this;
    if (!scene) return unpackTexel(ONE * 0x010101 | VISIBLE_TEXEL);
    if (offset < 0) {
      return unpackTexel(outsideTexel(scene.sky, this.#grid.bounds, cube));
    }
    return unpackTexel(scene.texels.get(offset));
  }

  /**
   * Copies the light of a region into `target`, four bytes a cube. With `marksQueued`, which needs
   * `prepareToSave` first, cubes that are queued count as uninitialized, as they do in files.
   */
  read(
    region: GridAab,
    target: Uint8Array,
    options: { source?: "all" | "lamps"; marksQueued?: boolean } = {},
  ): Uint8Array {
    const { scene } = this;
    if (!scene) {
      target.fill(ONE);
      for (let i = 3; i < target.length; i += 4) target[i] = VISIBLE;
      return target;
    }
    let at = 0;
    const { queue, grid } = scene;
    grid.forEachRun(region, (first, last) => {
      scene.texels.read(first, last, target, at);
      if (options.marksQueued && queue.size > 0) {
        forEachChunkRun(scene, first, last, (chunk, start, end) => {
          const dirt = queue.dirt[chunk],
            isClean = dirt <= SETTLED || dirt === UNFINISHED;
          if (isClean && !queue.taken.has(chunk) && !queue.drafted.has(chunk)) {
            return;
          }
          for (let offset = start; offset < end; offset++) {
            const status = at + 4 * (offset - first) + 3;
            const isOpaque = target[status] === OPAQUE &&
              grid.palette.evaluations[grid.contents[offset]].isDark;
            if (!isOpaque) {
              target[status] = UNINITIALIZED;
            }
          }
        });
      }
      at += 4 * (last - first);
    });
    return target;
  }

  /** Works out all that is queued, so that `read` can mark it. */
  *prepareToSave(): Job {
    while (this.findRedefined() || this.scene?.edits.spread(this.scene)) {
      yield 0;
    }
    while (this.scene?.queue.spreadChanges()) yield 0;
  }

  /** Disjoint boxes, each within a chunk, outside which cubes are plainly `noRays` or `opaque`. */
  storedRegions(): GridAab[] {
    if (!this.scene) return [];
    const { bounds } = this.#grid;
    return Array.from(
      chunksOver(bounds).cubes(),
      ([x, y, z]) => cubesOfChunk({ x, y, z }).intersection(bounds)!,
    );
  }

  /** Forgets all light and queues nothing, for saved light to be written. */
  clear(): void {
    const scene = this.#restart(new Texels(this.#grid, NO_RAYS_TEXEL));
    if (!scene) return;
    markOpaque(scene.grid, scene.texels, 0, scene.grid.contents.length);
    scene.texels.stage = "computed";
    scene.falls.isWatching = true;
  }

  /** Takes light as `read` gives it, and queues what is uninitialized. What is queued stays so. */
  write(region: GridAab, bytes: Uint8Array, _lamps?: Uint8Array): void {
    const { scene } = this;
    if (!scene) return;
    const { queue, texels, grid } = scene;
    let at = 0;
    grid.forEachRun(
      region,
      (first, last) =>
        forEachChunkRun(scene, first, last, (chunk, start, end) => {
          for (let offset = start; offset < end; offset++, at += 4) {
            const status = bytes[at + 3];
            if (status > VISIBLE) {
              throw new RangeError(
                `Cannot load the light of cube [${
                  grid.cubeAt(offset).join(", ")
                }]: unknown status ${status}`,
              );
            }
            if (status === UNINITIALIZED && queue.dirt[chunk] === 0) {
              queue.soil(chunk, UNFINISHED);
            }
            texels.set(
              offset,
              bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 |
                status << 24,
            );
          }
        }),
    );
  }

  /** Queues all light if the sky or the rays differ. Light that is switched on starts as a guess. */
  setPhysics(physics: SpacePhysics): void {
    const [before, after] = [this.#physics, physics].map((p) =>
      JSON.stringify([p.sky, p.light])
    );
    this.#physics = physics;
    if (before === after) return;
    if (!this.scene) return this.#copyBlocks(), this.#estimate();
    this.queueAll();
    if (!this.scene) {
      this.#notifier.post({ type: "light", region: this.#grid.bounds });
    }
  }

  /** Forgets all light, after every cube has been replaced, and queues what needs computing. */
  reset(): void {
    const { palette, contents } = this.#grid;
    this.#copyBlocks();
    const only = palette.size === 1
      ? palette.evaluations[contents[0]]
      : undefined;
    let blank = UNINITIALIZED_TEXEL;
    if (only?.isDark) blank = OPAQUE_TEXEL;
    if (only?.block.visible === false) blank = NO_RAYS_TEXEL;
    const scene = this.#restart(new Texels(this.#grid, blank));
    if (blank === UNINITIALIZED_TEXEL) scene?.queue.soilAll();
    this.#isTouched = scene !== undefined;
  }

  /** Queues all light, and keeps the present values as guesses. */
  queueAll(): void {
    if (this.scene) this.#restart(this.scene.texels)?.queue.soilAll();
  }

  /** Replaces all light with a guess, and queues it. */
  estimate(): void {
    this.#estimate();
    this.#notifier.flush();
  }

  #copyBlocks(): void {
    if (this.#physics.light.type !== "none") {
      this.#store.read(this.#grid.bounds, this.#grid.contents);
    }
  }

  cubeChanged(i: number, j: number, k: number): void {
    const { scene } = this;
    if (scene === undefined) return;
    const { contents, palette, sizeY, sizeZ } = this.#grid,
      offset = this.#grid.offsetOf(i, j, k);
    contents[offset] = this.#store.indexAt(i, j, k);
    const row = (offset / sizeZ) | 0, x = (row / sizeY) | 0;
    scene.edits.addCube(
      offset,
      scene.queue.indexOf(
        x >> 3,
        (row - x * sizeY) >> 3,
        (offset - row * sizeZ) >> 3,
      ),
    );
    const { isDark } = palette.evaluations[contents[offset]];
    if (isDark === (scene.texels.get(offset) === OPAQUE_TEXEL)) return;
    scene.texels.set(offset, isDark ? OPAQUE_TEXEL : UNINITIALIZED_TEXEL);
    this.#isTouched = true;
  }

  regionChanged(region: GridAab): void {
    const { scene } = this;
    if (!scene) return;
    const { queue, edits, texels, grid } = scene;
    const chunkOf = (cube: Vec3, round: (value: number) => number): Vec3 => {
      const [x, y, z] = cube.map((value, axis) =>
        round((value - grid.bounds.lower[axis]) / CHUNK)
      );
      return [x, y, z];
    };
    const chunks = GridAab.fromLowerUpper(
      chunkOf(region.lower, Math.floor),
      chunkOf(region.upper, Math.ceil),
    );
    const indices = this.#store.read(region, new Uint16Array(region.volume()));
    let at = 0;
    grid.forEachRun(
      region,
      (start, end) =>
        grid.contents.set(indices.subarray(at, at += end - start), start),
    );
    queue.forEachIn(chunks, (chunk) => edits.addChunk(chunk));
    grid.forEachRun(region, (start, end) => {
      if (markOpaque(grid, texels, start, end)) this.#isTouched = true;
    });
  }

  blocksRedefined(former: ReadonlyMap<number, Evaluation>): void {
    if (!this.scene) return;
    for (const [index, evaluation] of former) {
      if (lightsAlike(evaluation, this.#grid.palette.evaluations[index])) {
        continue;
      }
      this.#redefined.add(index);
      this.#searched = 0;
    }
  }

  /** Does a piece of the search for cubes whose block was redefined; false if there is none. */
  findRedefined(): boolean {
    const redefined = this.#redefined;
    if (redefined.size === 0 || !this.scene) return false;
    const { edits, grid: { contents } } = this.scene;
    const stop = Math.min(
      contents.length,
      this.#searched + CUBES_PER_PIECE / 2,
    );
    let lastMiss = -1;
    forEachChunkRun(this.scene, this.#searched, stop, (chunk, start, end) => {
      for (let offset = start; offset < end; offset++) {
        if (contents[offset] === lastMiss) continue;
        if (redefined.has(contents[offset])) return edits.addChunk(chunk);
        lastMiss = contents[offset];
      }
    });
    this.#searched = stop;
    if (stop === contents.length) redefined.clear();
    return true;
  }

  /** Posts a `light` event for an edited region, if the edit changed any light at once. */
  postEdited(region: GridAab): void {
    if (this.#isTouched) this.#notifier.post({ type: "light", region });
    this.#isTouched = false;
  }

  /** Posts a `light` event for what has been computed since the last time, if anything. */
  postComputed(): void {
    const region = this.scene?.texels.takeChanged();
    if (region) this.#notifier.post({ type: "light", region });
  }

  #estimate(): void {
    const scene = this.#restart(new Texels(this.#grid, NO_RAYS_TEXEL));
    if (!scene) return;
    scene.queue.soilAll();
    runNow(estimateLight(scene, VISIBLE_TEXEL));
    this.postComputed();
  }

  /** Makes a new scene with an empty queue, which also tells any solver to start afresh. */
  #restart(texels: Texels): LightScene | undefined {
    const { sky, light } = this.#physics;
    this.#redefined.clear();
    if (light.type === "none" || this.#grid.bounds !== this.#store.bounds) {
      return this.scene = undefined;
    }
    const { maximumDistance } = light;
    const queue = new LightQueue(this.#grid, reachOf(maximumDistance));
    const edits = new LightEdits(queue.dirt.length);
    const falls = new LightFalls(texels.stage !== "blank");
    return this.scene = {
      grid: this.#grid,
      texels,
      queue,
      edits,
      falls,
      sky,
      maximumDistance,
    };
  }
}

/** Makes the cubes from `start` to `end` opaque exactly where their blocks are dark. */
function markOpaque(
  grid: Grid,
  { words, blank }: Texels,
  start: number,
  end: number,
): boolean {
  const { contents, palette: { evaluations } } = grid;
  const opaque = OPAQUE_TEXEL ^ blank,
    uninitialized = UNINITIALIZED_TEXEL ^ blank;
  let hasChanged = false;
  for (let offset = start; offset < end; offset++) {
    const { isDark } = evaluations[contents[offset]];
    if (isDark === (words[offset] === opaque)) continue;
    words[offset] = isDark ? opaque : uninitialized;
    hasChanged = true;
  }
  return hasChanged;
}
