// The hot path under `Vol.get` and `GridAab.containsCube`. Frozen arrays are slow to index in V8,
// so the bounds are held as plain numbers, and the methods are small enough to be inlined, which
// spares the caller from allocating its `[x, y, z]`. For the same reason only Z's type is
// tested, which is enough to catch `get(x, y, z)` and short arrays; other non-numbers just miss.
import type { Corners } from "./_corners.ts";
import { assertVec3 } from "../_internal/vec3.ts";
import type { Vec3 } from "./vec3.ts";

/** Numbers the cubes of a grid box, with Z changing fastest. */
export class CubeIndexer {
  // `declare` keeps each field from starting as `undefined`, so that V8 stores a bare integer.
  declare private readonly lowerX: number;
  declare private readonly lowerY: number;
  declare private readonly lowerZ: number;
  declare private readonly sizeX: number;
  declare private readonly sizeY: number;
  declare private readonly sizeZ: number;

  constructor({ lower, upper }: Corners) {
    this.lowerX = lower[0] | 0;
    this.lowerY = lower[1] | 0;
    this.lowerZ = lower[2] | 0;
    this.sizeX = upper[0] - lower[0];
    this.sizeY = upper[1] - lower[1];
    this.sizeZ = upper[2] - lower[2];
  }

  /** Whether `cube` is three integers and inside the box. */
  contains(cube: Vec3): boolean {
    const x = cube[0], y = cube[1], z = cube[2];
    // As an unsigned number, an offset below the box is larger than any size that could follow it.
    return (x | 0) === x && (y | 0) === y && (z | 0) === z &&
      (x - this.lowerX) >>> 0 < this.sizeX >>> 0 &&
      (y - this.lowerY) >>> 0 < this.sizeY >>> 0 &&
      (z - this.lowerZ) >>> 0 < this.sizeZ >>> 0;
  }

  /** The index of a `cube` that the box contains. */
  indexOf(cube: Vec3): number {
    const dx = (cube[0] | 0) - this.lowerX, dy = (cube[1] | 0) - this.lowerY;
    return (dx * this.sizeY + dy) * this.sizeZ + ((cube[2] | 0) - this.lowerZ);
  }

  /** The index of any `cube`, or `undefined` if the box does not contain it. */
  find(cube: Vec3): number | undefined {
    if (typeof cube[2] !== "number") assertVec3(cube, "look up a cube");
    return this.contains(cube) ? this.indexOf(cube) : undefined;
  }

  /** The element for `cube`, where the box starts at `storage[start]` and ends before 2³¹. */
  read<T>(cube: Vec3, storage: T[], start: number): T | undefined {
    // `contains` and `indexOf` in one, to share the offsets and drop the overflow checks.
    const x = cube[0], y = cube[1], z = cube[2];
    if (typeof z !== "number") assertVec3(cube, "look up a cube");
    const dx = x - this.lowerX | 0, dy = y - this.lowerY | 0, dz = z - this.lowerZ | 0;
    if (
      (x | 0) === x && (y | 0) === y && (z | 0) === z &&
      dx >>> 0 < this.sizeX >>> 0 && dy >>> 0 < this.sizeY >>> 0 && dz >>> 0 < this.sizeZ >>> 0
    ) return storage[Math.imul(Math.imul(dx, this.sizeY) + dy, this.sizeZ) + dz + start | 0];
    return undefined;
  }
}
