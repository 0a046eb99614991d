import type { Job } from "../../_internal/job.ts";
import type { Vec3 } from "../../math/mod.ts";
import { Beam, beamsAtDisc } from "./beam.ts";
import { type Box, type Branch, isFilter } from "./tree.ts";
import { Walk } from "./walk.ts";

/** How far rays start from their surface: well under the finest voxel, and well over rounding. */
const LIFT = 1 / 4096;
/** Rays whose shares of the sun differ by less than this agree. */
const AGREEMENT = 0.02;
/** Past this many steps for the disc, so many small things are in the way that one ray will do. */
const MOST_STEPS = 8000;
const BRANCHES_PER_PIECE = 256;

type Out = Float32Array | Float64Array | number[];

interface SunData {
  readonly direction: Vec3;
  readonly color: { readonly r: number; readonly g: number; readonly b: number };
}

/**
 * The sun's light on surfaces. Faces are numbered as in `Face6.ALL`. Each method writes red, green
 * and blue to `out`: the sun's colour, times the cosine at the face, times the share that arrives.
 */
export class Sunlight {
  /** Towards the sun, with length 1. */
  readonly direction: Vec3;
  readonly #color: readonly number[];
  readonly #root: Branch | undefined;
  readonly #ray: Beam[];
  readonly #disc: [Beam[], Beam[]];
  readonly #walk = new Walk();

  /** `root` holds all that casts shadows, if anything does. */
  constructor({ direction, color }: SunData, root: Branch | undefined) {
    const longest = Math.max(...direction.map(Math.abs));
    const [x, y, z] = direction.map((part) => part / longest), length = Math.hypot(x, y, z);
    this.direction = [x / length, y / length, z / length];
    this.#color = [color.r, color.g, color.b];
    this.#root = root;
    this.#ray = [new Beam([this.direction])];
    this.#disc = beamsAtDisc(this.direction);
  }

  /** How many boxes have been looked at so far: a measure of work, about 50 to a microsecond. */
  get steps(): number {
    return this.#walk.steps;
  }

  /** The share of the sun that a face gets in the open; 0 if it looks away. */
  cosine(face: number): number {
    return Math.max(0, face < 3 ? -this.direction[face] : this.direction[face - 3]);
  }

  /** With shadows that soften with distance. The same point always gives the same answer. */
  soft(x: number, y: number, z: number, face: number, out: Out): void {
    const walk = this.#walk;
    walk.reset(MOST_STEPS);
    if (this.cosine(face) > 0) {
      this.#follow(this.#disc[0], x, y, z, face);
      if (walk.brightest - walk.darkest > AGREEMENT) this.#follow(this.#disc[1], x, y, z, face);
    }
    if (walk.steps > walk.limit) this.hard(x, y, z, face, out);
    else this.#write(face, out);
  }

  /** With sharp shadows, from one ray. */
  hard(x: number, y: number, z: number, face: number, out: Out): void {
    this.#walk.reset(Infinity);
    if (this.cosine(face) > 0) this.#follow(this.#ray, x, y, z, face);
    this.#write(face, out);
  }

  /** Reads all that can shade `box`, so that no later call for a point in it reads or takes long. */
  *prepare(box: Box): Job {
    const beams = [...this.#disc.flat(), ...this.#ray], seen = new Set<Branch>();
    const waiting = this.#root ? [this.#root] : [];
    for (let branch, count = 0; (branch = waiting.pop());) {
      const isCubes = branch.grid === this.#root!.grid;
      const mayMatter = (beam: Beam) =>
        isCubes ? mayShade(beam, branch!, box) : branch!.faces(beam.signs);
      if (++count % BRANCHES_PER_PIECE === 0) yield 0;
      if (seen.has(branch) || !beams.some(mayMatter)) continue;
      seen.add(branch);
      if (branch.open()) yield 0;
      waiting.push(...branch.halves ?? []);
      for (const caster of branch.casters) {
        if (typeof caster === "object" && !isFilter(caster)) waiting.push(...caster);
      }
    }
  }

  #follow(beams: readonly Beam[], x: number, y: number, z: number, face: number): void {
    const axis = face % 3, lift = face < 3 ? -LIFT : LIFT;
    if (axis === 0) x += lift;
    else if (axis === 1) y += lift;
    else z += lift;
    for (let i = 0; i < beams.length; i++) this.#walk.follow(beams[i], this.#root, x, y, z);
  }

  #write(face: number, out: Out): void {
    const { sums, rays } = this.#walk, share = rays && this.cosine(face) / rays;
    for (let k = 0; k < 3; k++) out[k] = this.#color[k] * share * sums[k];
  }
}

/** Whether the beam could meet the branch from some point in or just off `box`. */
function mayShade(beam: Beam, { box: caster }: Branch, box: Box): boolean {
  const [[x0, x1], [y0, y1], [z0, z1]] = beam.signs.map((sign, k) => {
    const low = caster[k] - box[k + 3] - 2 * LIFT, high = caster[k + 3] - box[k] + 2 * LIFT;
    return sign > 0 ? [low, high] : [-high, -low];
  });
  return beam.mayMeet(x0, y0, z0, x1, y1, z1);
}
