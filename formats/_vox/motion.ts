// Rotations and moves whose parts may pass 32 bits, which those of a `Gridgid` may not. Only where
// a voxel ends up has to be on the grid.
import { perAxis } from "../../_internal/vec3.ts";
import { Face6, GridRotation, type Vec3 } from "../../math/mod.ts";

export interface Motion {
  readonly rotation: GridRotation;
  readonly translation: Vec3;
}

/** The corners of a box that may lie off the grid. */
export interface Corners {
  readonly lower: Vec3;
  readonly upper: Vec3;
}

/** Takes MagicaVoxel's cell (x, y, z) to our cube (x, z, -y - 1). */
export function voxToWorld(): Motion {
  const rotation = GridRotation.fromBasis([Face6.PX, Face6.NZ, Face6.PY]);
  return { rotation, translation: [0, 0, 0] };
}

/** The corner of a model that its transform places. */
export function pivotOf([x, y, z]: Vec3): Vec3 {
  return [x >> 1, y >> 1, z >> 1];
}

export function movePoint({ rotation, translation }: Motion, point: Vec3): Vec3 {
  const turned = rotation.transformVector(point);
  return perAxis((axis) => turned[axis] + translation[axis]);
}

export function moveBox(motion: Motion, { lower, upper }: Corners): Corners {
  const [a, b] = [movePoint(motion, lower), movePoint(motion, upper)];
  return {
    lower: perAxis((axis) => Math.min(a[axis], b[axis])),
    upper: perAxis((axis) => Math.max(a[axis], b[axis])),
  };
}

/** The motion that applies `inner` first. */
export function compose(outer: Motion, inner: Motion): Motion {
  const isTurned = inner.rotation !== GridRotation.IDENTITY;
  return {
    rotation: isTurned ? outer.rotation.multiply(inner.rotation) : outer.rotation,
    translation: movePoint(outer, inner.translation),
  };
}
