// Every mesh starts with this copy, so whole rows of a chunk are written out with no loop.
import { CHUNK } from "./chunk.ts";

/** How a box of cubes lies in an array: where it starts, and the steps along x and along y. */
export type Placing = readonly [start: number, strideX: number, strideY: number];

/** Copies a box of a chunk's cells, or repeats its one index, into `target`. */
export function copyOut(
  source: Uint8Array | Uint16Array | number,
  [start, strideX, strideY]: Placing,
  [width, height, length]: readonly number[],
  target: Uint16Array,
  [first, stepX, stepY]: Placing,
): void {
  for (let x = 0; x < width; x++) {
    let from = start + x * strideX | 0, to = first + x * stepX | 0;
    for (let y = 0; y < height; y++, from += strideY, to += stepY) {
      if (typeof source === "number") {
        for (let i = 0; i < length; i++) target[to + i] = source;
      } else if (length < CHUNK) {
        for (let i = 0; i < length; i++) target[to + i] = source[from + i];
      } else {
        copyEight(source, from, target, to);
        copyEight(source, from + 8, target, to + 8);
      }
    }
  }
}

function copyEight(
  source: Uint8Array | Uint16Array,
  from: number,
  target: Uint16Array,
  to: number,
): void {
  target[to] = source[from];
  target[to + 1] = source[from + 1];
  target[to + 2] = source[from + 2];
  target[to + 3] = source[from + 3];
  target[to + 4] = source[from + 4];
  target[to + 5] = source[from + 5];
  target[to + 6] = source[from + 6];
  target[to + 7] = source[from + 7];
}
