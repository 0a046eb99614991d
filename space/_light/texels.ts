import { GridAab, type Rgb } from "../../math/mod.ts";
import type { Grid } from "./dense.ts";
import { BRICK, RESULT_TEXELS } from "./protocol.ts";
import {
  NO_RAYS,
  OPAQUE,
  PackedLight,
  UNINITIALIZED,
  VISIBLE,
} from "../packed_light.ts";

// A texel is one cube's light as an integer: red in the lowest byte, then green, blue and status.
export const UNINITIALIZED_TEXEL = UNINITIALIZED << 24;
export const NO_RAYS_TEXEL = NO_RAYS << 24;
export const OPAQUE_TEXEL = OPAQUE << 24;
export const VISIBLE_TEXEL = VISIBLE << 24;

export function visibleTexel(color: Rgb): number {
  const [r, g, b] = PackedLight.fromRgb(color).packed;
  return r | g << 8 | b << 16 | VISIBLE_TEXEL;
}

export function unpackTexel(texel: number): PackedLight {
  const packed = [texel & 255, texel >> 8 & 255, texel >> 16 & 255] as const;
  return new PackedLight(packed, PackedLight.STATUSES[texel >> 24]);
}

/** The change of the channel that changed most, in packed units and with its sign. */
function unitsBetween(before: number, after: number): number {
  let units = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const change = (after >> shift & 255) - (before >> shift & 255);
    if (Math.abs(change) > Math.abs(units)) units = change;
  }
  return units;
}

/**
 * How the light of a brick changed. In the sums a large change counts for more than its packed units, since a few
 * cubes that change a lot may be all that lights a dark place far away.
 */
export interface Change {
  /** The sum with signs, and without. */
  net: number;
  gross: number;
  /** The most units by which one cube changed. */
  largest: number;
}

/** The texels of a space, and the box around those that have changed. */
export class Texels {
  /** The status that all cubes start with. It is XORed into each word, so no fill is needed. */
  readonly blank: number;
  /** How many cubes have been computed or have changed status. */
  updateCount = 0;
  /** How good a start they are for a bake: the best that has been done to them as a whole. */
  stage: "blank" | "guessed" | "computed" = "blank";
  readonly #grid: Grid;
  #words: Int32Array | undefined;
  readonly #changed = new Int32Array(6);
  #hasChanged = false;

  constructor(grid: Grid, blank: number) {
    this.#grid = grid;
    this.blank = blank;
  }

  /** Each cube's texel XOR `blank`. Allocated on first use, which makes clearing a space cheap. */
  get words(): Int32Array {
    return this.#words ??= new Int32Array(this.#grid.contents.length);
  }

  get(offset: number): number {
    return this.words[offset] ^ this.blank;
  }

  set(offset: number, texel: number): void {
    this.words[offset] = texel ^ this.blank;
  }

  /** Copies the cubes from `start` to `end` into `target` from its byte `at`, four bytes each. */
  read(start: number, end: number, target: Uint8Array, at: number): void {
    target.set(
      new Uint8Array(this.words.buffer, 4 * start, 4 * (end - start)),
      at,
    );
    const status = this.blank >> 24;
    if (status === 0) return;
    for (let i = at + 3, last = at + 4 * (end - start); i < last; i += 4) {
      target[i] ^= status;
    }
  }

  /** Stores the brick whose result begins at `at`, and writes how it changed into `change`. */
  commit(results: Int32Array, at: number, change: Change): void {
    const { words, blank } = this;
    const { sizeX, sizeY, sizeZ } = this.#grid;
    const x = results[at], y = results[at + 1], z = results[at + 2];
    const width = Math.min(BRICK, sizeX - x),
      height = Math.min(BRICK, sizeY - y);
    const depth = Math.min(BRICK, sizeZ - z);
    let net = 0, gross = 0, largest = 0, updates = 0, hasChanged = false;
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < height; j++) {
        const row = (Math.imul(Math.imul(x + i, sizeY) + y + j, sizeZ) + z) | 0;
        const lanes = at + RESULT_TEXELS + 4 * i + j;
        for (let k = 0; k < depth; k++) {
          const texel = results[lanes + 16 * k];
          if (texel === 0) continue;
          const former = words[row + k] ^ blank;
          if (texel >> 24 === VISIBLE || (texel !== former && former !== 0)) {
            updates++;
          }
          if (texel === former) continue;
          words[row + k] = texel ^ blank;
          hasChanged = true;
          if (((texel ^ former) & 0xffffff) === 0) continue;
          const units = unitsBetween(former, texel), size = Math.abs(units);
          net += units * Math.max(8, size);
          gross += size * Math.max(8, size);
          largest = Math.max(largest, size);
        }
      }
    }
    this.updateCount += updates;
    if (hasChanged) this.include(x, y, z, BRICK);
    change.net = net / 8;
    change.gross = gross / 8;
    change.largest = largest;
  }

  /** The box around what has changed since the last call. */
  takeChanged(): GridAab | undefined {
    if (!this.#hasChanged) return undefined;
    this.#hasChanged = false;
    const [x0, y0, z0, x1, y1, z1] = this.#changed;
    return GridAab.fromLowerUpper([x0, y0, z0], [x1, y1, z1]).translate(
      this.#grid.bounds.lower,
    );
  }

  /** Notes that the cubes from a corner, `edge` each way or to the edge of the space, have changed. */
  include(x0: number, y0: number, z0: number, edge: number): void {
    const { sizeX, sizeY, sizeZ } = this.#grid;
    const x1 = Math.min(sizeX, x0 + edge), y1 = Math.min(sizeY, y0 + edge);
    const z1 = Math.min(sizeZ, z0 + edge);
    const box = this.#changed;
    if (!this.#hasChanged) box.set([x0, y0, z0, x1, y1, z1]);
    this.#hasChanged = true;
    box[0] = Math.min(box[0], x0);
    box[1] = Math.min(box[1], y0);
    box[2] = Math.min(box[2], z0);
    box[3] = Math.max(box[3], x1);
    box[4] = Math.max(box[4], y1);
    box[5] = Math.max(box[5], z1);
  }
}
