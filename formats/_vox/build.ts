// Moves painted bricks into a space, letting go of each as it is done.
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { type Block, Space } from "../../space/mod.ts";
import { type Brick, BRICK_VOLUME } from "./canvas.ts";
import { daylight } from "./sky.ts";
import type { Steps } from "./steps.ts";

const CUBES_PER_STEP = 512;

export function* buildSpace(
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

function survey(brick: Brick, samples: (Vec3 | undefined)[]): void {
  const { indices } = brick;
  for (let at = 0, last = 0; at < BRICK_VOLUME; at++) {
    if (indices[at] !== last && (last = indices[at]) !== 0) samples[last] ??= cubeAt(brick, at);
  }
}

/** Copies the cubes from `at` on, for one step, and returns where it stopped. */
function copy(
  { corner, indices }: Brick,
  at: number,
  blocks: readonly Block[],
  space: Space,
): number {
  const cube: [number, number, number] = [0, 0, 0];
  for (let left = CUBES_PER_STEP; at < BRICK_VOLUME && left > 0; at++) {
    if (indices[at] === 0) continue;
    cube[0] = corner[0] + (at >> 8);
    cube[1] = corner[1] + (at >> 4 & 15);
    cube[2] = corner[2] + (at & 15);
    space.set(cube, blocks[indices[at]]);
    left--;
  }
  return at;
}

function isUniform(indices: Uint8Array): boolean {
  for (let at = 1; at < BRICK_VOLUME; at++) if (indices[at] !== indices[0]) return false;
  return true;
}
