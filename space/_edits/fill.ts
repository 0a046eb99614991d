import { GridAab, type Vec3 } from "../../math/mod.ts";
import { assertFunction, checkInstance, GRID_MAX, GRID_MIN } from "../../_internal/check.ts";
import { type Job, within } from "../../_internal/job.ts";
import { attempt } from "../../_internal/notifier.ts";
import type { BlockStore } from "../_store/mod.ts";
import { SetCubeError } from "../set_cube_error.ts";

type BlockFn<B> = (cube: Vec3) => B | undefined;

/** What a fill needs of a space. */
export interface FillTarget<B> {
  readonly store: BlockStore<B, unknown>;
  readonly light: { regionChanged(region: GridAab): void };
  /** Evaluates a block ahead of its use. */
  prepare(block: B): Job;
  announceBlocks(region: GridAab | undefined, errors?: unknown[]): void;
}

/** A piece starts small and grows only while it is quick, because the caller's function may be slow. */
const FIRST_CALLS_PER_PIECE = 16, MAX_CALLS_PER_PIECE = 512, PIECE_MILLISECONDS = 1;
const MOST_UNANNOUNCED = 1024;

/** Throws a `SetCubeError` if `region` sticks out of the store. */
export function checkFillRegion(store: BlockStore<unknown, unknown>, region: GridAab): void {
  if (store.encloses(checkInstance(region, GridAab, "a GridAab", "fill region"))) return;
  const message = `Cannot fill ${region}: outside bounds ${store.bounds}`;
  throw new SetCubeError("outOfBounds", message, region);
}

/** The box around runs of cubes along z, which come in the order of a fill. */
class ChangedBox {
  #x0 = GRID_MAX;
  #y0 = GRID_MAX;
  #z0 = GRID_MAX;
  #x1 = 0;
  #y1 = GRID_MIN;
  #z1 = GRID_MIN;

  /** `bits` has one for each cube from `z` on that has changed. */
  include(x: number, y: number, z: number, bits: number): void {
    this.#x0 = Math.min(this.#x0, this.#x1 = x);
    this.#y0 = Math.min(this.#y0, y);
    this.#y1 = Math.max(this.#y1, y);
    this.#z0 = Math.min(this.#z0, z + 31 - Math.clz32(bits & -bits));
    this.#z1 = Math.max(this.#z1, z + 31 - Math.clz32(bits));
  }

