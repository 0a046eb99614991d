import { type Job, within } from "../../_internal/job.ts";

/** Runs a part of one item's work. It reports how many items are done, and then pauses once more. */
export type Step = <T>(job: Job<T>) => Job<T>;

/** Goes through the items of a job, each with the means to run its work. */
export function* each<Item>(items: readonly Item[]): Generator<[Item, Step]> {
  for (let i = 0; i < items.length; i++) {
    const done = i / items.length;
    yield [items[i], function* (job) {
      const result = yield* within(done, done, job);
      yield done;
      return result;
    }];
  }
}

/** Counts work, in units of about 20 ns, and says when it is time to pause. */
export class Pace {
  #work = 0;
  /** It starts small, because code is many times slower until it is compiled. */
  #pieceSize = 1000;

  isDue(work: number): boolean {
    if ((this.#work += work) < this.#pieceSize) return false;
    this.#work = 0;
    this.#pieceSize = Math.min(this.#pieceSize + 100, 15_000);
    return true;
  }
}
