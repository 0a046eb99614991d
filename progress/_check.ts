// Argument checks, for callers that have no type checker.

/** The message for a `value` that was given as `name` but is not what was `expected`. */
function refusal(name: string, value: unknown, expected: string): string {
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  return `Cannot use ${shown} as ${name}: expected ${expected}`;
}

/** Throws a `TypeError` unless `ok`. */
export function checkType(ok: unknown, name: string, value: unknown, expected: string): void {
  if (!ok) throw new TypeError(refusal(name, value, expected));
}

/** Throws a `TypeError` unless `value` is a number, then a `RangeError` unless `inRange`. */
export function checkNumber(
  name: string,
  value: number,
  inRange = value >= 0,
  expected = "0 or more",
): void {
  checkType(typeof value === "number", name, value, "a number");
  if (!inRange) throw new RangeError(refusal(name, value, expected));
}

/** Throws a `TypeError` for a non-object, such as a callback passed in place of the options. */
export function checkOptions(options: unknown): void {
  checkType(options && typeof options === "object", "options", options, "an object");
}

/** Throws a `TypeError` unless each value is a function or `undefined`. */
export function checkCallbacks(callbacks: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(callbacks)) {
    checkType(value === undefined || typeof value === "function", name, value, "a function");
  }
}

/** Clamps to 0..1. NaN is a `RangeError`. */
export function clampFraction(fraction: number): number {
  checkNumber("fraction", fraction, !Number.isNaN(fraction), "0 to 1");
  return Math.min(Math.max(fraction, 0), 1);
}
