import { markBrief } from "./_until_aborted.ts";

// Taken at import, so that fake timers installed later cannot hang a yield.
const { setImmediate, MessageChannel, setTimeout } = globalThis as {
  setImmediate?: (callback: () => void) => unknown;
  MessageChannel?: typeof globalThis.MessageChannel;
  setTimeout: (callback: () => void) => unknown;
};

let spareChannel: MessageChannel | undefined;

/**
 * Waits for one real turn of the event loop, in which timers, I/O and painting can run.
 *
 * Uses `setImmediate`, or else `MessageChannel`, or else `setTimeout`, as they were when this
 * module was imported. It keeps a process alive while it is pending and no longer.
 *
 * @example
 * ```ts
 * import { yieldNow } from "@cubespace/core/progress";
 *
 * let fired = false;
 * setTimeout(() => fired = true, 1);
 * while (!fired) await yieldNow(); // With `await Promise.resolve()` this would never end.
 * ```
 */
export function yieldNow(): Promise<void> {
  // Two hops, because a timer that fell due during the work can be queued behind the first.
  // `scheduler.yield` is of no use here: in Chromium it starves timers and holds frames back.
  const turn = new Promise<void>((resolve) => {
    if (setImmediate) {
      setImmediate(() => setImmediate(resolve));
    } else if (MessageChannel) {
      const channel = spareChannel ?? new MessageChannel();
      const { port1, port2 } = channel;
      spareChannel = undefined;
      port1.onmessage = () => port1.postMessage(0);
      port2.onmessage = () => {
        // Only browsers keep one: elsewhere a reused channel starves timers and blocks exit.
        if (spareChannel || "process" in globalThis) port2.close();
        else spareChannel = channel;
        resolve();
      };
      port2.postMessage(0);
    } else {
      setTimeout(resolve);
    }
  });
  return markBrief(turn);
}
