import type { YieldProgress } from "../progress/mod.ts";

/** Work that pauses after each step, which takes well under a millisecond. */
export type Steps<T = void> = Generator<void, T, void>;

const STEPS_PER_CHECKPOINT = 8;

/** Runs `steps` to the end, reporting `fraction()` and yielding as it goes. */
export async function runSteps<T>(
  steps: Steps<T>,
  progress: YieldProgress,
  fraction: () => number = () => 0,
): Promise<T> {
  for (let count = 0;; count++) {
    if (count % STEPS_PER_CHECKPOINT === 0) await progress.progress(fraction());
    const step = steps.next();
    if (step.done) return step.value;
  }
}
