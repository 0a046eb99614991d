// Checks of the arguments that the readers and writers share.
import { checkInstance, checkObject, wrongType } from "../_internal/check.ts";
import { YieldProgress } from "../progress/mod.ts";
import { FormatError } from "../space/mod.ts";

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

/** Checks that `options` is an object, and gives its `progress`, or one that yields silently. */
export function progressOf(options: { progress?: YieldProgress }, action: string): YieldProgress {
  const expected = "an object of options";
  if (checkObject(options, action, expected) instanceof YieldProgress) {
    throw wrongType(options, expected, action);
  }
  const { progress = new YieldProgress() } = options;
  return checkInstance(progress, YieldProgress, "progress to be a YieldProgress", action);
}
