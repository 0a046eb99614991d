import { assertInt32, checkInstance, checkObject, wrongType } from "../_internal/check.ts";
import { describe, logAsString } from "../_internal/describe.ts";
import {
  assertCube,
  assertVec3,
  checkCube,
  checkOverflow,
  perAxis,
  vec3Equals,
} from "../_internal/vec3.ts";
import type { Face7 } from "./face7.ts";
import type { Vec3 } from "./vec3.ts";

/**
 * An affine transform with 32-bit integer entries. Unlike a `Gridgid` it can scale, shear and
 * flatten, so it may have no inverse.
 *
 * @example
 * ```ts
 * import { GridMatrix } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const matrix = GridMatrix.fromTranslation([10, 0, 0]).multiply(GridMatrix.fromScale(2));
 * assertEquals(matrix.transformPoint([1, 2, 3]), [12, 4, 6]);
 * ```
 */
export class GridMatrix {
  /** The transform that changes nothing. */
  static readonly IDENTITY: GridMatrix = this.fromTranslation([0, 0, 0]);

  static {
    logAsString(this);
  }

  /** The first column: what a step along +X becomes. */
  readonly x: Vec3;
  /** The second column: what a step along +Y becomes. */
  readonly y: Vec3;
  /** The third column: what a step along +Z becomes. */
  readonly z: Vec3;
  /** The fourth column: where the origin goes. */
  readonly w: Vec3;

  /** Takes the four columns, and throws unless each is three 32-bit integers. */
  constructor(x: Vec3, y: Vec3, z: Vec3, w: Vec3) {
    this.x = checkCube(x, "make GridMatrix column x");
    this.y = checkCube(y, "make GridMatrix column y");
    this.z = checkCube(z, "make GridMatrix column z");
    this.w = checkCube(w, "make GridMatrix column w");
    Object.freeze(this);
  }

  /** Moves everything by `offset`. */
  static fromTranslation(offset: Vec3): GridMatrix {
    return new GridMatrix([1, 0, 0], [0, 1, 0], [0, 0, 1], offset);
  }

  /** Scales about the origin by an integer, which may be zero or negative. */
  static fromScale(scale: number): GridMatrix {
    assertInt32(scale, "make a scaling GridMatrix");
    return new GridMatrix([scale, 0, 0], [0, scale, 0], [0, 0, scale], [0, 0, 0]);
  }

  /**
   * Puts the origin at `origin` and points the axes along the faces, each a `Face6` or a `Face7`.
   * `WITHIN` flattens an axis.
   */
  static fromOrigin(
    origin: Vec3,
    x: Pick<Face7, "normalVector">,
    y: Pick<Face7, "normalVector">,
    z: Pick<Face7, "normalVector">,
  ): GridMatrix {
    return new GridMatrix(normalOf(x), normalOf(y), normalOf(z), origin);
  }

  /** Reads `{ x, y, z, w }`, and throws if a column is invalid. */
  static fromJSON(value: unknown): GridMatrix {
    const { x, y, z, w } = checkObject(value, "read GridMatrix") as Record<string, Vec3>;
    return new GridMatrix(x, y, z, w);
  }

  /** Where `point` goes. It need not hold integers. */
  transformPoint(point: Vec3): Vec3 {
    assertVec3(point, "transform a point");
    return perAxis((axis) => this.#row(axis, point) + this.w[axis]);
  }

  /**
   * Where `cube` goes: on each axis, the lesser of the images of its lowest and highest corners.
   * Throws `RangeError` if that overflows 32 bits.
   */
  transformCube(cube: Vec3): Vec3 {
    assertCube(cube, "transform a cube");
    const corner = this.transformPoint(cube);
    const lowest = perAxis((axis) => corner[axis] + Math.min(0, this.#row(axis, [1, 1, 1])));
    return checkOverflow(lowest, "transform a cube");
  }

  /** The transform that applies `other` first, then this one. Throws `RangeError` on overflow. */
  multiply(other: GridMatrix): GridMatrix {
    checkInstance(other, GridMatrix, "a GridMatrix", "multiply matrices");
    const image = (column: Vec3) => perAxis((axis) => this.#row(axis, column));
    const origin = this.transformPoint(other.w);
    return new GridMatrix(image(other.x), image(other.y), image(other.z), origin);
  }

  /** The 4×4 matrix as 16 numbers in column-major order, as three.js and gl-matrix take them. */
  toFree(): number[] {
    return [...this.x, 0, ...this.y, 0, ...this.z, 0, ...this.w, 1];
  }

  /** Whether `other` is a matrix with the same entries. */
  equals(other: unknown): boolean {
    return other instanceof GridMatrix &&
      (["x", "y", "z", "w"] as const).every((column) => vec3Equals(this[column], other[column]));
  }

  /** The four columns, for example `GridMatrix([1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 0])`. */
  toString(): string {
    return `GridMatrix(${[this.x, this.y, this.z, this.w].map(describe).join(", ")})`;
  }

  /** The four columns by name. */
  toJSON(): { x: Vec3; y: Vec3; z: Vec3; w: Vec3 } {
    return { x: [...this.x], y: [...this.y], z: [...this.z], w: [...this.w] };
  }

  #row(axis: number, v: Vec3): number {
    return this.x[axis] * v[0] + this.y[axis] * v[1] + this.z[axis] * v[2];
  }
}

function normalOf(face: Pick<Face7, "normalVector">): Vec3 {
  if (typeof face?.normalVector === "function") return face.normalVector();
  throw wrongType(face, "a Face6 or Face7", "make GridMatrix");
}
