// The traversal of `raycast` in math/, made to skip air. Each axis has its own series of times at
// which the ray crosses a plane, and the walk merges the three. A scout runs ahead from brick to
// brick, with times found by multiplying, and names the stretches in which something could be hit.
// The walk jumps to each of those and goes through it cube by cube. It sums its times one period at
// a time, even when it jumps, so that ties fall exactly as they do in `raycast`.
import type { RayEntry } from "../../_internal/ray_entry.ts";
import type { Vec3 } from "../../math/mod.ts";
import type { Store } from "./store.ts";

/** Examines a cube that the ray enters across `axis` (-1 if it starts there); a result ends it. */
export type Visit<T> = (cube: Vec3, index: number, axis: number, t: number) => T | undefined;

function firstCrossing(cube: number, point: number, speed: number): number {
  return speed === 0 ? Infinity : Math.abs(cube + (speed > 0 ? 1 : 0) - point) / Math.abs(speed);
}

/** About when the ray has gone `steps` cubes along an axis; negative if it starts no nearer. */
function timeOfStep(steps: number, first: number, period: number): number {
  return steps > 1 ? first + (steps - 1) * period : steps === 1 ? first : -1;
}

function addRepeatedly(time: number, period: number, count: number): number {
  const product = time + count * period;
  // Round numbers, which rays along an axis or a diagonal often have, add up without error.
  if (product < 2 ** 32 && Number.isInteger(period * 2 ** 20) && Number.isInteger(time * 2 ** 20)) {
    return product;
  }
  for (; count >= 4; count -= 4) time = time + period + period + period + period;
  for (; count > 0; count--) time += period;
  return time;
}

