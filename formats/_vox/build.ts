// Moves painted bricks into a space, letting go of each as it is done.
import type { Job } from "../../_internal/job.ts";
import type { GridAab, Vec3 } from "../../math/mod.ts";
import { type Block, Space, SpacePhysics } from "../../space/mod.ts";
import { type Brick, BRICK_VOLUME } from "./canvas.ts";
import { daylight } from "./sky.ts";

const BRICKS_PER_SURVEY = 16;

export function* buildSpace(
  bounds: GridAab,
  blocks: readonly Block[],
  bricks: Map<string, Brick>,
): Job<Space> {
  // With light off until the end, nothing is queued cube by cube.
  const space = Space.builder(bounds).lightPhysics({ type: "none" }).build();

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
  space.physics = { ...SpacePhysics.DEFAULT, sky: daylight() };
  return space;
}

function cubeAt({ corner }: Brick, at: number): Vec3 {
  return [corner[0] + (at >> 8), corner[1] + (at >> 4 & 15), corner[2] + (at & 15)];
}

function survey(brick: Brick, samples: (Vec3 | undefined)[]): void {
  const { indices } = brick;
  for (let at = 0; at < BRICK_VOLUME; at++) {
    if (indices[at] !== 0) samples[indices[at]] ??= cubeAt(brick, at);
  }
}

function copy(brick: Brick, blocks: readonly Block[], space: Space): void {
  const { indices } = brick;
  for (let at = 0; at < BRICK_VOLUME; at++) {
    if (indices[at] !== 0) space.set(cubeAt(brick, at), blocks[indices[at]]);
  }
}
