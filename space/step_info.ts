import type { BehaviorAttachment } from "./behavior.ts";
import type { LightUpdatesInfo } from "./light_options.ts";
import type { Space } from "./space.ts";
import type { UniverseTransaction } from "./universe_transaction.ts";

/** A behavior whose transaction was dropped, whole, from a step. It is stepped again next time. */
export interface StepConflict extends BehaviorAttachment {
  /** The behavior's host. */
  readonly space: Space;
  /** A `TransactionConflictError` if an earlier behavior won, or else why it could not execute. */
  readonly error: Error;
}

/** What one step did in one space. */
export interface SpaceStepInfo {
  /** How many kinds of block were evaluated again, because what they are made of had changed. */
  readonly blocksReevaluated: number;
  /** How many behaviors were alive and took the tick; 0 when paused. */
  readonly behaviorsStepped: number;
  /** The behaviors of this space whose transactions were dropped. */
  readonly conflicts: readonly StepConflict[];
  /** The light that was computed, and how much still waits. */
  readonly light: LightUpdatesInfo;
}

/** What one `Universe.step` did. */
export interface UniverseStepInfo {
  /** The figures of each space. */
  readonly spaces: ReadonlyMap<Space, SpaceStepInfo>;
  /** The behaviors whose transactions were dropped, in the order they were stepped. */
  readonly conflicts: readonly StepConflict[];
  /** Takes back the transactions that were applied. */
  readonly undo: UniverseTransaction;
}
