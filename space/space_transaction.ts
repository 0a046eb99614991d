import { GridAab, type Gridgid, type GridMatrix, type Vec3 } from "../math/mod.ts";
import { assertCube, checkOverflow } from "../_internal/vec3.ts";
import { checkInstance } from "../_internal/check.ts";
import { EDIT_HOST, type Edited } from "./_edit_host.ts";
import { boxAround, cubeKey, execute, plan, SpaceEdits, UniverseEdits } from "./_edits/mod.ts";
import type { Behavior } from "./behavior.ts";
import { checkAttachment } from "./behavior_set.ts";
import { type Block, checkOptionalBlock } from "./block.ts";
import { type DrawTarget, drawTargetFor } from "./draw_target.ts";
import { type Space, stateOf } from "./space.ts";
import {
  type CommitCheck,
  transactionAround,
  type UniverseTransaction,
  verifyCheck,
} from "./universe_transaction.ts";

/**
 * A copy of a cube that some box can hold, which the last one on each axis is not. It is not frozen,
 * since that makes it slow to read.
 */
function checkPlace(cube: Vec3, action: string): Vec3 {
  assertCube(cube, action);
  const copy: Vec3 = [cube[0] | 0, cube[1] | 0, cube[2] | 0];
  checkOverflow([copy[0] + 1, copy[1] + 1, copy[2] + 1], action);
  return copy;
}

/**
 * Changes to a space that happen all together or not at all, each with an optional precondition.
 * `new SpaceTransaction()` is empty. A transaction can be executed many times, on any space.
 *
 * @example
 * ```ts
 * import { AIR, Block, Rgba, Space, SpaceTransaction } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const crate = Block.fromColor(new Rgba(0.5, 0.3, 0.1, 1));
 * const space = Space.emptyPositive(2, 1, 1);
 * space.set([0, 0, 0], crate);
 *
 * const push = SpaceTransaction.setCube([0, 0, 0], crate, AIR).set([1, 0, 0], AIR, crate);
 * const undo = push.execute(space);
 * assertEquals(space.get([1, 0, 0]), crate);
 * undo.execute(space);
 * assertEquals(space.get([0, 0, 0]), crate);
 * ```
 */
export class SpaceTransaction {
  #edits = new SpaceEdits(EDIT_HOST);
  #conserved = true;

  /** A transaction of one {@linkcode SpaceTransaction.set}. */
  static setCube(cube: Vec3, old?: Block, next?: Block): SpaceTransaction {
    return new SpaceTransaction().set(cube, old, next);
  }

  /** A transaction that attaches a behavior to a region, which must lie within the space. */
  static addBehavior(bounds: GridAab, behavior: Behavior): SpaceTransaction {
    const transaction = new SpaceTransaction();
    const attachment = checkAttachment(bounds, behavior, "add behavior");
    transaction.#edits.behaviors.push({ kind: "add", attachment });
    return transaction;
  }

  /** A transaction that takes a behavior off these very bounds, if it is still there. */
  static removeBehavior(bounds: GridAab, behavior: Behavior): SpaceTransaction {
    const transaction = new SpaceTransaction();
    const attachment = checkAttachment(bounds, behavior, "remove behavior");
    transaction.#edits.behaviors.push({ kind: "remove", attachment });
    return transaction;
  }

  /**
   * A transaction that runs the effect of each `ActivatableRegion` that holds `cube`, once all its
   * other changes are made. Undoing it does not take the effects back.
   */
  static activate(cube: Vec3): SpaceTransaction {
    const transaction = new SpaceTransaction();
    const place = Object.freeze(checkPlace(cube, "activate cube"));
    transaction.#edits.activations.set(cubeKey(place), place);
    return transaction;
  }

