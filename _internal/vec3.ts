import { isInt32, outOfRange, wrongType } from "./check.ts";
import { describe, isList } from "./describe.ts";
import type { Vec3 } from "../math/vec3.ts";

/** Builds a vector from a function of the axis index. Adding 0 turns -0 into 0. */
export function perAxis(component: (axis: number) => number): Vec3 {
  return [component(0) + 0, component(1) + 0, component(2) + 0];
}

/** A copy of `v` that cannot be changed and holds no -0. */
export function frozenCopy(v: Vec3): Vec3 {
  return Object.freeze([v[0] + 0, v[1] + 0, v[2] + 0] as const);
}

/** Whether two vectors have the same components. */
export function vec3Equals(a: Vec3, b: Vec3): boolean {
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
}

/** Throws unless `value` is three numbers. NaN and the infinities pass. */
export function assertVec3(value: unknown, action: string): asserts value is Vec3 {
  if (
    !isList(value) || value.length !== 3 ||
    typeof value[0] !== "number" || typeof value[1] !== "number" || typeof value[2] !== "number"
  ) throw wrongType(value, "three numbers [x, y, z]", action);
}

/** Throws unless `value` is three 32-bit integers. */
export function assertCube(value: unknown, action: string): asserts value is Vec3 {
  assertVec3(value, action);
  if (!isOnGrid(value)) throw outOfRange(value, "32-bit integer coordinates", action);
}

/** A frozen copy of `value`, which must be three 32-bit integers. */
export function checkCube(value: unknown, action: string): Vec3 {
  assertCube(value, action);
  return frozenCopy(value);
}

/** A frozen copy of `value`, which must be three finite numbers. */
export function checkPoint(value: unknown, action: string): Vec3 {
  assertVec3(value, action);
  if (!value.every(Number.isFinite)) throw outOfRange(value, "finite coordinates", action);
  return frozenCopy(value);
}

/** Returns the computed `result`, unless it has left the grid. */
export function checkOverflow(result: Vec3, action: string): Vec3 {
  if (isOnGrid(result)) return result;
  throw new RangeError(`Cannot ${action}: ${describe(result)} overflows 32-bit coordinates`);
}

function isOnGrid(v: Vec3): boolean {
  return isInt32(v[0]) && isInt32(v[1]) && isInt32(v[2]);
}
