// Stands in for the parts of @std/assert that the tests use, where JSR cannot be reached.
import { AssertionError } from "node:assert";
import { inspect } from "node:util";

// deno-lint-ignore no-explicit-any
type Class<T> = abstract new (...args: any[]) => T;

function check(ok: boolean, actual: unknown, relation: string, expected: unknown, msg?: string) {
  if (ok) return;
  const show = (value: unknown) => inspect(value, { depth: 6 });
  fail(`Expected ${show(actual)} ${relation} ${show(expected)}${msg ? `: ${msg}` : ""}`);
}

/** Unlike `node:assert`, @std takes 0 and -0 as equal. */
export function equal(a: unknown, b: unknown, seen = new Map<unknown, unknown>()): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  if (seen.get(a) === b) return true;
  seen.set(a, b);
  if (a instanceof Date || a instanceof RegExp || a instanceof URL) return `${a}` === `${b}`;
  if (a instanceof Map || a instanceof Set) {
    const others = [...b as Iterable<unknown>];
    return a.size === others.length &&
      [...a].every((entry) => others.some((other) => equal(entry, other, seen)));
  }
  if (a instanceof ArrayBuffer) return equal(new Uint8Array(a), new Uint8Array(b as ArrayBuffer));
  if (ArrayBuffer.isView(a)) {
    const [x, y] = [a as Uint8Array, b as Uint8Array];
    return x.length === y.length && x.every((value, i) => equal(value, y[i], seen));
  }
  return [...new Set([...Reflect.ownKeys(a), ...Reflect.ownKeys(b)])].every((key) =>
    key in a && key in b && equal(Reflect.get(a, key), Reflect.get(b, key), seen)
  );
}

export function fail(message = "Failed assertion"): never {
  throw new AssertionError({ message });
}
export function assert(value: unknown, msg?: string): asserts value {
  if (!value) fail(msg);
}
export function assertFalse(value: unknown, msg?: string): void {
  if (value) fail(msg);
}
export function assertEquals<T>(actual: T, expected: T, msg?: string): void {
  check(equal(actual, expected), actual, "to equal", expected, msg);
}
export function assertNotEquals<T>(actual: T, expected: T, msg?: string): void {
  check(!equal(actual, expected), actual, "not to equal", expected, msg);
}
export function assertStrictEquals<T>(
  actual: unknown,
  expected: T,
  msg?: string,
): asserts actual is T {
  check(Object.is(actual, expected), actual, "to be", expected, msg);
}
export function assertAlmostEquals(
  actual: number,
  expected: number,
  tolerance = Math.abs(expected * 1e-7),
  msg?: string,
): void {
  const ok = Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance;
  check(ok, actual, `to be within ${tolerance} of`, expected, msg);
}
export function assertLess<T>(actual: T, expected: T, msg?: string): void {
  check(actual < expected, actual, "<", expected, msg);
}
export function assertLessOrEqual<T>(actual: T, expected: T, msg?: string): void {
  check(actual <= expected, actual, "<=", expected, msg);
}
export function assertGreater<T>(actual: T, expected: T, msg?: string): void {
  check(actual > expected, actual, ">", expected, msg);
}
export function assertStringIncludes(actual: string, expected: string, msg?: string): void {
  check(actual.includes(expected), actual, "to contain", expected, msg);
}
export function assertMatch(actual: string, expected: RegExp, msg?: string): void {
  check(expected.test(actual), actual, "to match", expected, msg);
}
export function assertInstanceOf<T>(
  actual: unknown,
  type: Class<T>,
  msg?: string,
): asserts actual is T {
  check(actual instanceof type, actual, "to be an instance of", type, msg);
}

function checkError(error: unknown, type?: Class<Error>, includes?: string): unknown {
  if (type === undefined) return error;
  assertInstanceOf(error, type);
  if (includes !== undefined) assertStringIncludes(error.message, includes);
  return error;
}

export function assertThrows(fn: () => unknown): unknown;
export function assertThrows<E extends Error>(
  fn: () => unknown,
  type: Class<E>,
  includes?: string,
): E;
export function assertThrows(fn: () => unknown, type?: Class<Error>, includes?: string): unknown {
  try {
    fn();
  } catch (error) {
    return checkError(error, type, includes);
  }
  fail("Expected function to throw");
}

export function assertRejects(fn: () => PromiseLike<unknown>): Promise<unknown>;
export function assertRejects<E extends Error>(
  fn: () => PromiseLike<unknown>,
  type: Class<E>,
  includes?: string,
): Promise<E>;
export async function assertRejects(
  fn: () => PromiseLike<unknown>,
  type?: Class<Error>,
  includes?: string,
): Promise<unknown> {
  // As in @std, a synchronous throw fails the assertion.
  const promise = fn();
  try {
    await promise;
  } catch (error) {
    return checkError(error, type, includes);
  }
  fail("Expected function to reject");
}
