import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { Evaluation } from "../_blocks/mod.ts";
import type { BlockStore } from "../_store/mod.ts";
import type { Attachment, BehaviorList } from "./behavior_list.ts";

/** The types of what is edited. */
export interface Kinds {
  readonly block: { equals(other: Kinds["block"]): boolean };
  readonly space: object;
  readonly definition: { block: Kinds["block"]; toBlock(): Kinds["block"] };
  readonly attachment: Attachment;
}

/** What an edit applies to. */
export type Target<K extends Kinds> = K["space"] | K["definition"];

/** A cube whose block really changes. */
export interface CubeChange<B> {
  readonly cube: Vec3;
  readonly former: B;
  readonly next: B;
  readonly evaluation: Evaluation;
}

/** What a transaction needs of a space. */
export interface Contents<B> {
  readonly store: BlockStore<B, Evaluation>;
  readonly notifier: { hold(): void; release(): void; flush(): void };
  /** Makes the changes, and announces `regions`, which cover them. */
  setAll(changes: readonly CubeChange<B>[], regions: readonly GridAab[]): void;
}

/** The way into spaces and definitions, and the errors of their owner. */
export interface EditHost<K extends Kinds> {
  contentsOf(space: K["space"]): Contents<K["block"]>;
  behaviorsOf(space: K["space"]): BehaviorList<K["attachment"]>;
  /** What is to run because `cube` is activated. */
  effectsAt(space: K["space"], cube: Vec3): (() => void)[];
  /** Throws if the block cannot be evaluated. */
  evaluate(block: K["block"]): Evaluation;
  conflict(
    kind: "expect" | "write",
    blocks: [K["block"], K["block"]],
    cube: Vec3 | undefined,
    target: Target<K> | undefined,
  ): Error;
  wrongBlock(
    target: Target<K>,
    cube: Vec3 | undefined,
    expected: K["block"],
    found: K["block"],
  ): Error;
  wrongBehavior(space: K["space"], attachment: K["attachment"]): Error;
}
