// A time slice that any number of tasks share. One task runs at a time while the rest wait in a
// queue, so the event loop stalls for one budget plus a few chunks of work, however many tasks
// there are. Waking them all after a turn, or letting them all through while time is left, would
// have each run a chunk before the next turn.

import { markBrief, untilAborted } from "./_until_aborted.ts";
import type { Yielder, YieldInfo } from "./types.ts";
import { yieldNow } from "./yield_now.ts";

/** Lets a task go on, or pauses it if `budget` milliseconds have passed since the last turn. */
export type Slice = (budget: number, info: YieldInfo) => void | Promise<void>;

interface Waiter {
  budget: number;
  info: YieldInfo;
  resolve: () => void;
  reject: (error: unknown) => void;
  next?: Waiter;
}

/** A task that makes no checkpoint for this many microtasks has ended or awaits something else. */
const QUIET_MICROTASKS = 16;

/** Makes a slice, starting now, that calls `turn` when it is used up. */
export function createSlice(now: () => number, turn: Yielder): Slice {
  const resolved = Promise.resolve();
  let start = now();
  let first: Waiter | undefined;
  let last: Waiter;
  let quiet = 0;
  let passes = 0;
  // True from letting a task through until its microtask: any caller in between is another task.
  let passing = false;

  const endPassing = () => passing = false;
  // A clock that jumps back, as when fake timers come or go, must not stop the turns.
  const isUsedUp = (budget: number) => Math.abs(now() - start) >= budget;

  async function drainQueue(): Promise<void> {
    for (; first; first = first.next) {
      const { budget, info, resolve, reject } = first;
      try {
        // While time is left, the running task keeps the slice for as long as it uses it.
        quiet = isUsedUp(budget) ? QUIET_MICROTASKS : 0;
        while (quiet++ < QUIET_MICROTASKS) await resolved;
        if (isUsedUp(budget) && !info.signal?.aborted) {
          await untilAborted(turn(info), info.signal);
          start = now();
          passes = 0;
        }
        resolve();
      } catch (error) {
        reject(error);
      }
    }
  }

  function enqueue(budget: number, info: YieldInfo): Promise<void> {
    const isAlone = !first;
    const wait = new Promise<void>((resolve, reject) => {
      const waiter = { budget, info, resolve, reject };
      last = first ? last.next = waiter : first = waiter;
    });
    if (isAlone) drainQueue();
    return isAlone && turn === yieldNow ? markBrief(wait) : wait;
  }

  return (budget, info) => {
    if (passing || isUsedUp(budget)) return enqueue(budget, info);
    quiet = 0;
    // Watching for other tasks costs a microtask, so a tight loop does it only now and then.
    if (++passes < 32 || passes % 4 === 0) {
      passing = true;
      resolved.then(endPassing);
    }
  };
}
