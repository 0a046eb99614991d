// One tick, for a space or a universe. Errors from the user's code are kept until the step is
// over, so that one faulty behavior, listener or block does not stop the rest of the world.
import { assertFunction, checkInstance, checkObject } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import { attempt, throwAll } from "../_internal/notifier.ts";
import { EDIT_HOST, type Edited } from "./_edit_host.ts";
import { Commit, UniverseEdits } from "./_edits/mod.ts";
import { evaluateLightUntil } from "./_light/mod.ts";
import type { BehaviorAttachment, BehaviorContext } from "./behavior.ts";
import { listOfBehaviors } from "./behavior_set.ts";
import type { LightUpdatesInfo } from "./light_options.ts";
import { type Space, stateOf } from "./space.ts";
import { SpaceTransaction } from "./space_transaction.ts";
import { Tick } from "./tick.ts";
import {
  editsOfTransaction,
  transactionAround,
  UniverseTransaction,
} from "./universe_transaction.ts";

/** Options of `Space.step` and `Universe.step`. */
export interface StepOptions {
  /**
   * Given each error of a behavior, a listener, an effect or a block once the step is done, which
   * then returns as usual. `source` is the behavior, if one threw.
   */
  readonly onError?:
    | ((error: unknown, source?: BehaviorContext & BehaviorAttachment) => void)
    | undefined;
}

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

type Edits = UniverseEdits<Edited>;

/** The errors of one step, kept until it is over. */
class Failures {
  readonly errors: unknown[] = [];
  /** By position in `errors`. */
  readonly sources: (BehaviorContext & BehaviorAttachment)[] = [];
  readonly #onError: StepOptions["onError"];

  constructor(options: StepOptions = {}) {
    this.#onError = (checkObject(options, "step") as StepOptions).onError;
    if (this.#onError !== undefined) assertFunction(this.#onError, "step with this onError");
  }

  report(): void {
    const onError = this.#onError, thrown = onError ? [] : this.errors;
    if (onError) {
      this.errors.forEach((error, i) =>
        attempt(thrown, () => this.sources[i] ? onError(error, this.sources[i]) : onError(error))
      );
    }
    throwAll(thrown, "errors were thrown during a step");
  }
}

function checkStep(tick: Tick, deadline: number): void {
  checkInstance(tick, Tick, "a Tick", "step");
  if (typeof deadline === "number" && !Number.isNaN(deadline)) return;
  throw new (typeof deadline === "number" ? RangeError : TypeError)(
    `Cannot step: expected a deadline on the performance.now() clock, got ${describe(deadline)}`,
  );
}

function toEdits(result: unknown, host: Space): Edits {
  const bound = result instanceof SpaceTransaction ? result.bind(host) : result;
  if (bound instanceof UniverseTransaction) return editsOfTransaction(bound);
  throw new TypeError(
    `Cannot step behavior: expected it to return a transaction or nothing, got ${describe(result)}`,
  );
}

/** The step of one space, in phases that a universe interleaves with those of its other spaces. */
class SpaceStep {
  readonly space: Space;
  readonly conflicts: StepConflict[] = [];
  light: LightUpdatesInfo = { updateCount: 0, queueCount: 0 };
  #blocksReevaluated = 0;
  #behaviorsStepped = 0;
  readonly #proposals: [BehaviorAttachment, Edits][] = [];
  readonly #failures: Failures;
  #isSound = true;

  constructor(space: Space, failures: Failures) {
    this.space = space;
    this.#failures = failures;
  }

