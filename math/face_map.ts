import { assertFunction, checkInstance } from "../_internal/check.ts";
import { describe, logAsString } from "../_internal/describe.ts";
import { sameValue } from "./_same_value.ts";
import { Face6 } from "./orientation.ts";

const FIELDS = ["nx", "ny", "nz", "px", "py", "pz"] as const;

/**
 * One value for each {@linkcode Face6}. It can be changed until `Object.freeze` is called on it.
 * Everything that visits the faces does so in the order of `Face6.ALL`.
 *
 * @example
 * ```ts
 * import { Face6, FaceMap } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const open = FaceMap.splat(false);
 * open.set(Face6.PY, true);
 * assertEquals(open.get(Face6.PY), true);
 * assertEquals(open.map(Number).values(), [0, 0, 0, 0, 1, 0]);
 * ```
 */
export class FaceMap<V> {
  static {
    logAsString(this);
  }

  /** The value for `Face6.NX`. */
  nx: V;
  /** The value for `Face6.NY`. */
  ny: V;
  /** The value for `Face6.NZ`. */
  nz: V;
  /** The value for `Face6.PX`. */
  px: V;
  /** The value for `Face6.PY`. */
  py: V;
  /** The value for `Face6.PZ`. */
  pz: V;

  private constructor(valueFor: (face: Face6) => V) {
    this.nx = valueFor(Face6.NX);
    this.ny = valueFor(Face6.NY);
    this.nz = valueFor(Face6.NZ);
    this.px = valueFor(Face6.PX);
    this.py = valueFor(Face6.PY);
    this.pz = valueFor(Face6.PZ);
  }

  /** Calls `fn` once for each face. */
  static fromFn<V>(fn: (face: Face6) => V): FaceMap<V> {
    assertFunction(fn, "make FaceMap");
    return new FaceMap(fn);
  }

  /** The same value, not copies of it, on every face. */
  static splat<V>(value: V): FaceMap<V> {
    return new FaceMap(() => value);
  }

  /** The value for `face`. */
  get(face: Face6): V {
    checkInstance(face, Face6, "a Face6", "get a FaceMap value");
    return this[FIELDS[face.discriminant - 1]];
  }

  /** Replaces the value for `face`. Throws `TypeError` if this map is frozen. */
  set(face: Face6, value: V): void {
    checkInstance(face, Face6, "a Face6", "set a FaceMap value");
    if (Object.isFrozen(this)) throw new TypeError(`Cannot set face ${face}: the map is read-only`);
    this[FIELDS[face.discriminant - 1]] = value;
  }

  /** A new, unfrozen map of the results of `fn`. */
  map<U>(fn: (value: V, face: Face6) => U): FaceMap<U> {
    assertFunction(fn, "map FaceMap");
    return new FaceMap((face) => fn(this.get(face), face));
  }

  /** The six values, in a new array. */
  values(): V[] {
    return FIELDS.map((field) => this[field]);
  }

  /** Iterates over `[face, value]` pairs, as a `Map` does. */
  *[Symbol.iterator](): IterableIterator<[Face6, V]> {
    for (const face of Face6.ALL) yield [face, this.get(face)];
  }

  /** Whether every face's value is the same, by the value's own `equals` if it has one. */
  equals(other: unknown): boolean {
    return other instanceof FaceMap &&
      FIELDS.every((field) => sameValue(this[field], other[field]));
  }

  /** For example `FaceMap(NX: 0, NY: 0, NZ: 0, PX: 0, PY: 1, PZ: 0)`. */
  toString(): string {
    return `FaceMap(${[...this].map(([face, value]) => `${face}: ${describe(value)}`).join(", ")})`;
  }
}
