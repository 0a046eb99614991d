import { onAbort } from "../../_internal/abort.ts";
import { checkInteger } from "../../_internal/check.ts";
import { yieldNow } from "../../progress/mod.ts";
import type { Solver } from "./solver.ts";
import { LightWorker } from "./worker.ts";

/** Beyond this, the calling thread could not pass results on as fast as they come. */
const MOST_THREADS = 12;
/** In milliseconds. What is waited for may be another call's worker or kernel, which wakes only it. */
const LONGEST_WAIT = 16, LONGEST_LISTEN = 0.2;

/** How many threads to use for a `threads` option. */
export function checkThreads(threads: number): number {
  return Math.min(checkInteger(threads, 1, 1024, "use threads"), MOST_THREADS);
}

/** The workers that one call has started, and its ways of waiting for them. */
export class WorkerTeam {
  readonly workers: LightWorker[] = [];
  readonly #solver: Solver;
  readonly #standsIn: boolean;
  #wake: (() => void) | undefined;

  /** With `standsIn` they do all the work, and stay for long. */
  constructor(solver: Solver, standsIn: boolean) {
    this.#solver = solver;
    this.#standsIn = standsIn;
  }

  /** Starting one takes this thread a few milliseconds, so yield after each. */
  add(): void {
    const worker = new LightWorker(() => this.wake(), this.#standsIn);
    this.workers.push(worker);
    this.#solver.workers.add(worker);
    if (this.#standsIn) this.#solver.standIns.add(worker);
  }

  wake(): void {
    this.#wake?.();
  }

  /**
   * Lets replies in, which takes real turns of the event loop whatever the caller's yielder does.
   * Deno looks for messages only about once in 16 such turns.
   */
  async listen(): Promise<void> {
    let hasNews = false;
    this.#wake = () => hasNews = true;
    const end = performance.now() + LONGEST_LISTEN;
    do await yieldNow(); while (!hasNews && performance.now() < end);
    this.#wake = undefined;
  }

  /** Waits a little, or until there is news or `signal` aborts. */
  waitForNews(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const end = this.#wake = (): void => {
        clearTimeout(timer);
        cancel();
        this.#wake = undefined;
        resolve();
      };
      const timer = setTimeout(() => {
        for (const worker of this.workers) worker.noteSilence(LONGEST_WAIT);
        end();
      }, LONGEST_WAIT);
      const cancel = onAbort(signal, end);
      if (signal?.aborted) end();
    });
  }

  stop(): void {
    for (const worker of this.workers) {
      worker.stop();
      this.#solver.workers.delete(worker);
      this.#solver.standIns.delete(worker);
    }
  }
}
