import { assertNumber, checkInstance, findByName } from "../_internal/check.ts";
import { logAsString } from "../_internal/describe.ts";
import { assertCube, assertVec3, checkOverflow } from "../_internal/vec3.ts";
import type { Axis, Vec3 } from "./vec3.ts";

const AXES: readonly Axis[] = ["x", "y", "z"];

/**
 * A face of a cube, or {@linkcode Face7.WITHIN} for its interior: a unit vector along an axis, or
 * the zero vector. There are seven instances, so `===` compares them. `Face6.fromFace7` converts
 * to the type that has only the faces.
 *
 * @example
 * ```ts
 * import { Face7 } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Face7.PY.adjacent([1, 2, 3]), [1, 3, 3]);
 * assertEquals(Face7.WITHIN.adjacent([1, 2, 3]), [1, 2, 3]);
 * ```
 */
export class Face7 {
  /** The interior of the cube. Its normal is the zero vector. */
  static readonly WITHIN: Face7 = new Face7("Within", 0);
  /** Negative X. */
  static readonly NX: Face7 = new Face7("NX", 1);
  /** Negative Y: down. */
  static readonly NY: Face7 = new Face7("NY", 2);
  /** Negative Z. */
  static readonly NZ: Face7 = new Face7("NZ", 3);
  /** Positive X. */
  static readonly PX: Face7 = new Face7("PX", 4);
  /** Positive Y: up. */
  static readonly PY: Face7 = new Face7("PY", 5);
  /** Positive Z. */
  static readonly PZ: Face7 = new Face7("PZ", 6);
  /** All seven, indexed by discriminant. */
  static readonly ALL: readonly Face7[] = Object.freeze(
    [this.WITHIN, this.NX, this.NY, this.NZ, this.PX, this.PY, this.PZ],
  );

  static {
    logAsString(this);
  }

  /** The name, which is also the JSON form. */
  readonly name: "Within" | "NX" | "NY" | "NZ" | "PX" | "PY" | "PZ";
  /** 0 for `WITHIN`; otherwise the same number as the `Face6`, 1 to 6. */
  readonly discriminant: number;
  readonly #axisIndex: number;

  private constructor(name: Face7["name"], discriminant: number) {
    this.name = name;
    this.discriminant = discriminant;
    this.#axisIndex = (discriminant - 1) % 3;
    Object.freeze(this);
  }

  /** The value with this discriminant, or `undefined` unless it is an integer from 0 to 6. */
  static fromDiscriminant(discriminant: number): Face7 | undefined {
    return Number.isInteger(discriminant) ? Face7.ALL[discriminant] : undefined;
  }

  /** The value with this normal, or `undefined` unless it is zero or a unit vector on an axis. */
  static fromNormalVector(vector: Vec3): Face7 | undefined {
    assertVec3(vector, "find the face of a normal");
    return Face7.ALL.find((face) => face.normalVector().every((n, axis) => n === vector[axis]));
  }

  /** Reads a name such as `"Within"` or `"NX"`, and throws for anything else. */
  static fromJSON(value: unknown): Face7 {
    return findByName(Face7.ALL, value, "read Face7");
  }

  /** The axis of the normal, or `undefined` for `WITHIN`. */
  axis(): Axis | undefined {
    return AXES[this.#axisIndex];
  }

  /** Whether this is `PX`, `PY` or `PZ`. */
  isPositive(): boolean {
    return this.discriminant > 3;
  }

  /** Whether this is `NX`, `NY` or `NZ`. */
  isNegative(): boolean {
    return this.discriminant > 0 && this.discriminant <= 3;
  }

  /** The face across the cube. `WITHIN` is its own opposite. */
  opposite(): Face7 {
    return this === Face7.WITHIN ? this : Face7.ALL[(this.discriminant + 2) % 6 + 1];
  }

  /** The cross product of the two normals: `WITHIN` if they are parallel or either is zero. */
  cross(other: Face7): Face7 {
    checkInstance(other, Face7, "a Face7", "cross faces");
    const a = this.#axisIndex, b = other.#axisIndex;
    if (a === b || a < 0 || b < 0) return Face7.WITHIN;
    const inCyclicOrder = (a + 1) % 3 === b;
    const positive = inCyclicOrder === (this.isPositive() === other.isPositive());
    return Face7.ALL[(positive ? 4 : 1) + (3 - a - b)];
  }

  /** The outward unit vector, or the zero vector for `WITHIN`. */
  normalVector(): Vec3 {
    return this.vector(1);
  }

  /** The normal with length `magnitude`. The other components are 0 even if it is infinite. */
  vector(magnitude: number): Vec3 {
    assertNumber(magnitude, "make a face vector");
    const axis = this.#axisIndex, value = this.#signed(magnitude);
    return [axis === 0 ? value : 0, axis === 1 ? value : 0, axis === 2 ? value : 0];
  }

  /** The component of `vector` along the normal, whatever the others hold. 0 for `WITHIN`. */
  dot(vector: Vec3): number {
    assertVec3(vector, "take a dot product");
    return this === Face7.WITHIN ? 0 : this.#signed(vector[this.#axisIndex]);
  }

  /** The neighbour of `cube` across this face. Throws `RangeError` at the edge of the grid. */
  adjacent(cube: Vec3): Vec3 {
    const action = "find an adjacent cube";
    assertCube(cube, action);
    const step = this.vector(1);
    return checkOverflow([cube[0] + step[0], cube[1] + step[1], cube[2] + step[2]], action);
  }

  /** The same as `===`. */
  equals(other: unknown): boolean {
    return this === other;
  }

  /** The name. */
  toString(): string {
    return this.name;
  }

  /** The name. */
  toJSON(): string {
    return this.name;
  }

  #signed(value: number): number {
    return this.isPositive() ? value + 0 : 0 - value;
  }
}
