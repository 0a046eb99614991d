// The traversal of `raycast` in math/, made to jump. Each axis has its own series of times at which
// the ray crosses a plane, and the walk merges the three. It sums its times one period at a time,
// even when it jumps, so that ties fall exactly as they do in `raycast`.
import type { Vec3 } from "../../math/mod.ts";
import type { RayEntry } from "../../_internal/ray_entry.ts";
import type { Store } from "./store.ts";

/** Examines a cube that the ray enters across `axis` (-1 if it starts there); a result ends it. */
export type Visit<T> = (cube: Vec3, index: number, axis: number, t: number) => T | undefined;

/** Adding 0 changes nothing, and is quicker than a branch that is hard to foresee. */
function addRepeatedly(time: number, period: number, count: number): number {
  for (; count >= 8; count -= 8) {
    time = time + period + period + period + period + period + period + period + period;
  }
  const four = period * (count >> 2), two = period * (count >> 1 & 1);
  return time + four + four + four + four + two + two + period * (count & 1);
}

/** Goes through the layers across the ray's `major` axis. Layer 0 is the one where it starts. */
export class RayWalk<T> {
  readonly #store: Store<unknown>;
  readonly #entry: RayEntry;
  readonly #direction: Vec3;
  readonly #major: number;
  readonly #lastT: number;
  readonly #visit: Visit<T>;
  readonly #cube: number[];
  /** When the ray next crosses a plane on each axis, counted from the entry. */
  readonly #next: number[];
  #layer = 0;

  constructor(
    store: Store<unknown>,
    entry: RayEntry,
    direction: Vec3,
    major: number,
    lastT: number,
    visit: Visit<T>,
  ) {
    const { cube, point } = entry;
    this.#store = store;
    this.#entry = entry;
    this.#direction = direction;
    this.#major = major;
    this.#lastT = lastT;
    this.#visit = visit;
    this.#cube = [cube[0], cube[1], cube[2]];
    const next = this.#next = [Infinity, Infinity, Infinity];
    for (let axis = 0; axis < 3; axis++) {
      const speed = direction[axis];
      if (speed !== 0) {
        next[axis] = Math.abs(cube[axis] + +(speed > 0) - point[axis]) / Math.abs(speed);
      }
    }
  }

  /** Visits the ray's cubes in a layer, past the last one, whose blocks can be seen and selected. */
  through(layer: number): T | undefined {
    const store = this.#store, cube = this.#cube, next = this.#next, major = this.#major;
    let axis = layer === 0 ? this.#entry.axis : major, time = layer === 0 ? 0 : this.#jump(layer);
    for (;;) {
      const t = this.#entry.t + time, x = cube[0], y = cube[1], z = cube[2];
      if (!(t <= this.#lastT && store.contains(x, y, z))) return;
      const index = store.indexAt(x, y, z), look = store.palette.evaluations[index].block;
      const result = look.visible && look.selectable && this.#visit([x, y, z], index, axis, t);
      if (result) return result;
      axis = next[0] < next[1] ? 0 : 1;
      if (next[2] <= next[axis]) axis = 2;
      if (axis === major) return;
      time = next[axis];
      next[axis] += 1 / Math.abs(this.#direction[axis]);
      cube[axis] += this.#direction[axis] > 0 ? 1 : -1;
    }
  }

  /** Moves to the first cube of a layer, and returns the time at which the ray enters it. */
  #jump(layer: number): number {
    const cube = this.#cube, next = this.#next, major = this.#major, direction = this.#direction;
    const period = 1 / Math.abs(direction[major]), steps = layer - this.#layer | 0;
    const first = next[major], time = steps > 1 ? addRepeatedly(first, period, steps - 1) : first;
    if (!(time < Infinity)) return Infinity;
    // The other sums need not wait for this one.
    const about = steps > 1 ? first + (steps - 1) * period : first;
    next[major] = time + period;
    cube[major] += direction[major] > 0 ? steps : -steps;
    this.#layer = layer;
    for (let axis = 0; axis < 3; axis++) {
      if (axis === major || next[axis] > time) continue;
      const speed = Math.abs(direction[axis]), period = 1 / speed;
      let count = (about - next[axis]) * speed | 0;
      let crossing = count > 0 ? addRepeatedly(next[axis], period, count) : next[axis];
      // Of two planes that are crossed at once, that of the later axis comes first.
      for (; crossing < time || (crossing === time && axis > major); count++) crossing += period;
      next[axis] = crossing;
      cube[axis] += direction[axis] > 0 ? count : -count;
    }
    return time;
  }
}
