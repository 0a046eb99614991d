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
