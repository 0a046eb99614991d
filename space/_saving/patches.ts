// Cubes on their way to or from bytes are kept as patches: one for each chunk that holds something.
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { Job } from "../../_internal/job.ts";
import { CHUNK, partIn, type Piece, type Placed } from "../_store/mod.ts";

const SORTED_PER_PIECE = 512;

/** Positions in a palette, or light with its red byte lowest and its status highest. */
export type Values = Uint8Array | Uint16Array | Uint32Array;
export type ValuesType = typeof Uint8Array | typeof Uint16Array | typeof Uint32Array;

/** The cubes that a chunk shares with some region, z changing fastest; or one value for them all. */
export interface Patch extends Placed {
  values: Values | number;
}

/** The blocks of a region. Cubes in no patch are air. */
export interface Contents<Block> {
  readonly bounds: GridAab;
  readonly blocks: readonly Block[];
  /** In the order of `byPlace`. */
  readonly patches: readonly Patch[];
}

export function byPlace(a: Placed, b: Placed): number {
  return a.x - b.x || a.y - b.y || a.z - b.z;
}

/** Sorts by `byPlace`: short stretches at once, which are then merged. */
export function* sortedByPlace<T extends Placed>(items: readonly T[]): Job<T[]> {
  if (items.length <= SORTED_PER_PIECE) return items.toSorted(byPlace);
  const half = items.length >> 1, merged: T[] = [];
  const a = yield* sortedByPlace(items.slice(0, half)), b = yield* sortedByPlace(items.slice(half));
  for (let i = 0, j = 0; i + j < items.length;) {
    if (merged.length % (8 * SORTED_PER_PIECE) === 0) yield 0;
    merged.push(j === b.length || (i < half && byPlace(a[i], b[j]) < 0) ? a[i++] : b[j++]);
  }
  return merged;
}

/** The first cube along an axis of the chunk at `position` that is in `region`. */
export function startIn({ lower }: GridAab, axis: number, position: number): number {
  return Math.max(lower[axis], CHUNK * position);
}

/** The end of those cubes. */
export function endIn({ upper }: GridAab, axis: number, position: number): number {
  return Math.min(upper[axis], CHUNK * position + CHUNK);
}

export function volumeOf({ x, y, z }: Placed, region: GridAab): number {
  return (endIn(region, 0, x) - startIn(region, 0, x)) *
    (endIn(region, 1, y) - startIn(region, 1, y)) * (endIn(region, 2, z) - startIn(region, 2, z));
}

/** The cube that a position among a patch's values stands for. */
export function cubeAt(place: Placed, region: GridAab, at: number): Vec3 {
  const box = partIn(place, region), [x, y, z] = box.lower, [, height, depth] = box.size();
  const row = Math.floor(at / depth);
  return [x + Math.floor(row / height), y + row % height, z + at % depth];
}

/** The inverse of `cubeAt`. */
export function positionOf(region: GridAab, x: number, y: number, z: number): number {
  const firstY = startIn(region, 1, y >> 4), height = endIn(region, 1, y >> 4) - firstY;
  const firstZ = startIn(region, 2, z >> 4), depth = endIn(region, 2, z >> 4) - firstZ;
  return ((x - startIn(region, 0, x >> 4)) * height + y - firstY) * depth + z - firstZ | 0;
}

export function valueAt({ values }: Patch, region: GridAab, [x, y, z]: Vec3): number {
  return typeof values === "number" ? values : values[positionOf(region, x, y, z)];
}

export function pieceOf(patch: Patch, region: GridAab): Piece {
  return { box: partIn(patch, region), indices: patch.values as Piece["indices"] };
}

/** Whether the values from `start` to `end` are all `value`. */
export function isAll(values: Values, value: number, start = 0, end = values.length): boolean {
  while (start < end && values[start] === value) start++;
  return start === end;
}

/** The one value that all of `values` have, or else `values`. */
export function compacted(values: Values): Values | number {
  return isAll(values, values[0]) ? values[0] : values;
}

export function bytesOf({ buffer, byteOffset, byteLength }: Values): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Replaces each value of a patch, in place. */
export function mapValues(patch: Pick<Patch, "values">, map: (value: number) => number): void {
  const { values } = patch;
  if (typeof values === "number") return void (patch.values = map(values));
  for (let i = 0, from = -1, to = 0; i < values.length; i++) {
    if (values[i] !== from) to = map(from = values[i]);
    values[i] = to;
  }
}

/** Makes copies with other positions in them. Patches that share their values still do. */
export function renumberer(
  map: (index: number) => number,
): (given: Patch["values"]) => Patch["values"] {
  const copies = new WeakMap<Values, Patch["values"]>();
  return (given) => {
    if (typeof given === "number") return map(given);
    if (!copies.has(given)) {
      const copy = { values: new Uint16Array(given) };
      mapValues(copy, map);
      copies.set(given, copy.values);
    }
    return copies.get(given)!;
  };
}

/** The largest value of a patch. */
export function largestOf({ values }: Patch): number {
  if (typeof values === "number") return values;
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (values[i] > largest) largest = values[i];
  return largest;
}

/** The narrowest array for positions among `count` blocks. */
export function indexType(count: number): ValuesType {
  return count > 256 ? Uint16Array : Uint8Array;
}
