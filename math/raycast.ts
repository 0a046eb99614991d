import {
  assertNumber,
  checkInstance,
  checkObject,
  GRID_MAX,
  GRID_MIN,
  outOfRange,
} from "../_internal/check.ts";
import type { Corners } from "./_corners.ts";
import { findRayEntry } from "../_internal/ray_entry.ts";
import { assertVec3, perAxis } from "../_internal/vec3.ts";
import { GridAab } from "./boxes.ts";
import { Face7 } from "./face7.ts";
import type { Vec3 } from "./vec3.ts";

/** Limits for {@linkcode raycast}. */
export interface RaycastOptions {
  /** Visit only the cubes in this box. A ray from outside jumps straight to it. */
  readonly bounds?: GridAab;
  /**
   * Visit only cubes that are entered no farther than this from the origin. It is measured in
   * cubes, whatever the length of the direction.
   */
  readonly maxDistance?: number;
}

/** One cube on a ray. */
export interface RaycastStep {
  /** The cube. */
  readonly cube: Vec3;
  /** The face by which the ray enters it, or `Face7.WITHIN` if the ray starts there. */
  readonly face: Face7;
  /** The ray enters at `origin + t * direction`, to within rounding. */
  readonly t: number;
}

const WHOLE_GRID: Corners = {
  lower: [GRID_MIN, GRID_MIN, GRID_MIN],
  upper: [GRID_MAX, GRID_MAX, GRID_MAX],
};

/**
 * The cubes that a ray passes through, in order, each sharing a face with the one before. Without
 * `bounds` or `maxDistance` it goes on to the edge of the grid, so leave the loop yourself.
 *
 * - A point on a grid plane belongs to the cube on the positive side.
 * - Planes that are crossed together, at an edge or corner, are taken in the order Z, Y, X.
 * - A zero, NaN or infinite direction gives only the starting cube, and a NaN or infinite origin
 *   gives nothing.
 * - A ray with `bounds` that starts on a grid plane and heads to its negative side crosses it at
 *   `t = 0`. Without `bounds` it crosses one cube later on that axis, as in all-is-cubes.
 *
 * @example
 * ```ts
 * import { Face7, GridAab, raycast } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const bounds = GridAab.fromLowerSize([3, 0, 0], [2, 1, 1]);
 * assertEquals([...raycast([0.5, 0.5, 0.5], [1, 0, 0], { bounds })], [
 *   { cube: [3, 0, 0], face: Face7.NX, t: 2.5 },
 *   { cube: [4, 0, 0], face: Face7.NX, t: 3.5 },
 * ]);
 * ```
 */
export function raycast(
  origin: Vec3,
  direction: Vec3,
  options: RaycastOptions = {},
): IterableIterator<RaycastStep> {
  const action = "cast a ray";
  assertVec3(origin, action);
  assertVec3(direction, action);
  const { bounds, maxDistance = Infinity } = checkObject(options, action) as RaycastOptions;
  if (bounds !== undefined) checkInstance(bounds, GridAab, "GridAab bounds", action);
  assertNumber(maxDistance, action);
  if (!(maxDistance >= 0)) throw outOfRange(maxDistance, "a maxDistance of 0 or more", action);

  const heading: Vec3 = direction.every(Number.isFinite) ? [...direction] : [0, 0, 0];
  const lastT = maxDistance === Infinity ? Infinity : maxDistance / Math.hypot(...heading) || 0;
  return walk([...origin], heading, bounds, Math.min(lastT, Number.MAX_VALUE));
}

/** The traversal of Amanatides and Woo: always cross whichever axis's next plane comes soonest. */
function* walk(
  origin: Vec3,
  direction: Vec3,
  bounds: GridAab | undefined,
  lastT: number,
): IterableIterator<RaycastStep> {
  const box = bounds ?? WHOLE_GRID;
  const entry = origin.every(Number.isFinite) && findRayEntry(origin, direction, box);
  if (!entry) return;

  const cube: [number, number, number] = [...entry.cube];
  const step = perAxis((axis) => Math.sign(direction[axis]));
  const faces = step.map((sign, axis) => Face7.ALL[axis + (sign > 0 ? 1 : 4)]);
  const beyond = perAxis((axis) => step[axis] > 0 ? box.upper[axis] : box.lower[axis] - 1);
  const period = perAxis((axis) => 1 / Math.abs(direction[axis]));
  // Counted from the entry, not the origin, so that a far-off origin does not swamp the steps.
  const nextCrossing = step.map((sign, axis) => {
    if (sign === 0) return Infinity;
    const gap = Math.abs(cube[axis] + (sign > 0 ? 1 : 0) - entry.point[axis]);
    const startsOnPlane = gap === 0 && entry.axis < 0;
    return (startsOnPlane && !bounds ? 1 : gap) / Math.abs(direction[axis]);
  });

  let face = entry.axis < 0 ? Face7.WITHIN : faces[entry.axis];
  for (let t = entry.t; t <= lastT;) {
    yield { cube: [cube[0], cube[1], cube[2]], face, t };
    let axis = nextCrossing[0] < nextCrossing[1] ? 0 : 1;
    if (nextCrossing[2] <= nextCrossing[axis]) axis = 2;
    cube[axis] += step[axis];
    if (cube[axis] === beyond[axis]) return;
    face = faces[axis];
    t = entry.t + nextCrossing[axis];
    nextCrossing[axis] += period[axis];
  }
}
