// Face6, GridRotation and Gridgid each return the others, so they share a module.
import {
  assertInt32,
  checkInstance,
  checkObject,
  findByName,
  wrongType,
} from "../_internal/check.ts";
import { describe, logAsString } from "../_internal/describe.ts";
import { CLOCKWISE, FACE_LETTERS, faceImages, FROM_NZ, rotationNames } from "./_rotation_names.ts";
import {
  assertCube,
  assertVec3,
  checkCube,
  checkOverflow,
  perAxis,
  vec3Equals,
} from "../_internal/vec3.ts";
import { Face7 } from "./face7.ts";
import { GridMatrix } from "./grid_matrix.ts";
import type { Axis, Vec3 } from "./vec3.ts";

/**
 * A face of a cube, or the unit vector that points out of it. There are six instances, so `===`
 * compares them.
 *
 * @example
 * ```ts
 * import { Face6 } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Face6.fromSnappedVector([0.2, -3, 1]), Face6.NY);
 * assertEquals(Face6.NY.vector(3), [0, -3, 0]);
 * assertEquals(Face6.PY.clockwise().transform(Face6.PX), Face6.PZ);
 * ```
 */
export class Face6 {
  /** Negative X. */
  static readonly NX: Face6 = new Face6(Face7.NX);
  /** Negative Y: down. */
  static readonly NY: Face6 = new Face6(Face7.NY);
  /** Negative Z. */
  static readonly NZ: Face6 = new Face6(Face7.NZ);
  /** Positive X. */
  static readonly PX: Face6 = new Face6(Face7.PX);
  /** Positive Y: up. */
  static readonly PY: Face6 = new Face6(Face7.PY);
  /** Positive Z. */
  static readonly PZ: Face6 = new Face6(Face7.PZ);
  /** All six, in order of discriminant: NX, NY, NZ, PX, PY, PZ. */
  static readonly ALL: readonly Face6[] = Object.freeze(
    [this.NX, this.NY, this.NZ, this.PX, this.PY, this.PZ],
  );

  static {
    logAsString(this);
  }

  /** The name, which is also the JSON form. */
  readonly name: "NX" | "NY" | "NZ" | "PX" | "PY" | "PZ";
  /** 1 to 6, in the order of {@linkcode Face6.ALL}. */
  readonly discriminant: number;
  readonly #face7: Face7;

  private constructor(face: Face7) {
    this.name = face.name as Face6["name"];
    this.discriminant = face.discriminant;
    this.#face7 = face;
    Object.freeze(this);
  }

  /** The face with this discriminant, or `undefined` unless it is an integer from 1 to 6. */
  static fromDiscriminant(discriminant: number): Face6 | undefined {
    return Number.isInteger(discriminant) ? Face6.ALL[discriminant - 1] : undefined;
  }

  /**
   * The face whose normal is nearest in direction to `vector`, or `undefined` if it holds NaN. Ties
   * prefer Z, then Y. The zero vector goes by the sign of its Z, so `[0, 0, -0]` gives `NZ`.
   */
  static fromSnappedVector(vector: Vec3): Face6 | undefined {
    assertVec3(vector, "snap a vector to a face");
    const x = Math.abs(vector[0]), y = Math.abs(vector[1]), z = Math.abs(vector[2]);
    if (Number.isNaN(x + y + z)) return undefined;
    const axis = x > y && x > z ? 0 : y > z ? 1 : 2;
    const negative = vector[axis] < 0 || Object.is(vector[axis], -0);
    return Face6.ALL[negative ? axis : axis + 3];
  }

  /** The face with exactly this normal, or `undefined` for every other vector. */
  static fromNormalVector(vector: Vec3): Face6 | undefined {
    return Face6.fromFace7(Face7.fromNormalVector(vector) ?? Face7.WITHIN);
  }

  /** The same face, or `undefined` for `Face7.WITHIN`. */
  static fromFace7(face: Face7): Face6 | undefined {
    checkInstance(face, Face7, "a Face7", "convert to Face6");
    return Face6.fromDiscriminant(face.discriminant);
  }

  /** Reads a name such as `"NX"`, and throws for anything else. */
  static fromJSON(value: unknown): Face6 {
    return findByName(Face6.ALL, value, "read Face6");
  }

  /** The axis of the normal. */
  axis(): Axis {
    return this.#face7.axis()!;
  }

  /** Whether this is `PX`, `PY` or `PZ`. */
  isPositive(): boolean {
    return this.#face7.isPositive();
  }

  /** Whether this is `NX`, `NY` or `NZ`. */
  isNegative(): boolean {
    return this.#face7.isNegative();
  }

  /** The face across the cube. */
  opposite(): Face6 {
    return Face6.ALL[(this.discriminant + 2) % 6];
  }

  /** The cross product of the two normals: `Face7.WITHIN` if they are parallel. */
  cross(other: Face6): Face7 {
    checkInstance(other, Face6, "a Face6", "cross faces");
    return this.#face7.cross(other.#face7);
  }

