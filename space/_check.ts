import { outOfRange, wrongType } from "../math/_check.ts";

/** Throws a `TypeError` that begins `Cannot ${action}` unless `value` is an instance of `type`. */
export function checkInstance<T>(
  value: T,
  type: { readonly prototype: unknown; readonly name: string },
  action: string,
): T {
  if (Object.prototype.isPrototypeOf.call(type.prototype, value as object)) return value;
  const article = /^[AEIO]/.test(type.name) || type.name.startsWith("Rgb") ? "an" : "a";
  throw wrongType(value, `${article} ${type.name}`, action);
}

/** Throws a `RangeError` unless `value` is an integer from `min` to `max`, both included. */
export function checkInteger(value: number, min: number, max: number, action: string): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value + 0;
  throw outOfRange(value, `an integer from ${min} to ${max}`, action);
}
