// The traversal of `raycast` in math/, with a second gear. Each axis has its own series of times at
// which the ray crosses a plane, and the walk merges the three. Through bricks with nothing to hit
// it merges only every 16th crossing; on reaching any other brick, the axes catch up. The times are
// summed one period at a time in both gears, so ties fall exactly as they do in `raycast`.
import type { RayEntry } from "../math/_ray_entry.ts";
import type { Vec3 } from "../math/mod.ts";
import { BRICK_SIZE, Bricks, MIXED } from "./_bricks.ts";
import type { SpaceState } from "./_state.ts";

const LAST = BRICK_SIZE - 1;

/** Examines a cube that the ray enters across `axis` (-1 if it starts there); a result ends it. */
export type Visit<T> = (cube: Vec3, index: number, axis: number, t: number) => T | undefined;

function firstCrossing(cube: number, point: number, speed: number): number {
  return speed === 0 ? Infinity : Math.abs(cube + (speed > 0 ? 1 : 0) - point) / Math.abs(speed);
}

/** How many more cubes lie ahead in this brick. */
function cubesAhead(position: number, step: number): number {
  return step > 0 ? ~position & LAST : position & LAST;
}

function addRepeatedly(time: number, period: number, count: number): number {
  for (; count >= 5; count -= 5) time = time + period + period + period + period + period;
  for (; count > 0; count--) time += period;
  return time;
}

function isPickable(state: SpaceState, index: number): boolean {
  const { selectable, visible } = state.palette.evaluations[index].block;
  return selectable && visible;
}

/** Visits the cubes on a ray whose blocks can be picked, up to `lastT`. */
export function walkRay<T>(
  state: SpaceState,
  { cube, point, t: entryT, axis }: RayEntry,
  direction: Vec3,
  lastT: number,
  visit: Visit<T>,
): T | undefined {
  const { contents, lowerX, lowerY, lowerZ, sizeX, sizeY, sizeZ } = state;
  const bricks = state.bricks ??= new Bricks(state);
  const dx = direction[0], dy = direction[1], dz = direction[2];
  const stepX = dx > 0 ? 1 : -1, stepY = dy > 0 ? 1 : -1, stepZ = dz > 0 ? 1 : -1;
  const periodX = 1 / Math.abs(dx), periodY = 1 / Math.abs(dy), periodZ = 1 / Math.abs(dz);
  let x = (cube[0] - lowerX) | 0, nextX = firstCrossing(cube[0], point[0], dx);
  let y = (cube[1] - lowerY) | 0, nextY = firstCrossing(cube[1], point[1], dy);
  let z = (cube[2] - lowerZ) | 0, nextZ = firstCrossing(cube[2], point[2], dz);
  let time = 0;
  /** An index that is known not to be pickable. */
  let clear = -2;

  for (;;) {
    const filling = bricks.around(x, y, z);
    if (filling !== MIXED && !isPickable(state, filling)) {
      clear = filling;
      let exitX = addRepeatedly(nextX, periodX, cubesAhead(x, stepX));
      let exitY = addRepeatedly(nextY, periodY, cubesAhead(y, stepY));
      let exitZ = addRepeatedly(nextZ, periodZ, cubesAhead(z, stepZ));
      do {
        if (exitZ <= exitX && exitZ <= exitY) {
          z += stepZ * (cubesAhead(z, stepZ) + 1);
          if (z < 0 || z >= sizeZ) return;
          axis = 2, time = exitZ, nextZ = time + periodZ;
          exitZ = addRepeatedly(nextZ, periodZ, LAST);
        } else if (exitY <= exitX) {
          y += stepY * (cubesAhead(y, stepY) + 1);
          if (y < 0 || y >= sizeY) return;
          axis = 1, time = exitY, nextY = time + periodY;
          exitY = addRepeatedly(nextY, periodY, LAST);
        } else {
          x += stepX * (cubesAhead(x, stepX) + 1);
          if (x < 0 || x >= sizeX) return;
          axis = 0, time = exitX, nextX = time + periodX;
          exitX = addRepeatedly(nextX, periodX, LAST);
        }
        if (entryT + time > lastT) return;
      } while (bricks.around(x, y, z) === clear);
      for (; nextX < time; nextX += periodX) x += stepX;
      for (; nextY < time || (nextY === time && axis < 1); nextY += periodY) y += stepY;
      for (; nextZ < time || (nextZ === time && axis < 2); nextZ += periodZ) z += stepZ;
      // The last brick on an axis may be cut short by the bounds.
      if (x >= sizeX || y >= sizeY || z >= sizeZ) return;
    }

    for (let ahead = 1; ahead > 0;) {
      if (entryT + time > lastT) return;
      const index = contents[(x * sizeY + y) * sizeZ + z];
      if (index !== clear) {
        if (isPickable(state, index)) {
          const result = visit([lowerX + x, lowerY + y, lowerZ + z], index, axis, entryT + time);
          if (result) return result;
        } else clear = index;
      }
      if (nextZ <= nextX && nextZ <= nextY) {
        ahead = cubesAhead(z, stepZ), z += stepZ;
        if (z < 0 || z >= sizeZ) return;
        axis = 2, time = nextZ, nextZ += periodZ;
      } else if (nextY <= nextX) {
        ahead = cubesAhead(y, stepY), y += stepY;
        if (y < 0 || y >= sizeY) return;
        axis = 1, time = nextY, nextY += periodY;
      } else {
        ahead = cubesAhead(x, stepX), x += stepX;
        if (x < 0 || x >= sizeX) return;
        axis = 0, time = nextX, nextX += periodX;
      }
    }
  }
}
