import { type Job, within } from "../../_internal/job.ts";

/** Runs a job for each item, giving each a share of the progress by its size. */
export function* shareBy<Item, Result>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  job: (item: Item, index: number) => Job<Result>,
): Job<Result[]> {
  const total = items.reduce((sum, item) => sum + sizeOf(item) + 1, 0);
  const results: Result[] = [];
  let done = 0;
  for (const [index, item] of items.entries()) {
    const from = done / total;
    done += sizeOf(item) + 1;
    results.push(yield* within(from, done / total, job(item, index)));
    yield done / total;
  }
  return results;
}

/** Keeps the progress of a job that may go over its ground again from falling. */
export function* rising<T>(job: Job<T>): Job<T> {
  try {
    for (let highest = 0;;) {
      const step = job.next();
      if (step.done) return step.value;
      yield highest = Math.max(highest, step.value);
    }
  } finally {
    job.return(undefined as T);
  }
}