  /** The outward unit vector. */
  normalVector(): Vec3 {
    return this.#face7.normalVector();
  }

  /** The normal with length `magnitude`. The other components are 0 even if it is infinite. */
  vector(magnitude: number): Vec3 {
    return this.#face7.vector(magnitude);
  }

  /** The component of `vector` along the normal, whatever the other two hold. */
  dot(vector: Vec3): number {
    return this.#face7.dot(vector);
  }

  /** The neighbour of `cube` across this face. Throws `RangeError` at the edge of the grid. */
  adjacent(cube: Vec3): Vec3 {
    return this.#face7.adjacent(cube);
  }

  /** The same face as a {@linkcode Face7}. */
  toFace7(): Face7 {
    return this.#face7;
  }

  /** A rotation, never a reflection, that takes `NZ` to this face. The identity for `NZ`. */
  rotationFromNz(): GridRotation {
    return GridRotation.fromName(FROM_NZ[this.discriminant - 1]);
  }

  /**
   * Maps the square from `[0, 0, 0]` to `[scale, scale, 0]` onto this face of the cube from
   * `[0, 0, 0]` to `[scale, scale, scale]`, with +Z pointing inward. `scale` is an integer.
   */
  faceTransform(scale: number): Gridgid {
    return this.rotationFromNz().toPositiveOctantTransform(scale);
  }

  /** The quarter turn that looks clockwise from outside this face: a side `v` goes to `v × this`. */
  clockwise(): GridRotation {
    return GridRotation.fromName(CLOCKWISE[this.discriminant - 1]);
  }

  /** The quarter turn that looks counterclockwise from outside this face. */
  counterclockwise(): GridRotation {
    return this.opposite().clockwise();
  }

  /** The half turn about this face's axis. */
  r180(): GridRotation {
    const quarter = this.clockwise();
    return quarter.multiply(quarter);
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
}

/**
 * One of the 48 rotations and reflections that map the grid onto itself. `===` compares them.
 *
 * A name is `R` followed by where +X, +Y and +Z go, in lower case for a negative direction.
 *
 * @example
 * ```ts
 * import { GridRotation } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const turn = GridRotation.fromName("RZYx"); // +X to +Z, +Z to -X
 * assertEquals(turn.transformVector([1, 2, 3]), [-3, 2, 1]);
 * assertEquals(turn.multiply(turn.inverse()), GridRotation.IDENTITY);
 * ```
 */
export class GridRotation {
  /** All 48, starting with the identity. */
  static readonly ALL: readonly GridRotation[] = Object.freeze(
    rotationNames().map((name) => new GridRotation(name)),
  );
  /** The rotation that changes nothing, `RXYZ`. */
  static readonly IDENTITY: GridRotation = this.ALL[0];
  static readonly #BY_NAME = new Map(this.ALL.map((rotation) => [rotation.name, rotation]));

  static {
    logAsString(this);
  }

  /** The name, which is also the JSON form. */
  readonly name: string;
  readonly #faceImages: readonly number[];

  private constructor(name: string) {
    this.name = name;
    this.#faceImages = faceImages(name);
    Object.freeze(this);
  }

  /** The rotation with a name such as `"RXYZ"`. Throws `RangeError` if there is none. */
  static fromName(name: string): GridRotation {
    return GridRotation.#BY_NAME.get(name) ?? GridRotation.fromJSON(name);
  }

  /** The rotation that takes +X, +Y and +Z to these faces. Throws if two share an axis. */
  static fromBasis(basis: readonly Face6[]): GridRotation {
    const action = "make a rotation";
    if (!Array.isArray(basis) || basis.length !== 3 || !basis.every((f) => f instanceof Face6)) {
      throw wrongType(basis, "three Face6 values", action);
    }
    const letters = basis.map((face) => FACE_LETTERS[face.discriminant - 1]);
    const rotation = GridRotation.#BY_NAME.get(`R${letters.join("")}`);
    if (rotation) return rotation;
    throw new RangeError(`Cannot ${action}: basis ${describe(basis)} repeats an axis`);
  }

  /** Reads a name such as `"RXYZ"`, and throws for anything else. */
  static fromJSON(value: unknown): GridRotation {
    return findByName(GridRotation.ALL, value, "read GridRotation");
  }

  /** Where +X, +Y and +Z go. */
  toBasis(): [Face6, Face6, Face6] {
    return [this.transform(Face6.PX), this.transform(Face6.PY), this.transform(Face6.PZ)];
  }

  /** Where `face` goes. */
  transform(face: Face6): Face6 {
    checkInstance(face, Face6, "a Face6", "rotate a face");
    return Face6.ALL[this.#faceImages[face.discriminant - 1]];
  }

  /** Rotates `vector` about the origin, exactly. It need not hold integers. */
  transformVector(vector: Vec3): Vec3 {
    assertVec3(vector, "rotate a vector");
    const result: [number, number, number] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      const image = this.#faceImages[axis + 3];
      result[image % 3] = image < 3 ? 0 - vector[axis] : vector[axis] + 0;
    }
    return result;
  }

