/**
 * Progress reports, yielding to the event loop and cancellation for long work, through one object.
 * This module has no dependencies and nothing to do with voxels.
 *
 * @example
 * ```ts
 * import { YieldProgress } from "@cubespace/core/progress";
 * import { assertEquals } from "@std/assert";
 *
 * let shown = 0;
 * const progress = new YieldProgress({
 *   onProgress: ({ fraction }) => shown = fraction,
 *   signal: AbortSignal.timeout(60_000),
 * });
 * let letters = 0;
 * for await (const word of progress.track(["one", "two", "three"])) letters += word.length;
 * assertEquals([letters, shown], [11, 1]);
 * ```
 *
 * @module
 */

export { terminalProgress } from "./terminal_progress.ts";
export type { TerminalProgress, TerminalProgressOptions } from "./terminal_progress.ts";
export { timeSliced } from "./time_sliced.ts";
export type { TimeSlicedOptions } from "./time_sliced.ts";
export type { Hiccup, ProgressInfo, Yielder, YieldInfo, YieldProgressOptions } from "./types.ts";
export { yieldNow } from "./yield_now.ts";
export { YieldProgress } from "./yield_progress.ts";
export type { ProgressParts, YieldProgressBuilder } from "./yield_progress.ts";
