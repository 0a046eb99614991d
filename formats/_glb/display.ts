import { toneMap } from "../../render/_shading.ts";
import type { Space } from "../../space/mod.ts";
import type { Settings } from "./settings.ts";

/** Whether a space has any light to bake into vertices. */
export function hasLight({ physics }: Space): boolean {
  return physics.light.type !== "none" || physics.sun !== undefined;
}

/** How a style turns light into the colours of a file. */
export class Display {
  /** Whether it shades as pictures do, into a lightmap, and has quantised vertices. */
  readonly isLightmap: boolean;
  /** Whether colours include light and emission. If not, they are for the viewer to light. */
  readonly isBaked: boolean;
  readonly exposure: number;

  constructor(space: Space, { style, exposure }: Settings) {
    this.isLightmap = style === "lightmap";
    this.isBaked = this.isLightmap || (style === "vertex" && hasLight(space));
    this.exposure = exposure;
  }

  /**
   * Exposes the first three numbers of `color`, and brings them within 0 to 1.
   *
   * @param emitted The brightest channel of the part of `color` that is emission.
   */
  tone(color: Float64Array, emitted: number, exposure = this.exposure): void {
    if (this.isLightmap) return toneMap(color, exposure, emitted);
    const divisor = Math.max(1 / exposure, color[0], color[1], color[2]);
    for (let k = 0; k < 3; k++) color[k] /= divisor;
  }
}
