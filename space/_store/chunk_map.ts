import type { GridAab } from "../../math/mod.ts";

/** Something with a position on a grid of integers. */
export interface Placed {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

const FEWEST_SLOTS = 4;

/** Finds things by position. A hash table of its own, since a `Map` would need a string for a key. */
export class ChunkMap<T extends Placed> {
  size = 0;
  /** Goes up whenever an item comes or goes. */
  revision = 0;
  /** At most a quarter full, so that most searches look at one slot. */
  #slots: (T | undefined)[] = new Array(FEWEST_SLOTS);
  #shift = 30;

  get(x: number, y: number, z: number): T | undefined {
    const slots = this.#slots;
    for (let at = this.#home(x, y, z);; at = (at + 1) & (slots.length - 1)) {
      const item = slots[at];
      if (item === undefined || (item.x === x && item.y === y && item.z === z)) return item;
    }
  }

  /** Adds an item whose position is free. */
  add(item: T): T {
    if (4 * ++this.size > this.#slots.length) this.#resize(2 * this.#slots.length);
    this.#place(item);
    this.revision++;
    return item;
  }

  /** Makes room for so many items in all, which is quicker before they come than after. */
  reserve(count: number): void {
    if (4 * count > this.#slots.length) this.#resize(2 ** Math.ceil(Math.log2(4 * count)));
  }

  /** Removes an item that is present. */
  delete(item: T): void {
    const slots = this.#slots, last = slots.length - 1;
    let at = this.#home(item.x, item.y, item.z);
    while (slots[at] !== item) at = (at + 1) & last;
    slots[at] = undefined;
    this.revision++;
    for (let next: T | undefined; (next = slots[at = (at + 1) & last]) !== undefined;) {
      slots[at] = undefined;
      this.#place(next);
    }
    if (32 * --this.size < slots.length && last >= FEWEST_SLOTS) this.#resize(slots.length / 2);
  }

  clear(): void {
    this.size = 0;
    this.revision++;
    this.#slots = [];
    this.#resize(FEWEST_SLOTS);
  }

  /** A new list of all items, in no particular order. */
  all(): T[] {
    const items: T[] = [];
    for (const item of this.#slots) if (item !== undefined) items.push(item);
    return items;
  }

  /** A new list of the items in a box, at the cost of the box or of the map, whichever is less. */
  within(box: GridAab): T[] {
    const [x0, y0, z0] = box.lower, [x1, y1, z1] = box.upper;
    if (box.volume() > this.size) {
      return this.all().filter(({ x, y, z }) =>
        x >= x0 && x < x1 && y >= y0 && y < y1 && z >= z0 && z < z1
      );
    }
    const found: T[] = [];
    for (let x = x0; x < x1 && y0 < y1 && z0 < z1; x++) {
      for (let y = y0; y < y1; y++) {
        for (let z = z0; z < z1; z++) {
          const item = this.get(x, y, z);
          if (item !== undefined) found.push(item);
        }
      }
    }
    return found;
  }

  #home(x: number, y: number, z: number): number {
    const sum = Math.imul(x, 0xd1b54a33) + Math.imul(y, 0xabc98389) + Math.imul(z, 0x8cb92ba7);
    return sum >>> this.#shift;
  }

  #place(item: T): void {
    const slots = this.#slots;
    let at = this.#home(item.x, item.y, item.z);
    while (slots[at] !== undefined) at = (at + 1) & (slots.length - 1);
    slots[at] = item;
  }

  #resize(length: number): void {
    const former = this.#slots;
    this.#slots = new Array(length);
    this.#shift = Math.clz32(length) + 1;
    for (const item of former) if (item !== undefined) this.#place(item);
  }
}
