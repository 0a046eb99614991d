import { onAbort } from "../../_internal/abort.ts";
import { timeSliced, YieldProgress } from "../../progress/mod.ts";

/** A promise that knows whether anyone awaits or catches it, and is never an unhandled rejection. */
class Outcome extends Promise<void> {
  isWatched = false;

  override then<A = void, B = never>(
    onFulfilled?: ((value: void) => A | PromiseLike<A>) | null,
    onRejected?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isWatched = true;
    return super.then(onFulfilled, onRejected);
  }
}

/** A rejected promise that nobody has to handle. */
export function quietRejection(reason: unknown): Promise<never> {
  const promise = Promise.reject(reason);
  promise.catch(() => {});
  return promise;
}

/** One call of `moveTo`, or many with the same progress. */
class Call {
  readonly outcome: Outcome;
  readonly progress: YieldProgress;
  resolve!: () => void;
  reject!: (reason: unknown) => void;
  stopListening: (() => void) | undefined;
  /** The first thing that went wrong while it waited. */
  failure: { error: unknown } | undefined;
  tilesDone = 0;
  fraction = -1;

  constructor(progress: YieldProgress) {
    this.progress = progress;
    this.outcome = new Outcome((resolve, reject) => Object.assign(this, { resolve, reject }));
    Promise.prototype.then.call(this.outcome, undefined, () => {});
  }
}

/** The calls of `moveTo` that wait for the tiles to catch up. The latest sets the pace. */
export class Calls {
  /** The latest is last. */
  #calls: Call[] = [];
  /** Half the usual slice: it runs beside frames, and a tile cannot pause as it enters the space. */
  readonly #usualProgress = new YieldProgress({ yielder: timeSliced({ budget: 2 }) });
  readonly #onError: ((error: unknown) => void) | undefined;

  constructor(onError: ((error: unknown) => void) | undefined) {
    this.#onError = onError;
  }

  get areWaiting(): boolean {
    return this.#calls.length > 0;
  }

  /** Whether someone would take the end of their call to mean that nothing has failed. */
  get expectSuccess(): boolean {
    return this.#calls.some(({ outcome, failure }) => outcome.isWatched && !failure);
  }

  /** A call shares the failure of those under way, unless that is old or nobody waits to hear it. */
  add(progress: YieldProgress | undefined, areFailuresOld: boolean): Promise<void> {
    progress ??= this.#usualProgress;
    for (const call of this.#calls) {
      if (call.failure && (areFailuresOld || !call.outcome.isWatched)) this.#settle(call);
    }
    const call = this.#calls.find((call) => call.progress === progress) ?? new Call(progress);
    call.failure ??= this.#calls.find(({ failure }) => failure)?.failure;
    call.stopListening ??= onAbort(progress.signal, () => {
      this.#end(call, { error: progress.signal!.reason });
    });
    this.#calls = [...this.#calls.filter((other) => other !== call), call];
    return call.outcome;
  }

  async pause(): Promise<void> {
    const call = this.#calls.at(-1);
    try {
      await call?.progress.yieldWithoutProgress();
    } catch (error) {
      this.#end(call!, { error });
    }
  }

  /** Reports that `done` more tiles have come or gone, and that `left` have yet to. */
  report(done: number, left: number): void {
    for (const call of this.#calls) {
      const total = (call.tilesDone += done) + left, fraction = left ? call.tilesDone / total : 1;
      if (fraction <= call.fraction) continue;
      try {
        call.progress.progressWithoutYield(call.fraction = fraction);
      } catch (error) {
        this.#end(call, { error });
      }
    }
  }

  /** Keeps an error for the end of each call. If nobody would get it, prints it if `isNews`. */
  fail(error: unknown, isNews: boolean): void {
    for (const call of this.#calls) call.failure ??= { error };
    try {
      if (this.#onError) this.#onError(error);
      else if (isNews && !this.#calls.some(({ outcome }) => outcome.isWatched)) {
        console.error(error);
      }
    } catch (error) {
      for (const call of this.#calls) this.#end(call, { error });
    }
  }

  /** Ends all calls: with `failure`, or each with its own if it has one. */
  finish(failure?: { error: unknown }): void {
    for (const call of this.#calls) failure ? this.#end(call, failure) : this.#settle(call);
  }

  #settle(call: Call): void {
    this.#end(call, this.#onError ? undefined : call.failure);
  }

  #end(call: Call, failure: { error: unknown } | undefined): void {
    this.#calls = this.#calls.filter((other) => other !== call);
    call.stopListening?.();
    if (failure) call.reject(failure.error);
    else call.resolve();
  }
}
