import { checkInstance } from "../_internal/check.ts";
import { runAsync } from "../_internal/job.ts";
import { checkOnWarning } from "../_internal/warning.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { Space } from "../space/mod.ts";
import { progressOf } from "./_input.ts";
import { writeSpace } from "./_vox/mod.ts";

/** Options of {@linkcode writeVox}. */
export interface WriteVoxOptions {
  /** Takes reports, and can cancel. Without one, writing still yields to the event loop. */
  readonly progress?: YieldProgress | undefined;
  /** Told once of each kind of detail that the file cannot hold. Default: `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

const ACTION = "write .vox";

/**
 * Writes the visible blocks of a space as a MagicaVoxel file, with their positions, colours,
 * translucency and emission. A world over 256 cubes on an axis becomes several placed models.
 * Blocks that were read with `keepPalette` get their colour index and material back.
 *
 * More than 255 colours are reduced to 255, and a voxel block becomes one cell of its mean colour;
 * `onWarning` is told of such changes. The format has no place for light, names or bounds. A cube
 * that is edited during the call is written as it was before the edit or after it.
 *
 * @example
 * ```ts
 * import { Block, GridAab, Rgba, Space } from "@cubespace/core";
 * import { readVox, writeVox } from "@cubespace/core/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const glass = Block.fromColor(new Rgba(0, 1, 1, 0.25));
 * const beam = Space.builder(GridAab.fromLowerSize([-150, 0, 0], [300, 1, 1]))
 *   .filledWith(glass)
 *   .build();
 *
 * const copy = await readVox(await writeVox(beam));
 * assertEquals(copy.get([149, 0, 0]), glass);
 * ```
 *
 * @throws {RangeError} If the file would pass the format's limit of 2 GiB.
 */
export async function writeVox(
  space: Space,
  options: WriteVoxOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkInstance(space, Space, "a Space", ACTION);
  const progress = progressOf(options, ACTION);
  const onWarning = checkOnWarning(options.onWarning, ACTION);
  return await runAsync(writeSpace(space, onWarning), progress);
}
