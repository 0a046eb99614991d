import { Rgb } from "../../math/mod.ts";
import type { Sky } from "../../space/mod.ts";

/**
 * The sky of a loaded scene: warm sun from above its front left, cloud and blue sky beside it,
 * and dim haze below. Under one even colour, a model would cast no shadow to any side.
 */
export function daylight(): Sky {
  const sun = new Rgb(2.4, 2.1, 1.6), blue = new Rgb(0.72, 0.84, 1.05);
  const haze = new Rgb(0.25, 0.33, 0.5), cloud = new Rgb(1.05, 1, 0.92);
  return { type: "octants", colors: [haze, haze, blue, sun, haze, haze, blue, cloud] };
}
