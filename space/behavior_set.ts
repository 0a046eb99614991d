import { GridAab } from "../math/mod.ts";
import { assertFunction, checkInstance } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import { BehaviorList } from "./_edits/mod.ts";
import type { Behavior, BehaviorAttachment } from "./behavior.ts";

/** A validated, frozen attachment. */
export function checkAttachment(
  bounds: GridAab,
  behavior: Behavior,
  action: string,
): BehaviorAttachment {
  checkInstance(bounds, GridAab, "a GridAab", action);
  if (typeof behavior !== "object" || behavior === null) {
    throw new TypeError(`Cannot ${action}: expected an object, got ${describe(behavior)}`);
  }
  for (const method of ["step", "alive", "persistence", "visitRefs"] as const) {
    if (behavior[method] === undefined) continue;
    assertFunction(behavior[method], `${action} with this ${method}`);
  }
  return Object.freeze({ bounds, behavior });
}

/** What is behind a set, for the rest of this folder. The class fills it in. */
export let listOfBehaviors: (set: BehaviorSet) => BehaviorList<BehaviorAttachment>;

/**
 * The behaviors of a space, in the order they were added, which is the order they are stepped in.
 * To add or remove one in a way that can be undone, use a `SpaceTransaction`.
 */
export class BehaviorSet implements Iterable<BehaviorAttachment> {
  readonly #list: BehaviorList<BehaviorAttachment>;

  static {
    listOfBehaviors = (set) => set.#list;
  }

  /** Use `space.behaviors`. */
  constructor(bounds: GridAab) {
    checkInstance(bounds, GridAab, "a GridAab", "create behavior set");
    this.#list = new BehaviorList(bounds);
  }

  /** How many attachments there are. */
  get size(): number {
    return this.#list.size;
  }

  /** Attaches a behavior, perhaps once more. Throws a `RangeError` if `bounds` sticks out. */
  add(bounds: GridAab, behavior: Behavior): void {
    const attachment = checkAttachment(bounds, behavior, "add behavior");
    this.#list.checkRegion(bounds);
    this.#list.apply({ kind: "add", attachment });
  }

  /** Takes a behavior off these very bounds, once, and returns whether it was there. */
  delete(bounds: GridAab, behavior: Behavior): boolean {
    checkInstance(bounds, GridAab, "a GridAab", "remove behavior");
    const attachment = this.#list.copiesOf({ bounds, behavior }).at(-1);
    if (attachment) this.#list.apply({ kind: "remove", attachment });
    return attachment !== undefined;
  }

  /** The attachments that share a cube with `region`. */
  query(region: GridAab): BehaviorAttachment[] {
    checkInstance(region, GridAab, "a GridAab", "find behaviors");
    return [...this].filter(({ bounds }) => bounds.intersection(region));
  }

  /** The region and `persistence()` of each behavior that has one, for you to save. */
  persistent(): { bounds: GridAab; data: unknown }[] {
    return [...this]
      .map(({ bounds, behavior }) => ({ bounds, data: behavior.persistence?.() }))
      .filter(({ data }) => data !== undefined);
  }

  /** Each attachment, oldest first. */
  [Symbol.iterator](): IterableIterator<BehaviorAttachment> {
    return this.#list.values();
  }

  /** For example `BehaviorSet(2 attached)`. */
  toString(): string {
    return `BehaviorSet(${this.size} attached)`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
