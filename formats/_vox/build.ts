// Moves painted bricks into a space, letting go of each as it is done.
import { runAsync } from "../../_internal/job.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import type { YieldProgress } from "../../progress/mod.ts";
import { type Block, Space } from "../../space/mod.ts";
import { type Brick, BRICK_VOLUME, type Canvas } from "./canvas.ts";
import { daylight } from "./sky.ts";
import { asJob, type Steps } from "./steps.ts";

const CUBES_PER_STEP = 512;
/** Setting one cube takes about as long as loading this many from an array. */
const ARRAY_CUBES_PER_VOXEL = 10;
const MAX_ARRAY_BYTES = 2 ** 26;

/** A compact scene goes in as one array, and a scattered one cube by cube. */
export async function buildSpace(
  bounds: GridAab,
  blocks: readonly Block[],
  { bricks, painted }: Canvas,
  progress: YieldProgress,
): Promise<Space> {
  const total = bricks.size || 1, fraction = () => 1 - bricks.size / total;
  const voxels = Math.min(painted, bricks.size * BRICK_VOLUME);
  if (bounds.volume() > Math.min(MAX_ARRAY_BYTES, ARRAY_CUBES_PER_VOXEL * voxels)) {
    return await runAsync(asJob(setEach(bounds, blocks, bricks), fraction), progress);
  }
  const [joining, loading] = progress.splitWeighted([1, 2]);
  const indices = await runAsync(asJob(join(bounds, bricks), fraction), joining);
  return await Space.builder(bounds).sky(daylight()).paletteAndContents(blocks, indices)
    .buildAsync(loading);
}

/** The colour index of each cube of the bounds, z changing fastest. */
function* join(bounds: GridAab, bricks: Map<string, Brick>): Steps<Uint8Array> {
  const all = new Uint8Array(bounds.volume());
  for (const [key, brick] of bricks) {
    yield paste(brick, bounds, all);
    bricks.delete(key);
  }
  return all;
}

/** Only empty cubes of a brick lie outside the bounds. */
function paste(brick: Brick, bounds: GridAab, all: Uint8Array): void {
  const [x0, y0, z0] = bounds.lower, [, height, depth] = bounds.size();
  const { corner, indices } = brick, words = wordsOf(brick);
  for (let row = 0; row < 256; row++) {
    const word = 4 * row;
    if ((words[word] | words[word + 1] | words[word + 2] | words[word + 3]) === 0) continue;
    const x = corner[0] - x0 + (row >> 4), y = corner[1] - y0 + (row & 15);
    const start = (x * height + y) * depth + (corner[2] - z0) | 0;
    for (let z = 0; z < 16; z++) {
      const index = indices[16 * row + z];
      if (index !== 0) all[start + z] = index;
    }
  }
}

function* setEach(
  bounds: GridAab,
  blocks: readonly Block[],
  bricks: Map<string, Brick>,
): Steps<Space> {
  const space = Space.builder(bounds).sky(daylight()).build();
  yield;

  // One cube of each colour goes first, so that the space's palette is in the artist's order.
  const samples = new Array<Vec3 | undefined>(blocks.length).fill(undefined);
  for (const brick of bricks.values()) yield survey(brick, samples);
  for (const [index, cube] of samples.entries()) {
    if (cube) yield void space.set(cube, blocks[index]);
  }

  for (const [key, brick] of bricks) {
    const { corner, indices } = brick;
    if (indices[0] !== 0 && isUniform(indices)) {
      yield space.fillUniform(GridAab.fromLowerSize(corner, [16, 16, 16]), blocks[indices[0]]);
    } else for (let at = 0; at < BRICK_VOLUME; yield) at = copy(brick, at, blocks, space);
    bricks.delete(key);
  }
  return space;
}

function cubeAt({ corner }: Brick, at: number): Vec3 {
  return [corner[0] + (at >> 8), corner[1] + (at >> 4 & 15), corner[2] + (at & 15)];
}

/** Four cubes to a number, so that loops pass quickly over empty ones. */
function wordsOf({ indices }: Brick): Int32Array {
  return new Int32Array(indices.buffer);
}

function survey(brick: Brick, samples: (Vec3 | undefined)[]): void {
  const { indices } = brick, words = wordsOf(brick);
  for (let word = 0, last = 0; word < words.length; word++) {
    if (words[word] === 0 || words[word] === last) continue;
    last = words[word];
    for (let at = 4 * word; at < 4 * word + 4; at++) {
      if (indices[at] !== 0) samples[indices[at]] ??= cubeAt(brick, at);
    }
  }
}

/** Copies the cubes from `at` on, for one step, and returns where it stopped. */
function copy(brick: Brick, at: number, blocks: readonly Block[], space: Space): number {
  const { corner, indices } = brick, words = wordsOf(brick);
  const x = corner[0] | 0, y = corner[1] | 0, z = corner[2] | 0;
  const cube: [number, number, number] = [0, 0, 0];
  for (let left = CUBES_PER_STEP; at < BRICK_VOLUME && left > 0; at += 4) {
    if (words[at >> 2] === 0) continue;
    cube[0] = x + (at >> 8);
    cube[1] = y + (at >> 4 & 15);
    for (let next = at; next < at + 4; next++) {
      if (indices[next] === 0) continue;
      cube[2] = z + (next & 15);
      space.set(cube, blocks[indices[next]]);
      left--;
    }
  }
  return at;
}

function isUniform(indices: Uint8Array): boolean {
  for (let at = 1; at < BRICK_VOLUME; at++) if (indices[at] !== indices[0]) return false;
  return true;
}
