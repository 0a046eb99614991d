import type { Rgb } from "../math/mod.ts";
import type { Sky } from "../space/mod.ts";

/** The eight colours of a sky of either kind, numbered `4 * (x >= 0) + 2 * (y >= 0) + (z >= 0)`. */
export function octantsOf(sky: Sky): readonly Rgb[] {
  return sky.type === "octants" ? sky.colors : new Array(8).fill(sky.color);
}

/** The mean colour of the half of the sky that each face looks at: red, green and blue by face. */
export function skyOnFaces(sky: Sky): Float32Array {
  const means = new Float32Array(18);
  octantsOf(sky).forEach(({ r, g, b }, octant) => {
    for (let axis = 0; axis < 3; axis++) {
      const at = 3 * (octant & 4 >> axis ? axis + 3 : axis);
      means[at] += r / 4;
      means[at + 1] += g / 4;
      means[at + 2] += b / 4;
    }
  });
  return means;
}
