// The second half of executing a transaction: the changes, which cannot fail, and only then the
// user's listeners and effects, which can.
import { GridAab } from "../../math/mod.ts";
import { boxAround } from "./box_around.ts";
import { cubeKey, UniverseEdits } from "./edits.ts";
import { stateOf } from "../space.ts";
import { attempt, throwAll } from "../../_internal/notifier.ts";
import { type Plan, plan, type SpacePlan } from "./plan.ts";
import type { SpaceState } from "../_state.ts";
import { ActivatableRegion } from "../activatable_region.ts";

/** Applies plans while listeners wait, and records how to take them back. */
export class Commit {
  readonly inverse = new UniverseEdits();
  readonly #held = new Set<SpaceState>();
  readonly #effects: (() => void)[] = [];

  /** `plan` must have been made since the last change to anything. */
  apply({ spaces, redefinitions }: Plan): void {
    for (const { definition, former, next } of redefinitions) {
      definition.block = next;
      this.inverse.definitions.set(definition, { old: next, next: former, conserved: true });
    }
    for (const space of spaces) this.#applyToSpace(space);
  }

  /** Lets listeners hear, then runs activated effects. What they throw is added to `errors`. */
  finish(errors: unknown[]): void {
    for (const { notifier } of this.#held) notifier.release();
    for (const { notifier } of this.#held) attempt(errors, () => notifier.flush());
    for (const effect of this.#effects) attempt(errors, effect);
  }

  #applyToSpace({ space, edits, changes }: SpacePlan): void {
    const state = stateOf(space), { behaviors } = space, inverse = this.inverse.in(space);
    if (!this.#held.has(state)) state.notifier.hold();
    this.#held.add(state);

    if (changes.length > 0) state.setAll(changes, boxAround(changes)!);
    for (const { cube, former, next } of changes) {
      inverse.swaps.set(cubeKey(cube), { cube, old: next, next: former, conserved: true });
    }
    for (const attachment of edits.detached) {
      if (!behaviors.delete(attachment.bounds, attachment.behavior)) continue;
      inverse.attached.push(attachment);
    }
    for (const attachment of edits.attached) {
      behaviors.add(attachment.bounds, attachment.behavior);
      inverse.detached.push(attachment);
    }
    for (const cube of edits.activations.values()) {
      for (const { behavior, bounds } of behaviors.query(GridAab.singleCube(cube))) {
        if (!(behavior instanceof ActivatableRegion)) continue;
        this.#effects.push(() => behavior.effect(cube, { space, bounds }));
      }
    }
  }
}

/** Makes all of `edits` or none, and returns the edits that take them back. */
export function execute(edits: UniverseEdits): UniverseEdits {
  const commit = new Commit(), errors: unknown[] = [];
  commit.apply(plan(edits));
  commit.finish(errors);
  throwAll(errors, "errors were thrown after a transaction");
  return commit.inverse;
}
