// How blocks look in a file, and what they lose on the way.
import { Face6, Rgba } from "../../math/mod.ts";
import type { Block, EvaluatedBlock, Voxel } from "../../space/mod.ts";
import { type Origin, originOf } from "./kept.ts";
import { lookOf, type Swatch, swatchOf } from "./material.ts";

/** One way that the cubes of a space look in a file. */
export interface Look {
  /** From 1 up. */
  readonly number: number;
  readonly voxel: Voxel;
  readonly swatch: Swatch;
  /** The type of the plainest material that looks like it; `undefined` for diffuse. */
  readonly kind: string | undefined;
  /** The colour index that it was read from. */
  readonly index: number | undefined;
  /** How many cubes have it. */
  count: number;
}

/** The number of the look of cubes that are left empty. */
export const EMPTY = 0;

/** Numbers the looks of blocks. Blocks that a file cannot tell apart share a number. */
export class Looks {
  /** Look `n` is at position `n - 1`. */
  readonly list: Look[] = [];
  /** How many kinds of block met each fate. */
  readonly losses = { averaged: 0, clipped: 0, hardened: 0, unseen: 0 };
  readonly #bySwatch = new Map<string, number>();

  numberOf(block: Block): number {
    const evaluated = block.evaluate(), { resolution, voxels } = evaluated;
    if (!evaluated.visible) {
      if (block.primitive.type === "foreign" || isSolid(block, evaluated)) this.losses.unseen++;
      return EMPTY;
    }
    const voxel = resolution === 1 ? voxels.palette[voxels.indices[0]] : average(evaluated);
    const plain = swatchOf(voxel), kind = plain.material.get("_type");
    const origin = originOf(evaluated.displayName);
    const swatch = origin ? restore(plain, voxel, origin) : plain;
    if (resolution > 1) this.losses.averaged++;
    if (Math.max(voxel.color.r, voxel.color.g, voxel.color.b) > 1) this.losses.clipped++;
    if (swatch.material.get("_type") !== "_media" && !isSolid(block, evaluated)) {
      this.losses.hardened++;
    }

    const index = origin?.index;
    const key = JSON.stringify([index, swatch.rgb, swatch.alpha, ...swatch.material]);
    if (!this.#bySwatch.has(key)) {
      const number = this.list.length + 1;
      this.list.push({ number, voxel, swatch, kind, index, count: 0 });
      this.#bySwatch.set(key, number);
    }
    return this.#bySwatch.get(key)!;
  }
}

/** A name can be copied to another block, so its material counts only if it gives that look. */
function restore(plain: Swatch, voxel: Voxel, { alpha, material }: Origin): Swatch {
  const remembered = { rgb: plain.rgb, alpha, material }, look = lookOf(remembered);
  const isTrue = look.color.a === voxel.color.a && look.collision === voxel.collision &&
    look.lightEmission.equals(voxel.lightEmission);
  return isTrue ? remembered : plain;
}

/** The voxels of a textured block take long to make, so here and below they are left alone. */
function isSolid({ primitive }: Block, { pictures, voxels }: EvaluatedBlock): boolean {
  if (pictures) return primitive.type !== "faces" || primitive.collision === "hard";
  return voxels.palette.some(({ collision }) => collision === "hard");
}

/** Whether some of a block is neither opaque nor empty. */
export function isPartlyClear({ pictures, voxels }: EvaluatedBlock): boolean {
  if (!pictures) return voxels.palette.some(({ color: { a } }) => a > 0 && a < 1);
  for (const { data } of new Set(Face6.ALL.map((face) => pictures.get(face)))) {
    for (let at = 3; at < data.length; at += 4) if (data[at] % 255 !== 0) return true;
  }
  return false;
}

/** A block's alpha is how much of its cube it covers, but a stone slab must not turn to glass. */
function average(block: EvaluatedBlock): Voxel {
  const { color, lightEmission } = block;
  const alpha = color.a === 0 || isPartlyClear(block) ? color.a : 1;
  return { color: new Rgba(color.r, color.g, color.b, alpha), lightEmission, collision: "hard" };
}
