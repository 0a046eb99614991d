// Checks of the arguments that the readers and writers share.
import { YieldProgress } from "../progress/mod.ts";
import { FormatError, Space } from "../space/mod.ts";

/** How many cubes a file may ask for unless the caller says otherwise. */
export const DEFAULT_MAX_VOLUME = 2 ** 28;

const LFS_POINTER_START = "version https://git-lfs.github.com/spec/";

/** The error for an argument of the wrong type. */
export function wrongType(action: string, expected: string, value: unknown): TypeError {
  const type = value === null || value === undefined
    ? String(value)
    : Object(value).constructor?.name ?? typeof value;
  return new TypeError(`Cannot ${action}: expected ${expected}, got ${type}`);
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
  throw wrongType(action, "a Uint8Array or ArrayBuffer", input);
}

/** Throws a `FormatError` for the text that Git leaves in place of a file it has not fetched. */
export function refuseLfsPointer(input: Uint8Array | string, action: string): void {
  const start = typeof input === "string"
    ? input
    : new TextDecoder().decode(input.slice(0, 2 * LFS_POINTER_START.length));
  if (!start.startsWith(LFS_POINTER_START)) return;
  throw new FormatError(
    `Cannot ${action} at byte 0: this is a Git LFS pointer, not the file itself; run "git lfs pull"`,
    { offset: 0 },
  );
}

/** Throws a `TypeError` unless `options` is an object of options. */
export function checkOptions(options: unknown, action: string): void {
  if (typeof options === "object" && options !== null && !(options instanceof YieldProgress)) {
    return;
  }
  throw wrongType(action, "an object of options", options);
}

/** The `progress` option, or one that yields silently. */
export function checkProgress(progress: YieldProgress | undefined, action: string): YieldProgress {
  if (progress === undefined) return new YieldProgress();
  if (progress instanceof YieldProgress) return progress;
  throw wrongType(action, "progress to be a YieldProgress", progress);
}

/** The `maxVolume` option, or its default. */
export function checkMaxVolume(maxVolume: number | undefined, action: string): number {
  if (maxVolume === undefined) return DEFAULT_MAX_VOLUME;
  if (typeof maxVolume !== "number") throw wrongType(action, "maxVolume to be a number", maxVolume);
  if (maxVolume >= 0) return maxVolume;
  throw new RangeError(`Cannot ${action}: maxVolume must be 0 or more, got ${maxVolume}`);
}

/** Throws a `TypeError` unless `space` is a `Space`. */
export function checkSpace(space: Space, action: string): void {
  if (!(space instanceof Space)) throw wrongType(action, "a Space", space);
}
