import { perAxis, vec3Equals } from "../../_internal/vec3.ts";
import type { GridAab } from "../../math/mod.ts";
import { spread } from "../../render/_surfaces/mod.ts";
import { AIR, type EvaluatedBlock, type Space } from "../../space/mod.ts";
import { CHUNK, clip } from "./grid.ts";

/** The blocks of a box, numbered afresh so that tables of them are short. */
export interface BoxBlocks {
  /** Each cube's position in `blocks`, z changing fastest. Good until the next read. */
  readonly cubes: Uint16Array;
  /** Entry 0 is air, for cubes outside the space. */
  readonly blocks: readonly EvaluatedBlock[];
  /** The space's own index of each block from entry 1 on. */
  readonly indices: readonly number[];
}

/** Reads boxes of up to a chunk and one cube all round it. */
export class BlockReader {
  readonly #space: Space;
  readonly #cubes = new Uint16Array((CHUNK + 2) ** 3);
  readonly #pairs = new Int32Array(this.#cubes.buffer);
  /** By the space's index: its number in the box being read, or 0. */
  readonly #numbers = new Uint16Array(1 << 16);

  constructor(space: Space) {
    this.#space = space;
  }

  /** Reads `box`, which lies in the space, and `padding` cubes round it, which need not. */
  read(box: GridAab, padding: 0 | 1): BoxBlocks {
    const lower = perAxis((k) => box.lower[k] - padding),
      upper = perAxis((k) => box.upper[k] + padding);
    const inside = clip(this.#space.bounds, lower, upper)!,
      size = inside.size(),
      cubes = this.#cubes;
    const volume = inside.volume() | 0, blocks = [AIR.evaluate()], indices: number[] = [];
    this.#space.readBlockIndices(inside, cubes.subarray(0, volume));
    if (volume & 1) cubes[volume] = cubes[volume - 1];
    for (let at = 0; (at = this.#renumber(at & ~1, volume)) < volume;) {
      const [x, y, z] = inside.lower, row = Math.floor(at / size[2]);
      this.#numbers[cubes[at]] = indices.push(cubes[at]);
      blocks.push(
        this.#space.getEvaluated([
          x + Math.floor(row / size[1]),
          y + row % size[1],
          z + at % size[2],
        ]),
      );
    }
    for (const index of indices) this.#numbers[index] = 0;
    const padded = perAxis((k) => upper[k] - lower[k]);
    if (!vec3Equals(size, padded)) {
      spread(cubes, size, perAxis((k) => inside.lower[k] - lower[k]), padded, 0);
    }
    return { cubes, blocks, indices };
  }

  /** Renumbers cubes two at a time, and returns where the first with no number yet is, or `end`. */
  #renumber(start: number, end: number): number {
    const pairs = this.#pairs, numbers = this.#numbers, count = end + 1 >> 1;
    for (let i = start >> 1; i < count;) {
      const pair = pairs[i], low = numbers[pair & 0xffff], high = numbers[pair >>> 16];
      if (low === 0 || high === 0) return 2 * i + +(low !== 0);
      do pairs[i++] = low | high << 16; while (i < count && pairs[i] === pair);
    }
    return end;
  }
}
