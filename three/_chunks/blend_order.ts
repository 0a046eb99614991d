// Cubes can be drawn back to front from any eye by taking their layers in y from the farthest in,
// within a layer their rows in x likewise, and within a row their places in z. Level faces lie
// between layers, so they may span many cubes; every other blended quad stays within one.
import type { BufferAttribute, InstancedMesh } from "three";
import type { Vec3 } from "../../math/mod.ts";
import { UNITS_PER_CUBE } from "../_materials/mod.ts";
import { CHUNK } from "./grid.ts";

/** Where a quad is in its chunk: a cube, or the level face on the near side of a layer of them. */
export function placeOf(x: number, y: number, z: number, isLevel = false): number {
  return +isLevel << 15 | y << 10 | x << 5 | z;
}

/** Sorts things by their places, keeping the order of those in one place. */
function farthestFirst(places: ArrayLike<number>, eye: Vec3): Float64Array {
  const order = new Float64Array(places.length), [x, y, z] = eye, count = places.length;
  for (let i = 0; i < count; i++) {
    const place = places[i], layer = Math.abs((place >> 10 & 31) - y) << 13;
    const inLayer = 1 + (Math.abs((place >> 5 & 31) - x) << 6 | Math.abs((place & 31) - z));
    order[i] = ((1 << 19) - layer - (place >> 15 ? 0 : inLayer)) * count + i;
  }
  order.sort();
  for (let i = 0; i < count; i++) order[i] %= count;
  return order;
}

/** The cube of a chunk, or next to it, that sees the chunk's cubes in the same order as `eye`. */
export function nearestCube(eye: Vec3, corner: Vec3): Vec3 {
  const along = (axis: number): number =>
    Math.max(-1, Math.min(CHUNK, Math.floor(eye[axis] - corner[axis])));
  return [along(0), along(1), along(2)];
}

export function sortQuads(index: BufferAttribute, places: ArrayLike<number>, eye: Vec3): void {
  const order = farthestFirst(places, eye), { array } = index;
  for (let i = 0, at = 0; i < order.length; i++, at += 6) {
    const first = 4 * order[i];
    array[at] = first;
    array[at + 1] = array[at + 3] = first + 1;
    array[at + 4] = first + 2;
    array[at + 2] = array[at + 5] = first + 3;
  }
  index.needsUpdate = true;
}

/** Puts an instance at each place; in the order to blend them in, if there is an `eye`. */
export function placeInstances(mesh: InstancedMesh, places: ArrayLike<number>, eye?: Vec3): void {
  const order = eye && farthestFirst(places, eye), { array } = mesh.instanceMatrix;
  for (let i = 0; i < places.length; i++) {
    const place = places[order ? order[i] : i];
    array[16 * i + 12] = UNITS_PER_CUBE * (place >> 5 & 31);
    array[16 * i + 13] = UNITS_PER_CUBE * (place >> 10 & 31);
    array[16 * i + 14] = UNITS_PER_CUBE * (place & 31);
  }
  mesh.instanceMatrix.needsUpdate = true;
}
