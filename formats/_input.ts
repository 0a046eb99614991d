// Checks of the arguments that the readers and writers share.
import { checkObject, wrongType } from "../_internal/check.ts";
import { YieldProgress } from "../progress/mod.ts";
import { FormatError, Space } from "../space/mod.ts";

const LFS_POINTER_START = "version https://git-lfs.github.com/spec/";

/** Throws a `FormatError` for the text that Git leaves in place of a file it has not fetched. */
export function refuseLfsPointer(input: Uint8Array | string, action: string): void {
  const start = typeof input === "string"
    ? input
    : new TextDecoder().decode(input.slice(0, 2 * LFS_POINTER_START.length));
  if (!start.startsWith(LFS_POINTER_START)) return;
  throw new FormatError(
    `Cannot ${action} at byte 0: this is a Git LFS pointer, not the file itself; run "git lfs pull"`,
    { offset: 0 },
  );
}

/** Throws a `TypeError` unless `options` is an object of options. */
export function checkOptions(options: unknown, action: string): void {
  const expected = "an object of options";
  if (checkObject(options, action, expected) instanceof YieldProgress) {
    throw wrongType(options, expected, action);
  }
}

/** The `progress` option, or one that yields silently. */
export function checkProgress(progress: YieldProgress | undefined, action: string): YieldProgress {
  if (progress === undefined) return new YieldProgress();
  if (progress instanceof YieldProgress) return progress;
  throw wrongType(progress, "progress to be a YieldProgress", action);
}

/** Throws a `TypeError` unless `space` is a `Space`. */
export function checkSpace(space: Space, action: string): void {
  if (!(space instanceof Space)) throw wrongType(space, "a Space", action);
}
