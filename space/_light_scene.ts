import type { Grid } from "./_grid.ts";
import type { LightEdits } from "./_light_edits.ts";
import type { LightFalls } from "./_light_falls.ts";
import type { LightQueue } from "./_light_queue.ts";
import type { Texels } from "./_light_texels.ts";
import type { Sky } from "./space_physics.ts";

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
