// Aab and GridAab each convert to the other, so they share a module.
import {
  assertFunction,
  assertInt32,
  assertNumber,
  checkInstance,
  checkObject,
  clamp,
  GRID_MAX,
  GRID_MIN,
  outOfRange,
} from "../_internal/check.ts";
import {
  assertInOrder,
  between,
  cubesWithin,
  edgeEnds,
  formatCorners,
  inOrder,
  maxCorner,
  midpoint,
  minCorner,
  sameCorners,
  shifted,
} from "./_corners.ts";
import { CubeIndexer } from "./_cube_indexer.ts";
import { logAsString } from "../_internal/describe.ts";
import {
  assertCube,
  assertVec3,
  checkCube,
  checkOverflow,
  frozenCopy,
  perAxis,
} from "../_internal/vec3.ts";
import { Face6, Gridgid } from "./orientation.ts";
import type { Vec3 } from "./vec3.ts";
import { VolLayout } from "./vol.ts";

/**
 * An axis-aligned box of whole cubes: from `lower` up to, but not including, `upper`. Coordinates
 * are 32-bit integers. A box may be empty, but never inverted: that is a `RangeError`.
 *
 * @example
 * ```ts
 * import { GridAab } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const box = GridAab.fromLowerSize([10, 0, 0], [2, 1, 1]);
 * assertEquals([...box.cubes()], [[10, 0, 0], [11, 0, 0]]);
 * assertEquals(box.containsCube([12, 0, 0]), false);
 * ```
 */
export class GridAab {
  /** The box that holds only the cube `[0, 0, 0]`. */
  static readonly ORIGIN_CUBE: GridAab = new GridAab([0, 0, 0], [1, 1, 1]);
  /** The largest box: the bounds of an endless space. */
  static readonly EVERYWHERE: GridAab = new GridAab(
    [GRID_MIN, GRID_MIN, GRID_MIN],
    [GRID_MAX, GRID_MAX, GRID_MAX],
  );
  /** The box of zero size at the origin. */
  static readonly ORIGIN_EMPTY: GridAab = new GridAab([0, 0, 0], [0, 0, 0]);

  static {
    logAsString(this);
  }

  /** The most negative corner, which is also the first cube. */
  readonly lower: Vec3;
  /** The most positive corner, which is one past the last cube on each axis. */
  readonly upper: Vec3;
  readonly #indexer: CubeIndexer;

  private constructor(lower: Vec3, upper: Vec3) {
    this.lower = checkCube(lower, "make GridAab's lower corner");
    this.upper = checkCube(upper, "make GridAab's upper corner");
    assertInOrder(this.lower, this.upper, "make GridAab");
    this.#indexer = new CubeIndexer(this);
    Object.freeze(this);
  }

  /** Throws `RangeError` if a size is negative or fractional, or the far corner overflows. */
  static fromLowerSize(lower: Vec3, size: Vec3): GridAab {
    const action = "make GridAab";
    assertCube(lower, action);
    assertVec3(size, action);
    if (!size.every((length) => Number.isInteger(length) && length >= 0)) {
      throw outOfRange(size, "a size of integers that are not negative", action);
    }
    return new GridAab(lower, checkOverflow(shifted(lower, size), action));
  }

  /** Throws `RangeError` if `lower` is above `upper` on any axis. */
  static fromLowerUpper(lower: Vec3, upper: Vec3): GridAab {
    return new GridAab(lower, upper);
  }

  /** The box that holds only `cube`. */
  static singleCube(cube: Vec3): GridAab {
    return GridAab.fromLowerSize(cube, [1, 1, 1]);
  }

  /** The box from the origin that holds a block's voxels. `resolution` is a positive integer. */
  static forBlock(resolution: number): GridAab {
    assertInt32(resolution, "make block bounds");
    if (resolution < 1) throw outOfRange(resolution, "a positive resolution", "make block bounds");
    return new GridAab([0, 0, 0], [resolution, resolution, resolution]);
  }

  /** Reads `{ lower, upper }`, and throws unless they make a valid box. */
  static fromJSON(value: unknown): GridAab {
    const { lower, upper } = checkObject(value, "read GridAab");
    return new GridAab(lower as Vec3, upper as Vec3);
  }

  /** The number of cubes along each axis. */
  size(): Vec3 {
    return perAxis((axis) => this.upper[axis] - this.lower[axis]);
  }

  /** The number of cubes. Rounded if it exceeds `Number.MAX_SAFE_INTEGER`. */
  volume(): number {
    const size = this.size();
    return size[0] * size[1] * size[2];
  }

  /** Whether there are no cubes, because the size is 0 on some axis. */
  isEmpty(): boolean {
    return this.volume() === 0;
  }

  /** Whether `cube` is one of this box's cubes. False for fractional or NaN coordinates. */
  containsCube(cube: Vec3): boolean {
    return this.#indexer.contains(cube);
  }

  /** Whether both corners of `box` are in or on this one. So an empty box can lie outside. */
  containsBox(box: GridAab): boolean {
    checkInstance(box, GridAab, "a GridAab", "compare boxes");
    return inOrder(this.lower, box.lower) && inOrder(box.upper, this.upper);
  }

