// Taken at import, so that fake timers installed later cannot hang a yield.
const { setImmediate, MessageChannel, setTimeout } = globalThis as {
  setImmediate?: (callback: () => void) => unknown;
  MessageChannel?: typeof globalThis.MessageChannel;
  setTimeout: (callback: () => void) => unknown;
};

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
  return new Promise((resolve) => {
    if (setImmediate) {
      // Twice: an immediate set from an I/O callback runs before any timer does.
      setImmediate(() => setImmediate(resolve));
    } else if (MessageChannel) {
      // A new channel each time: outside browsers a reused one starves timers and blocks exit.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(0);
    } else {
      setTimeout(resolve);
    }
  });
}
