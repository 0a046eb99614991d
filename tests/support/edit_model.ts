// What transactions should do, in plain maps and arrays, with no use of the library's own.
import { AIR, type Behavior, type Block, type Vec3 } from "../../mod.ts";

export interface Swap {
  readonly old?: Block | undefined;
  readonly next?: Block | undefined;
}

/** One attachment of a behavior. `away` says how it left. */
export interface Seat {
  readonly behavior: Behavior;
  readonly serial: number;
  away?: "undone" | "gone" | undefined;
  leftAt?: number;
}

export interface Edit {
  /** By cube, as `join` gives it, or `DEFINITION`. */
  readonly swaps: ReadonlyMap<string, Swap>;
  readonly conserved: boolean;
  readonly add?: Behavior | undefined;
  readonly remove?: Behavior | undefined;
  /** Only an undo has these. */
  readonly withdraw?: readonly Seat[];
  readonly restore?: readonly (readonly [Seat, leftAt: number])[];
}

export const DEFINITION = "definition";

/** Whether two edits may be merged. */
export function areCompatible(a: Edit, b: Edit): boolean {
  return [...a.swaps].every(([key, first]) => {
    const second = b.swaps.get(key) ?? {};
    const areGoods = key !== DEFINITION && (a.conserved || b.conserved);
    return !(first.old && second.old && first.old !== second.old) &&
      !(first.next && second.next && (areGoods || first.next !== second.next));
  });
}

export class EditModel {
  /** The block of each cube, and of the definition. */
  readonly blocks: Map<string, Block>;
  /** All that have ever been attached, in stepping order. */
  readonly #seats: Seat[] = [];

  constructor(cubes: readonly Vec3[], defined: Block) {
    this.blocks = new Map(cubes.map((cube) => [cube.join(), AIR])).set(DEFINITION, defined);
  }

  get attached(): Seat[] {
    return this.#seats.filter(({ away }) => !away);
  }

  /** Makes an edit if it can be made. `before` holds the blocks at the start of the step. */
  apply(edit: Edit, before: ReadonlyMap<string, Block> = this.blocks): boolean {
    const { blocks } = this, { swaps, withdraw = [], restore = [] } = edit;
    const isMet = [...swaps].every(([key, { old, next }]) =>
      blocks.has(key)
        ? !old || old === blocks.get(key) || (next && old === before.get(key))
        : !old && !edit.conserved
    );
    const staying = this.attached.filter((seat) => !withdraw.includes(seat));
    const isRepeated = withdraw.some(({ away }) => away === "undone") ||
      restore.some(([seat, leftAt]) =>
        !seat.away || staying.some((s) => s.behavior === seat.behavior && s.serial >= leftAt)
      );
    if (!isMet || isRepeated) return false;

    for (const [key, { next }] of swaps) if (next && blocks.has(key)) blocks.set(key, next);
    for (const seat of withdraw) if (!seat.away) this.leave(seat, "undone");
    const removed = this.attached.findLast(({ behavior }) => behavior === edit.remove);
    if (removed) this.leave(removed, "gone");
    for (const [seat] of restore) seat.away = undefined;
    if (edit.add) this.#seats.push({ behavior: edit.add, serial: this.#seats.length });
    return true;
  }

  leave(seat: Seat, how: "undone" | "gone"): void {
    [seat.away, seat.leftAt] = [how, this.#seats.length];
  }

  /** Returns a function that gives the edit that leads back to now. */
  mark(): () => Edit {
    const blocks = new Map(this.blocks), { attached } = this;
    return () => ({
      conserved: true,
      swaps: new Map(
        [...this.blocks].filter(([key, block]) => block !== blocks.get(key))
          .map(([key, old]) => [key, { old, next: blocks.get(key) }]),
      ),
      withdraw: this.attached.filter((seat) => !attached.includes(seat)),
      restore: attached.filter(({ away }) => away).map((seat) => [seat, seat.leftAt!]),
    });
  }
}
