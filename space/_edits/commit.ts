// The second half of executing a transaction: the changes, which cannot fail, and only then the
// user's listeners and effects, which can.
import { attempt, throwAll } from "../../_internal/notifier.ts";
import type { BehaviorEdit } from "./behavior_list.ts";
import { cubeKey, UniverseEdits } from "./edits.ts";
import type { EditHost, Kinds } from "./host.ts";
import { plan, type SpacePlan } from "./plan.ts";

/** Makes edits while listeners wait, and records how to take them back. */
export class Commit<K extends Kinds> {
  readonly #host: EditHost<K>;
  readonly #undo: UniverseEdits<K>;
  /** For each space whose listeners wait, the undo of each attachment that has come or gone. */
  readonly #held = new Map<K["space"], Map<K["attachment"], BehaviorEdit<K["attachment"]>>>();
  readonly #effects: (() => void)[] = [];

  constructor(host: EditHost<K>) {
    this.#host = host;
    this.#undo = new UniverseEdits(host);
  }

  /** Makes all of `edits`, which must merge with the earlier ones, or throws and makes none. */
  add(edits: UniverseEdits<K>): void {
    const { spaces, redefinitions } = plan(edits, this.#undo);
    for (const { definition, former, next } of redefinitions) {
      definition.block = next;
      this.#undo.definitions.set(definition, { old: next, next: former, conserved: false });
    }
    for (const space of spaces) this.#applyToSpace(space);
  }

  /** Lets listeners hear, runs effects, adds what they throw to `errors`, and returns the undo. */
  finish(errors: unknown[]): UniverseEdits<K> {
    for (const [space, behaviors] of this.#held) {
      for (const edit of behaviors.values()) this.#undo.in(space).behaviors.push(edit);
    }
    const notifiers = Array.from(
      this.#held.keys(),
      (space) => this.#host.contentsOf(space).notifier,
    );
    for (const notifier of notifiers) notifier.release();
    for (const notifier of notifiers) attempt(errors, () => notifier.flush());
    for (const effect of this.#effects) attempt(errors, effect);
    return this.#undo;
  }

  #applyToSpace(
    { space, changes, rewritten, regions, behaviors, activations }: SpacePlan<K>,
  ): void {
    const host = this.#host, contents = host.contentsOf(space), { swaps } = this.#undo.in(space);
    if (!this.#held.has(space)) {
      contents.notifier.hold();
      this.#held.set(space, new Map());
    }
    for (const [x, y, z] of rewritten) contents.store.watcher?.cubeWritten(x, y, z, false);
    if (changes.length > 0) contents.setAll(changes, regions);
    for (const { cube, former, next } of changes) {
      swaps.set(cubeKey(cube), { cube, old: next, next: former, conserved: true });
    }
    const undos = this.#held.get(space)!;
    for (const edit of behaviors) {
      const undo = host.behaviorsOf(space).apply(edit);
      // One that has both come and gone leaves nothing to undo.
      if (!undos.delete(edit.attachment)) undos.set(edit.attachment, undo);
    }
    for (const cube of activations) {
      for (const effect of host.effectsAt(space, cube)) this.#effects.push(effect);
    }
  }
}

/** Makes all of `edits` or none, and returns the edits that take them back. */
export function execute<K extends Kinds>(edits: UniverseEdits<K>): UniverseEdits<K> {
  const commit = new Commit(edits.host), errors: unknown[] = [];
  commit.add(edits);
  const undo = commit.finish(errors);
  throwAll(errors, "errors were thrown after a transaction");
  return undo;
}
