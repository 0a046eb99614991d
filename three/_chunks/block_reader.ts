import { GridAab } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { AIR, type EvaluatedBlock, type Space } from "../../space/mod.ts";

/** Cubes along the edge of a chunk. */
export const CHUNK = 32;

/** The blocks of a box, numbered afresh so that tables of them are short. */
export interface BoxBlocks {
  /** Each cube's position in `blocks`, z changing fastest. Good until the next read. */
  readonly cubes: Uint16Array;
  /** Entry 0 is air, for cubes outside the space. */
  readonly blocks: readonly EvaluatedBlock[];
  /** The space's own index of each block from entry 1 on. */
  readonly indices: readonly number[];
}

/** The part of `bounds` between two corners, which may lie past the range of a `GridAab`. */
export function clip(
  bounds: GridAab,
  lower: readonly number[],
  upper: readonly number[],
): GridAab | undefined {
  const from = perAxis((axis) => Math.max(lower[axis], bounds.lower[axis]));
  const to = perAxis((axis) => Math.min(upper[axis], bounds.upper[axis]));
  return from.every((n, axis) => n < to[axis]) ? GridAab.fromLowerUpper(from, to) : undefined;
}

/** Reads boxes of up to a chunk and one cube all round it. */
export class BlockReader {
  readonly #space: Space;
  readonly #source = new Uint16Array((CHUNK + 2) ** 3);
  readonly #cubes = new Uint16Array((CHUNK + 2) ** 3);
  /** By the space's index: its number in the box being read, or 0. */
  readonly #numbers = new Uint16Array(1 << 16);

  constructor(space: Space) {
    this.#space = space;
  }

  /** Reads `box`, which lies in the space, and `padding` cubes round it, which need not. */
  read(box: GridAab, padding: 0 | 1): BoxBlocks {
    const lower = box.lower.map((n) => n - padding), upper = box.upper.map((n) => n + padding);
    const inside = clip(this.#space.bounds, lower, upper)!, [width, height, length] = inside.size();
    const [sizeX, sizeY, sizeZ] = upper.map((n, axis) => n - lower[axis] | 0);
    const [x0, y0, z0] = inside.lower.map((n, axis) => n - lower[axis] | 0);
    const source = this.#source, cubes = this.#cubes, numbers = this.#numbers;
    const volume = sizeX * sizeY * sizeZ, blocks = [AIR.evaluate()], indices: number[] = [];
    this.#space.readBlockIndices(inside, source.subarray(0, inside.volume()));
    if (inside.volume() < volume) cubes.fill(0, 0, volume);
    for (let x = x0, from = 0; x < x0 + width; x++) {
      for (let y = y0; y < y0 + height; y++) {
        const row = (x * sizeY + y) * sizeZ;
        for (let to = row + z0, end = to + length; to < end; to++, from++) {
          let number = numbers[source[from]];
          if (number === 0) {
            number = numbers[source[from]] = indices.push(source[from]);
            blocks.push(
              this.#space.getEvaluated([lower[0] + x, lower[1] + y, lower[2] + to - row]),
            );
          }
          cubes[to] = number;
        }
      }
    }
    for (const index of indices) numbers[index] = 0;
    return { cubes, blocks, indices };
  }
}
