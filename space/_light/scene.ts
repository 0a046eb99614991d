import type { Grid } from "./dense.ts";
import type { LightEdits } from "./edits.ts";
import type { LightFalls } from "./falls.ts";
import type { LightQueue } from "./queue.ts";
import type { Texels } from "./texels.ts";
import type { Sky } from "../space_physics.ts";

/** A space as the light solver sees it. Clearing the light or changing the physics makes a new one. */
export interface LightScene {
  readonly grid: Grid;
  readonly texels: Texels;
  readonly queue: LightQueue;
  readonly edits: LightEdits;
  readonly falls: LightFalls;
  readonly sky: Sky;
  readonly maximumDistance: number;
}
