import { checkOnWarning } from "../_internal/warning.ts";
import type { YieldProgress } from "../progress/mod.ts";
import type { Space } from "../space/mod.ts";
import { checkOptions, checkProgress, checkSpace } from "./_input.ts";
import { encodeFile } from "./_vox_encode.ts";
import type { Looks } from "./_vox_looks.ts";
import { choosePalette } from "./_vox_quantize.ts";
import { Scanner } from "./_vox_scan.ts";
import { runSteps } from "./_vox_steps.ts";

/** Options of {@linkcode writeVox}. */
export interface WriteVoxOptions {
  /** Takes reports, and can cancel. Without one, writing still yields to the event loop. */
  readonly progress?: YieldProgress | undefined;
  /** Told once of each kind of detail that the file cannot hold. Default: `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

const ACTION = "write .vox";
const MAX_COLORS = 255;

/**
 * Writes the visible blocks of a space as a MagicaVoxel file, with their positions, colours,
 * translucency and emission. A world over 256 cubes on an axis becomes several placed models.
 *
 * More than 255 colours are reduced to 255, and a voxel block becomes one cell of its mean colour;
 * `onWarning` is told of both. The format has no place for light, names or bounds. A cube that is
 * edited during the call is written as it was before the edit or after it.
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
  checkSpace(space, ACTION);
  checkOptions(options, ACTION);
  const onWarning = checkOnWarning(options.onWarning, ACTION);
  const [scanning, reducing, encoding] = checkProgress(options.progress, ACTION)
    .splitWeighted([8, 1, 1]);

  const scanner = new Scanner(space);
  const tiles = await runSteps(scanner.scan(), scanning, () => scanner.fraction);
  const palette = await runSteps(choosePalette(scanner.looks.list, MAX_COLORS), reducing);
  for (const warning of warningsOf(scanner.looks, palette.swatches.length)) onWarning(warning);
  const bytes = await runSteps(encodeFile(tiles, palette), encoding);
  await encoding.finish();
  return bytes;
}

function* warningsOf({ list, losses }: Looks, written: number): Generator<string> {
  const kinds = (count: number) => `${count} ${count === 1 ? "kind" : "kinds"} of`;
  const colors = list.filter((look) => look.count > 0).length;
  if (colors > written) {
    yield `Reduced ${colors} colours to ${written}: a .vox file holds at most ${MAX_COLORS}`;
  }
  if (losses.averaged > 0) {
    yield `Averaged ${kinds(losses.averaged)} voxel block: a .vox cell has one colour`;
  }
  if (losses.clipped > 0) {
    yield `Clipped the colour of ${kinds(losses.clipped)} block: a .vox colour is at most white`;
  }
}
