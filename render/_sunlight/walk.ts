// Takes a beam through the tree. The rays that nothing has stopped yet are the bits of `live`. Each
// box is moved so that the beam starts at the origin, and mirrored so that it runs the positive way.
import type { Beam } from "./beam.ts";
import { KIND, NODE, NOTHING, SUBTREE } from "./boxes.ts";
import { type Branch, type Filter, isFilter } from "./tree.ts";

/** A ray that has lost this much of every channel keeps less than 1 part in 1000, and is stopped. */
const TOTAL_LOSS = 7;
/** From this many cells on, a beam is so wide that whole subtrees can lie between its rays. */
const FAR = 64;

export class Walk {
  /** Since the last reset: how many rays were followed, and the red, green and blue they kept. */
  rays = 0;
  readonly sums: Float64Array = new Float64Array(3);
  /** The least and the most that one of them kept, as the mean of its channels. */
  darkest = 0.5;
  brightest = 0.5;
  steps = 0;
  /** Past this many steps, rays are given up as if they were stopped. */
  limit = Infinity;
  /** For each ray and channel, minus the logarithm of the share that filters have let pass. */
  readonly #losses = new Float64Array(3 * 32);
  #filtered = 0;

  /** Forgets the rays so far, and allows so many more steps. */
  reset(allowed: number): void {
    this.limit = this.steps + allowed;
    this.rays =
      this.brightest =
      this.sums[0] =
      this.sums[1] =
      this.sums[2] =
        0;
    this.darkest = 1;
  }

  /** Follows a beam from a point, and adds its rays to the sums. */
  follow(beam: Beam, root: Branch | undefined, x: number, y: number, z: number): void {
    const losses = this.#losses;
    this.#filtered = 0;
    const live = root ? this.#visit(beam, root, x, y, z, beam.all) : beam.all;
    const filtered = this.#filtered;
    this.rays += beam.count;
    if (live !== beam.all) this.darkest = 0;
    if (live & ~filtered) this.#add(countBits(live & ~filtered), 1, 1, 1);
    for (let rest = live & filtered; rest !== 0; rest &= rest - 1 | 0) {
      const at = 3 * (31 - Math.clz32(rest & -rest));
      this.#add(1, Math.exp(-losses[at]), Math.exp(-losses[at + 1]), Math.exp(-losses[at + 2]));
    }
    if (filtered !== 0) losses.fill(0);
  }

  #add(count: number, red: number, green: number, blue: number): void {
    const { sums } = this, mean = (red + green + blue) / 3;
    sums[0] += count * red;
    sums[1] += count * green;
    sums[2] += count * blue;
    if (mean < this.darkest) this.darkest = mean;
    if (mean > this.brightest) this.brightest = mean;
  }

  /** The point is in the cells of the branch's grid. Returns the rays that get through. */
  #visit(beam: Beam, branch: Branch, x: number, y: number, z: number, live: number): number {
    const { box } = branch, { signs } = beam, sx = signs[0], sy = signs[1], sz = signs[2];
    const x0 = sx > 0 ? box[0] - x : x - box[3], x1 = sx > 0 ? box[3] - x : x - box[0];
    const y0 = sy > 0 ? box[1] - y : y - box[4], y1 = sy > 0 ? box[4] - y : y - box[1];
    const z0 = sz > 0 ? box[2] - z : z - box[5], z1 = sz > 0 ? box[5] - z : z - box[2];
    if (++this.steps > this.limit) return 0;
    if (!beam.mayMeet(x0, y0, z0, x1, y1, z1)) return live;
    if (!branch.halves && !branch.nodes) branch.open();
    const { halves } = branch;
    if (!halves) return this.#visitNodes(beam, branch, x - box[0], y - box[1], z - box[2], live);
    live = this.#visit(beam, halves[0], x, y, z, live);
    return live && this.#visit(beam, halves[1], x, y, z, live);
  }

  /** The point counts from the branch's lower corner. */
  #visitNodes(beam: Beam, branch: Branch, x: number, y: number, z: number, live: number): number {
    const nodes = branch.nodes!, { signs } = beam, sx = signs[0], sy = signs[1], sz = signs[2];
    const nearX = sx > 0 ? 0 : 3, nearY = sy > 0 ? 1 : 4, nearZ = sz > 0 ? 2 : 5;
    let steps = 0;
    for (let at = nodes.length - NODE; at >= 0 && live !== 0; steps++) {
      const x0 = (nodes[at + nearX] - x) * sx, x1 = (nodes[at + 3 - nearX] - x) * sx;
      const y0 = (nodes[at + nearY] - y) * sy, y1 = (nodes[at + 5 - nearY] - y) * sy;
      const z0 = (nodes[at + nearZ] - z) * sz, z1 = (nodes[at + 7 - nearZ] - z) * sz;
      const kind = nodes[at + KIND];
      let met = beam.mayMeet(x0, y0, z0, x1, y1, z1) ? live : 0;
      if (met !== 0 && (kind !== NOTHING || x0 + y0 + z0 > FAR)) {
        met &= beam.meeting(x0, y0, z0, x1, y1, z1);
      }
      if (met === 0) {
        at -= nodes[at + SUBTREE];
        continue;
      }
      if (kind !== NOTHING) {
        const caster = branch.casters[kind]!;
        if (caster === "opaque") live &= ~met;
        else if (isFilter(caster)) {
          live &= ~this.#dim(beam, met, caster, branch, x0, y0, z0, x1, y1, z1);
        } else {
          const u = x - nodes[at], v = y - nodes[at + 1], w = z - nodes[at + 2];
          for (let i = 0; i < caster.length && live !== 0; i++) {
            if (!caster[i].faces(signs)) continue;
            const scale = caster[i].grid.resolution;
            live = this.#visit(beam, caster[i], u * scale, v * scale, w * scale, live);
          }
        }
      }
      at -= NODE;
    }
    this.steps += steps;
    return live;
  }

  /** Dims rays by the length they run in a box, or 1 for a picture. Returns those that it stops. */
  #dim(
    { paces }: Beam,
    rays: number,
    filter: Filter,
    { grid: { flatAxis, resolution } }: Branch,
    x0: number,
    y0: number,
    z0: number,
    x1: number,
    y1: number,
    z1: number,
  ): number {
    let stopped = 0;
    const losses = this.#losses, red = filter[0], green = filter[1], blue = filter[2];
    const cell = 1 / resolution;
    this.#filtered |= rays;
    for (let rest = rays; rest !== 0; rest &= rest - 1 | 0, this.steps++) {
      const at = 3 * (31 - Math.clz32(rest & -rest));
      const px = paces[at], py = paces[at + 1], pz = paces[at + 2];
      const run = Math.min(x1 * px, y1 * py, z1 * pz) - Math.max(0, x0 * px, y0 * py, z0 * pz);
      const length = flatAxis === undefined ? run * cell : 1;
      losses[at] += length * red;
      losses[at + 1] += length * green;
      losses[at + 2] += length * blue;
      if (Math.min(losses[at], losses[at + 1], losses[at + 2]) > TOTAL_LOSS) {
        stopped |= rest & -rest;
      }
    }
    return stopped;
  }
}

function countBits(bits: number): number {
  bits = bits - (bits >>> 1 & 0x55555555) | 0;
  bits = (bits & 0x33333333) + (bits >>> 2 & 0x33333333);
  return Math.imul(bits + (bits >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
