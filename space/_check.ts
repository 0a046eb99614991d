import { describe } from "../math/_describe.ts";

/** Throws a `TypeError` that begins `Cannot ${action}` unless `value` is an instance of `type`. */
export function checkInstance<T>(
  value: T,
  type: { readonly prototype: unknown; readonly name: string },
  action: string,
): T {
  if (Object.prototype.isPrototypeOf.call(type.prototype, value as object)) return value;
  const article = /^[AEIO]/.test(type.name) || type.name.startsWith("Rgb") ? "an" : "a";
  throw new TypeError(`Cannot ${action}: expected ${article} ${type.name}, got ${describe(value)}`);
}

/** Throws a `TypeError` that begins `Cannot ${action}` unless `value` is a function. */
export function checkFunction(value: unknown, action: string): void {
  if (typeof value === "function") return;
  throw new TypeError(`Cannot ${action}: expected a function, got ${describe(value)}`);
}

/** Throws a `RangeError` unless `value` is an integer from `min` to `max`, both included. */
export function checkInteger(value: number, min: number, max: number, action: string): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value + 0;
  throw new RangeError(
    `Cannot ${action}: expected an integer from ${min} to ${max}, got ${describe(value)}`,
  );
}
