import type { YieldProgress } from "../progress/mod.ts";
import type { SpaceState } from "./_state.ts";
import type { LightOptions, LightUpdatesInfo } from "./light_options.ts";

export function evaluateLight(
  state: SpaceState,
  _epsilon: number,
  _onProgress?: (info: LightUpdatesInfo) => void,
): number {
  state.refreshBlocks();
  return 0;
}

export async function evaluateLightAsync(
  state: SpaceState,
  epsilon: number,
  progress?: YieldProgress,
  _options?: LightOptions,
): Promise<number> {
  await progress?.finish();
  return evaluateLight(state, epsilon);
}

/** Works on queued light until `deadline`, an instant on the `performance.now()` clock. */
export function evaluateLightUntil(_state: SpaceState, _deadline: number): LightUpdatesInfo {
  return { updateCount: 0, queueCount: 0 };
}
