// `GridAab.toVol` imports this module in turn, so `GridAab` may be used only inside functions.
import { arrayWindow } from "./_array_window.ts";
import { assertFunction, checkInstance, wrongType } from "../_internal/check.ts";
import { CubeIndexer } from "./_cube_indexer.ts";
import { describe, isList, logAsString } from "../_internal/describe.ts";
import { sameValue } from "./_same_value.ts";
import { assertCube, perAxis } from "../_internal/vec3.ts";
import { GridAab } from "./boxes.ts";
import type { Vec3 } from "./vec3.ts";
import { VolLengthError } from "./vol_length_error.ts";

/** So that `get` can compute an index in 32-bit arithmetic. */
const MAX_ELEMENTS = 2 ** 31 - 1;

/**
 * The dataless form of a {@linkcode Vol}: it numbers the cubes of a box, with Z changing fastest.
 * Use it to index arrays of your own, or to split work before allocating.
 *
 * @example
 * ```ts
 * import { GridAab } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = GridAab.fromLowerSize([0, 0, 0], [10, 10, 10]).toVol();
 * assertEquals(layout.index([1, 2, 3]), 123);
 * assertEquals(layout.index([0, 0, 10]), undefined);
 * ```
 */
export class VolLayout {
  static {
    logAsString(this);
  }

  /** The cubes that are numbered. */
  readonly bounds: GridAab;
  readonly #indexer: CubeIndexer;

  /** The same as `bounds.toVol()`. */
  constructor(bounds: GridAab) {
    checkVolume(bounds, Number.MAX_SAFE_INTEGER);
    this.bounds = bounds;
    this.#indexer = new CubeIndexer(bounds);
    Object.freeze(this);
  }

  /** The number of cubes. */
  volume(): number {
    return this.bounds.volume();
  }

  /** The number of `cube`, or `undefined` if it is outside the bounds or fractional. */
  index(cube: Vec3): number | undefined {
    return this.#indexer.find(cube);
  }

  /** Every cube, in order of index. */
  iterCubes(): IterableIterator<Vec3> {
    return this.bounds.cubes();
  }

  /** Moves the bounds. Throws `RangeError` if they would overflow 32 bits. */
  translate(offset: Vec3): VolLayout {
    return new VolLayout(this.bounds.translate(offset));
  }

  /**
   * Cuts the first of X, Y and Z that is at least two cubes long, so that each half is one run of
   * indices. The second half gets any odd layer. Returns `undefined` if there is no such axis, or
   * if `filter` returns false for the halves.
   */
  subdivide(
    filter?: (halves: [VolLayout, VolLayout]) => boolean,
  ): [VolLayout, VolLayout] | undefined {
    if (filter !== undefined) assertFunction(filter, "subdivide");
    const { lower, upper } = this.bounds, size = this.bounds.size();
    const axis = size.findIndex((length) => length >= 2);
    if (axis < 0) return undefined;
    const cut = lower[axis] + Math.floor(size[axis] / 2);
    const onCut = (corner: Vec3) => perAxis((i) => i === axis ? cut : corner[i]);
    const first = GridAab.fromLowerUpper(lower, onCut(upper)).toVol();
    const second = GridAab.fromLowerUpper(onCut(lower), upper).toVol();
    return !filter || filter([first, second]) ? [first, second] : undefined;
  }

  /** Attaches data, as {@linkcode Vol.fromElements} does. */
  withElements<T, C extends ArrayLike<T> = T[]>(elements: C & ArrayLike<T>): Vol<T, C> {
    return Vol.fromElements<T, C>(this.bounds, elements);
  }

  /** Whether `other` is a layout with the same bounds. */
  equals(other: unknown): boolean {
    return other instanceof VolLayout && this.bounds.equals(other.bounds);
  }

  /** For example `VolLayout([0, 0, 0]..[4, 4, 4])`. */
  toString(): string {
    return `VolLayout(${this.bounds})`;
  }
}

/**
 * One value for each cube of a box, kept in an array or typed array `C` with Z changing fastest.
 * The bounds are fixed and the elements can be changed. The array is never copied, so leave its
 * length alone. A volume holds fewer than 2³¹ cubes.
 *
 * @example
 * ```ts
 * import { GridAab, Vol } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = new Uint8Array(4);
 * const vol = Vol.fromElements(GridAab.fromLowerSize([0, 0, 0], [2, 1, 2]), bytes);
 * const [, east] = vol.subdivide()!;
 * east.set([1, 0, 0], 7);
 * assertEquals(vol.get([1, 0, 0]), 7);
 * assertEquals([...bytes], [0, 0, 7, 0]);
 * ```
 */
