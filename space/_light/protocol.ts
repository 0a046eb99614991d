// What passes between the solver and a kernel, on this thread or another. The kernel's side of each
// record is in `kernel/`. Coordinates count from the space's lower corner.

/** A call of one of the kernel's exports. */
export interface Command {
  readonly name:
    | "setTree"
    | "setSky"
    | "setCutoff"
    | "setMaterials"
    | "openWindow"
    | "clearMasks"
    | "loadBox"
    | "dropTraces"
    | "lightBricks"
    | "applyResults";
  readonly args: readonly number[];
  /** Copied to the inbox first; at most a megabyte. */
  readonly data?: Uint8Array;
}

export const INBOX = 1 << 20;
export const OUTBOX = 2 << 20;

/** The kernel lights cubes in bricks with this edge. */
export const BRICK = 4;

/** A request is the brick's lower corner, then the address of its traces, or 0 to trace it. */
export const REQUEST_WORDS = 4;

/** A result is the brick's lower corner, the words below, and a texel for each cube. */
export const RESULT_WORDS = 72;
/** The address at which its traces are kept, or 0. */
export const RESULT_TRACE = 3;
/** How many of its cubes gather light. */
export const RESULT_LIT = 4;
/** A float: the share of their surroundings' light that those cubes take in. */
export const RESULT_GAIN = 5;
/** 1 if there was no room for its traces. */
export const RESULT_FULL = 6;
/** Cube (x, y, z) is at 16z + 4x + y; 0 means that it was not looked at. */
export const RESULT_TEXELS = 8;

export function bytesOf(view: ArrayBufferView): Uint8Array {
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
