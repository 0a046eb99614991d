import { checkCallbacks, checkNumber, checkOptions } from "./_check.ts";
import { performanceNow } from "./_clock.ts";
import { createSlice, type Slice } from "./_shared_slice.ts";
import type { Yielder } from "./types.ts";
import { yieldNow } from "./yield_now.ts";

/** Options for {@linkcode timeSliced}. */
export interface TimeSlicedOptions {
  /** Milliseconds of work between real yields; with 0, every call yields. Default: 4. */
  budget?: number;
  /** The clock, in milliseconds. Default: `performance.now`. */
  now?: () => number;
  /** Makes the real yield. Default: {@linkcode yieldNow}. */
  yielder?: Yielder;
}

let eventLoopSlice: Slice | undefined;

/**
 * Makes a yielder that yields for real only when `budget` milliseconds have passed since it last
 * did, which makes checkpoints cheap enough for inner loops.
 *
 * Tasks that run at once share the slice and take turns, so the event loop waits no longer for a
 * hundred than for one. All yielders with the default `now` and `yielder` share one slice; any
 * other has its own, which starts when it is made.
 *
 * @example
 * ```ts
 * import { timeSliced, YieldProgress } from "@cubespace/core/progress";
 * import { assertEquals } from "@std/assert";
 *
 * let clock = 0;
 * let turns = 0;
 * const yielder = timeSliced({ budget: 10, now: () => clock, yielder: () => void turns++ });
 * const progress = new YieldProgress({ yielder });
 * for (; clock <= 30; clock++) await progress.progress(clock / 30);
 * assertEquals(turns, 3);
 * ```
 *
 * @throws {RangeError} If `budget` is negative or NaN.
 */
export function timeSliced(options: TimeSlicedOptions = {}): Yielder {
  checkOptions(options);
  const { budget = 4, now = performanceNow, yielder = yieldNow } = options;
  checkNumber("budget", budget);
  checkCallbacks({ now, yielder });
  const slice = now === performanceNow && yielder === yieldNow
    ? eventLoopSlice ??= createSlice(now, yielder)
    : createSlice(now, yielder);
  return (info) => slice(budget, info);
}
