import type { Vec3 } from "../math/mod.ts";
import { assertFunction } from "../_internal/check.ts";
import type { Behavior, BehaviorContext } from "./behavior.ts";

/**
 * A behavior that works as a button: it runs its effect for each cube of its region that a
 * transaction activates.
 *
 * @example
 * ```ts
 * import { ActivatableRegion, GridAab, Space, SpaceTransaction } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * let rings = 0;
 * const space = Space.emptyPositive(4, 4, 4);
 * space.behaviors.add(GridAab.singleCube([1, 2, 0]), new ActivatableRegion(() => rings++));
 *
 * SpaceTransaction.activate([1, 2, 0]).execute(space);
 * assertEquals(rings, 1);
 * ```
 */
export class ActivatableRegion implements Behavior {
  /** Called after the transaction's changes and events, so it may edit the space. */
  readonly effect: (cube: Vec3, context: BehaviorContext) => void;

  /** Throws a `TypeError` unless `effect` is a function. */
  constructor(effect: (cube: Vec3, context: BehaviorContext) => void) {
    assertFunction(effect, "make an activatable region");
    this.effect = effect;
  }

  /** Always true: it stays until it is removed. */
  alive(): boolean {
    return true;
  }

  /** Always `undefined`: a function cannot be saved. */
  persistence(): undefined {
    return undefined;
  }
}
