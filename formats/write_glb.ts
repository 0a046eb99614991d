import { checkInstance, outOfRange, wrongType } from "../_internal/check.ts";
import { runAsync } from "../_internal/job.ts";
import { checkOnWarning } from "../_internal/warning.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { Space } from "../space/mod.ts";
import { ACTION, buildGlb } from "./_glb/mod.ts";
import { progressOf } from "./_input.ts";

/** Options of {@linkcode writeGlb}. */
export interface WriteGlbOptions {
  /** Takes reports, and can cancel. Without one, writing still yields to the event loop. */
  readonly progress?: YieldProgress | undefined;
  /** Multiplies all colours before they are limited to 1. Above 0, and 1 by default. */
  readonly exposure?: number | undefined;
  /**
   * Where the light goes. `"vertex"`, the default, has it in vertex colours. `"lightmap"` has it in
   * a texture, which gives a far smaller file with sharper shadows. `"plain"` has none, for a game
   * engine to light.
   */
  readonly style?: "vertex" | "lightmap" | "plain" | undefined;
  /** Metres along the edge of a cube. Above 0, and 1 by default. */
  readonly scale?: number | undefined;
  /** Told of detail that had to go. By default, `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

const STYLES = ["vertex", "lightmap", "plain"];

function checkFactor(name: string, value: number = 1): number {
  if (Number.isFinite(value) && value > 0) return value;
  const error = typeof value === "number" ? outOfRange : wrongType;
  throw error(value, `${name} to be a number above 0`, ACTION);
}

/**
 * Writes a space's surfaces as a binary glTF 2.0 file, with the light that it holds now and its
 * sun. Evaluate the light first, and do not edit the space meanwhile.
 *
 * Materials are unlit, so that viewers show that light as it is. In the `"plain"` style, and in the
 * `"vertex"` style with no light or sun, they are ordinary matte ones, for the viewer to light.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { writeGlb } from "@cubespace/core/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const space = Space.emptyPositive(3, 3, 3);
 * space.set([1, 1, 1], Block.fromColor(Rgba.WHITE));
 * await space.evaluateLightAsync(0);
 * const bytes = await writeGlb(space);
 * assertEquals(new TextDecoder().decode(bytes.subarray(0, 4)), "glTF");
 * ```
 *
 * @throws {RangeError} If the file would be too large. That is counted first, so it is quick.
 */
export async function writeGlb(
  space: Space,
  options: WriteGlbOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkInstance(space, Space, "a Space", ACTION);
  const progress = progressOf(options, ACTION);
  const exposure = checkFactor("exposure", options.exposure);
  const scale = checkFactor("scale", options.scale), { style = "vertex" } = options;
  if (!STYLES.includes(style)) {
    const error = typeof style === "string" ? outOfRange : wrongType;
    throw error(style, 'style to be "vertex", "lightmap" or "plain"', ACTION);
  }
  const warn = checkOnWarning(options.onWarning, ACTION);
  return await runAsync(buildGlb(space, { style, exposure, scale, warn }), progress);
}
