import { checkSignal, onAbort } from "./abort.ts";
import { assertFunction } from "./check.ts";

const aggregates = /* @__PURE__ */ new WeakSet<object>();

/** Throws the one error as it is, several as an `AggregateError`, and nothing if there are none. */
export function throwAll(errors: readonly unknown[], message: string): void {
  if (errors.length === 1) throw errors[0];
  if (errors.length === 0) return;
  const aggregate = new AggregateError(errors, `${errors.length} ${message}`);
  aggregates.add(aggregate);
  throw aggregate;
}

/** Runs `action`, and adds what it throws to `errors`: one by one, if `throwAll` gathered them. */
export function attempt(errors: unknown[], action: () => void): void {
  try {
    action();
  } catch (error) {
    const parts = aggregates.has(error as object) ? (error as AggregateError).errors : [error];
    for (const part of parts) errors.push(part);
  }
}

interface Subscription<T> {
  readonly listener: (message: T) => void;
  /** The serial number of the first message that it gets. */
  readonly since: number;
}

/**
 * Delivers messages to every listener in one order. A message posted by a listener waits its turn,
 * and listeners' errors are thrown only after everyone has heard everything.
 */
export class Notifier<T extends object> {
  /** Whether anyone listens; senders skip making messages when nobody does. */
  active = false;
  readonly #subscriptions = new Set<Subscription<T>>();
  readonly #queue: T[] = [];
  #delivered = 0;
  #holds = 0;

  listen(listener: (message: T) => void, signal?: AbortSignal): Disposable {
    assertFunction(listener, "listen");
    checkSignal(signal, "listen");
    const subscription = { listener, since: this.#delivered + this.#queue.length };
    const stop = (): void => {
      this.#subscriptions.delete(subscription);
      this.active = this.#subscriptions.size > 0;
      forgetSignal();
    };
    const forgetSignal = onAbort(signal, stop);
    if (!signal?.aborted) {
      this.#subscriptions.add(subscription);
      this.active = true;
    }
    // Compilers that lower `using` look for this registered symbol where the real one is missing.
    return { [Symbol.dispose ?? Symbol.for("Symbol.dispose")]: stop } as unknown as Disposable;
  }

  /** Queues a message for the next `flush`. */
  post(message: T): void {
    if (this.active) this.#queue.push(Object.freeze(message));
  }

  /** Keeps `flush` from delivering until the matching `release`, which does not flush. */
  hold(): void {
    this.#holds++;
  }

  release(): void {
    this.#holds--;
  }

  /** Delivers what is queued. Throws `errors`, if any, together with those of listeners. */
  flush(errors: unknown[] = []): void {
    if (this.#holds === 0 && this.#queue.length > 0) {
      this.#holds++;
      for (let i = 0; i < this.#queue.length; i++) {
        for (const { listener, since } of this.#subscriptions) {
          try {
            if (this.#delivered + i >= since) listener(this.#queue[i]);
          } catch (error) {
            errors.push(error);
          }
        }
      }
      this.#delivered += this.#queue.length;
      this.#queue.length = 0;
      this.#holds--;
    }
    throwAll(errors, "errors were thrown while a space changed");
  }
}
