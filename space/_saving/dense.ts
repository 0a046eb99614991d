import type { GridAab, Vec3 } from "../../math/mod.ts";

/** The cube at a position in an array that covers `box`, z changing fastest. */
export function cubeAt(box: GridAab, offset: number): Vec3 {
  const [x, y, z] = box.lower,
    [, height, depth] = box.size(),
    row = Math.floor(offset / depth);
  return [x + Math.floor(row / height), y + row % height, z + offset % depth];
}

/** The inverse of `cubeAt`; -1 outside the box. */
export function offsetOf(box: GridAab, cube: Vec3): number {
  if (!box.containsCube(cube)) return -1;
  const [x, y, z] = box.lower, [, height, depth] = box.size();
  return ((cube[0] - x) * height + cube[1] - y) * depth + cube[2] - z;
}
