/**
 * Value types for a grid of cubes: boxes, faces, rotations, volumes of data, colours and rays.
 *
 * @example
 * ```ts
 * import { Face6, GridAab, Vol } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const heights = Vol.fromFn(GridAab.forBlock(4), ([, y]) => y);
 * assertEquals(heights.get(Face6.PY.adjacent([0, 2, 0])), 3);
 * ```
 *
 * @module
 */
export { Aab, GridAab } from "./boxes.ts";
export { Rgb, Rgba } from "./color.ts";
export { Face7 } from "./face7.ts";
export { FaceMap } from "./face_map.ts";
export { GridMatrix } from "./grid_matrix.ts";
export { Face6, Gridgid, GridRotation } from "./orientation.ts";
export { raycast, type RaycastOptions, type RaycastStep } from "./raycast.ts";
export type { Axis, Vec3 } from "./vec3.ts";
export { Vol, VolLayout } from "./vol.ts";
export { VolLengthError } from "./vol_length_error.ts";
