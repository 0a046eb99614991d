import { GridAab, type Vec3 } from "../../math/mod.ts";
import { checkInstance, isInt32 } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { Palette as AnyPalette } from "../_store/mod.ts";
import type { Evaluation } from "../_blocks/mod.ts";

export type Palette = AnyPalette<unknown, Evaluation>;

/** The most cubes that one space can have. */
export const MAX_VOLUME = 2 ** 30;

/** Throws unless `bounds` is a box that a space can have. Allocates nothing. */
export function checkBounds(bounds: GridAab): GridAab {
  const [x, y, z] = checkInstance(bounds, GridAab, "create space").size();
  if (x * y * z <= MAX_VOLUME) return bounds;
  throw new RangeError(
    `Cannot create space with bounds ${bounds}: volume ${
      x * y * z
    } is over the limit of 2^30 cubes`,
  );
}

function refuseCube(cube: unknown, action: string): never {
  const { 0: x, 1: y, 2: z, length } = Object(cube);
  const areNumbers = length === 3 &&
    [x, y, z].every((value) => typeof value === "number");
  throw new (areNumbers ? RangeError : TypeError)(
    `Cannot ${action} ${describe(cube)}: expected three integers`,
  );
}

/** -1 for integers beyond 32 bits, which are outside every space. */
function checkFarCube(cube: Vec3, action: string): number {
  return cube.every(Number.isInteger) ? -1 : refuseCube(cube, action);
}

/** The blocks of a space: a palette index for each cube, z changing fastest and x slowest. */
export class Grid {
  readonly bounds: GridAab;
  declare readonly contents: Uint16Array;
  readonly palette: Palette;
  // Copies of the bounds, because reading a frozen array is slow. `declare` keeps them from
  // starting as `undefined`, so that V8 knows that they are integers.
  declare readonly lowerX: number;
  declare readonly lowerY: number;
  declare readonly lowerZ: number;
  declare readonly sizeX: number;
  declare readonly sizeY: number;
  declare readonly sizeZ: number;

  constructor(bounds: GridAab, palette: Palette) {
    this.palette = palette;
    this.bounds = checkBounds(bounds);
    this.lowerX = bounds.lower[0] | 0;
    this.lowerY = bounds.lower[1] | 0;
    this.lowerZ = bounds.lower[2] | 0;
    // An empty box may be wider than 32 bits on its other axes.
    const [x, y, z] = bounds.isEmpty() ? [0, 0, 0] : bounds.size();
    this.sizeX = x | 0;
    this.sizeY = y | 0;
    this.sizeZ = z | 0;
    this.contents = new Uint16Array(x * y * z);
  }

  /** The position in `contents` of a cube that is known to be inside. */
  offsetOf(x: number, y: number, z: number): number {
    return ((x - this.lowerX) * this.sizeY + (y - this.lowerY)) * this.sizeZ +
      (z - this.lowerZ);
  }

  /** The position in `contents` of a user's cube, or -1 outside. Throws if it is not a cube. */
  locate(cube: Vec3, action: string): number {
    // Kept small enough to be inlined, which spares the caller from allocating `cube`.
    if (cube?.length !== 3) refuseCube(cube, action);
    const x = cube[0], y = cube[1], z = cube[2];
    if (!isInt32(x) || !isInt32(y) || !isInt32(z)) {
      return checkFarCube([x, y, z], action);
    }
    // As an unsigned number, an offset below the bounds is larger than any size that could follow it.
    const dx = x - this.lowerX | 0,
      dy = y - this.lowerY | 0,
      dz = z - this.lowerZ | 0;
    return dx >>> 0 < this.sizeX && dy >>> 0 < this.sizeY &&
        dz >>> 0 < this.sizeZ
      ? (Math.imul(Math.imul(dx, this.sizeY) + dy, this.sizeZ) + dz) | 0
      : -1;
  }

  /** The cube at a position in `contents`. */
  cubeAt(offset: number): Vec3 {
    const row = Math.floor(offset / this.sizeZ);
    return [
      this.lowerX + Math.floor(row / this.sizeY),
      this.lowerY + row % this.sizeY,
      this.lowerZ + offset % this.sizeZ,
    ];
  }

  /** Calls `visit` for each stretch of `contents` that a region inside the bounds covers, in order. */
  forEachRun(
    region: GridAab,
    visit: (start: number, end: number) => void,
  ): void {
    if (region.isEmpty()) return;
    let [slabs, rows, length] = region.size();
    if (length === this.sizeZ) [length, rows] = [length * rows, 1];
    if (length === this.sizeZ * this.sizeY) {
      [length, slabs] = [length * slabs, 1];
    }
    const first = this.offsetOf(...region.lower);
    for (let x = 0; x < slabs; x++) {
      for (let y = 0; y < rows; y++) {
        const start = first + (x * this.sizeY + y) * this.sizeZ;
        visit(start, start + length);
      }
    }
  }

  /** Throws a `RangeError` that begins `Cannot ${action}` if any cube of `region` is outside. */
  checkInside(region: GridAab, action: string): void {
    if (this.encloses(checkInstance(region, GridAab, action))) return;
    throw new RangeError(
      `Cannot ${action} ${region}: outside bounds ${this.bounds}`,
    );
  }

  /** Whether no cube of `region` is outside. */
  encloses(region: GridAab): boolean {
    return region.isEmpty() || this.bounds.containsBox(region);
  }
}
