// The hot path under `Vol.get` and `GridAab.containsCube`. Frozen arrays are slow to index in V8,
// so the bounds are held as plain numbers, and the method is small enough to be inlined, which
// spares the caller from allocating its `[x, y, z]`.
import type { Corners } from "./_corners.ts";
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

  /** The index of `cube`, or -1 if it is outside the box or is not three integers. */
  indexOf(cube: Vec3): number {
    const x = cube[0], y = cube[1], z = cube[2];
    if ((x | 0) !== x || (y | 0) !== y || (z | 0) !== z) return -1;
    const dx = (x | 0) - this.lowerX, dy = (y | 0) - this.lowerY, dz = (z | 0) - this.lowerZ;
    if (dx < 0 || dy < 0 || dz < 0) return -1;
    if (dx >= this.sizeX || dy >= this.sizeY || dz >= this.sizeZ) return -1;
    return (dx * this.sizeY + dy) * this.sizeZ + dz;
  }
}
