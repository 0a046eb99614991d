import type { Job } from "../../_internal/job.ts";
import { TextMap } from "../../_internal/text_map.ts";
import type { Paint } from "../../render/_mesh/mod.ts";
import { Srgb } from "../../render/_srgb.ts";
import { type Layer, type LayerPicture, pictureOf } from "../../render/_surfaces/mod.ts";
import { hashOf } from "./atlas.ts";
import type { AlphaMode } from "./quads.ts";

/** A picture of more than this is worked on in several pieces. */
const LARGE_BYTES = 4 * 32 * 32;

/** The picture on a layer of a voxel block or textured block. Equal pictures are one decal. */
export interface Decal extends LayerPicture {
  readonly number: number;
  readonly alphaMode: AlphaMode;
  /** The mean linear colour of the pixels that show. The hidden ones have it too. */
  readonly mean: readonly number[];
}

/** The paint that blends as a pixel does, with enough alpha for its glow to show. */
export function paintOfPixel({ colors, glow }: LayerPicture, pixel: number, srgb: Srgb): Paint {
  const cover = colors[4 * pixel + 3] / 255,
    emission = [0, 1, 2].map((k) => glow?.[3 * pixel + k] ?? 0);
  const peak = Math.max(...emission), alpha = Math.max(cover, peak / (1 + peak));
  return {
    reflectance: emission.map((_, k) =>
      srgb.values[colors[4 * pixel + k]] * (alpha ? cover / alpha : 1)
    ),
    glow: emission.map((value) => alpha && value / alpha),
    alpha,
    isOpaque: cover === 1,
  };
}

function isSame(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}

/** The distinct decals of a scene. */
export class Decals {
  readonly #byHash = new TextMap<Decal[]>();
  readonly #srgb = new Srgb();

  /** The decal of a layer. If it is a new one, it gets `number`. */
  *of(layer: Layer, number: number): Job<Decal> {
    const picture = pictureOf(layer), { width, colors, glow } = picture;
    const alphaMode = layer.isTranslucent ? "BLEND" : layer.isCutOut ? "MASK" : "OPAQUE";
    const isLarge = colors.length > LARGE_BYTES;
    if (isLarge) yield 0;
    const mean = this.#fillHoles(colors);
    if (isLarge) yield 0;
    const glowBytes = new Uint8Array(glow?.buffer ?? new ArrayBuffer(0));
    const hash = hashOf(colors, colors.length) ^ hashOf(glowBytes, glowBytes.length);
    const alike = this.#byHash.get(`${hash} ${width} ${alphaMode}`, () => []);
    return alike.find((other) => isSame(other.colors, colors) && isSame(other.glow, glow)) ??
      alike[alike.push({ ...picture, number, alphaMode, mean }) - 1];
  }

  /** Returns the mean, and gives it to the holes, which filtering would blend in as black. */
  #fillHoles(colors: Uint8Array): number[] {
    const srgb = this.#srgb, sums = [0, 0, 0];
    let count = 0;
    for (let at = 0; at < colors.length; at += 4) {
      if (colors[at + 3] === 0) continue;
      for (let k = 0; k < 3; k++) sums[k] += srgb.values[colors[at + k]];
      count++;
    }
    const mean = sums.map((sum) => sum / (count || 1)), bytes = mean.map((n) => srgb.encode(n));
    for (let at = 0; at < colors.length; at += 4) {
      for (let k = 0; colors[at + 3] === 0 && k < 3; k++) colors[at + k] = bytes[k];
    }
    return mean;
  }
}
