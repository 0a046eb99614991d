import { GridAab, type Vec3 } from "../../math/mod.ts";
import { assertFunction, checkInstance } from "../../_internal/check.ts";
import type { Job } from "../../_internal/job.ts";
import { attempt } from "../../_internal/notifier.ts";
import type { BlockStore, ChunkGrid } from "../_store/mod.ts";
import { SetCubeError } from "../set_cube_error.ts";

type BlockFn<B> = (cube: Vec3) => B | undefined;

/** What a fill needs of a space. */
export interface FillTarget<B> {
  readonly store: BlockStore<B, unknown>;
  readonly light: { regionChanged(region: GridAab): void };
  announceBlocks(region: GridAab | undefined, errors?: unknown[]): void;
}

/** A piece starts small and grows only while it is quick, because the caller's function may be slow. */
const FIRST_CALLS_PER_PIECE = 16,
  MAX_CALLS_PER_PIECE = 512,
  PIECE_MILLISECONDS = 1;
const MOST_UNANNOUNCED = 1024;

/** Throws a `SetCubeError` if `region` sticks out of the store. */
export function checkFillRegion(
  store: BlockStore<unknown, unknown>,
  region: GridAab,
): void {
  if (store.encloses(checkInstance(region, GridAab, "fill region"))) return;
  const message = `Cannot fill ${region}: outside bounds ${store.bounds}`;
  throw new SetCubeError("outOfBounds", message, region);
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

  constructor(target: FillTarget<B>, region: GridAab, fn: BlockFn<B>) {
    checkFillRegion(target.store, region);
    assertFunction(fn, "fill region");
    target.store.checkFill(region);
    [this.#target, this.#region, this.#fn] = [target, region, fn];
  }

  /** Fills up to `count` more cubes, and returns the fraction done. */
  advance(count: number): number {
    const { store, light } = this.#target, fn = this.#fn;
    const volume = this.#region.volume();
    const [lowerX, lowerY, lowerZ] = this.#region.lower;
    const [sizeX, sizeY, sizeZ] = this.#region.size();
    const end = Math.min(volume, this.#done + count);
    let x0 = Infinity,
      y0 = Infinity,
      z0 = Infinity,
      x1 = 0,
      y1 = -Infinity,
      z1 = -Infinity;
    const include = (
      x: number,
      y: number,
      first: number,
      last: number,
    ): void => {
      [x0, y0, z0] = [Math.min(x0, x), Math.min(y0, y), Math.min(z0, first)];
      [x1, y1, z1] = [x, Math.max(y1, y), Math.max(z1, last)];
    };
    try {
      while (this.#done < end) {
        const row = Math.floor(this.#done / sizeZ),
          skipped = this.#done % sizeZ;
        const x = (lowerX + Math.floor(row / sizeY)) | 0,
          y = (lowerY + row % sizeY) | 0;
        const length = Math.min(sizeZ - skipped, end - this.#done);
        fillRow(store, fn, x, y, (lowerZ + skipped) | 0, length | 0, include);
        this.#done += length;
        const isLastRow = ((x & 15) === 15 || x === lowerX + sizeX - 1) &&
          ((y & 15) === 15 || y === lowerY + sizeY - 1);
        if (isLastRow) compactRow(store, x, y, lowerZ + skipped, length);
      }
    } finally {
      if (x0 < Infinity) {
        const box = GridAab.fromLowerUpper([x0, y0, z0], [
          x1 + 1,
          y1 + 1,
          z1 + 1,
        ]);
        this.#changed = this.#changed?.union(box) ?? box;
        light.regionChanged(box);
      }
    }
    return volume === 0 ? 1 : this.#done / volume;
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

/** A chunk that has become one block lets its cells go as soon as the fill has passed it. */
function compactRow(
  store: ChunkGrid,
  x: number,
  y: number,
  z: number,
  length: number,
): void {
  for (let k = z >> 4; k <= z + length - 1 >> 4; k++) {
    const chunk = store.chunks.get(x >> 4, y >> 4, k);
    if (chunk) store.compact(chunk);
  }
}

/** Tells `include` the first and last z that changed, even when `fn` throws. */
function fillRow<B>(
  store: BlockStore<B, unknown>,
  fn: BlockFn<B>,
  x: number,
  y: number,
  z: number,
  length: number,
  include: (x: number, y: number, first: number, last: number) => void,
): void {
  let first = -1, last = -1;
  try {
    for (let i = 0; i < length; i++) {
      const block = fn([x, y, z + i]);
      if (block === undefined || !store.put(x, y, z + i | 0, block)) continue;
      if (first < 0) first = i;
      last = i;
    }
  } finally {
    if (first >= 0) include(x, y, z + first, z + last);
  }
}

function* fillInPieces(filling: Filling<unknown>): Job {
  for (let calls = FIRST_CALLS_PER_PIECE;;) {
    const start = performance.now();
    const done = filling.advance(calls);
    if (done === 1) return;
    const fitting = Math.ceil(
      calls * PIECE_MILLISECONDS / (performance.now() - start),
    );
    calls = Math.min(fitting, 2 * calls, MAX_CALLS_PER_PIECE);
    filling.announcePalette();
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
  const filling = new Filling(target, region, fn);
  try {
    if (pauses) yield* fillInPieces(filling);
    else filling.advance(Infinity);
  } catch (error) {
    filling.errors.push(error);
  } finally {
    filling.finish();
  }
}
