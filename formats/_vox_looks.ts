import { Rgba } from "../math/mod.ts";
import type { EvaluatedBlock, Voxel } from "../space/mod.ts";
import { type Swatch, swatchOf } from "./_vox_material.ts";

/** One way that the cubes of a space look in a file. */
export interface Look {
  readonly voxel: Voxel;
  readonly swatch: Swatch;
  /** How many cubes have it. */
  count: number;
}

/** The number of the look of cubes that are left empty. */
export const EMPTY = 0;

/** Numbers the looks of blocks from 1 up. Blocks that a file cannot tell apart share a number. */
export class Looks {
  /** Look `n` is at position `n - 1`. */
  readonly list: Look[] = [];
  /** How many kinds of block were made of voxels, and how many had a colour above 1. */
  readonly losses = { averaged: 0, clipped: 0 };
  readonly #bySwatch = new Map<string, number>();

  numberOf(block: EvaluatedBlock): number {
    if (!block.visible) return EMPTY;
    const voxel = block.resolution === 1
      ? block.voxels.palette[block.voxels.indices[0]]
      : average(block);
    if (block.resolution > 1) this.losses.averaged++;
    if (Math.max(voxel.color.r, voxel.color.g, voxel.color.b) > 1) this.losses.clipped++;
    const swatch = swatchOf(voxel);
    const key = `${swatch.rgb} ${[...swatch.material]}`;
    if (!this.#bySwatch.has(key)) {
      this.#bySwatch.set(key, this.list.push({ voxel, swatch, count: 0 }));
    }
    return this.#bySwatch.get(key)!;
  }
}

/** A block's alpha is how much of its cube it covers, but a stone slab must not turn to glass. */
function average({ color, lightEmission, voxels }: EvaluatedBlock): Voxel {
  const isGlassy = color.a === 0 || voxels.palette.some(({ color: { a } }) => a > 0 && a < 1);
  const alpha = isGlassy ? color.a : 1;
  return { color: new Rgba(color.r, color.g, color.b, alpha), lightEmission, collision: "hard" };
}
