// Stands in for the parts of @std/async that the tests use, where JSR cannot be reached.

/** Rejects with the signal's reason if it aborts first. */
export function delay(ms: number, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener("abort", abort);
      resolve();
    }, ms);
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** Rejects with a `DOMException` named "TimeoutError" after `ms`, or with the signal's reason. */
export function deadline<T>(
  promise: Promise<T>,
  ms: number,
  { signal }: { signal?: AbortSignal } = {},
): Promise<T> {
  const limit = AbortSignal.any([AbortSignal.timeout(ms), ...signal ? [signal] : []]);
  return new Promise((resolve, reject) => {
    limit.throwIfAborted();
    const abort = () => reject(limit.reason);
    limit.addEventListener("abort", abort, { once: true });
    promise.finally(() => limit.removeEventListener("abort", abort)).then(resolve, reject);
  });
}

/**
 * Starts at once and gives results in input order. After a failure it starts nothing more, waits
 * for the running calls and throws an `AggregateError` of their rejections.
 */
export function pooledMap<T, R>(
  poolLimit: number,
  items: Iterable<T> | AsyncIterable<T>,
  fn: (item: T) => Promise<R>,
): AsyncIterableIterator<R> {
  const { readable, writable } = new TransformStream<Promise<R>, R>(
    { transform: (result, output) => result.then((value) => output.enqueue(value), fail) },
    { highWaterMark: Infinity },
  );
  const writer = writable.getWriter();
  const running = new Set<Promise<unknown>>();
  const errors: unknown[] = [];
  async function fail(): Promise<never> {
    await Promise.all(running);
    throw new AggregateError(errors, "Cannot complete the mapping");
  }
  (async () => {
    for await (const item of items) {
      const result = Promise.resolve(item).then(fn);
      const settled: Promise<unknown> = result.then(
        () => running.delete(settled),
        (error) => errors.push(error),
      );
      running.add(settled);
      writer.write(result).catch(() => {}); // The reader gets the error.
      if (running.size >= poolLimit) await Promise.race(running);
      if (errors.length > 0) return;
    }
    await writer.close();
  })().catch((error) => writer.abort(error).catch(() => {}));
  return readable[Symbol.asyncIterator]();
}
