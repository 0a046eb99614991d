import type { Space } from "../space/mod.ts";
import { checkImageArguments, draw } from "./_image/mod.ts";
import type { RenderImageOptions } from "./image_options.ts";

export type { RenderImageOptions };

/** A picture, in the form that `new ImageData(data, width, height)` and PNG encoders take. */
export interface RenderedImage {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /**
   * sRGB red, green, blue and alpha for each pixel, row by row from the top. Alpha is 255 unless the
   * background is transparent, and the colours are not multiplied by it.
   */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/**
 * Draws a space with the light that it holds now, on the CPU and without blocking the event loop.
 *
 * Evaluate the light first: where there is none yet, surfaces are lit evenly by the sky. A sun is
 * traced for each pixel. The space is copied at the start and never changed, so it can be edited
 * while the picture is drawn.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { renderImage } from "@cubespace/core/render";
 * import { assertEquals, assertGreater } from "@std/assert";
 *
 * const space = Space.emptyPositive(3, 3, 3);
 * space.set([1, 1, 1], Block.fromColor(new Rgba(0.8, 0.05, 0.05, 1)));
 * await space.evaluateLightAsync(0);
 *
 * const { width, data } = await renderImage(space, { width: 64, height: 48 });
 * const [red, green, , alpha] = data.subarray(4 * (24 * width + 32));
 * assertGreater(red, 2 * green);
 * assertEquals(alpha, 255);
 * ```
 *
 * @throws {TypeError | RangeError} As a rejection, naming the option at fault.
 */
export async function renderImage(
  space: Space,
  options: RenderImageOptions = {},
): Promise<RenderedImage> {
  const settings = checkImageArguments(space, options);
  const { width, height } = settings.film;
  return { width, height, data: await draw(space, settings) };
}
