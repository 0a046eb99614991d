import type { GridAab, Vec3 } from "../math/mod.ts";
import { assertFunction } from "../_internal/check.ts";
import type { Member } from "./foreign_data.ts";
import type { Space } from "./space.ts";
import type { SpaceTransaction } from "./space_transaction.ts";
import type { Tick } from "./tick.ts";
import type { UniverseTransaction } from "./universe_transaction.ts";

/** Where a behavior is attached. */
export interface BehaviorContext {
  /** Its host. Read it freely, but change it by returning a transaction. */
  readonly space: Space;
  /** The region it is attached to. */
  readonly bounds: GridAab;
}

/**
 * Something that happens in a region of a space as time passes: a plain object or a class instance.
 * Every method is optional.
 *
 * @example
 * ```ts
 * import { AIR, type Behavior, Block, Rgba, Space, SpaceTransaction, Tick } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const moss = Block.fromColor(new Rgba(0.1, 0.4, 0.1, 1));
 * const sprout: Behavior = {
 *   alive: ({ space, bounds }) => space.get(bounds.lower).equals(AIR),
 *   step: ({ bounds }) => SpaceTransaction.setCube(bounds.lower, AIR, moss),
 * };
 * const space = Space.emptyPositive(1, 1, 1);
 * space.behaviors.add(space.bounds, sprout);
 *
 * space.step(Tick.fromSeconds(0.05), performance.now() + 4).transaction.execute();
 * assertEquals(space.get([0, 0, 0]), moss);
 * ```
 */
export interface Behavior {
  /** What should happen in one tick that is not paused. A `SpaceTransaction` acts on the host. */
  step?(context: BehaviorContext, tick: Tick): UniverseTransaction | SpaceTransaction | void;
  /** Asked before each `step`. Once it says false, the behavior is removed and not stepped. */
  alive?(context: BehaviorContext): boolean;
  /**
   * The data from which you could make this behavior again, for `BehaviorSet.persistent`, or
   * `undefined` if it is not worth saving. Universe files hold no behaviors.
   */
  persistence?(): unknown;
  /** Names the spaces and definitions it depends on, for `Space.visitRefs`. */
  visitRefs?(visitor: (member: Member) => void): void;
}

/** A behavior together with its region. */
export interface BehaviorAttachment {
  /** The region it is attached to. */
  readonly bounds: GridAab;
  /** The behavior. */
  readonly behavior: Behavior;
}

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
