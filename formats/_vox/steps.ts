import type { Job } from "../../_internal/job.ts";

/** Work that pauses after each step, which as a rule takes a small part of a millisecond. */
export type Steps<T = void> = Generator<void, T, void>;

/** A piece also ends by the clock, since steps are far slower until they have been compiled. */
const STEPS_PER_PIECE = 8, PIECE_MILLISECONDS = 0.5;

/** Groups steps into the pieces of a job, which reports `fraction()` after each. */
export function* asJob<T>(steps: Steps<T>, fraction: () => number = () => 0): Job<T> {
  for (;; yield fraction()) {
    const end = performance.now() + PIECE_MILLISECONDS;
    for (
      let count = 0;
      count === 0 || (count < STEPS_PER_PIECE && performance.now() < end);
      count++
    ) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  }
}
