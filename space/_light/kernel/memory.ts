// Memory is handed out in order and taken back all at once, when the kernel is opened again.

/** Places of fixed size, after the outbox: for `walk.ts`, `deposits.ts` and `ray_tree.ts`. */
export const SHARE_ROOM = 9 << 19, DEPOSIT_LIST = 5 << 20, TREE = 11 << 19;
/** What is allocated first lies here. */
export const HEAP = 11 << 20;
/** Large, since each growth may set off the host's garbage collector. Untouched pages are free. */
const GROWTH_PAGES = 512;

let top = HEAP, highest = HEAP;

export function freeAll(): void {
  top = HEAP;
}

export function megabytesUsed(): i32 {
  return (top - HEAP) >> 20;
}

/** Traps if memory cannot be had, which is the only trap there is. */
export function allocate(bytes: i32, alignment: i32 = 64): i32 {
  const start = (top + alignment - 1) & -alignment;
  top = start + bytes;
  if (top < 0) unreachable();
  const missing = (top >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing + GROWTH_PAGES) < 0 && memory.grow(missing) < 0) {
    unreachable();
  }
  highest = max(highest, top);
  return start;
}

/** Whether the next allocation is zero already. */
export function isUntouched(): bool {
  return top == highest;
}

export function allocateZeros(bytes: i32): i32 {
  const start = allocate(bytes);
  memory.fill(start, 0, bytes);
  return start;
}
