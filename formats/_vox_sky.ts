import { Rgb } from "../math/mod.ts";
import type { Sky } from "../space/mod.ts";

/**
 * The sky of a loaded scene: warm sun from above its front left, blue sky elsewhere, and dimmer
 * light from below. Under one even colour, a model would cast no shadow to any side.
 */
export function daylight(): Sky {
  const sun = new Rgb(2.6, 2.25, 1.7), blue = new Rgb(0.72, 0.84, 1.05);
  const haze = new Rgb(0.3, 0.39, 0.56), ground = new Rgb(0.56, 0.52, 0.48);
  return { type: "octants", colors: [haze, ground, blue, sun, haze, ground, blue, blue] };
}
