import { availableParallelism } from "node:os";
import type { YieldProgress } from "../progress/mod.ts";
import type { Space } from "../space/mod.ts";

/** How many cubes hold something to see. The time that light takes follows it. */
export function visibleCubes(space: Space): number {
  return space.blockData().reduce(
    (sum, { evaluated, count }) => sum + +evaluated.visible * count,
    0,
  );
}

/** Computes whatever light is queued in the spaces, on all cores unless `threads` is given. */
export async function light(
  spaces: readonly Space[],
  progress: YieldProgress,
  threads: number = availableParallelism(),
): Promise<void> {
  const lit = spaces.filter((space) => space.physics.light.type !== "none");
  const parts = progress.splitWeighted(lit.map((space) => 1 + visibleCubes(space)));
  for (const [i, space] of lit.entries()) await space.evaluateLightAsync(0, parts[i], { threads });
}
