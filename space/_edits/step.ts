// One tick, for a space or a universe. Errors from the user's code are kept until the step is
// over, so that one faulty behavior, listener or block does not stop the rest of the world.
import { describe } from "../../_internal/describe.ts";
import { checkInstance } from "../../_internal/check.ts";
import { Commit } from "./commit.ts";
import { UniverseEdits } from "./edits.ts";
import { stateOf } from "../space.ts";
import { evaluateLightUntil } from "../_light/drivers.ts";
import { attempt, throwAll } from "../../_internal/notifier.ts";
import { plan } from "./plan.ts";
import type { BehaviorAttachment } from "../behavior.ts";
import type { LightUpdatesInfo } from "../light_options.ts";
import type { Space } from "../space.ts";
import { SpaceTransaction } from "../space_transaction.ts";
import type { SpaceStepInfo, StepConflict, UniverseStepInfo } from "../step_info.ts";
import { Tick } from "../tick.ts";
import { transactionFriend, UniverseTransaction } from "../universe_transaction.ts";

const STEP_ERRORS = "errors were thrown during a step";

function checkStep(tick: Tick, deadline: number): void {
  checkInstance(tick, Tick, "step");
  if (typeof deadline === "number" && !Number.isNaN(deadline)) return;
  throw new (typeof deadline === "number" ? RangeError : TypeError)(
    `Cannot step: expected a deadline on the performance.now() clock, got ${describe(deadline)}`,
  );
}

function toEdits(result: unknown, host: Space): UniverseEdits {
  const bound = result instanceof SpaceTransaction ? result.bind(host) : result;
  if (bound instanceof UniverseTransaction) return transactionFriend.editsOf(bound);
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
  readonly #proposals: [BehaviorAttachment, UniverseEdits][] = [];
  readonly #errors: unknown[];

  constructor(space: Space, errors: unknown[]) {
    this.space = space;
    this.#errors = errors;
  }

  refreshBlocks(): void {
    attempt(this.#errors, () => this.#blocksReevaluated += stateOf(this.space).refreshBlocks());
  }

  runBehaviors(tick: Tick): void {
    if (tick.paused) return;
    for (const attachment of [...this.space.behaviors]) {
      attempt(this.#errors, () => this.#runBehavior(attachment, tick));
    }
  }

  /** Adds to `accepted` each behavior's edits, unless they conflict with it or `apply` throws. */
  settle(accepted: UniverseEdits, apply?: (edits: UniverseEdits) => void): void {
    for (const [attachment, edits] of this.#proposals) {
      try {
        accepted.checkMerge(edits);
        apply?.(edits);
        accepted.absorb(edits);
      } catch (error) {
        this.conflicts.push({ space: this.space, ...attachment, error: error as Error });
      }
    }
  }

  evaluateLight(deadline: number): void {
    attempt(this.#errors, () => {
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
    const context = Object.freeze({ space, bounds });
    if (behavior.alive && !behavior.alive(context)) {
      space.behaviors.delete(bounds, behavior);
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
): { info: SpaceStepInfo; transaction: UniverseTransaction } {
  checkStep(tick, deadline);
  const errors: unknown[] = [];
  const step = new SpaceStep(space, errors), accepted = new UniverseEdits();
  step.refreshBlocks();
  step.runBehaviors(tick);
  step.settle(accepted);
  step.evaluateLight(deadline);
  throwAll(errors, STEP_ERRORS);
  return { info: step.info(), transaction: transactionFriend.wrap(accepted) };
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

export function stepUniverse(spaces: Space[], tick: Tick, deadline: number): UniverseStepInfo {
  checkStep(tick, deadline);
  const errors: unknown[] = [];
  const steps = spaces.map((space) => new SpaceStep(space, errors));
  for (const step of steps) step.refreshBlocks();
  const isSound = errors.length === 0;
  for (const step of steps) step.runBehaviors(tick);

  const commit = new Commit(), accepted = new UniverseEdits();
  for (const step of steps) step.settle(accepted, (edits) => commit.apply(plan(edits)));
  commit.finish(errors);
  // Behaviors may have changed definitions or voxels. A block that has just failed would only
  // fail again.
  if (isSound) steps.forEach((step) => step.refreshBlocks());

  shareLightTime(steps, deadline);
  throwAll(errors, STEP_ERRORS);
  return {
    spaces: new Map(steps.map((step) => [step.space, step.info()])),
    conflicts: steps.flatMap((step) => step.conflicts),
    undo: transactionFriend.wrap(commit.inverse),
  };
}