  /** The cubes that are in both boxes, or `undefined` if there are none. */
  intersection(box: GridAab): GridAab | undefined {
    checkInstance(box, GridAab, "a GridAab", "intersect boxes");
    const lower = maxCorner(this.lower, box.lower), upper = minCorner(this.upper, box.upper);
    return lower.every((low, axis) => low < upper[axis]) ? new GridAab(lower, upper) : undefined;
  }

  /** The smallest box with the cubes of both. An empty box adds nothing, wherever it lies. */
  union(box: GridAab): GridAab {
    checkInstance(box, GridAab, "a GridAab", "unite boxes");
    if (box.isEmpty()) return this;
    if (this.isEmpty()) return box;
    return new GridAab(minCorner(this.lower, box.lower), maxCorner(this.upper, box.upper));
  }

  /** Moves the box by whole cubes. Throws `RangeError` if a corner would overflow. */
  translate(offset: Vec3): GridAab {
    assertCube(offset, "translate a box");
    const move = (corner: Vec3) => checkOverflow(shifted(corner, offset), "translate a box");
    return new GridAab(move(this.lower), move(this.upper));
  }

  /** The box of the transformed cubes. Throws `RangeError` if a corner would overflow. */
  transform(transform: Gridgid): GridAab {
    const action = "transform a box";
    checkInstance(transform, Gridgid, "a Gridgid", action);
    const a = checkOverflow(transform.transformPoint(this.lower), action);
    const b = checkOverflow(transform.transformPoint(this.upper), action);
    return new GridAab(minCorner(a, b), maxCorner(a, b));
  }

  /**
   * Moves every face outward by a whole `distance`, stopping at the edge of the grid. A negative
   * distance moves them inward, and faces that would cross meet in the middle.
   */
  expand(distance: number): GridAab {
    assertInt32(distance, "expand a box");
    const middle = perAxis((axis) => Math.floor(midpoint(this.lower[axis], this.upper[axis])));
    return new GridAab(
      perAxis((axis) => clamp(this.lower[axis] - distance, GRID_MIN, middle[axis])),
      perAxis((axis) => clamp(this.upper[axis] + distance, middle[axis], GRID_MAX)),
    );
  }

  /** Every cube, each as a new array, with Z changing fastest and X slowest. */
  cubes(): IterableIterator<Vec3> {
    return cubesWithin(this);
  }

  /** The same region with continuous coordinates. */
  toFree(): Aab {
    return Aab.fromLowerUpper(this.lower, this.upper);
  }

  /** A numbering of the cubes. Throws `RangeError` beyond `Number.MAX_SAFE_INTEGER` of them. */
  toVol(): VolLayout {
    return new VolLayout(this);
  }

  /** Whether `other` has the same corners. Empty boxes in different places differ. */
  equals(other: unknown): boolean {
    return other instanceof GridAab && sameCorners(this, other);
  }

  /** For example `[0, 0, 0]..[4, 4, 4]`. */
  toString(): string {
    return formatCorners(this);
  }

  /** The two corners. */
  toJSON(): { lower: Vec3; upper: Vec3 } {
    return { lower: [...this.lower], upper: [...this.upper] };
  }
}

/**
 * An axis-aligned box with continuous coordinates, boundary included. It may be flat or infinite,
 * but never inverted or NaN: whatever would make it so throws `RangeError`.
 *
 * @example
 * ```ts
 * import { Aab, GridAab } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const box = Aab.fromLowerUpper([3, 0.5, 0], [5, 1.5, 1]);
 * assertEquals(box.center(), [4, 1, 0.5]);
 * assertEquals(box.contains([5, 1.5, 1]), true);
 * assertEquals(box.roundUpToGrid(), GridAab.fromLowerUpper([3, 0, 0], [5, 2, 1]));
 * ```
 */
export class Aab {
  /** The box of zero size at the origin. */
  static readonly ZERO: Aab = new Aab(0, 0, 0, 0, 0, 0);

  static {
    logAsString(this);
  }

  /** The most negative corner. */
  readonly lower: Vec3;
  /** The most positive corner. */
  readonly upper: Vec3;

  /** Takes the low and high coordinate of each axis in turn. */
  constructor(lx: number, hx: number, ly: number, hy: number, lz: number, hz: number) {
    const lower: Vec3 = [lx, ly, lz], upper: Vec3 = [hx, hy, hz];
    assertVec3(lower, "make Aab's lower corner");
    assertVec3(upper, "make Aab's upper corner");
    assertInOrder(lower, upper, "make Aab");
    this.lower = frozenCopy(lower);
    this.upper = frozenCopy(upper);
    Object.freeze(this);
  }

  /** Takes the most negative and the most positive corner. */
  static fromLowerUpper(lower: Vec3, upper: Vec3): Aab {
    assertVec3(lower, "make Aab's lower corner");
    assertVec3(upper, "make Aab's upper corner");
    return new Aab(lower[0], upper[0], lower[1], upper[1], lower[2], upper[2]);
  }

