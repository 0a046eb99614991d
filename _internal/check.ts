// Argument checks. Each `action` completes the sentence "Cannot …".
import { describe } from "./describe.ts";

/** The lowest grid coordinate. */
export const GRID_MIN = -0x8000_0000;
/** The highest grid coordinate. */
export const GRID_MAX = 0x7fff_ffff;

/** Whether `value` is a 32-bit signed integer. */
export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

/** The nearest value to `value` from `low` to `high`. */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** The error for a value of the wrong type. */
export function wrongType(value: unknown, expected: string, action: string): TypeError {
  return new TypeError(`Cannot ${action}: expected ${expected}, got ${describe(value)}`);
}

/** The error for a value of the right type that is not allowed. */
export function outOfRange(value: unknown, expected: string, action: string): RangeError {
  return new RangeError(`Cannot ${action}: expected ${expected}, got ${describe(value)}`);
}

/** Throws unless `value` is a number. NaN and the infinities pass. */
export function assertNumber(value: unknown, action: string): asserts value is number {
  if (typeof value !== "number") throw wrongType(value, "a number", action);
}

/** Throws unless `value` is a 32-bit signed integer. */
export function assertInt32(value: unknown, action: string): asserts value is number {
  assertNumber(value, action);
  if (!isInt32(value)) throw outOfRange(value, "a 32-bit integer", action);
}

/** Throws unless `value` is a function. */
export function assertFunction(value: unknown, action: string): void {
  if (typeof value !== "function") throw wrongType(value, "a function", action);
}

/** Returns `value`, which must be a `type`. Minifiers rename classes, hence `expected`. */
export function checkInstance<T>(
  value: T,
  type: { readonly prototype: object },
  expected: string,
  action: string,
): T {
  if (value instanceof (type as ObjectConstructor)) return value;
  throw wrongType(value, expected, action);
}

/** Returns `value`, which must be an object and not an array. */
export function checkObject(
  value: unknown,
  action: string,
  expected = "an object",
): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw wrongType(value, expected, action);
  }
  return value as Record<string, unknown>;
}

/** Returns `options`, which must be an object. */
export function checkOptions(options: unknown, action: string): Record<string, unknown> {
  return checkObject(options, action, "an options object");
}

/** The member of `all` that is called `name`. */
export function findByName<T extends { readonly name: string }>(
  all: readonly T[],
  name: unknown,
  action: string,
): T {
  const found = all.find((member) => member.name === name);
  if (found) return found;
  const error = typeof name === "string" ? outOfRange : wrongType;
  throw error(name, `a name such as "${all[0].name}"`, action);
}

/** Throws a `RangeError` unless `value` is an integer from `min` to `max`, both included. */
export function checkInteger(value: number, min: number, max: number, action: string): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value + 0;
  throw outOfRange(value, `an integer from ${min} to ${max}`, action);
}

/** A view of the bytes, without a copy. Throws a `TypeError` that begins `Cannot ${action}`. */
export function checkBytes(input: unknown, action: string): Uint8Array {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  // By tag, since a buffer from a frame or a test runner's sandbox fails `instanceof`.
  if (/^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(input))) {
    return new Uint8Array(input as ArrayBuffer);
  }
  throw wrongType(input, "a Uint8Array or ArrayBuffer", action);
}
