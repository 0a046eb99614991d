// Finds a ray's first cube in a box by intersecting it with the box's three slabs, so that the
// cost does not depend on the distance. Planes that are crossed at the same moment are taken in
// the order Z, Y, X, as the walk takes them.
import { clamp } from "./check.ts";
import { perAxis } from "./vec3.ts";
import type { Vec3 } from "../math/vec3.ts";

/** Where a ray first is inside a box. */
export interface RayEntry {
  readonly cube: Vec3;
  readonly point: Vec3;
  readonly t: number;
  /** The axis of the face that was crossed, or -1 if the ray starts inside. */
  readonly axis: number;
}

/** Where the ray enters the box, or `undefined` if it never does. All numbers must be finite. */
export function findRayEntry(
  origin: Vec3,
  direction: Vec3,
  box: { readonly lower: Vec3; readonly upper: Vec3 },
): RayEntry | undefined {
  const { lower, upper } = box;
  let enterT = 0, enterAxis = -1, leaveT = Infinity, leaveAxis = -1;
  for (let axis = 2; axis >= 0; axis--) {
    const from = origin[axis], speed = direction[axis];
    const below = from < lower[axis], above = from >= upper[axis];
    if (lower[axis] === upper[axis] || (below && speed <= 0) || (above && speed >= 0)) return;
    if (speed === 0) continue;
    const near = Math.abs(((speed > 0 ? lower : upper)[axis] - from) / speed);
    const far = Math.abs(((speed > 0 ? upper : lower)[axis] - from) / speed);
    if ((below || above) && near >= enterT) [enterT, enterAxis] = [near, axis];
    if (far < leaveT) [leaveT, leaveAxis] = [far, axis];
  }
  if (enterAxis < 0) {
    return { cube: perAxis((axis) => Math.floor(origin[axis])), point: origin, t: 0, axis: -1 };
  }
  const leavesFirst = leaveT < enterT || (leaveT === enterT && leaveAxis > enterAxis);
  if (leavesFirst || enterT === Infinity) return;

  const point = perAxis((axis) =>
    axis === enterAxis
      ? (direction[axis] > 0 ? lower : upper)[axis]
      : clamp(origin[axis] + direction[axis] * enterT, lower[axis], upper[axis])
  );
  const cube = perAxis((axis) => {
    // On a plane, the ray is past it if that crossing comes no later than the entry.
    const crossed = axis >= enterAxis, speed = direction[axis];
    const onNegativeSide = speed < 0 ? crossed : !crossed && point[axis] > origin[axis];
    const coordinate = onNegativeSide ? Math.ceil(point[axis]) - 1 : Math.floor(point[axis]);
    return clamp(coordinate, lower[axis], upper[axis] - 1);
  });
  return { cube, point, t: enterT, axis: enterAxis };
}