export class Vol<T, C = T[]> {
  // An own property, so that deep-equality asserts compare the elements too.
  static readonly #ELEMENTS: PropertyDescriptor = {
    enumerable: true,
    get(this: Vol<unknown>) {
      return this.asLinear();
    },
  };

  static {
    logAsString(this);
  }

  /** The cubes that have a value. */
  readonly bounds: GridAab;
  /** Not a `#private` field, which starts as `undefined` and so costs `get` a type check. */
  declare private readonly indexer: CubeIndexer;
  /** Typed as a plain array, since typed arrays index alike. */
  readonly #storage: T[];
  /** Where this volume starts in `#storage`, which the halves of a subdivision share. */
  readonly #start: number = 0;
  #linear: C | undefined;

  private constructor(bounds: GridAab, storage: T[], start: number) {
    this.bounds = bounds;
    Object.defineProperty(this, "indexer", { value: new CubeIndexer(bounds) });
    this.#storage = storage;
    this.#start = start;
    Object.freeze(Object.defineProperty(this, "elements", Vol.#ELEMENTS));
  }

  /**
   * Wraps an array or typed array, shared memory included, without copying it. Throws
   * {@linkcode VolLengthError} unless its length is the volume of `bounds`.
   */
  static fromElements<T, C extends ArrayLike<T> = T[]>(
    bounds: GridAab,
    elements: C & ArrayLike<T>,
  ): Vol<T, C> {
    checkInstance(bounds, GridAab, "GridAab bounds", "make Vol");
    if (!isList(elements)) throw wrongType(elements, "an array or typed array", "make Vol");
    if (elements.length !== bounds.volume()) throw new VolLengthError(bounds, elements.length);
    checkVolume(bounds, MAX_ELEMENTS);
    return new Vol(bounds, elements as ArrayLike<T> as T[], 0);
  }

  /** Calls `fn` for each cube, in order of index. Throws `RangeError` if there are too many. */
  static fromFn<T>(bounds: GridAab, fn: (cube: Vec3) => T): Vol<T> {
    const elements = new Array<T>(checkVolume(bounds, MAX_ELEMENTS));
    assertFunction(fn, "make Vol");
    let index = 0;
    for (const cube of bounds.cubes()) elements[index++] = fn(cube);
    return new Vol(bounds, elements, 0);
  }

  /** The same value, not copies of it, in every cube. */
  static repeat<T>(bounds: GridAab, value: T): Vol<T> {
    return new Vol(bounds, new Array<T>(checkVolume(bounds, MAX_ELEMENTS)).fill(value), 0);
  }

  /** One value, in the cube `[0, 0, 0]`. */
  static fromElement<T>(value: T): Vol<T> {
    return new Vol(GridAab.ORIGIN_CUBE, [value], 0);
  }

  /** The number of cubes, and so of elements. */
  volume(): number {
    return this.bounds.volume();
  }

  /** The place of `cube` in `asLinear()`, or `undefined` if it is outside or fractional. */
  index(cube: Vec3): number | undefined {
    return this.indexer.find(cube);
  }

  /** The value at `cube`, or `undefined` if it is outside the bounds or fractional. */
  get(cube: Vec3): T | undefined {
    return this.indexer.read(cube, this.#storage, this.#start);
  }

  /** Replaces the value at `cube`. Throws `RangeError` if it is outside the bounds or fractional. */
  set(cube: Vec3, value: T): void {
    if (!this.indexer.contains(cube)) refuseSet(cube, this.bounds);
    this.#storage[this.#start + this.indexer.indexOf(cube)] = value;
  }

  /** Every cube, in order of index. */
  iterCubes(): IterableIterator<Vec3> {
    return this.bounds.cubes();
  }

  /** The results of `fn` in a new plain array, whatever kind of array this one has. */
  map<U>(fn: (value: T, cube: Vec3) => U): Vol<U> {
    assertFunction(fn, "map Vol");
    let index = this.#start;
    return Vol.fromFn(this.bounds, (cube) => fn(this.#storage[index++], cube));
  }

  /**
   * The elements in order of index, not a copy: writing to them changes this volume. For a half
   * from `subdivide` it is a `subarray` of a typed array, or a slower proxy of a plain one.
   */
  asLinear(): C {
    return this.#linear ??= linearView(this.#storage, this.#start, this.volume()) as C;
  }

  /** The same as {@linkcode Vol.asLinear}. This volume stays usable. */
  intoElements(): C {
    return this.asLinear();
  }

  /** The same bounds and numbering with no data. */
  withoutElements(): VolLayout {
    return new VolLayout(this.bounds);
  }

  /** The same storage under moved bounds. Throws `RangeError` if they would overflow 32 bits. */
  translate(offset: Vec3): Vol<T, C> {
    return new Vol(this.bounds.translate(offset), this.#storage, this.#start);
  }

  /** Splits as {@linkcode VolLayout.subdivide} does. The halves share this volume's storage. */
  subdivide(
    filter?: (halves: [VolLayout, VolLayout]) => boolean,
  ): [Vol<T, C>, Vol<T, C>] | undefined {
    const halves = this.withoutElements().subdivide(filter);
    return halves && [
      new Vol(halves[0].bounds, this.#storage, this.#start),
      new Vol(halves[1].bounds, this.#storage, this.#start + halves[0].volume()),
    ];
  }

  /** Whether the bounds and elements are the same, by an element's own `equals` if it has one. */
  equals(other: unknown): boolean {
    if (!(other instanceof Vol) || !this.bounds.equals(other.bounds)) return false;
    for (let i = 0, volume = this.volume(); i < volume; i++) {
      if (!sameValue(this.#storage[this.#start + i], other.#storage[other.#start + i])) {
        return false;
      }
    }
    return true;
  }

  /** The bounds and the first few elements, for example `Vol([0, 0, 0]..[1, 1, 2], [5, 6])`. */
  toString(): string {
    return `Vol(${this.bounds}, ${describe(this.asLinear())})`;
  }
}

function checkVolume(bounds: GridAab, limit: number): number {
  checkInstance(bounds, GridAab, "GridAab bounds", "make Vol");
  const volume = bounds.volume();
  if (volume <= limit) return volume;
  throw new RangeError(`Cannot make Vol: bounds ${bounds} hold more than ${limit} cubes`);
}

function refuseSet(cube: Vec3, bounds: GridAab): never {
  assertCube(cube, "set cube");
  throw new RangeError(`Cannot set cube ${describe(cube)}: outside bounds ${bounds}`);
}

function linearView<T>(storage: T[], start: number, length: number): unknown {
  if (length === storage.length) return storage;
  if (Array.isArray(storage)) return arrayWindow(storage, start, length);
  return (storage as Uint8Array).subarray(start, start + length);
}
