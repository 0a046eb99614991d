/** A wrong argument, as an error message shows it. */
function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.slice(0, 8).map(show).join(", ")}]`;
  return Object(value) === value ? `an instance of ${value!.constructor?.name}` : String(value);
}

/** Throws an error of `type` that names the `action`, what was `expected` and the `value`. */
export function refuse(action: string, expected: string, value: unknown, type = TypeError): never {
  throw new type(`Cannot ${action}: expected ${expected}, got ${show(value)}`);
}
