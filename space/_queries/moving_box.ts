// Moves a box through the grid one layer of cells at a time, along the axis on which it moves
// fastest, and times its contact with each hard cell by the overlap of three intervals. Rounding is
// kept harmless in three ways: the box stops a few units in the last place short of a wall; a gap
// or an overlap within a tolerance counts as touching; and a box that is in a wall cannot go deeper.
import { Face6, type Vec3 } from "../../math/mod.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { Look } from "./store.ts";

const MIN_TOLERANCE = 1e-9, MAX_TOLERANCE = 2 ** -10;

export interface Stop {
  readonly t: number;
  readonly face: Face6;
  readonly cube: Vec3;
}

export class MovingBox {
  hit: Stop | undefined;
  /** How much of the box touches what it hit. */
  #contact = 0;
  readonly #lower: Vec3;
  readonly #upper: Vec3;
  readonly #motion: Vec3;
  readonly #tolerance: number;
  /** The axis on which it moves fastest. */
  readonly #major: number;

  constructor(lower: Vec3, upper: Vec3, motion: Vec3) {
    const magnitude = Math.max(...lower.map(Math.abs), ...upper.map(Math.abs));
    const noise = 16 * Number.EPSILON * magnitude;
    const tolerance = Math.min(Math.max(MIN_TOLERANCE, noise), MAX_TOLERANCE);
    this.#tolerance = tolerance;
    this.#motion = motion;
    const speeds = motion.map(Math.abs);
    this.#major = speeds.indexOf(Math.max(...speeds));
    this.#lower = perAxis((axis) => lower[axis]);
    // A flat box that moves in its own plane gets some thickness, or it would fit between two cubes.
    this.#upper = perAxis((axis) =>
      motion[axis] === 0 ? Math.max(upper[axis], lower[axis] + 3 * tolerance) : upper[axis]
    );
  }

  /** About the most cubes that `march` would visit in a box of this size. */
  countCubes(size: Vec3): number {
    return size.reduce((count, length, axis) => {
      const travel = axis === this.#major ? Math.abs(this.#motion[axis]) : 1;
      return count * Math.min(length, this.#upper[axis] - this.#lower[axis] + travel + 1);
    }, 1);
  }

  /** A time before which it is clear of a box, given as its two corners; `Infinity` if it stays so. */
  timeNear(box: readonly number[]): number {
    let enter = 0, leave = 1;
    for (let axis = 0; axis < 3; axis++) {
      const low = box[axis] - 1 - this.#upper[axis], high = box[axis + 3] + 1 - this.#lower[axis];
      const speed = this.#motion[axis];
      if (speed === 0 && (low > 0 || high < 0)) return Infinity;
      if (speed === 0) continue;
      enter = Math.max(enter, (speed > 0 ? low : high) / speed);
      leave = Math.min(leave, (speed > 0 ? high : low) / speed);
    }
    return enter <= leave ? enter : Infinity;
  }

  /** Visits the cells near the path, in a grid of `counts` cells of `size` that starts at `corner`. */
  march(corner: Vec3, size: number, counts: Vec3, visit: (cell: Vec3) => void): void {
    const motion = this.#motion, major = this.#major, u = (major + 1) % 3, v = (major + 2) % 3;
    const padding = 2 * this.#tolerance;
    const low = perAxis((axis) => this.#lower[axis] - padding - corner[axis]);
    const high = perAxis((axis) => this.#upper[axis] + padding - corner[axis]);
    const cellsPassed = (axis: number, from: number, to: number): [number, number] => {
      const a = motion[axis] * from, b = motion[axis] * to;
      return [
        Math.max(Math.floor((low[axis] + Math.min(a, b)) / size), 0),
        Math.min(Math.floor((high[axis] + Math.max(a, b)) / size), counts[axis] - 1),
      ];
    };

    const [first, last] = cellsPassed(major, 0, 1);
    const cell: [number, number, number] = [0, 0, 0];
    for (let i = 0; i <= last - first; i++) {
      const layer = cell[major] = motion[major] > 0 ? first + i : last - i;
      const a = (layer * size - high[major]) / motion[major];
      const b = ((layer + 1) * size - low[major]) / motion[major];
      const from = Math.max(0, Math.min(a, b)), limit = this.hit?.t ?? 1;
      if (from > limit) return;
      const to = Math.min(limit, Math.max(a, b));
      const [u0, u1] = cellsPassed(u, from, to), [v0, v1] = cellsPassed(v, from, to);
      for (cell[u] = u0; cell[u] <= u1; cell[u]++) {
        for (cell[v] = v0; cell[v] <= v1; cell[v]++) visit(cell);
      }
    }
  }

  meetBlock(cube: Vec3, { block, hardness }: Look): void {
    if (hardness === "all") return this.#meetCell(cube, 1, cube);
    const { resolution, voxels: { palette, indices } } = block, size = 1 / resolution;
    this.march(cube, size, [resolution, resolution, resolution], (cell) => {
      const voxel = palette[indices[(cell[0] * resolution + cell[1]) * resolution + cell[2]]];
      if (voxel.collision !== "hard") return;
      this.#meetCell(perAxis((axis) => cube[axis] + cell[axis] * size), size, cube);
    });
  }

  #meetCell(corner: Vec3, size: number, cube: Vec3): void {
    const motion = this.#motion, tolerance = this.#tolerance;
    let enter = -1, enterAxis = -1, leave = 1, leastDepth = Infinity, deepening = -1;
    for (let axis = 0; axis < 3; axis++) {
      // How far the box reaches past the cell's lower face, and past its upper one from above.
      const pastLower = this.#upper[axis] - corner[axis];
      const pastUpper = corner[axis] + size - this.#lower[axis];
      const speed = Math.abs(motion[axis]), depth = Math.min(pastLower, pastUpper);
      const front = motion[axis] > 0 ? pastLower : pastUpper;
      const back = motion[axis] > 0 ? pastUpper : pastLower;
      if (depth < leastDepth) [leastDepth, deepening] = [depth, speed && front < back ? axis : -1];
      if (speed === 0) {
        if (depth <= tolerance) return;
        continue;
      }
      leave = Math.min(leave, (back - tolerance) / speed);
      if (front > tolerance) continue;
      const t = front >= -tolerance ? 0 : this.#timeToClose(-front, axis);
      if (t > enter) [enter, enterAxis] = [t, axis];
    }
    if (enterAxis < 0) [enter, enterAxis] = [0, deepening];
    if (enterAxis < 0 || enter >= leave || enter > (this.hit?.t ?? 1)) return;

    let contact = 1;
    for (let axis = 0; axis < 3; axis++) {
      const start = corner[axis] - motion[axis] * enter;
      const shared = Math.min(this.#upper[axis], start + size) - Math.max(this.#lower[axis], start);
      if (axis !== enterAxis) contact *= Math.max(shared, tolerance);
    }
    if (enter === this.hit?.t) {
      if (contact < this.#contact) return;
      if (contact === this.#contact && !this.#isEarlier(cube, this.hit.cube)) return;
    }
    this.#contact = contact;
    this.hit = { t: enter, face: Face6.ALL[enterAxis + (motion[enterAxis] > 0 ? 0 : 3)], cube };
  }

  /** Whether one `march` would visit `a` before `b`. It settles ties, in whatever order chunks come. */
  #isEarlier(a: Vec3, b: Vec3): boolean {
    const major = this.#major, u = (major + 1) % 3, v = (major + 2) % 3;
    return (Math.sign(this.#motion[major]) * (a[major] - b[major]) || a[u] - b[u] || a[v] - b[v]) <
      0;
  }

  /** The time to close a gap: exact for round numbers, and otherwise early by more than rounding. */
  #timeToClose(gap: number, axis: number): number {
    const lower = this.#lower[axis],
      upper = this.#upper[axis],
      speed = Math.abs(this.#motion[axis]);
    const t = gap / speed;
    const isRound = Number.isInteger(lower * 2 ** 12) && Number.isInteger(upper * 2 ** 12);
    if (isRound && t * speed === gap) return t;
    const margin = 2 * Number.EPSILON * (Math.max(-lower, upper) + gap);
    return Math.max(0, gap - margin) / speed;
  }
}
