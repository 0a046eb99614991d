// The pixels of textured blocks. From afar, where several fall in one pixel of the picture, they are
// read from smaller copies that hold their means, so that they do not shimmer.
import { ALPHA, type FacePicture } from "../_look.ts";
import { tintStrength } from "../_shading.ts";
import { Srgb } from "../_srgb.ts";

/** A texel is linear red, green and blue, alpha, and how strongly it tints what shows through it. */
export const TINT = 4, TEXEL = 5;

function decode({ data }: FacePicture): Float32Array {
  const texels = new Float32Array(data.length / 4 * TEXEL), { values } = new Srgb();
  for (let from = 0, to = 0; from < data.length; from += 4, to += TEXEL) {
    for (let k = 0; k < 3; k++) texels[to + k] = values[data[from + k]];
    const alpha = texels[to + ALPHA] = data[from + 3] / 255;
    if (alpha < 1) texels[to + TINT] = tintStrength(alpha, false);
  }
  return texels;
}

/** A copy half as wide. Colour is weighed by what each texel covers, and tint by what it lets by. */
function halve(texels: Float32Array, width: number): Float32Array {
  const half = new Float32Array(texels.length / 4);
  for (let row = 0, to = 0; row < width; row += 2) {
    for (let column = 0; column < width; column += 2, to += TEXEL) {
      let cover = 0;
      for (let i = 0; i < 4; i++) {
        const from = TEXEL * ((row + (i >> 1)) * width + column + (i & 1));
        const alpha = texels[from + ALPHA];
        for (let k = 0; k < 3; k++) half[to + k] += alpha * texels[from + k];
        half[to + TINT] += (1 - alpha) * texels[from + TINT];
        cover += alpha;
      }
      for (let k = 0; k < 3 && cover > 0; k++) half[to + k] /= cover;
      if (cover < 4) half[to + TINT] /= 4 - cover;
      half[to + ALPHA] = cover / 4;
    }
  }
  return half;
}

export class Textures {
  /** How many texels have been made so far. */
  made = 0;
  readonly #levels = new Map<FacePicture, Float32Array[]>();

  /** The texels of a picture that has been halved `level` times. */
  get(picture: FacePicture, level: number): Float32Array {
    let levels = this.#levels.get(picture);
    if (!levels) {
      this.#levels.set(picture, levels = [decode(picture)]);
      this.made += picture.width ** 2;
    }
    while (levels.length <= level) {
      levels.push(halve(levels.at(-1)!, picture.width >> levels.length - 1));
    }
    return levels[level];
  }
}
