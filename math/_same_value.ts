/** Equality for container contents: `===`, both NaN, or the value's own `equals` method. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  const value = a as { equals?: (other: unknown) => boolean } | null | undefined;
  return typeof value?.equals === "function" && value.equals(b);
}