  /** The rotation that applies `other` first, then this one. */
  multiply(other: GridRotation): GridRotation {
    checkInstance(other, GridRotation, "a GridRotation", "multiply rotations");
    return GridRotation.fromBasis(other.toBasis().map((face) => this.transform(face)));
  }

  /** The rotation that undoes this one. */
  inverse(): GridRotation {
    return GridRotation.fromBasis([3, 4, 5].map((i) => Face6.ALL[this.#faceImages.indexOf(i)]));
  }

  /** Whether this mirrors, as half of the 48 do. */
  isReflection(): boolean {
    const [x, y, z] = this.toBasis();
    return x.cross(y) !== z.toFace7();
  }

  /** The distinct powers of this rotation: the identity, this, this twice, and so on. */
  iterate(): GridRotation[] {
    const powers = [GridRotation.IDENTITY];
    for (let next = this.multiply(powers[0]); next !== powers[0]; next = this.multiply(next)) {
      powers.push(next);
    }
    return powers;
  }

  /** Turns the box from `[0, 0, 0]` to `[size, size, size]` in place. `size` is an integer. */
  toPositiveOctantTransform(size: number): Gridgid {
    assertInt32(size, "make an octant transform");
    const signs = this.transformVector([1, 1, 1]);
    return new Gridgid(this, perAxis((axis) => signs[axis] < 0 ? size : 0));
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
}

/**
 * A rigid motion of the grid: a rotation or reflection, then a whole-number translation. Methods
 * throw `RangeError` where a cube or translation would overflow 32 bits.
 *
 * @example
 * ```ts
 * import { Face6, Gridgid } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const motion = new Gridgid(Face6.PY.r180(), [10, 0, 0]);
 * assertEquals(motion.transformPoint([1, 2, 3]), [9, 2, -3]);
 * assertEquals(motion.transformCube([1, 2, 3]), [8, 2, -4]);
 * ```
 */
export class Gridgid {
  /** The motion that changes nothing. */
  static readonly IDENTITY: Gridgid = new Gridgid(GridRotation.IDENTITY, [0, 0, 0]);

  static {
    logAsString(this);
  }

  /** Applied first, about the origin. */
  readonly rotation: GridRotation;
  /** Applied after the rotation. */
  readonly translation: Vec3;

  /** Throws unless `translation` is three 32-bit integers. */
  constructor(rotation: GridRotation, translation: Vec3) {
    checkInstance(rotation, GridRotation, "a GridRotation", "make Gridgid");
    this.rotation = rotation;
    this.translation = checkCube(translation, "make Gridgid");
    Object.freeze(this);
  }

  /** A motion with no rotation. */
  static fromTranslation(translation: Vec3): Gridgid {
    return new Gridgid(GridRotation.IDENTITY, translation);
  }

  /** Reads `{ rotation, translation }`, and throws if either is invalid. */
  static fromJSON(value: unknown): Gridgid {
    const { rotation, translation } = checkObject(value, "read Gridgid");
    return new Gridgid(GridRotation.fromJSON(rotation), checkCube(translation, "read Gridgid"));
  }

  /** Where `point` goes. It need not hold integers. */
  transformPoint(point: Vec3): Vec3 {
    const turned = this.rotation.transformVector(point);
    return perAxis((axis) => turned[axis] + this.translation[axis]);
  }

  /** Where the whole of `cube` goes: one less than its corner on each axis that is reversed. */
  transformCube(cube: Vec3): Vec3 {
    assertCube(cube, "transform a cube");
    const center = this.transformPoint(perAxis((axis) => cube[axis] + 0.5));
    return checkOverflow(perAxis((axis) => center[axis] - 0.5), "transform a cube");
  }

  /** The motion that applies `other` first, then this one. */
  multiply(other: Gridgid): Gridgid {
    checkInstance(other, Gridgid, "a Gridgid", "multiply transforms");
    const translation = this.transformPoint(other.translation);
    return new Gridgid(this.rotation.multiply(other.rotation), translation);
  }

  /** The motion that undoes this one. */
  inverse(): Gridgid {
    const rotation = this.rotation.inverse();
    return new Gridgid(rotation, rotation.transformVector(perAxis((i) => -this.translation[i])));
  }

  /** The same motion as a matrix. */
  toMatrix(): GridMatrix {
    return GridMatrix.fromOrigin(this.translation, ...this.rotation.toBasis());
  }

  /** Whether `other` is the same motion. */
  equals(other: unknown): boolean {
    return other instanceof Gridgid && this.rotation === other.rotation &&
      vec3Equals(this.translation, other.translation);
  }

  /** For example `Gridgid(RXYZ, [1, 2, 3])`. */
  toString(): string {
    return `Gridgid(${this.rotation}, ${describe(this.translation)})`;
  }

  /** The rotation's name and the translation. */
  toJSON(): { rotation: string; translation: Vec3 } {
    return { rotation: this.rotation.name, translation: [...this.translation] };
  }
}