  toGridAab(): GridAab | undefined {
    if (this.#x0 === GRID_MAX) return;
    const upper = [this.#x1 + 1, this.#y1 + 1, this.#z1 + 1] as const;
    return GridAab.fromLowerUpper([this.#x0, this.#y0, this.#z0], upper);
  }
}

/** A fill in progress: where it has got to, and the box around what it has changed. */
class Filling<B> {
  /** What the caller's function and listeners have thrown. */
  readonly errors: unknown[] = [];
  #done = 0;
  #changed: GridAab | undefined;
  readonly #target: FillTarget<B>;
  readonly #region: GridAab;
  readonly #fn: BlockFn<B>;
  readonly #pauses: boolean;
  /** The next cube's block, if it takes a while to evaluate, and the rest of that work. */
  #slow: { block: B; job: Job } | undefined;

  constructor(target: FillTarget<B>, region: GridAab, fn: BlockFn<B>, pauses: boolean) {
    checkFillRegion(target.store, region);
    assertFunction(fn, "fill region");
    target.store.checkFill(region);
    [this.#target, this.#region, this.#fn, this.#pauses] = [target, region, fn, pauses];
  }

  /** Fills up to `count` more cubes, and returns the fraction done. */
  advance(count: number, fn = this.#fn): number {
    const volume = this.#region.volume(), changed = new ChangedBox();
    try {
      this.#fillUpTo(Math.min(volume, this.#done + count), fn, changed);
    } finally {
      const box = changed.toGridAab();
      if (box) this.#changed = this.#changed?.union(box) ?? box;
      if (box) this.#target.light.regionChanged(box);
    }
    return volume === 0 ? 1 : this.#done / volume;
  }

  /** One function, since V8 inlines only so much into each. A run is a part of a row in one chunk. */
  #fillUpTo(end: number, fn: BlockFn<B>, changed: ChangedBox): void {
    const { store } = this.#target, { lower, upper } = this.#region;
    const mayStop = this.#pauses && this.#slow === undefined;
    const lowerY = lower[1] | 0, lowerZ = lower[2] | 0;
    const lastX = upper[0] - 1 | 0, lastY = upper[1] - 1 | 0, upperZ = upper[2] | 0;
    const sizeY = lastY + 1 - lowerY, sizeZ = upperZ - lowerZ, row = Math.floor(this.#done / sizeZ);
    let x = lower[0] + Math.floor(row / sizeY) | 0, y = lowerY + row % sizeY | 0;
    let z = lowerZ + this.#done % sizeZ | 0;
    for (let left = end - this.#done | 0; left > 0;) {
      const length = Math.min(left, upperZ - z, 16 - (z & 15)) | 0;
      const chunk = store.chunkOf(x, y, z), cell = store.cellOf(x, y, z);
      let written = 0;
      try {
        for (let i = 0; i < length; i++) {
          const block = fn([x, y, z + i]);
          if (block === undefined) continue;
          if (mayStop && this.#isSlow(block)) return void (this.#done = end - left + i);
          if (store.putIn(chunk, cell + i, x, y, z + i, block)) written |= 1 << i;
        }
      } finally {
        if (written !== 0) changed.include(x, y, z, written);
      }
      // A chunk that has become one block lets its cells go as soon as the fill has passed it.
      if (((y & 15) === 15 || y === lastY) && ((x & 15) === 15 || x === lastX)) {
        const passed = store.chunkOf(x, y, z);
        if (passed) store.compact(passed);
      }
      left -= length;
      if ((z += length) < upperZ) continue;
      z = lowerZ;
      if (y++ === lastY) y = lowerY, x++;
    }
    this.#done = end;
  }

  #isSlow(block: B): boolean {
    if (this.#target.store.palette.find(block) >= 0) return false;
    const job = this.#target.prepare(block);
    if (!job.next().done) this.#slow = { block, job };
    return this.#slow !== undefined;
  }

  /** Evaluates the block at which `advance` stopped, if any, and puts it in its cube. */
  *placeSlowBlock(fraction: number): Job {
    if (!this.#slow) return;
    const { block, job } = this.#slow;
    yield fraction;
    yield* within(fraction, fraction, job);
    this.advance(1, () => block);
    this.#slow = undefined;
  }

  /** Tells listeners of new palette entries if there are many, which would be slow to do at once. */
  announcePalette(): void {
    if (this.#target.store.palette.changed.size < MOST_UNANNOUNCED) return;
    attempt(this.errors, () => this.#target.announceBlocks(undefined));
  }

  finish(): void {
    this.#target.announceBlocks(this.#changed, this.errors);
  }
}

function* fillInPieces(filling: Filling<unknown>): Job {
  for (let calls = FIRST_CALLS_PER_PIECE;;) {
    const start = performance.now();
    const done = filling.advance(calls);
    if (done === 1) return;
    const fitting = Math.ceil(calls * PIECE_MILLISECONDS / (performance.now() - start));
    calls = Math.min(fitting, 2 * calls, MAX_CALLS_PER_PIECE);
    filling.announcePalette();
    yield* filling.placeSlowBlock(done);
    yield done;
  }
}

/** Fills a region from a function. However it ends, listeners hear of what changed, once. */
export function* fill<B>(
  target: FillTarget<B>,
  region: GridAab,
  fn: BlockFn<B>,
  pauses: boolean,
): Job {
  const filling = new Filling(target, region, fn, pauses);
  try {
    if (pauses) yield* fillInPieces(filling);
    else filling.advance(Infinity);
  } catch (error) {
    filling.errors.push(error);
  } finally {
    filling.finish();
  }
}
