import { checkSignal, onAbort } from "../../_internal/abort.ts";
import { assertFunction, checkObject } from "../../_internal/check.ts";
import { yieldNow } from "../../progress/mod.ts";
import type { KeepLitOptions, LightKeeper } from "../light_options.ts";
import { BETWEEN_EVENTS, type LitSpace } from "./evaluate.ts";
import { SETTLED } from "./queue.ts";
import { Solver } from "./solver.ts";
import { checkThreads, WorkerTeam } from "./worker_team.ts";

/** The milliseconds that the calling thread works at a time. */
const SLICE = 1;
const MANNER = { tolerance: SETTLED, isBlocking: false };

/** Follows a space's edits in the background. While it is idle, it has no timer and no promise. */
class Keeper {
  readonly #space: LitSpace;
  readonly #solver: Solver;
  readonly #team: WorkerTeam;
  readonly #threads: number;
  readonly #onError: ((error: unknown) => void) | undefined;
  readonly #waiters: { resolve(): void; reject(error: unknown): void }[] = [];
  readonly #cancelAbort: () => void;
  #running: Promise<void> | undefined;
  /** Why it has stopped, if it has. */
  #end: { reason: unknown } | undefined;

  constructor(space: LitSpace, threads: number, { signal, onError }: KeepLitOptions) {
    [this.#space, this.#threads, this.#onError] = [space, threads, onError];
    this.#solver = Solver.of(space.light);
    this.#team = new WorkerTeam(this.#solver, true);
    this.#cancelAbort = onAbort(signal, () => this.stop(signal!.reason));
    space.light.wakers.add(this.#wake);
    if (signal?.aborted) this.stop(signal.reason);
    this.#wake();
  }

  settled(): Promise<void> {
    if (this.#end) return Promise.reject(this.#end.reason);
    return new Promise((resolve, reject) => {
      this.#waiters.push({ resolve, reject });
      this.#wake();
    });
  }

  async stop(reason: unknown): Promise<void> {
    if (!this.#end) {
      this.#end = { reason };
      this.#cancelAbort();
      this.#space.light.wakers.delete(this.#wake);
      this.#team.stop();
      this.#solver.rest();
      this.#team.wake();
      for (const { reject } of this.#waiters.splice(0)) reject(reason);
    }
    await this.#running;
  }

  readonly #wake = (): void => {
    if (this.#end) return;
    this.#team.wake();
    this.#running ??= this.#run();
  };

  async #run(): Promise<void> {
    const space = this.#space, team = this.#team;
    // The edit that woke it is not complete yet.
    await undefined;
    for (const worker of team.workers) worker.holdProcess(true);
    try {
      while (!this.#end && team.workers.length < this.#threads - 1) {
        team.add();
        await yieldNow();
      }
      for (const _ of space.prepareBlocks()) await yieldNow();
      if (!this.#end) this.#attempt(() => space.refreshBlocks());
      for (let nextEvent = performance.now() + BETWEEN_EVENTS / 2; !this.#end;) {
        const now = performance.now(), status = this.#solver.work(MANNER, now + SLICE);
        if (now >= nextEvent || status === "settled") {
          nextEvent = now + BETWEEN_EVENTS;
          this.#attempt(() => space.light.announce());
          if (status === "settled") this.#attempt(() => space.refreshBlocks(), true);
        }
        if (status === "settled" && space.light.queueCount === 0) break;
        await (status === "waiting" ? team.waitForNews() : yieldNow());
      }
      for (const { resolve } of this.#waiters.splice(0)) resolve();
    } catch (error) {
      const waiters = this.#waiters.splice(0);
      for (const { reject } of waiters) reject(error);
      if (this.#onError || waiters.length === 0) this.#report(error);
    }
    for (const worker of team.workers) worker.holdProcess(false);
    this.#running = undefined;
  }

  /** Errors of listeners and of blocks do not stop the light. `isRepeat` ones have been reported. */
  #attempt(action: () => unknown, isRepeat = false): void {
    try {
      action();
    } catch (error) {
      if (!isRepeat) this.#report(error);
    }
  }

  #report(error: unknown): void {
    // In a task of its own, so that what `onError` throws cannot stop the light either.
    queueMicrotask(() => (this.#onError ?? console.error)(error));
  }
}

export function keepLit(space: LitSpace, options: KeepLitOptions = {}): LightKeeper {
  const action = "keep a space lit";
  checkObject(options, action);
  checkSignal(options.signal, action);
  if (options.onError !== undefined) assertFunction(options.onError, action);
  const keeper = new Keeper(space, checkThreads(options.threads ?? 2), options);
  const dispose = (): Promise<void> =>
    keeper.stop(new DOMException("Cannot wait for light: keepLit was disposed", "AbortError"));
  return {
    settled: () => keeper.settled(),
    // Compilers that lower `await using` look for this symbol where the real one is missing.
    [Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")]: dispose,
  } as unknown as LightKeeper;
}
