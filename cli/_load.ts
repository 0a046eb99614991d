import { readSpace } from "../formats/_vox/mod.ts";
import { readUniverse } from "../formats/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { Universe } from "../space/mod.ts";
import { type Flags, UsageError } from "./_arguments.ts";
import { inFlagTerms } from "./_flag_terms.ts";
import type { Input } from "./_input.ts";
import { explained } from "./_print.ts";
import type { Run } from "./_run.ts";

const VOX_FLAGS = ["frame", "keep-palette"] as const;

/** What an input holds. A `.vox` scene is a universe of one space. */
export interface Loaded {
  readonly universe: Universe;
  /** How many frames an animated `.vox` file has. */
  readonly frames?: number | undefined;
}

/** If it `isCopy`, which may come to stand in for the file, all that is left out gets a warning. */
export function load(
  run: Run,
  { path, format, bytes }: Input,
  flags: Flags,
  progress: YieldProgress,
  isCopy = false,
): Promise<Loaded> {
  const misplaced = VOX_FLAGS.find((name) => format !== "vox" && flags[name] !== undefined);
  if (misplaced) {
    throw new UsageError(`--${misplaced} applies to a .vox file, which ${path} is not`);
  }
  const { "max-volume": maxVolume, "light-scale": lightScale, frame } = flags;
  return explained(path, () =>
    inFlagTerms(run, "reading", async (onWarning) => {
      if (format === "universe") {
        return {
          universe: await readUniverse(bytes, { progress, maxVolume, lightScale, onWarning }),
        };
      }
      const settings = { maxVolume, frame, keepPalette: !!flags["keep-palette"], isCopy };
      const { space, warnings, lastFrame } = await readSpace(bytes, settings, progress);
      for (const warning of warnings) onWarning(warning);
      const universe = new Universe();
      universe.insert("space", space);
      return { universe, frames: lastFrame === undefined ? undefined : lastFrame + 1 };
    }));
}
