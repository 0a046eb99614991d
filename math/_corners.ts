// Geometry on a pair of corners, shared by the continuous box and the grid box.
import { describe } from "../_internal/describe.ts";
import { perAxis, vec3Equals } from "../_internal/vec3.ts";
import type { Vec3 } from "./vec3.ts";

/** The most negative and most positive corners of a box. */
export interface Corners {
  readonly lower: Vec3;
  readonly upper: Vec3;
}

/** Whether `lower` is nowhere above `upper`. False if either holds NaN. */
export function inOrder(lower: Vec3, upper: Vec3): boolean {
  return lower[0] <= upper[0] && lower[1] <= upper[1] && lower[2] <= upper[2];
}

/** Throws unless the corners are in order and free of NaN. */
export function assertInOrder(lower: Vec3, upper: Vec3, action: string): void {
  if (inOrder(lower, upper)) return;
  const hasNaN = [...lower, ...upper].some(Number.isNaN);
  const cause = hasNaN ? "a coordinate is NaN" : "the lower corner is above the upper";
  throw new RangeError(`Cannot ${action} ${formatCorners({ lower, upper })}: ${cause}`);
}

/** The lesser of each coordinate. */
export function minCorner(a: Vec3, b: Vec3): Vec3 {
  return perAxis((axis) => Math.min(a[axis], b[axis]));
}

/** The greater of each coordinate. */
export function maxCorner(a: Vec3, b: Vec3): Vec3 {
  return perAxis((axis) => Math.max(a[axis], b[axis]));
}

/** `corner` moved by `offset`. */
export function shifted(corner: Vec3, offset: Vec3): Vec3 {
  return perAxis((axis) => corner[axis] + offset[axis]);
}

/** Whether both corners are the same. */
export function sameCorners(a: Corners, b: Corners): boolean {
  return vec3Equals(a.lower, b.lower) && vec3Equals(a.upper, b.upper);
}

/** For example `[0, 0, 0]..[4, 4, 4]`. */
export function formatCorners({ lower, upper }: Corners): string {
  return `${describe(lower)}..${describe(upper)}`;
}

/** Halfway from `low` to `high`, without overflow. 0 between opposite infinities. */
export function midpoint(low: number, high: number): number {
  const sum = low + high;
  return (Number.isFinite(sum) ? sum / 2 : low / 2 + high / 2) || 0;
}

/** The point `fraction` of the way from `low` to `high`, never outside them despite rounding. */
export function between(low: number, high: number, fraction: number): number {
  const from = Math.max(low, -Number.MAX_VALUE), to = Math.min(high, Number.MAX_VALUE);
  if (low === high) return low;
  return Math.min(Math.max(from * (1 - fraction) + to * fraction, from), to);
}

/** The two ends of each of the twelve edges. */
export function edgeEnds({ lower, upper }: Corners): Vec3[] {
  const corner = (bits: number) => perAxis((axis) => (bits >> axis & 1 ? upper : lower)[axis]);
  const ends: Vec3[] = [];
  for (const axisBit of [1, 2, 4]) {
    for (let bits = 0; bits < 8; bits++) {
      if (!(bits & axisBit)) ends.push(corner(bits), corner(bits | axisBit));
    }
  }
  return ends;
}

/** Every cube of a grid box, with Z changing fastest. */
export function* cubesWithin({ lower, upper }: Corners): IterableIterator<Vec3> {
  const [lx, ly, lz] = lower, [hx, hy, hz] = upper;
  // An empty box can still be billions of cubes long on its other axes.
  if (ly === hy || lz === hz) return;
  for (let x = lx; x < hx; x++) {
    for (let y = ly; y < hy; y++) {
      for (let z = lz; z < hz; z++) yield [x, y, z];
    }
  }
}
