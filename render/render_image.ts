import type { YieldProgress } from "../progress/mod.ts";
import type { Space } from "../space/mod.ts";
import { Bloom } from "./_image_bloom.ts";
import { checkImageArguments } from "./_image_check.ts";
import { outlineOf } from "./_image_outline.ts";
import { Painter } from "./_image_painter.ts";
import { captureScene } from "./_image_scene.ts";
import { chooseView } from "./_image_side.ts";
import type { Camera } from "./camera.ts";

/** Options for {@linkcode renderImage}. */
export interface RenderImageOptions {
  /** In pixels, from 1 to 16384. By default 960, or 16:9 with the `height` given. */
  readonly width?: number | undefined;
  /** In pixels, from 1 to 16384. By default 540, or 16:9 with the `width` given. */
  readonly height?: number | undefined;
  /** By default, a three-quarter view that frames the visible blocks. */
  readonly camera?: Camera | undefined;
  /** Multiplies all light: 2 is one stop brighter. Above 0, and 1 by default. */
  readonly exposure?: number | undefined;
  /** The strength of the halo round blocks that give off light: 0 for none, and 1 by default. */
  readonly bloom?: number | undefined;
  /** Takes reports, decides how to yield, and can abort. Without it, the work still yields. */
  readonly progress?: YieldProgress | undefined;
}

/** A picture, in the form that `new ImageData(data, width, height)` and PNG encoders take. */
export interface RenderedImage {
  /** In pixels. */
  readonly width: number;
  /** In pixels. */
  readonly height: number;
  /** sRGB red, green, blue and alpha for each pixel, row by row from the top. Alpha is 255. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** Runs `job`, which yields the fraction it has done, and pauses between its pieces. */
async function run<T>(job: Generator<number, T>, progress: YieldProgress): Promise<T> {
  try {
    await progress.progress(0);
    for (let step = job.next();; step = job.next()) {
      await progress.progress(step.done ? 1 : step.value);
      if (step.done) return step.value;
    }
  } finally {
    job.return(undefined as T);
  }
}

/**
 * Draws a space with the light that it holds now, on the CPU and without blocking the event loop.
 *
 * Evaluate the light first: where there is none yet, surfaces are lit evenly by the sky. The space
 * is copied at the start and never changed, so it can be edited while the picture is drawn.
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
  const { width, height, camera, progress } = settings;
  const [copying, outlining, aiming, tracing, finishing] = progress.splitWeighted([
    14,
    1,
    1,
    81,
    3,
  ]);

  const scene = await run(captureScene(space), copying);
  const outline = await run(outlineOf(scene), outlining);
  const view = await run(chooseView(camera, scene, outline, width / height), aiming);
  const bloom = new Bloom(width, height);
  const painter = new Painter(scene, view, settings, bloom);
  await run(painter.paint(), tracing);
  await run(bloom.apply(painter.data, settings.bloom), finishing);
  return { width, height, data: painter.data };
}
