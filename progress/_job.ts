import { checkCallbacks, checkNumber, checkOptions, checkType } from "./_check.ts";
import { performanceNow } from "./_clock.ts";
import { untilAborted } from "./_until_aborted.ts";
import { timeSliced } from "./time_sliced.ts";
import type { YieldProgressOptions } from "./types.ts";

/** Receives a fraction from 0 to 1 and a label. */
export type Report = (fraction: number, label: string) => void;

/** What a `YieldProgress` and all its parts have in common. */
export class Job {
  readonly signal: AbortSignal | undefined;
  /** Passes a report to the user, unless the job is cancelled. */
  readonly report: Report;
  /** Yields, watching for cancellation and hiccups. May throw instead of rejecting. */
  readonly pause: (label: string) => Promise<void>;

  constructor(options: YieldProgressOptions) {
    checkOptions(options);
    const { onProgress, yielder = timeSliced(), signal, onHiccup } = options;
    const { hiccupThreshold = 100, now = performanceNow } = options;
    checkCallbacks({ onProgress, yielder, onHiccup, now });
    checkNumber("hiccupThreshold", hiccupThreshold);
    checkType(!signal || signal.throwIfAborted, "signal", signal, "an AbortSignal");

    this.signal = signal;
    this.report = (fraction, label) => {
      if (!signal?.aborted) onProgress?.({ fraction, label });
    };

    const resolved = Promise.resolve();
    const throwIfAborted = () => {
      if (signal?.aborted) throw signal.reason;
    };
    const pause = (label: string) => {
      throwIfAborted();
      const pending = yielder({ label, signal });
      if (pending) return untilAborted(pending, signal);
      return signal ? resolved.then(throwIfAborted) : resolved;
    };

    let gapStart = now();
    let from = "";
    const startGap = (label: string) => {
      gapStart = now();
      from = label;
    };
    // Only a job that asks for hiccups pays for reading the clock.
    this.pause = !onHiccup ? pause : async (to) => {
      throwIfAborted();
      const hiccup = { duration: now() - gapStart, from, to };
      startGap(to);
      if (hiccup.duration > hiccupThreshold) onHiccup(hiccup);
      await pause(to);
      startGap(to);
    };
  }
}
