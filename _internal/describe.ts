const MAX_ITEMS = 8;
const MAX_DEPTH = 3;
const MAX_TEXT = 80;

/** The key under which `console.log` in Deno, Node and Bun looks for an object's own rendering. */
const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Makes `console.log` print instances of `type` as their `toString()`. */
export function logAsString(type: { readonly prototype: object }): void {
  Object.defineProperty(type.prototype, INSPECT, {
    value(this: object): string {
      return this === type.prototype ? "{}" : String(this);
    },
  });
}

/**
 * Escapes what could move a terminal's cursor, break the line or reorder what is shown, in a form
 * that is also valid in JSON.
 */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_C}\p{Zl}\p{Zp}]/gu,
    (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/**
 * Any value as one short line for an error message: `[1, 2, 3]`, `"text"`, `{ x: 1 }`. Never
 * throws, and escapes control characters.
 */
export function describe(value: unknown): string {
  try {
    return printable(describeAt(value, 0));
  } catch {
    return "an unprintable object";
  }
}

function describeAt(value: unknown, depth: number): string {
  if (typeof value === "string") return JSON.stringify(shorten(value));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (depth >= MAX_DEPTH) return "…";
  if (isList(value)) {
    return `[${joinFirst(value.length, (i) => describeAt(value[i], depth + 1))}]`;
  }
  if (typeof value.toString === "function" && value.toString !== Object.prototype.toString) {
    return shorten(String(value));
  }
  const entries = Object.entries(value);
  if (entries.length === 0) {
    const type = value.constructor?.name ?? "Object";
    return type === "Object" ? "{}" : `${type} {}`;
  }
  const field = (i: number) => `${shorten(entries[i][0])}: ${describeAt(entries[i][1], depth + 1)}`;
  return `{ ${joinFirst(entries.length, field)} }`;
}

function shorten(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

function joinFirst(count: number, item: (index: number) => string): string {
  const shown = Array.from({ length: Math.min(count, MAX_ITEMS) }, (_, i) => item(i));
  return shown.join(", ") + (count > MAX_ITEMS ? ", …" : "");
}

/** Whether `value` is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** A count with its noun: `1 model`, `2,000 models`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** A whole number with commas. The first `toLocaleString` takes milliseconds to load its tables. */
export function grouped(count: number): string {
  return String(BigInt(Math.round(count))).replace(/\B(?=(\d{3})+$)/g, ",");
}
