import { describe } from "../_internal/describe.ts";
import type { SpaceState } from "./_state.ts";
import type { Space } from "./space.ts";
import type { SpaceBuilder } from "./space_builder.ts";

/**
 * Reaches behind a `Space`'s front from elsewhere in this folder. `Space` fills it in, which keeps
 * its state private to users and lets blocks make spaces without an import cycle.
 */
export const friend = {} as {
  /** The state of `value`, or `undefined` if it is not a `Space`. */
  tryStateOf(value: unknown): SpaceState | undefined;
  wrap(state: SpaceState): Space;
  forBlock(resolution: number): SpaceBuilder;
};

/** The state of a space; throws a `TypeError` that begins `Cannot ${action}` for anything else. */
export function stateOf(space: Space, action = "use space"): SpaceState {
  const state = friend.tryStateOf(space);
  if (state) return state;
  throw new TypeError(`Cannot ${action}: expected a Space, got ${describe(space)}`);
}
