import { OPAQUE, TRANSLUCENT } from "./cells.ts";
import type { Layer } from "./shape.ts";

/** The colours of a layer's box. Pixel (u, v) is number `v * width + u`. */
export interface LayerPicture {
  readonly width: number;
  readonly height: number;
  /** sRGB red, green and blue, then the share that the pixel covers. All 0 where no face is. */
  readonly colors: Uint8Array;
  /** If any pixel gives off light: linear red, green and blue, to be added whatever its alpha. */
  readonly glow: Float32Array | undefined;
}

/** Makes the picture of a layer: at most 128 × 128 pixels. */
export function pictureOf(layer: Layer): LayerPicture {
  const { cells, width, height } = layer, kind = layer.isTranslucent ? TRANSLUCENT : OPAQUE;
  // The corner of the box may be empty, so a single pixel is taken from a rectangle.
  const corner = width * height === 1 ? layer.rectangles : layer.box;
  const u0 = corner[0] * cells.size, v0 = corner[1] * cells.size;
  const colors = new Uint8Array(4 * width * height);
  let glow: Float32Array | undefined;
  for (let v = 0, pixel = 0; v < height; v++) {
    for (let u = 0; u < width; u++, pixel++) {
      if (cells.kindAt(u0 + u, v0 + v) !== kind) continue;
      const { r, g, b } = cells.paint(u0 + u, v0 + v, colors, 4 * pixel);
      if (r + g + b > 0) {
        (glow ??= new Float32Array(3 * width * height)).set([r, g, b], 3 * pixel);
      }
    }
  }
  return { width, height, colors, glow };
}
