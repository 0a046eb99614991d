// The three ways to run light: to the end, up to a deadline, and between turns of the event loop.
import {
  assertFunction,
  checkInstance,
  checkInteger,
} from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import { yieldNow, YieldProgress } from "../../progress/mod.ts";
import { SETTLED, thresholdFor } from "./queue.ts";
import { LightRun } from "./run.ts";
import { LightWorker } from "./worker.ts";
import type { SpaceState } from "../_state.ts";
import type { LightOptions, LightUpdatesInfo } from "../light_options.ts";

/** Times in milliseconds. */
const BETWEEN_CHECKPOINTS = 0.5,
  BETWEEN_TURNS = 3,
  LONGEST_LISTEN = 0.2,
  BETWEEN_EVENTS = 16,
  BETWEEN_REPORTS = 50;
/** A worker that is silent for this long is taken for dead; not every death raises an event. */
const WORKER_TIMEOUT = 5000;

/** Also counted, so that a fast machine reports as often as a slow one. */
const PIECES_PER_CHECKPOINT = 32;
/** Beyond this, the calling thread could not pass results on as fast as they come. */
const MOST_THREADS = 12;

function startRun(state: SpaceState, epsilon: number): LightRun {
  if (typeof epsilon !== "number" || !(epsilon >= 0 && epsilon <= 255)) {
    throw new RangeError(
      `Cannot evaluate light: epsilon must be a number from 0 to 255, got ${
        describe(epsilon)
      }`,
    );
  }
  return new LightRun(state, thresholdFor(epsilon), false);
}

/** Whether listeners and callbacks have neither edited nor redefined since `queueCount` was read. */
function isUntouched(state: SpaceState, queueCount: number): boolean {
  state.refreshBlocks();
  return state.light.queueCount === queueCount;
}

export function evaluateLight(
  state: SpaceState,
  epsilon: number,
  onProgress?: (info: LightUpdatesInfo) => void,
): number {
  const run = startRun(state, epsilon);
  if (onProgress !== undefined) {
    assertFunction(onProgress, "report light progress");
  }
  try {
    for (let isSettled = false; !isSettled;) {
      state.refreshBlocks();
      const status = run.work(
        onProgress ? performance.now() + BETWEEN_REPORTS : Infinity,
        Infinity,
      );
      if (status === "waiting") run.stopWorkers();
      const { queueCount } = run.info;
      run.announce();
      onProgress?.(run.info);
      isSettled = status === "settled" && isUntouched(state, queueCount);
    }
  } catch (error) {
    run.abandon();
    throw error;
  }
  return run.info.updateCount;
}

/** Works on queued light until `deadline`, an instant on the `performance.now()` clock. */
export function evaluateLightUntil(
  state: SpaceState,
  deadline: number,
): LightUpdatesInfo {
  const run = new LightRun(state, SETTLED, deadline < Infinity);
  while (
    performance.now() < deadline && run.work(deadline, Infinity) === "waiting"
  ) {
    if (deadline < Infinity) break;
    run.stopWorkers();
  }
  run.announce();
  return run.info;
}

/** The workers of one call. */
class Workers {
  readonly all: LightWorker[] = [];
  #wake: (() => void) | undefined;

  /** Starting one takes this thread a few milliseconds, so each gets a checkpoint of its own. */
  add(): void {
    this.all.push(new LightWorker(() => this.#wake?.()));
  }

  get areAlive(): boolean {
    return this.all.some((worker) => worker.state !== "stopped");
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

  /** Waits until a worker has news or `signal` aborts; false if `timeout` comes first. */
  news(timeout: number, signal: AbortSignal | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (hasNews: boolean): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", wake);
        this.#wake = undefined;
        resolve(hasNews);
      };
      const timer = setTimeout(() => end(false), timeout);
      const wake = this.#wake = (): void => end(true);
      signal?.addEventListener("abort", wake);
      if (signal?.aborted) wake();
    });
  }
}

export async function evaluateLightAsync(
  state: SpaceState,
  epsilon: number,
  progress: YieldProgress = new YieldProgress(),
  options: LightOptions = {},
): Promise<number> {
  const run = startRun(state, epsilon);
  checkInstance(progress, YieldProgress, "report light progress");
  if (typeof options !== "object" || options === null) {
    throw new TypeError(
      `Cannot evaluate light: expected options, got ${describe(options)}`,
    );
  }
  const threads = Math.min(
    checkInteger(options.threads ?? 1, 1, 1024, "use threads"),
    MOST_THREADS,
  );
  // Threads draw on one queue, so each one's part stands where the queue does.
  const [own, ...others] = progress.splitEvenlyConcurrent(threads);
  const report = (fraction: number): Promise<void> => {
    for (const part of others) part.progressWithoutYield(fraction);
    return own.progress(fraction);
  };

  const workers = new Workers();
  const errors: unknown[] = [];
  try {
    await report(0);
    let nextEvent = 0, nextTurn = 0, silentSince = Infinity;
    for (;;) {
      state.refreshBlocks();
      if (workers.all.length < threads - 1 && state.light.queueCount > 0) {
        workers.add();
        await report(run.fraction);
        continue;
      }
      const now = performance.now();
      const status = run.work(
        now + BETWEEN_CHECKPOINTS,
        PIECES_PER_CHECKPOINT,
        workers.all,
      );
      const { queueCount } = run.info;
      if (now >= nextEvent || status === "settled") {
        nextEvent = now + BETWEEN_EVENTS;
        run.announce();
      }
      if (status === "settled" && isUntouched(state, queueCount)) break;

      if (status === "waiting") {
        // The results awaited may be those of another call's workers, which wake only that call.
        const hasNews = await workers.news(BETWEEN_EVENTS, progress.signal);
        silentSince = hasNews ? Infinity : Math.min(silentSince, now);
        if (now - silentSince > WORKER_TIMEOUT) run.stopWorkers();
      } else if (now >= nextTurn && workers.areAlive) {
        await workers.listen();
        nextTurn = performance.now() + BETWEEN_TURNS;
        silentSince = Infinity;
      }
      await report(run.fraction);
    }
  } catch (error) {
    errors.push(error);
    run.abandon();
  }
  for (const worker of workers.all) worker.stop();
  run.announce(errors);
  await report(1);
  return run.info.updateCount;
}
