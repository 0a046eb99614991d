// All who wait for one signal share one listener on it: Node warns of a leak at the eleventh.
import { wrongType } from "./check.ts";

const callbacksBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

function callAll(this: AbortSignal): void {
  for (const callback of callbacksBySignal.get(this)!) {
    try {
      callback();
    } catch (error) {
      // As with listeners of their own, it is reported and the others still run.
      queueMicrotask(() => {
        throw error;
      });
    }
  }
  callbacksBySignal.delete(this);
}

/** Returns a `signal` option, or throws a `TypeError` that begins `Cannot ${action}`. */
export function checkSignal(
  signal: AbortSignal | undefined,
  action: string,
): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === "function") return signal;
  throw wrongType(signal, "an AbortSignal", action);
}

/**
 * Calls `callback` when `signal` aborts, and returns a function that cancels that. As with a
 * listener, nothing is called if it has aborted already.
 */
export function onAbort(signal: AbortSignal | undefined, callback: () => void): () => void {
  if (!signal || signal.aborted) return () => {};
  const callbacks = callbacksBySignal.get(signal) ?? new Set();
  if (callbacks.size === 0) {
    callbacksBySignal.set(signal, callbacks);
    signal.addEventListener("abort", callAll, { once: true });
  }
  const own = (): void => callback();
  callbacks.add(own);
  return () => {
    if (callbacks.delete(own) && callbacks.size === 0) signal.removeEventListener("abort", callAll);
  };
}
