// Moves painted bricks into a space, letting go of each as it is done.
import type { Job } from "../../_internal/job.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { type Block, Space } from "../../space/mod.ts";
import { type Brick, BRICK_VOLUME } from "./canvas.ts";
import { daylight } from "./sky.ts";

const BRICKS_PER_SURVEY = 16;

export function* buildSpace(
  bounds: GridAab,
  blocks: readonly Block[],
  bricks: Map<string, Brick>,
): Job<Space> {
  const space = Space.builder(bounds).sky(daylight()).build();

  // One cube of each colour goes first, so that the space's palette is in the artist's order.
  const samples = new Array<Vec3 | undefined>(blocks.length).fill(undefined);
  let surveyed = 0;
  for (const brick of bricks.values()) {
    survey(brick, samples);
    if (++surveyed % BRICKS_PER_SURVEY === 0) yield 0.1 * surveyed / bricks.size;
  }
  for (const [index, cube] of samples.entries()) {
    if (!cube) continue;
    space.set(cube, blocks[index]);
    yield 0.1;
  }

  for (const [key, brick] of bricks) {
    copy(brick, blocks, space);
    bricks.delete(key);
    yield 1 - 0.9 * bricks.size / surveyed;
  }
  return space;
}

function cubeAt({ corner }: Brick, at: number): Vec3 {
  return [corner[0] + (at >> 8), corner[1] + (at >> 4 & 15), corner[2] + (at & 15)];
}

function survey(brick: Brick, samples: (Vec3 | undefined)[]): void {
  const { indices } = brick;
  for (let at = 0, last = 0; at < BRICK_VOLUME; at++) {
    if (indices[at] !== last && (last = indices[at]) !== 0) samples[last] ??= cubeAt(brick, at);
  }
}

function copy({ corner, indices }: Brick, blocks: readonly Block[], space: Space): void {
  if (indices[0] !== 0 && isUniform(indices)) {
    return space.fillUniform(GridAab.fromLowerSize(corner, [16, 16, 16]), blocks[indices[0]]);
  }
  const cube: [number, number, number] = [0, 0, 0];
  for (let at = 0; at < BRICK_VOLUME; at++) {
    if (indices[at] === 0) continue;
    cube[0] = corner[0] + (at >> 8);
    cube[1] = corner[1] + (at >> 4 & 15);
    cube[2] = corner[2] + (at & 15);
    space.set(cube, blocks[indices[at]]);
  }
}

function isUniform(indices: Uint8Array): boolean {
  for (let at = 1; at < BRICK_VOLUME; at++) if (indices[at] !== indices[0]) return false;
  return true;
}
