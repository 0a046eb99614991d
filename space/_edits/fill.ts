import { GridAab, type Vec3 } from "../../math/mod.ts";
import { assertFunction, checkInstance } from "../../_internal/check.ts";
import { evaluateBlock } from "../_blocks/evaluate.ts";
import type { Job } from "../../_internal/job.ts";
import { MAX_PALETTE_SIZE } from "../_store/palette.ts";
import type { SpaceState } from "../_state.ts";
import { type Block, checkBlock } from "../block.ts";
import { SetCubeError } from "../set_cube_error.ts";

type BlockFn = (cube: Vec3) => Block | undefined;

/** A piece starts small and grows only while it is quick, because the caller's function may be slow. */
const FIRST_CALLS_PER_PIECE = 16, MAX_CALLS_PER_PIECE = 512, PIECE_MILLISECONDS = 1;

function checkRegion(state: SpaceState, region: GridAab): void {
  if (state.encloses(checkInstance(region, GridAab, "fill region"))) return;
  const message = `Cannot fill ${region}: outside bounds ${state.bounds}`;
  throw new SetCubeError("outOfBounds", message, region);
}

/** A fill in progress: where it has got to, and the box around what it has changed. */
class Filler {
  #done = 0;
  #changed: GridAab | undefined;
  readonly #state: SpaceState;
  readonly #region: GridAab;
  readonly #fn: BlockFn;

  constructor(state: SpaceState, region: GridAab, fn: BlockFn) {
    checkRegion(state, region);
    assertFunction(fn, "fill region");
    [this.#state, this.#region, this.#fn] = [state, region, fn];
  }

  /** Fills up to `count` more cubes, and returns the fraction done. */
  advance(count: number): number {
    const state = this.#state, fn = this.#fn;
    const volume = this.#region.volume();
    const [lowerX, lowerY, lowerZ] = this.#region.lower;
    const [, sizeY, sizeZ] = this.#region.size();
    const end = Math.min(volume, this.#done + count);
    let x0 = Infinity, y0 = Infinity, z0 = Infinity, x1 = 0, y1 = -Infinity, z1 = -Infinity;
    const include = (x: number, y: number, first: number, last: number): void => {
      [x0, y0, z0] = [Math.min(x0, x), Math.min(y0, y), Math.min(z0, first)];
      [x1, y1, z1] = [x, Math.max(y1, y), Math.max(z1, last)];
    };
    try {
      while (this.#done < end) {
        const row = Math.floor(this.#done / sizeZ), skipped = this.#done % sizeZ;
        const x = (lowerX + Math.floor(row / sizeY)) | 0, y = (lowerY + row % sizeY) | 0;
        const length = Math.min(sizeZ - skipped, end - this.#done);
        fillRow(state, fn, x, y, (lowerZ + skipped) | 0, length | 0, include);
        this.#done += length;
      }
    } finally {
      if (x0 < Infinity) {
        const box = GridAab.fromLowerUpper([x0, y0, z0], [x1 + 1, y1 + 1, z1 + 1]);
        this.#changed = this.#changed?.union(box) ?? box;
        state.touch();
        state.light.regionChanged(box);
      }
    }
    return volume === 0 ? 1 : this.#done / volume;
  }

  announce(errors: unknown[]): void {
    this.#state.announceBlocks(this.#changed, errors);
  }
}

/** Tells `include` the first and last z that changed, even when `fn` throws. */
function fillRow(
  state: SpaceState,
  fn: BlockFn,
  x: number,
  y: number,
  z: number,
  length: number,
  include: (x: number, y: number, first: number, last: number) => void,
): void {
  const start = state.offsetOf(x, y, z) | 0;
  let first = -1, last = -1;
  try {
    for (let i = 0; i < length; i++) {
      const block = fn([x, y, z + i]);
      if (block === undefined || !state.put(start + i, block)) continue;
      if (first < 0) first = i;
      last = i;
    }
  } finally {
    if (first >= 0) include(x, y, z + first, z + last);
  }
}

function* fillInPieces(filler: Filler): Job {
  for (let calls = FIRST_CALLS_PER_PIECE;;) {
    const start = performance.now();
    const done = filler.advance(calls);
    if (done === 1) return;
    const fitting = Math.ceil(calls * PIECE_MILLISECONDS / (performance.now() - start));
    calls = Math.min(fitting, 2 * calls, MAX_CALLS_PER_PIECE);
    yield done;
  }
}

/** Fills a region from a function. However it ends, listeners hear of what changed, once. */
export function* fill(state: SpaceState, region: GridAab, fn: BlockFn, pauses: boolean): Job {
  const filler = new Filler(state, region, fn);
  const errors: unknown[] = [];
  try {
    if (pauses) yield* fillInPieces(filler);
    else filler.advance(Infinity);
  } catch (error) {
    errors.push(error);
  } finally {
    filler.announce(errors);
  }
}

/** Adds to `tally` how often each index occurs from `start` to `end`. Fast on long runs. */
export function tallyIndices(
  contents: Uint16Array,
  start: number,
  end: number,
  tally: Int32Array,
): void {
  while (start < end) {
    const index = contents[start];
    let next = start + 1;
    while (next < end && contents[next] === index) next++;
    tally[index] += next - start;
    start = next;
  }
}

/** Fills a region with one block, all or nothing. */
export function fillUniform(state: SpaceState, region: GridAab, block: Block): void {
  checkRegion(state, region);
  checkBlock(block, "fill region");
  const { palette, contents } = state;
  const volume = region.volume();
  if (volume === 0) return;
  let index = palette.find(block);
  const evaluation = index < 0 ? evaluateBlock(block) : palette.evaluations[index];

  if (volume === contents.length) {
    if (index >= 0 && palette.size === 1) return;
    const isFresh = palette.blocks.length === 0;
    palette.clear();
    palette.counts[palette.add(block, evaluation)] = volume;
    if (!isFresh) contents.fill(0);
    state.light.reset();
  } else {
    const replaced = new Int32Array(palette.blocks.length);
    if (palette.size === 1) replaced[contents[0]] = volume;
    else state.forEachRun(region, (start, end) => tallyIndices(contents, start, end, replaced));
    if (index >= 0 && replaced[index] === volume) return;
    const isFull = index < 0 && palette.size === MAX_PALETTE_SIZE;
    if (isFull && replaced.every((uses, slot) => uses < palette.counts[slot])) {
      throw state.tooManyBlocks(`fill ${region}`, region);
    }
    // Raised first, so that a block already in the region does not fall free on the way.
    if (index >= 0) palette.counts[index] += volume;
    replaced.forEach((uses, slot) => uses > 0 && palette.release(slot, uses));
    if (index < 0) {
      index = palette.add(block, evaluation);
      palette.counts[index] = volume;
    }
    state.forEachRun(region, (start, end) => contents.fill(index, start, end));
    state.light.regionChanged(region);
  }
  state.bricks?.forgetRegion(region);
  state.touch();
  state.announceBlocks(region);
}
