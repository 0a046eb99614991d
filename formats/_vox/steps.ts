import type { Job } from "../../_internal/job.ts";

/** Work that pauses after each step, which takes a small part of a millisecond. */
export type Steps<T = void> = Generator<void, T, void>;

const STEPS_PER_PIECE = 8;

/** Groups steps into the pieces of a job, which reports `fraction()` after each. */
export function* asJob<T>(steps: Steps<T>, fraction: () => number = () => 0): Job<T> {
  for (let count = 1;; count++) {
    const step = steps.next();
    if (step.done) return step.value;
    if (count % STEPS_PER_PIECE === 0) yield fraction();
  }
}
