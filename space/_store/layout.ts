import { GridAab, type Vec3 } from "../../math/mod.ts";
import { checkInstance, isInt32 } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import { CHUNK } from "./chunk.ts";
import type { Placed } from "./chunk_map.ts";

export function refuseCube(cube: unknown, action: string): never {
  const { 0: x, 1: y, 2: z, length } = Object(cube);
  const areNumbers = length === 3 && [x, y, z].every((value) => typeof value === "number");
  throw new (areNumbers ? RangeError : TypeError)(
    `Cannot ${action} ${describe(cube)}: expected three integers`,
  );
}

/** Integers beyond 32 bits are outside every space. */
export function checkFarCube(cube: Vec3, action: string): false {
  return cube.every(Number.isInteger) ? false : refuseCube(cube, action);
}

/** Gets each row along z of a part of a chunk: its first cell, its first cube, and its length. */
type RowVisitor = (cell: number, x: number, y: number, z: number, length: number) => void;

/** The bounds of a store, and where each cube lies among the cells of its chunk. */
export class Layout {
  readonly bounds: GridAab;
  // Copies of the bounds, because reading a frozen array is slow.
  declare readonly lowerX: number;
  declare readonly lowerY: number;
  declare readonly lowerZ: number;
  declare readonly upperX: number;
  declare readonly upperY: number;
  declare readonly upperZ: number;
  // Along an axis on which the space is thinner than a chunk, cells are kept for its width alone.
  declare readonly originX: number;
  declare readonly originY: number;
  declare readonly originZ: number;
  declare readonly strideX: number;
  declare readonly strideY: number;
  declare readonly cellCount: number;

  constructor(bounds: GridAab) {
    this.bounds = bounds;
    const [x, y, z] = bounds.size().map((size) => Math.min(CHUNK, size) | 0);
    this.lowerX = bounds.lower[0] | 0;
    this.lowerY = bounds.lower[1] | 0;
    this.lowerZ = bounds.lower[2] | 0;
    this.upperX = bounds.upper[0] | 0;
    this.upperY = bounds.upper[1] | 0;
    this.upperZ = bounds.upper[2] | 0;
    this.originX = x < CHUNK ? this.lowerX & 15 : 0;
    this.originY = y < CHUNK ? this.lowerY & 15 : 0;
    this.originZ = z < CHUNK ? this.lowerZ & 15 : 0;
    this.strideY = z;
    this.strideX = y * z;
    this.cellCount = x * y * z;
  }

  /** Whether a user's cube is inside the bounds. Throws if it is not a cube. */
  holds(cube: Vec3, action: string): boolean {
    // Kept small enough to be inlined, which spares the caller from allocating `cube`.
    if (cube?.length !== 3) refuseCube(cube, action);
    const x = cube[0], y = cube[1], z = cube[2];
    if (!isInt32(x) || !isInt32(y) || !isInt32(z)) return checkFarCube([x, y, z], action);
    return this.contains(x | 0, y | 0, z | 0);
  }

  contains(x: number, y: number, z: number): boolean {
    return x >= this.lowerX && x < this.upperX && y >= this.lowerY && y < this.upperY &&
      z >= this.lowerZ && z < this.upperZ;
  }

  /** Whether no cube of `region` is outside. */
  encloses(region: GridAab): boolean {
    return region.isEmpty() || this.bounds.containsBox(region);
  }

  /** Throws a `RangeError` that begins `Cannot ${action}` if any cube of `region` is outside. */
  checkInside(region: GridAab, action: string): void {
    if (this.encloses(checkInstance(region, GridAab, "a GridAab", action))) return;
    throw new RangeError(`Cannot ${action} ${region}: outside bounds ${this.bounds}`);
  }

  /** Where a cube that is inside the bounds lies in its chunk's `cells`. */
  cellOf(x: number, y: number, z: number): number {
    return Math.imul(x - this.originX & 15, this.strideX) +
        Math.imul(y - this.originY & 15, this.strideY) + (z - this.originZ & 15) | 0;
  }

  /** Visits the cubes of a chunk that are in `region`, which must be inside the bounds. */
  forEachRow(place: Placed, { lower, upper }: GridAab, visit: RowVisitor): void {
    const x0 = Math.max(lower[0], CHUNK * place.x) | 0,
      y0 = Math.max(lower[1], CHUNK * place.y) | 0;
    const x1 = Math.min(upper[0], CHUNK * place.x + CHUNK) | 0;
    const y1 = Math.min(upper[1], CHUNK * place.y + CHUNK) | 0;
    const z = Math.max(lower[2], CHUNK * place.z) | 0;
    const length = Math.min(upper[2], CHUNK * place.z + CHUNK) - z | 0;
    for (let x = x0; x < x1; x++) {
      for (let y = y0; y < y1; y++) visit(this.cellOf(x, y, z), x, y, z, length);
    }
  }

  /** How many cubes of a chunk are in a region that it meets. */
  countShared({ x, y, z }: Placed, { lower, upper }: GridAab): number {
    return overlap(x, lower[0], upper[0]) * overlap(y, lower[1], upper[1]) *
      overlap(z, lower[2], upper[2]);
  }

  /** How many cubes of a chunk are inside the bounds. */
  capacityOf(x: number, y: number, z: number): number {
    return overlap(x, this.lowerX, this.upperX) * overlap(y, this.lowerY, this.upperY) *
      overlap(z, this.lowerZ, this.upperZ);
  }
}

function overlap(position: number, lower: number, upper: number): number {
  return Math.min(upper, CHUNK * position + CHUNK) - Math.max(lower, CHUNK * position) | 0;
}
