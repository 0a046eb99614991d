import { GridAab, type Vec3 } from "../../math/mod.ts";

/** The smallest box that holds the cube of every item; `undefined` if there are none. */
export function boxAround(items: Iterable<{ readonly cube: Vec3 }>): GridAab | undefined {
  const lower: [number, number, number] = [Infinity, Infinity, Infinity];
  const upper: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const { cube } of items) {
    for (let axis = 0; axis < 3; axis++) {
      lower[axis] = Math.min(lower[axis], cube[axis]);
      upper[axis] = Math.max(upper[axis], cube[axis] + 1);
    }
  }
  return lower[0] === Infinity ? undefined : GridAab.fromLowerUpper(lower, upper);
}
