import { wrongType } from "../_internal/check.ts";
import { checkOnWarning } from "../_internal/warning.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { type SaveOptions, Universe } from "../space/mod.ts";
import { progressOf } from "./_input.ts";
import { printJson } from "./_json_print.ts";
import { MAX_BYTES } from "./_json_text.ts";

/** Options for {@linkcode writeUniverse}. */
export interface WriteUniverseOptions extends SaveOptions {
  /** Reports progress, and cancels through its signal. Without it, writing still yields. */
  readonly progress?: YieldProgress | undefined;
}

/**
 * Writes an `.alliscubesjson` file that all-is-cubes 0.9 opens too, unless a warning says why not.
 * Spaces and definitions that are used but were never inserted become anonymous members. Behaviors
 * are left out. The universe can be edited meanwhile: all of it is saved as it was at one moment
 * during the call.
 *
 * @throws {EvalBlockError} If a definition is part of itself, since the file would not load.
 *
 * @example
 * ```ts
 * import { Space, Universe } from "@cubespace/core";
 * import { readUniverse, writeUniverse } from "@cubespace/core/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const universe = new Universe();
 * const world = universe.insert("world", Space.emptyPositive(8, 8, 8));
 * const loaded = await readUniverse(await writeUniverse(universe));
 * assertEquals(loaded.spaces()[0].bounds, world.bounds);
 * ```
 */
export async function writeUniverse(
  universe: Universe,
  options: WriteUniverseOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const action = "write universe";
  if (!(universe instanceof Universe)) throw wrongType(universe, "a Universe", action);
  const progress = progressOf(options, action);
  const [saving, printing] = progress.split(0.97);
  const bytes = await printJson(await universe.toJSONAsync(saving, options), printing);
  if (bytes.length > MAX_BYTES) {
    checkOnWarning(options.onWarning, action)(
      `The file is over the ${MAX_BYTES / 1e6} MB that readUniverse takes: use saveRegion in parts`,
    );
  }
  return bytes;
}
