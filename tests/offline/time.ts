// Stands in for the parts of @std/testing/time that the tests use, where JSR cannot be reached.
import { install } from "@sinonjs/fake-timers";

const realSetTimeout = setTimeout;
const realSignalTimeout = AbortSignal.timeout;

/** As in @std, `performance.now`, `setImmediate` and `MessageChannel` stay real. */
export class FakeTime {
  readonly start: number;
  #clock: ReturnType<typeof install>;

  constructor(start: number | string | Date | null = null) {
    this.start = new Date(start ?? Date.now()).getTime();
    this.#clock = install({
      now: this.start,
      toFake: ["Date", "setTimeout", "clearTimeout", "setInterval", "clearInterval"],
    });
    AbortSignal.timeout = (ms) => {
      const controller = new AbortController();
      setTimeout(() => controller.abort(new DOMException("Signal timed out.", "TimeoutError")), ms);
      return controller.signal;
    };
  }

  get now(): number {
    return this.#clock.now;
  }

  tick(ms = 0): void {
    this.#clock.tick(ms);
  }

  /** Runs microtasks once, before the tick: not between timers, nor after them. */
  async tickAsync(ms = 0): Promise<void> {
    await this.runMicrotasks();
    this.tick(ms);
  }

  /** Advances to the next timer and runs all that are due then. False if there is none. */
  next(): boolean {
    if (this.#clock.countTimers() === 0) return false;
    this.#clock.next();
    this.tick();
    return true;
  }

  async nextAsync(): Promise<boolean> {
    await this.runMicrotasks();
    return this.next();
  }

  runAll(): void {
    while (this.next());
  }

  /** As in @std, it stops as soon as no timer is set, even if a microtask would set one. */
  async runAllAsync(): Promise<void> {
    while (this.#clock.countTimers() > 0) await this.nextAsync();
  }

  runMicrotasks(): Promise<void> {
    return new Promise((resolve) => realSetTimeout(resolve, 0));
  }

  restore(): void {
    this.#clock.uninstall();
    AbortSignal.timeout = realSignalTimeout;
  }

  [Symbol.dispose](): void {
    this.restore();
  }
}
