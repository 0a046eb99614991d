import { checkBytes, GRID_MAX, outOfRange, wrongType } from "../_internal/check.ts";
import { checkOnWarning } from "../_internal/warning.ts";
import type { YieldProgress } from "../progress/mod.ts";
import type { Space } from "../space/mod.ts";
import { progressOf } from "./_input.ts";
import { type ReadSettings, readSpace } from "./_vox/mod.ts";

/** Options of {@linkcode readVox}. */
export interface ReadVoxOptions {
  /** Takes reports, and can cancel. Without one, reading still yields to the event loop. */
  readonly progress?: YieldProgress | undefined;
  /**
   * The most cubes that the space's bounds may have, their margin of air included. Without it the
   * bounds may be of any size, and at most 2^28 cubes are stored.
   */
  readonly maxVolume?: number | undefined;
  /**
   * Told of each kind of rule that the file broke and, with `keepPalette`, of what is not kept.
   * Default: `console.warn`.
   */
  readonly onWarning?: ((message: string) => void) | undefined;
  /**
   * Makes each block remember its colour index and whole material, in its `displayName`, and
   * `writeVox` restore them. Equal colours at different indices are then different blocks.
   */
  readonly keepPalette?: boolean | undefined;
  /**
   * The frame of an animation to read, from 0: each part at the latest keyframe that has begun, or
   * in a file with no scene graph, that model. Default: each part's first keyframe.
   */
  readonly frame?: number | undefined;
}

const ACTION = "read .vox";

/**
 * Reads the scene of a MagicaVoxel file: every visible instance at one frame, with glass, clouds
 * and emission. Where instances overlap, the later one wins. A file that breaks a rule is read with
 * a warning if its meaning is plain.
 *
 * The file's cell (x, y, z) becomes the cube (x, z, -y - 1). The bounds are the occupied box plus
 * one cube of air all round; a scene with no voxels gives the 8 cubes of air round the origin.
 * The sky is daylight, brightest up towards -X and +Z. Light is queued, not computed: call
 * `evaluateLightAsync` next.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { readVox, writeVox } from "@cubespace/core/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const original = Space.emptyPositive(4, 4, 4);
 * original.set([1, 2, 3], Block.fromColor(Rgba.fromSrgb8([200, 80, 40, 255])));
 *
 * const space = await readVox(await writeVox(original));
 * assertEquals(space.bounds.size(), [3, 3, 3]);
 * assertEquals(space.getEvaluated([1, 2, 3]).color.toSrgb8(), [200, 80, 40, 255]);
 * ```
 *
 * @throws {FormatError} If the file is damaged or passes a limit; `offset` says where.
 * @throws {RangeError} If a file with no scene graph has no model for `frame`.
 */
export async function readVox(
  bytes: Uint8Array | ArrayBuffer,
  options: ReadVoxOptions = {},
): Promise<Space> {
  const input = checkBytes(bytes, ACTION);
  const progress = progressOf(options, ACTION);
  const settings = checkSettings(options);
  const onWarning = checkOnWarning(options.onWarning, ACTION);
  const { space, warnings } = await readSpace(input, settings, progress);
  for (const warning of warnings) onWarning(warning);
  return space;
}

function checkSettings({ maxVolume, keepPalette = false, frame }: ReadVoxOptions): ReadSettings {
  const check = (value: unknown, expected: string, isAllowed: (value: number) => boolean) => {
    if (value === undefined || (typeof value === "number" && isAllowed(value))) return;
    throw (typeof value === "number" ? outOfRange : wrongType)(value, expected, ACTION);
  };
  check(maxVolume, "maxVolume to be a number, 0 or more", (value) => value >= 0);
  check(frame, "frame to be a 32-bit integer, 0 or more", (value) => value === (value & GRID_MAX));
  if (typeof keepPalette === "boolean") return { maxVolume, keepPalette, frame };
  throw wrongType(keepPalette, "keepPalette to be a boolean", ACTION);
}
