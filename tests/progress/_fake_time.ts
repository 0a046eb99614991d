import type { FakeTime } from "@std/testing/time";

/** A clock that `FakeTime` controls. */
export const now = (): number => Date.now();

/** Fires timers one after another until none is left, then gives the outcome of `promise`. */
export async function runTimers<T>(time: FakeTime, promise: Promise<T>): Promise<T> {
  promise.catch(() => {}); // It may reject before it is returned.
  while (await time.nextAsync());
  return promise;
}
