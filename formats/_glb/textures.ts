// The textures of decals. An unlit material has one texture, so a decal's light comes from vertex
// colours, which can only darken it. For light above 1 there are brighter versions of it. A decal
// that glows has its light painted in, since that must not dim the glow.
import type { Job } from "../../_internal/job.ts";
import { Srgb } from "../../render/_srgb.ts";
import { Atlas } from "./atlas.ts";
import { type Decal, paintOfPixel } from "./decal.ts";
import type { Display } from "./display.ts";
import type { Quads } from "./quads.ts";
import type { Pace } from "./steps.ts";

/** Further versions of decals may take this many pixels. After that, the first one serves. */
const SPARE_PIXELS = 2 ** 24;

/** One version of a decal. */
export interface Texture {
  readonly finish: number;
  readonly tile: number;
  /** The light that it was made for. */
  readonly light: readonly number[];
}

export class Textures {
  readonly atlases: Atlas[];
  /** Whether some decal had to do without a version for its light. */
  hasRunOut = false;
  readonly #quads: Quads;
  readonly #display: Display;
  readonly #repeating: ReadonlySet<Decal>;
  readonly #pace: Pace;
  readonly #srgb = new Srgb();
  readonly #versions = new Map<Decal, Map<string, Texture>>();
  #spare = SPARE_PIXELS;

  constructor(quads: Quads, display: Display, repeating: ReadonlySet<Decal>, pace: Pace) {
    this.atlases = [new Atlas("pixels", [4]), new Atlas("pixels", [4, 3])];
    this.#quads = quads;
    this.#display = display;
    this.#repeating = repeating;
    this.#pace = pace;
  }

  /** A decal under this light, which includes the exposure. */
  *of(decal: Decal, light: readonly number[]): Job<Texture> {
    const versions = this.#versions.get(decal) ?? new Map<string, Texture>(), key = light.join();
    this.#versions.set(decal, versions);
    if (versions.has(key)) return versions.get(key)!;
    if (versions.size > 0 && (this.#spare -= decal.width * decal.height) < 0) {
      this.hasRunOut = true;
      return versions.values().next().value!;
    }
    return versions.set(key, yield* this.#make(decal, light)).get(key)!;
  }

  *#make(decal: Decal, light: readonly number[]): Job<Texture> {
    const { width, height, colors, glow, alphaMode } = decal, display = this.#display;
    const hasOwnGlow = glow !== undefined && !display.isBaked, images = hasOwnGlow ? [4, 3] : [4];
    const isAsGiven = !glow && light.every((value) => value === 1), step = hasOwnGlow ? 7 : 4;
    const texels = isAsGiven ? colors : new Uint8Array(step * width * height);
    // A power of two, so that lamps of about one strength share a material.
    const peak = glow?.reduce((a, b) => Math.max(a, b)) ?? 1;
    const strength = 2 ** Math.ceil(Math.log2(alphaMode === "BLEND" ? 1 + peak : peak));
    const color = new Float64Array(3), srgb = this.#srgb, { exposure } = display;
    for (let pixel = 0; !isAsGiven && pixel < width * height; pixel++) {
      const paint = paintOfPixel(decal, pixel, srgb), added = display.isBaked ? exposure : 0;
      for (let k = 0; k < 3; k++) {
        color[k] = paint.reflectance[k] * light[k] + added * paint.glow[k];
      }
      if (glow || !display.isBaked) display.tone(color, added * Math.max(...paint.glow), 1);
      for (let k = 0; k < 3; k++) {
        texels[step * pixel + k] = srgb.encode(Math.min(1, color[k]));
        if (hasOwnGlow) texels[step * pixel + 4 + k] = srgb.encode(paint.glow[k] / strength);
      }
      texels[step * pixel + 3] = Math.round(255 * paint.alpha);
      if (this.#pace.isDue(20)) yield 0;
    }
    const repeats = this.#repeating.has(decal), { atlases } = this;
    const atlas =
      atlases[repeats ? atlases.push(new Atlas("repeats", images)) - 1 : images.length - 1];
    const finish = this.#quads.numberOf({
      alphaMode,
      atlas,
      hasColors: display.isBaked && !glow,
      isLamp: glow !== undefined,
      emission: hasOwnGlow ? new Array(3).fill(strength * exposure) : undefined,
    });
    if (this.#pace.isDue(width * height)) yield 0;
    return { finish, tile: atlas.add(width, height, texels), light };
  }
}
