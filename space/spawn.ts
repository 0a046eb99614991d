import { GridAab, type Vec3 } from "../math/mod.ts";
import { describe } from "../_internal/describe.ts";
import { checkPoint } from "../_internal/vec3.ts";
import { checkInstance } from "../_internal/check.ts";
import type { ForeignData } from "./foreign_data.ts";

/** Where a player starts in a space. To change one part, assign `{ ...space.spawn, eyePosition }`. */
export interface Spawn {
  /** The region in which a player may be placed. */
  readonly bounds: GridAab;
  /** Exactly where the eye goes, if that is not left to the game. */
  readonly eyePosition?: Vec3 | undefined;
  /** Which way the player faces. */
  readonly lookDirection: Vec3;
  /** The starting inventory of a loaded space, kept for saving. */
  readonly inventory?: ForeignData | undefined;
}

/** A validated, frozen copy. */
export function checkSpawn(spawn: Spawn): Spawn {
  if (typeof spawn !== "object" || spawn === null) {
    throw new TypeError(`Cannot set spawn: expected an object, got ${describe(spawn)}`);
  }
  const { bounds, eyePosition, lookDirection, inventory } = spawn;
  if (inventory !== undefined && !(typeof inventory?.json === "string" && inventory.refs)) {
    throw new TypeError(
      `Cannot set spawn: inventory must come from a loaded spawn, got ${describe(inventory)}`,
    );
  }
  return Object.freeze({
    bounds: checkInstance(bounds, GridAab, "a GridAab", "set spawn bounds"),
    ...eyePosition !== undefined && { eyePosition: checkPoint(eyePosition, "set eyePosition") },
    lookDirection: checkPoint(lookDirection, "set lookDirection"),
    ...inventory && { inventory },
  });
}

/** A box 40 cubes deep against the +Z side of the space, looking into the space. */
export function defaultSpawn({ lower, upper }: GridAab): Spawn {
  const far = Math.min(upper[2] + 40, 2 ** 31 - 1);
  return checkSpawn({
    bounds: GridAab.fromLowerUpper([lower[0], lower[1], upper[2]], [upper[0], upper[1], far]),
    lookDirection: [0, 0, -1],
  });
}
