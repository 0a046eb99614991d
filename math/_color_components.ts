// Colour components are 32-bit floats, as in saved files, so that a colour survives saving exactly.
import { assertNumber, outOfRange, wrongType } from "../_internal/check.ts";
import { isList } from "../_internal/describe.ts";

const f32 = Math.fround;

/** `value` as a stored red, green or blue component. */
export function checkIntensity(value: number, action: string): number {
  assertNumber(value, action);
  if (value >= 0 && f32(value) < Infinity) return f32(value) + 0;
  throw outOfRange(value, "a finite 32-bit float that is not negative", action);
}

/** `value` as a stored alpha component. */
export function checkAlpha(value: number, action: string): number {
  assertNumber(value, action);
  if (value >= 0 && f32(value) <= 1) return f32(value) + 0;
  throw outOfRange(value, "a number from 0 to 1", action);
}

/** Returns `value`, which must be a list of `count` numbers. */
export function checkNumbers(value: unknown, count: number, action: string): number[] {
  const items = isList(value) && value.length === count ? Array.from(value) : undefined;
  if (items?.every((item) => typeof item === "number")) return items as number[];
  throw wrongType(value, `${count} numbers`, action);
}

/** Returns `value`, which must be a list of `count` bytes. */
export function checkBytes(value: unknown, count: number, action: string): number[] {
  const items = checkNumbers(value, count, action);
  if (items.every((item) => (item & 0xff) === item)) return items;
  throw outOfRange(value, "integers from 0 to 255", action);
}

/** The sRGB transfer function, rounded at each step so as to agree with 32-bit implementations. */
export function decodeSrgb8(byte: number): number {
  const encoded = f32(byte / 255);
  if (encoded <= 0.04045) return encoded * f32(1 / 12.92);
  return f32(f32(f32(200 * encoded) + 11) / 211) ** f32(2.4);
}

/** The nearest sRGB byte. Anything over 1 gives 255. */
export function encodeSrgb8(linear: number): number {
  const encoded = linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
  return Math.min(255, Math.round(encoded * 255));
}

/** The decimal with the fewest digits that reads back as the 32-bit float `value`. */
export function shortestDecimal(value: number): number {
  for (let digits = 1;; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (f32(decimal) === value) return decimal;
  }
}
