import { Face6, type FaceMap, type Rgb, type Rgba } from "../../math/mod.ts";
import type { ChunkGrid } from "../_store/mod.ts";
import { ALL_OPAQUE, DESCRIPTION_BITS, DESCRIPTION_WORDS, IS_VISIBLE } from "./protocol.ts";
import { NO_RAYS_TEXEL, OPAQUE_TEXEL, UNINITIALIZED_TEXEL, visibleTexel } from "./texels.ts";

/** What light needs to know of a block. */
export interface Look {
  readonly color: Rgba;
  readonly faceColors: FaceMap<Rgba>;
  readonly lightEmission: Rgb;
  readonly opaque: FaceMap<boolean>;
  readonly visible: boolean;
}

export interface Evaluated {
  readonly block: Look;
}

export type Blocks = ChunkGrid<unknown, Evaluated>;

/** Keeps the kernel's 32-bit sums finite; light saturates far below this. */
export function channelsOf({ r, g, b }: Rgb): number[] {
  return [r, g, b].map((value) => Math.min(value, 1e24));
}

/** Writes a look as the kernel takes it, from word `at`. */
export function describeLook(
  look: Look,
  words: Int32Array,
  floats: Float32Array,
  at: number,
): void {
  let bits = look.visible ? IS_VISIBLE : 0;
  Face6.ALL.forEach((face, index) => {
    const { r, g, b, a } = look.faceColors.get(face), start = at + 4 * index;
    floats[start] = r, floats[start + 1] = g, floats[start + 2] = b, floats[start + 3] = a;
    if (look.opaque.get(face)) bits |= 1 << index;
  });
  floats.set([...channelsOf(look.lightEmission), look.color.a], at + 24);
  words[at + DESCRIPTION_BITS] = bits;
}

/** Whether light cannot tell two blocks apart. */
export function looksAlike(a: Look, b: Look): boolean {
  const words = new Int32Array(2 * DESCRIPTION_WORDS), floats = new Float32Array(words.buffer);
  describeLook(a, words, floats, 0);
  describeLook(b, words, floats, DESCRIPTION_WORDS);
  return words.subarray(DESCRIPTION_WORDS).every((word, index) => word === words[index]);
}

/** For each palette index, the light of a cube for which nothing is stored. */
export class PlainTexels {
  readonly #blocks: Blocks;
  readonly #known: Evaluated[] = [];
  readonly #texels: number[] = [];

  constructor(blocks: Blocks) {
    this.#blocks = blocks;
  }

  /** Opaque or the emission if solid; else uninitialized if visible, and no rays if not. */
  of(index: number): number {
    const evaluation = this.#blocks.palette.evaluations[index];
    if (this.#known[index] === evaluation) return this.#texels[index];
    const { opaque, lightEmission, visible } = evaluation.block;
    const bits = Face6.ALL.reduce((bits, face) => 2 * bits + Number(opaque.get(face)), 0);
    const solid = lightEmission.isZero() ? OPAQUE_TEXEL : visibleTexel(lightEmission);
    const open = visible ? UNINITIALIZED_TEXEL : NO_RAYS_TEXEL;
    this.#known[index] = evaluation;
    return this.#texels[index] = bits === ALL_OPAQUE ? solid : open;
  }

  isSolid(index: number): boolean {
    return this.of(index) >= OPAQUE_TEXEL;
  }
}