  /** Reads `{ lower, upper }`, and throws unless they make a valid box. */
  static fromJSON(value: unknown): Aab {
    const { lower, upper } = checkObject(value, "read Aab");
    return Aab.fromLowerUpper(lower as Vec3, upper as Vec3);
  }

  /**
   * How far `face` lies from the origin along its own normal. That negates the coordinate of a
   * negative face, so all six are positive when the origin is inside.
   */
  faceCoordinate(face: Face6): number {
    checkInstance(face, Face6, "a Face6", "find a face coordinate");
    return face.dot(face.isPositive() ? this.upper : this.lower);
  }

  /** The length on each axis, never NaN. Because of rounding, `lower + size` may miss `upper`. */
  size(): Vec3 {
    return perAxis((axis) => this.upper[axis] - this.lower[axis] || 0);
  }

  /** The middle of the box: 0 on an axis that is infinite both ways. */
  center(): Vec3 {
    return perAxis((axis) => midpoint(this.lower[axis], this.upper[axis]));
  }

  /** Whether `point` is inside or on the boundary. False if it holds NaN. */
  contains(point: Vec3): boolean {
    assertVec3(point, "test a point");
    return inOrder(this.lower, point) && inOrder(point, this.upper);
  }

  /** Whether the boxes share a point. Touching counts. */
  intersects(other: Aab): boolean {
    checkInstance(other, Aab, "an Aab", "intersect boxes");
    return inOrder(this.lower, other.upper) && inOrder(other.lower, this.upper);
  }

  /** The smallest box that contains both, even where one has no volume. */
  union(other: Aab): Aab {
    checkInstance(other, Aab, "an Aab", "unite boxes");
    const lower = minCorner(this.lower, other.lower);
    return Aab.fromLowerUpper(lower, maxCorner(this.upper, other.upper));
  }

  /** The smallest box that contains this one and `point`. An axis where it is NaN is unchanged. */
  unionPoint(point: Vec3): Aab {
    assertVec3(point, "extend a box to a point");
    const known = perAxis((axis) => Number.isNaN(point[axis]) ? this.lower[axis] : point[axis]);
    return Aab.fromLowerUpper(minCorner(this.lower, known), maxCorner(this.upper, known));
  }

  /**
   * A uniformly random point inside or on the boundary. `random` gives numbers from 0 to 1, and is
   * called once for each axis. An infinite side counts as ending at the largest finite number.
   */
  randomPoint(random: () => number = Math.random): Vec3 {
    const action = "pick a random point";
    assertFunction(random, action);
    return perAxis((axis) => {
      const fraction = random();
      assertNumber(fraction, action);
      if (!(fraction >= 0 && fraction <= 1)) throw outOfRange(fraction, "0 to 1", action);
      return between(this.lower[axis], this.upper[axis], fraction);
    });
  }

  /** Moves the box. Rounding may change its size, and opposite infinities throw `RangeError`. */
  translate(offset: Vec3): Aab {
    assertVec3(offset, "translate a box");
    return Aab.fromLowerUpper(shifted(this.lower, offset), shifted(this.upper, offset));
  }

  /**
   * Scales about the origin, not the centre. A negative factor mirrors the box. Throws `RangeError`
   * for NaN, and where 0 would multiply an infinity.
   */
  scale(factor: number): Aab {
    assertNumber(factor, "scale a box");
    const a = perAxis((axis) => this.lower[axis] * factor);
    const b = perAxis((axis) => this.upper[axis] * factor);
    return factor < 0 ? Aab.fromLowerUpper(b, a) : Aab.fromLowerUpper(a, b);
  }

  /**
   * Moves every face outward by `distance`, or inward if it is negative. If any size would be
   * negative or NaN, the result is the box of zero size at this one's centre.
   */
  expand(distance: number): Aab {
    assertNumber(distance, "expand a box");
    const lower = perAxis((axis) => this.lower[axis] - distance);
    const upper = perAxis((axis) => this.upper[axis] + distance);
    if (inOrder(lower, upper)) return Aab.fromLowerUpper(lower, upper);
    return Aab.fromLowerUpper(this.center(), this.center());
  }

  /** Rounds the corners outward to integers, and clamps them, infinities too, to 32 bits. */
  roundUpToGrid(): GridAab {
    return GridAab.fromLowerUpper(
      perAxis((axis) => clamp(Math.floor(this.lower[axis]), GRID_MIN, GRID_MAX)),
      perAxis((axis) => clamp(Math.ceil(this.upper[axis]), GRID_MIN, GRID_MAX)),
    );
  }

  /** The twelve edges as 24 points, two for each line. */
  wireframePoints(): Vec3[] {
    return edgeEnds(this);
  }

  /** Whether `other` is an `Aab` with the same corners. */
  equals(other: unknown): boolean {
    return other instanceof Aab && sameCorners(this, other);
  }

  /** For example `Aab([0, 0, 0]..[0.5, 1, 1])`. */
  toString(): string {
    return `Aab(${formatCorners(this)})`;
  }

  /** The two corners. JSON text writes an infinity as `null`, which `fromJSON` refuses. */
  toJSON(): { lower: Vec3; upper: Vec3 } {
    return { lower: [...this.lower], upper: [...this.upper] };
  }
}
