import { GridAab, type Vec3 } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { CHUNK, CHUNK_VOLUME, MAX_DENSE_VOLUME } from "../_store/mod.ts";
import { cubeKey } from "./edits.ts";

interface Placed {
  readonly cube: Vec3;
}

/** A box that is quick to go through, however little of it has changed. */
const SMALL_VOLUME = 2 ** 18;
/** A gigabyte of them. */
const MOST_CHUNKS = 2 ** 18;

/** The smallest box that holds the cube of every item; `undefined` if there are none. */
export function boxAround(items: Iterable<Placed>): GridAab | undefined {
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

/**
 * The boxes by which listeners are told of `items`, which lie in `box`. That is the one box, unless
 * they are scattered over a space too large to go through: then it is one for each chunk.
 */
export function regionsOf(items: readonly Placed[], box: GridAab, bounds: GridAab): GridAab[] {
  if (bounds.volume() <= MAX_DENSE_VOLUME || box.volume() <= SMALL_VOLUME) return [box];
  const byChunk = new Map<unknown, Placed[]>();
  for (const item of items) {
    const key = cubeKey(perAxis((axis) => Math.floor(item.cube[axis] / CHUNK)));
    if (!byChunk.get(key)?.push(item)) byChunk.set(key, [item]);
    if (byChunk.size <= MOST_CHUNKS) continue;
    throw new RangeError(
      `Cannot set the cubes in ${box}: they lie in over ${MOST_CHUNKS} chunks of 16³ cubes, ` +
        "which is the limit for one transaction or shape",
    );
  }
  if (box.volume() <= 8 * CHUNK_VOLUME * byChunk.size) return [box];
  return Array.from(byChunk.values(), (part) => boxAround(part)!);
}
