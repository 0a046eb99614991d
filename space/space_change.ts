import type { GridAab } from "../math/mod.ts";

/**
 * What `Space.listen` delivers, once the change is complete.
 *
 * - `blocks`, `light`: cubes within `region` have changed. A bulk edit is one `blocks`
 *   event, or one for each chunk if it is scattered over a space of more than 2^30 cubes.
 * - `palette`: this block index was given to another block, or its block was evaluated again.
 * - `physics`: `Space.physics` has changed.
 */
export type SpaceChange =
  | { readonly type: "blocks" | "light"; readonly region: GridAab }
  | { readonly type: "palette"; readonly index: number }
  | { readonly type: "physics" };