  /**
   * Adds to this transaction that `cube` must hold `old`, and will hold `next`. Either may be
   * `undefined`, for any block and for no change.
   *
   * @throws {TransactionConflictError} If that conflicts with an earlier `set`, as in `merge`.
   */
  set(cube: Vec3, old?: Block, next?: Block): this {
    this.#edits.add({
      cube: checkPlace(cube, "set cube"),
      old: checkOptionalBlock(old, "expect block"),
      next: checkOptionalBlock(next, "set cube"),
      conserved: this.#conserved,
    });
    return this;
  }

  /**
   * Marks the cubes of this transaction, later ones included, as paint and not goods: writes out
   * of bounds are skipped, and another non-conserved transaction may write the same block to them.
   * To require a block out of bounds still fails.
   */
  nonconserved(): this {
    const { swaps } = this.#edits;
    for (const [key, swap] of swaps) swaps.set(key, { ...swap, conserved: false });
    this.#conserved = false;
    return this;
  }

  /**
   * A new transaction that does both. Neither is altered.
   *
   * @throws {TransactionConflictError} If they expect different blocks in a cube, or both write to
   * one, unless both are non-conserved and write the same block.
   */
  merge(other: SpaceTransaction): SpaceTransaction {
    checkInstance(other, SpaceTransaction, "a SpaceTransaction", "merge transactions");
    this.#edits.checkMerge(other.#edits);
    const merged = new SpaceTransaction();
    merged.#edits.absorb(this.#edits).absorb(other.#edits);
    merged.#conserved = this.#conserved || other.#conserved;
    return merged;
  }

  /** The smallest box around every cube and behavior it names; `undefined` if it names none. */
  bounds(): GridAab | undefined {
    const { swaps, activations, behaviors } = this.#edits;
    const activated = Array.from(activations.values(), (cube) => ({ cube }));
    return behaviors.reduce(
      (box, { attachment: { bounds } }) => box?.union(bounds) ?? bounds,
      boxAround([...swaps.values(), ...activated]),
    );
  }

  /** Whether it neither requires nor does anything. */
  isEmpty(): boolean {
    return this.#edits.isEmpty();
  }

  /**
   * Draws into this transaction, as `Space.drawTarget` does into a space. Later strokes cover
   * earlier ones. Drawn cubes are non-conserved, so those outside the space are skipped; give
   * `clip` to leave them out from the start.
   */
  drawTarget(transform: GridMatrix | Gridgid, clip?: GridAab): DrawTarget {
    if (clip !== undefined) checkInstance(clip, GridAab, "a GridAab", "clip drawing");
    return drawTargetFor(transform, clip, (marks) => this.#edits.overwrite(marks));
  }

  /** Throws what `execute` would throw now, and changes nothing. */
  check(space: Space): CommitCheck {
    plan(this.#on(space, "check transaction"));
    return Object.freeze({ transaction: this, space });
  }

  /**
   * As `execute`, given the result of `check`. The space may have changed since, so the
   * preconditions are tested again.
   */
  commit(space: Space, check: CommitCheck): SpaceTransaction {
    stateOf(space, "commit transaction");
    verifyCheck(check, this, space);
    return this.execute(space);
  }

  /**
   * Makes every change or none, and returns the transaction that undoes it. That one requires each
   * changed cube to be as this one left it, puts behaviors back in their order, and gives the redo
   * when executed. If a listener or an effect throws, the changes stand and the error comes out here.
   *
   * @throws {PreconditionError} If a cube does not hold the block expected, or an undo is repeated.
   * @throws {SetCubeError} If a conserved or required cube is out of bounds, or too many kinds of
   * block result.
   * @throws {EvalBlockError} If a new block cannot be evaluated.
   */
  execute(space: Space): SpaceTransaction {
    const inverse = new SpaceTransaction();
    inverse.#edits = execute(this.#on(space, "execute transaction")).in(space);
    return inverse;
  }

  /** A copy of this transaction that is tied to `space`, to be merged with those of other spaces. */
  bind(space: Space): UniverseTransaction {
    return transactionAround(
      new UniverseEdits(EDIT_HOST).absorb(this.#on(space, "bind transaction")),
    );
  }

  /** For example `SpaceTransaction([0, 0, 0]..[2, 1, 1])`, or `SpaceTransaction(empty)`. */
  toString(): string {
    return `SpaceTransaction(${this.bounds() ?? "empty"})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  #on(space: Space, action: string): UniverseEdits<Edited> {
    stateOf(space, action);
    return this.#edits.on(space);
  }
}
