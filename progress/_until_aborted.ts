// All waits on one signal share one listener: adding a listener takes time in proportion to those
// already there, and Node warns of a leak at the eleventh.

const waitsBySignal = new WeakMap<AbortSignal, Set<() => void>>();

let latestBrief: Promise<void> | undefined;

/**
 * Notes that `wait` resolves within a turn of the event loop: too soon to be worth a listener. Only
 * the latest is remembered, since it is awaited at once and a `WeakSet` slows garbage collection.
 */
export function markBrief(wait: Promise<void>): Promise<void> {
  return latestBrief = wait;
}

function endWaits(this: AbortSignal): void {
  waitsBySignal.get(this)!.forEach((end) => end());
}

/** Waits for `pending`, but rejects with the reason as soon as `signal` is aborted. */
export async function untilAborted(
  pending: void | Promise<void>,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (!signal || !pending || pending === latestBrief) {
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