/** Visits the cubes on a ray whose blocks are selectable and visible, up to `lastT`. */
export function walkRay<T>(
  state: Store,
  { cube, point, t: entryT, axis }: RayEntry,
  direction: Vec3,
  lastT: number,
  visit: Visit<T>,
): T | undefined {
  const { palette } = state, occupied = state.occupiedBounds();
  if (!occupied) return;
  const { lower, upper } = occupied;
  const dx = direction[0], dy = direction[1], dz = direction[2];
  const stepX = dx > 0 ? 1 : -1, stepY = dy > 0 ? 1 : -1, stepZ = dz > 0 ? 1 : -1;
  const periodX = 1 / Math.abs(dx), periodY = 1 / Math.abs(dy), periodZ = 1 / Math.abs(dz);
  // A unary plus keeps V8 from boxing a number that comes from a call.
  const x0 = cube[0] | 0, firstX = +firstCrossing(cube[0], point[0], dx);
  const y0 = cube[1] | 0, firstY = +firstCrossing(cube[1], point[1], dy);
  const z0 = cube[2] | 0, firstZ = +firstCrossing(cube[2], point[2], dz);
  // More than the scout's times and the walk's can differ by, as a factor.
  const slack = 1 + (Math.min(2 ** 24, Math.max(...state.bounds.size())) * 3 + 16) * 2 ** -50;

  let x = x0, y = y0, z = z0, nextX = firstX, nextY = firstY, nextZ = firstZ, time = 0;
  let isExamined = false, passable = -1;
  let i = x0 >> 4, exitX = +timeOfStep(dx > 0 ? 16 - (x0 & 15) : (x0 & 15) + 1, firstX, periodX);
  let j = y0 >> 4, exitY = +timeOfStep(dy > 0 ? 16 - (y0 & 15) : (y0 & 15) + 1, firstY, periodY);
  let k = z0 >> 4, exitZ = +timeOfStep(dz > 0 ? 16 - (z0 & 15) : (z0 & 15) + 1, firstZ, periodZ);

  for (;;) {
    let from = Infinity, to = -1;
    const chunk = state.chunks.get(i, j, k);
    if (chunk) {
      const box = state.contentOf(chunk);
      // The steps along each axis that lead to the two ends of the box.
      const ax = stepX * (16 * i + (box & 15) - x0), bx = stepX * (16 * i + (box >> 4 & 15) - x0);
      const ay = stepY * (16 * j + (box >> 8 & 15) - y0);
      const by = stepY * (16 * j + (box >> 12 & 15) - y0);
      const az = stepZ * (16 * k + (box >> 16 & 15) - z0);
      const bz = stepZ * (16 * k + (box >> 20 & 15) - z0);
      const enter = Math.max(
        timeOfStep(dx > 0 ? ax : bx, firstX, periodX),
        timeOfStep(dy > 0 ? ay : by, firstY, periodY),
        timeOfStep(dz > 0 ? az : bz, firstZ, periodZ),
      );
      const leave = Math.min(
        timeOfStep((dx > 0 ? bx : ax) + 1, firstX, periodX),
        timeOfStep((dy > 0 ? by : ay) + 1, firstY, periodY),
        timeOfStep((dz > 0 ? bz : az) + 1, firstZ, periodZ),
      );
      if (enter <= leave * slack) from = enter, to = leave;
    }

    let exit: number, rival: number, isLast: boolean;
    if (exitZ <= exitX && exitZ <= exitY) {
      exit = exitZ, rival = exitX < exitY ? exitX : exitY;
      k += stepZ, exitZ += 16 * periodZ, isLast = stepZ < 0 ? k < lower[2] >> 4 : k > upper[2] >> 4;
    } else if (exitY <= exitX) {
      exit = exitY, rival = exitX < exitZ ? exitX : exitZ;
      j += stepY, exitY += 16 * periodY, isLast = stepY < 0 ? j < lower[1] >> 4 : j > upper[1] >> 4;
    } else {
      exit = exitX, rival = exitY < exitZ ? exitY : exitZ;
      i += stepX, exitX += 16 * periodX, isLast = stepX < 0 ? i < lower[0] >> 4 : i > upper[0] >> 4;
    }
    // At the edge of a brick the walk may pass through a neighbour that the scout does not.
    if (rival <= exit * slack) from = Math.min(from, exit), to = rival;

    if (to >= 0) {
      from /= slack, to *= slack;
      if (entryT + from > lastT) return;
      if (nextX < from) {
        const count = (from - nextX) / periodX | 0;
        nextX = +addRepeatedly(nextX, periodX, count), x += stepX * count;
        for (; nextX < from; nextX += periodX) x += stepX;
      }
      if (nextY < from) {
        const count = (from - nextY) / periodY | 0;
        nextY = +addRepeatedly(nextY, periodY, count), y += stepY * count;
        for (; nextY < from; nextY += periodY) y += stepY;
      }
      if (nextZ < from) {
        const count = (from - nextZ) / periodZ | 0;
        nextZ = +addRepeatedly(nextZ, periodZ, count), z += stepZ * count;
        for (; nextZ < from; nextZ += periodZ) z += stepZ;
      }
      // The cube that a jump lands in is air, so only the ray's first needs a look before a step.
      for (isExamined ||= from > 0;; isExamined = true) {
        if (isExamined) {
          if (nextZ <= nextX && nextZ <= nextY) {
            if (nextZ > to) break;
            axis = 2, time = nextZ, nextZ += periodZ, z += stepZ;
          } else if (nextY <= nextX) {
            if (nextY > to) break;
            axis = 1, time = nextY, nextY += periodY, y += stepY;
          } else {
            if (nextX > to) break;
            axis = 0, time = nextX, nextX += periodX, x += stepX;
          }
        }
        if (!state.contains(x, y, z)) return;
        if (entryT + time > lastT) return;
        const index = state.indexAt(x, y, z);
        if (index === passable) continue;
        const look = palette.evaluations[index].block;
        if (look.selectable && look.visible) {
          const result = visit([x, y, z], index, axis, entryT + time);
          if (result) return result;
        } else passable = index;
      }
    }
    if (isLast || entryT + exit / slack > lastT) return;
  }
}