  /** Once it has failed it does nothing, since a broken block would only fail again. */
  refreshBlocks(): void {
    const { errors } = this.#failures, before = errors.length;
    if (!this.#isSound) return;
    attempt(errors, () => this.#blocksReevaluated += stateOf(this.space).refreshBlocks());
    this.#isSound = errors.length === before;
  }

  runBehaviors(tick: Tick): void {
    if (tick.paused) return;
    const { space } = this, { errors, sources } = this.#failures;
    for (const attachment of [...space.behaviors]) {
      try {
        this.#runBehavior(attachment, tick);
      } catch (error) {
        sources[errors.push(error) - 1] = { space, ...attachment };
      }
    }
  }

  /** Adds to `accepted` each behavior's edits, unless they conflict with it or `commit` refuses them. */
  settle(accepted: Edits, commit?: Commit<Edited>): void {
    for (const [attachment, edits] of this.#proposals) {
      try {
        accepted.checkMerge(edits);
        commit?.add(edits);
        accepted.absorb(edits);
      } catch (error) {
        this.conflicts.push({ space: this.space, ...attachment, error: error as Error });
      }
    }
  }

  evaluateLight(deadline: number): void {
    attempt(this.#failures.errors, () => {
      const { updateCount, queueCount } = evaluateLightUntil(stateOf(this.space), deadline);
      this.light = { updateCount: this.light.updateCount + updateCount, queueCount };
    });
  }

  info(): SpaceStepInfo {
    return {
      blocksReevaluated: this.#blocksReevaluated,
      behaviorsStepped: this.#behaviorsStepped,
      conflicts: this.conflicts,
      light: this.light,
    };
  }

  #runBehavior(attachment: BehaviorAttachment, tick: Tick): void {
    const { space } = this, { bounds, behavior } = attachment;
    const list = listOfBehaviors(space.behaviors), context = Object.freeze({ space, bounds });
    if (!list.has(attachment)) return;
    if (behavior.alive && !behavior.alive(context)) {
      if (list.has(attachment)) list.apply({ kind: "remove", attachment });
      return;
    }
    this.#behaviorsStepped++;
    const result = behavior.step?.(context, tick);
    if (result === undefined || result === null) return;
    this.#proposals.push([attachment, toEdits(result, space)]);
  }
}

export function stepSpace(
  space: Space,
  tick: Tick,
  deadline: number,
  options?: StepOptions,
): { info: SpaceStepInfo; transaction: UniverseTransaction } {
  checkStep(tick, deadline);
  const failures = new Failures(options);
  const step = new SpaceStep(space, failures), accepted = new UniverseEdits(EDIT_HOST);
  step.refreshBlocks();
  step.runBehaviors(tick);
  step.settle(accepted);
  step.evaluateLight(deadline);
  failures.report();
  return { info: step.info(), transaction: transactionAround(accepted) };
}

/** Gives each space whose light waits an equal share of the time, then hands out what is left. */
function shareLightTime(steps: readonly SpaceStep[], deadline: number): void {
  for (const step of steps) step.evaluateLight(-Infinity);
  for (let round = 0; round < 2; round++) {
    const waiting = steps.filter((step) => step.light.queueCount > 0);
    waiting.forEach((step, served) => {
      const now = performance.now();
      if (now < deadline) step.evaluateLight(now + (deadline - now) / (waiting.length - served));
    });
  }
}

export function stepUniverse(
  spaces: Space[],
  tick: Tick,
  deadline: number,
  options?: StepOptions,
): UniverseStepInfo {
  checkStep(tick, deadline);
  const failures = new Failures(options);
  const steps = spaces.map((space) => new SpaceStep(space, failures));
  for (const step of steps) step.refreshBlocks();
  for (const step of steps) step.runBehaviors(tick);

  const commit = new Commit(EDIT_HOST), accepted = new UniverseEdits(EDIT_HOST);
  for (const step of steps) step.settle(accepted, commit);
  const undo = commit.finish(failures.errors);
  // Behaviors may have changed definitions or voxels.
  for (const step of steps) step.refreshBlocks();

  shareLightTime(steps, deadline);
  failures.report();
  return {
    spaces: new Map(steps.map((step) => [step.space, step.info()])),
    conflicts: steps.flatMap((step) => step.conflicts),
    undo: transactionAround(undo),
  };
}
