import { availableParallelism } from "node:os";
import type { YieldProgress } from "../progress/mod.ts";
import type { Space } from "../space/mod.ts";

/** Computes whatever light is queued in the spaces, on all cores unless `threads` is given. */
export async function light(
  spaces: readonly Space[],
  progress: YieldProgress,
  threads: number = availableParallelism(),
): Promise<void> {
  const lit = spaces.filter((space) => space.physics.light.type !== "none");
  const parts = progress.splitWeighted(lit.map((space) => space.bounds.volume()));
  for (const [i, space] of lit.entries()) await space.evaluateLightAsync(0, parts[i], { threads });
}
