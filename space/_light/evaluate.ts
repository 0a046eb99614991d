// Three ways to compute light: to the end, up to a deadline, and between turns of the event loop.
import { assertFunction, checkInstance, checkObject } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { YieldProgress } from "../../progress/mod.ts";
import type { LightOptions, LightUpdatesInfo } from "../light_options.ts";
import type { LightField } from "./field.ts";
import { SETTLED, type Tolerance, toleranceFor } from "./queue.ts";
import { Solver } from "./solver.ts";
import { checkThreads, WorkerTeam } from "./worker_team.ts";

/** A space as the light sees it. */
export interface LitSpace {
  readonly light: LightField;
  /** Follows changed definitions; `prepareBlocks` does the long part of that beforehand. */
  refreshBlocks(): unknown;
  prepareBlocks(): Job;
}

/** Times in milliseconds. */
const BETWEEN_CHECKPOINTS = 0.5, BETWEEN_TURNS = 2, BETWEEN_REPORTS = 50;
export const BETWEEN_EVENTS = 16;
/** Also counted, so that a fast machine reports as often as a slow one. */
const PIECES_PER_CHECKPOINT = 32;

function checkEpsilon(epsilon: number): Tolerance {
  if (typeof epsilon === "number" && epsilon >= 0 && epsilon <= 255) return toleranceFor(epsilon);
  throw new RangeError(
    `Cannot evaluate light: epsilon must be a number from 0 to 255, got ${describe(epsilon)}`,
  );
}

/** Shows the light, and returns whether listeners and `then` left it as settled as it was. */
function announce(space: LitSpace, then?: () => void): boolean {
  const { light } = space, { queueCount } = light;
  light.announce();
  then?.();
  space.refreshBlocks();
  return light.queueCount === queueCount;
}

export function evaluateLight(
  space: LitSpace,
  epsilon: number,
  onProgress?: (info: LightUpdatesInfo) => void,
): number {
  const manner = { tolerance: checkEpsilon(epsilon), isBlocking: true };
  if (onProgress !== undefined) assertFunction(onProgress, "report light progress");
  const { light } = space, solver = Solver.of(light), before = solver.updateCount;
  const report = (): void =>
    onProgress?.({ updateCount: solver.updateCount - before, queueCount: light.queueCount });
  try {
    space.refreshBlocks();
    for (;;) {
      const status = solver.work(
        manner,
        onProgress ? performance.now() + BETWEEN_REPORTS : Infinity,
      );
      if (announce(space, report) && status === "settled") return solver.updateCount - before;
    }
  } finally {
    solver.rest();
  }
}

/** Works on queued light until `deadline`, an instant on the `performance.now()` clock. */
export function evaluateLightUntil({ light }: LitSpace, deadline: number): LightUpdatesInfo {
  const solver = Solver.of(light), before = solver.updateCount;
  if (light.queueCount > 0 && performance.now() < deadline) {
    solver.work({ tolerance: SETTLED, isBlocking: deadline === Infinity }, deadline);
  }
  if (light.queueCount === 0) solver.rest();
  light.announce();
  return { updateCount: solver.updateCount - before, queueCount: light.queueCount };
}

/** Estimates how far a call has come. It never falls, and how long bouncing takes is not known. */
function makeGauge(light: LightField): () => number {
  const tracedAt = (): number => light.layers.reduce((sum, { queue }) => sum + queue.traced, 0);
  const start = tracedAt();
  let fraction = 0;
  return () => {
    const done = Math.max(0, tracedAt() - start);
    const left = light.layers.reduce((sum, { queue }) => sum + queue.size + queue.stale, 0);
    return fraction = Math.max(fraction, 0.99 * done / (done + left + 1));
  };
}

export async function evaluateLightAsync(
  space: LitSpace,
  epsilon: number,
  progress: YieldProgress = new YieldProgress(),
  options: LightOptions = {},
): Promise<number> {
  const manner = { tolerance: checkEpsilon(epsilon), isBlocking: false };
  checkInstance(progress, YieldProgress, "a YieldProgress", "report light progress");
  checkObject(options, "evaluate light");
  const threads = checkThreads(options.threads ?? 1);
  // Threads draw on one queue, so each one's part stands where the queue does.
  const [own, ...others] = progress.splitEvenlyConcurrent(threads);
  const report = (fraction: number): Promise<void> => {
    for (const part of others) part.progressWithoutYield(fraction);
    return own.progress(fraction);
  };

  const { light } = space, solver = Solver.of(light), before = solver.updateCount;
  const team = new WorkerTeam(solver, false), gauge = makeGauge(light), errors: unknown[] = [];
  try {
    await report(0);
    for (const _ of space.prepareBlocks()) await report(0);
    space.refreshBlocks();
    for (let nextEvent = 0, nextTurn = 0;; await report(gauge())) {
      if (team.workers.length < threads - 1 && light.queueCount > 0) {
        team.add();
        continue;
      }
      const now = performance.now();
      const status = solver.work(manner, now + BETWEEN_CHECKPOINTS, PIECES_PER_CHECKPOINT);
      if (now >= nextEvent || status === "settled") {
        nextEvent = now + BETWEEN_EVENTS;
        if (announce(space) && status === "settled") break;
      }
      if (status === "waiting") await team.waitForNews(progress.signal);
      else if (now >= nextTurn && [...solver.workers].some((worker) => worker.owesNews)) {
        await team.listen();
        nextTurn = performance.now() + BETWEEN_TURNS;
      }
    }
  } catch (error) {
    errors.push(error);
    solver.rest();
  }
  team.stop();
  const updateCount = solver.updateCount - before;
  light.announce(errors);
  await report(1);
  return updateCount;
}
