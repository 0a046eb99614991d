// An undo names the very attachment that it takes back, with its place in the stepping order.
import type { GridAab } from "../../math/mod.ts";

export interface Attachment {
  readonly bounds: GridAab;
  readonly behavior: object;
}

/** The undo of a removal. */
interface Restoration<A> {
  readonly kind: "restore";
  readonly attachment: A;
  readonly rank: number;
  /** The first rank that was given out after the removal. */
  readonly since: number;
}

/** `add` and `remove` are what users ask for; `withdraw` is the undo of an addition. */
export type BehaviorEdit<A> =
  | { readonly kind: "add" | "remove" | "withdraw"; readonly attachment: A }
  | Restoration<A>;

/** Shared by all lists, since a transaction may be executed on any space. */
let nextRank = 0;

/** The behaviors of a space, in the order of their ranks. */
export class BehaviorList<A extends Attachment> {
  readonly #bounds: GridAab;
  #ranks = new Map<A, number>();
  #isSorted = true;
  /** By behavior, then by region; oldest first. */
  readonly #copies = new Map<object, Map<string, A[]>>();
  /** For each that has been here, whether it was an undo that took it off. */
  readonly #departed = new WeakMap<A, boolean>();

  constructor(bounds: GridAab) {
    this.#bounds = bounds;
  }

  get size(): number {
    return this.#ranks.size;
  }

  has(attachment: A): boolean {
    return this.#ranks.has(attachment);
  }

  values(): IterableIterator<A> {
    if (!this.#isSorted) this.#ranks = new Map([...this.#ranks].sort((a, b) => a[1] - b[1]));
    this.#isSorted = true;
    return this.#ranks.keys();
  }

  /** The attachments of this behavior to these very bounds, oldest first. */
  copiesOf({ bounds, behavior }: Attachment): readonly A[] {
    return this.#copies.get(behavior)?.get(`${bounds}`) ?? [];
  }

  /** Throws a `RangeError` if any cube of `region` is outside the space. */
  checkRegion(region: GridAab): void {
    if (region.isEmpty() || this.#bounds.containsBox(region)) return;
    throw new RangeError(`Cannot add behavior to ${region}: outside bounds ${this.#bounds}`);
  }

  /**
   * Says which attachment each edit is about, removals first, and leaves out those with nothing to
   * do. An undo that would be made twice is refused. One of an addition has nothing to do if the
   * behavior has died or been removed, as `remove` has.
   */
  plan(edits: readonly BehaviorEdit<A>[], refuse: (attachment: A) => Error): BehaviorEdit<A>[] {
    const planned = new Map<A, BehaviorEdit<A>>();
    for (const { kind, attachment } of edits) {
      if (kind !== "remove" && kind !== "withdraw") continue;
      const isHere = this.has(attachment), wasUndone = this.#departed.get(attachment);
      if (isHere ? planned.has(attachment) : wasUndone) throw refuse(attachment);
      const leaving = isHere
        ? attachment
        : wasUndone === undefined && this.copiesOf(attachment).findLast((a) => !planned.has(a));
      if (leaving) planned.set(leaving, { kind, attachment: leaving });
    }
    for (const edit of edits) {
      if (edit.kind !== "add" && edit.kind !== "restore") continue;
      this.checkRegion(edit.attachment.bounds);
      const attachment = edit.kind === "add"
        ? Object.freeze({ ...edit.attachment })
        : edit.attachment;
      const isBack = edit.kind === "restore" && (
        this.has(attachment) || planned.has(attachment) ||
        this.copiesOf(attachment).some((a) => !planned.has(a) && this.#ranks.get(a)! >= edit.since)
      );
      if (isBack) throw refuse(attachment);
      planned.set(attachment, { ...edit, attachment });
    }
    return [...planned.values()];
  }

  /** Makes an edit of one particular attachment, such as `plan` gives, and returns its undo. */
  apply(edit: BehaviorEdit<A>): BehaviorEdit<A> {
    const { kind, attachment } = edit, { behavior, bounds } = attachment;
    const places = this.#copies.get(behavior) ?? new Map<string, A[]>(), place = `${bounds}`;
    const copies = places.get(place) ?? [], ranks = this.#ranks;
    if (kind === "add" || kind === "restore") {
      ranks.set(attachment, edit.kind === "restore" ? edit.rank : nextRank++);
      copies.push(attachment);
      this.#copies.set(behavior, places.set(place, copies));
      if (kind === "restore") {
        this.#isSorted = false;
        copies.sort((a, b) => ranks.get(a)! - ranks.get(b)!);
      }
      return { kind: "withdraw", attachment };
    }
    const rank = ranks.get(attachment)!;
    ranks.delete(attachment);
    copies.splice(copies.lastIndexOf(attachment), 1);
    if (copies.length === 0) places.delete(place);
    if (places.size === 0) this.#copies.delete(behavior);
    this.#departed.set(attachment, kind === "withdraw");
    return { kind: "restore", attachment, rank, since: nextRank };
  }
}
