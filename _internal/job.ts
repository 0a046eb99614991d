import { YieldProgress } from "../progress/mod.ts";
import { checkInstance } from "./check.ts";

/**
 * Long work, written once for both its blocking and its `…Async` form. It yields the fraction done
 * after each piece of work, and a piece takes about a millisecond at most.
 */
export type Job<T = void> = Generator<number, T, void>;

/** How many cubes a simple loop handles in one piece of a job. */
export const CUBES_PER_PIECE = 1 << 16;

/** Runs a job to its end without pausing. */
export function runNow<T>(job: Job<T>): T {
  for (;;) {
    const step = job.next();
    if (step.done) return step.value;
  }
}

/** Runs a job, reporting and yielding between its pieces. An abort runs its `finally` blocks. */
export async function runAsync<T>(job: Job<T>, progress = new YieldProgress()): Promise<T> {
  checkInstance(progress, YieldProgress, "a YieldProgress", "report progress");
  try {
    await progress.progress(0);
    for (;;) {
      const step = job.next();
      await progress.progress(step.done ? 1 : step.value);
      if (step.done) return step.value;
    }
  } finally {
    job.return(undefined as T);
  }
}

/** Runs `job` as the part of a larger job that lies between the fractions `from` and `to`. */
export function* within<T>(from: number, to: number, job: Job<T>): Job<T> {
  try {
    for (;;) {
      const step = job.next();
      if (step.done) return step.value;
      yield Math.min(to, from + (to - from) * step.value);
    }
  } finally {
    job.return(undefined as T);
  }
}
