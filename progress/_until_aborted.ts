// All waits on one signal share one listener: adding a listener takes time in proportion to those
// already there, and Node warns of a leak at the eleventh.

const waitsBySignal = new WeakMap<AbortSignal, Set<() => void>>();

/** Promises that resolve within a turn of the event loop: too soon to be worth a listener. */
export const briefWaits: WeakSet<Promise<void>> = new WeakSet();

function endWaits(this: AbortSignal): void {
  waitsBySignal.get(this)!.forEach((end) => end());
}

/** Waits for `pending`, but rejects with the reason as soon as `signal` is aborted. */
export async function untilAborted(
  pending: void | Promise<void>,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (!signal || !pending || briefWaits.has(pending)) {
    await pending;
    return signal?.throwIfAborted();
  }
  const waits = waitsBySignal.get(signal) ?? new Set();
  if (!waits.size) {
    waitsBySignal.set(signal, waits);
    signal.addEventListener("abort", endWaits);
  }
  let end!: () => void;
  try {
    await new Promise<void>((resolve, reject) => {
      waits.add(end = resolve);
      Promise.resolve(pending).then(resolve, reject);
      if (signal.aborted) resolve();
    });
  } finally {
    waits.delete(end);
    if (!waits.size) signal.removeEventListener("abort", endWaits);
    // The reason wins over any error that the abort caused in `pending`.
    signal.throwIfAborted();
  }
}
