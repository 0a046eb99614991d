// Settled light reproduces itself: tracing a cube's rays against the stored light of the others
// gives that cube's stored value. This holds on only one of the two scales, which tells them apart.
import { Face6, type Rgb, type Rgba, type Vec3 } from "../../math/mod.ts";
import type { Job } from "../../_internal/job.ts";
import { type Ray, raysWithin } from "./rays.ts";
import type { ChunkMap } from "../_store/mod.ts";
import { COLOR_BITS, mapOf } from "./copy.ts";
import { SCALES } from "./light_scale.ts";
import type { SpaceParts } from "./model.ts";
import { cubeAt, type Patch, valueAt } from "./patches.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";
import { VISIBLE } from "../packed_light.ts";
import type { LightScale } from "../saved_json.ts";
import { octantColors } from "../space_physics.ts";

/** A cube with saved light that is neither queued nor black. */
interface Sample {
  readonly space: SpaceParts;
  readonly light: ChunkMap<Patch>;
  readonly cube: Vec3;
}

/** How far a cube may be from its recomputed value and still agree, in doublings: about 11 %. */
const TOLERANCE = 0.15;
const RAYS_PER_PIECE = 32;
const MAX_SAMPLES = 32;
const BOTH = ["0.9", "0.10"] as const;

/** For each of both scales, the brightness of each byte. */
function brightnesses(): Float64Array {
  return Float64Array.from({ length: 512 }, (_, at) => {
    const { one, steps } = SCALES[BOTH[at >> 8]], byte = at & 255;
    return byte && 2 ** ((byte - one) / steps);
  });
}

/** Recomputes one cube on both scales at once, since its rays meet the same blocks on each. */
class Probe {
  readonly #sample: Sample;
  readonly #brightnesses: Float64Array;
  readonly #sky: readonly Rgb[];
  /** For each scale, the weighted sums of the red, green and blue that rays have brought. */
  readonly #sums = new Float64Array(6);

  constructor(sample: Sample, brightnesses: Float64Array) {
    this.#sample = sample;
    this.#brightnesses = brightnesses;
    this.#sky = octantColors(sample.space.physics.sky);
  }

  /** The scales on which the stored value is what the rays give. */
  *agreeing(rays: readonly Ray[]): Job<LightScale[]> {
    const [x, y, z] = this.#sample.cube;
    const own = this.#blockAt(x, y, z)!;
    if (Face6.ALL.every((face) => own.opaque.get(face))) {
      this.#addColor(0, 1, own.lightEmission);
      this.#addColor(1, 1, own.lightEmission);
      return this.#matching(1);
    }
    const facings = Face6.ALL.map((face) => {
      const [dx, dy, dz] = face.normalVector();
      return own.visible || this.#blockAt(x - dx, y - dy, z - dz)?.visible ||
        this.#blockAt(x + dx, y + dy, z + dz)?.lightEmission.isZero() === false;
    });
    let total = 0;
    for (let number = 0; number < rays.length; number++) {
      const ray = rays[number];
      let weight = 0;
      for (let face = 0; face < 6; face++) if (facings[face]) weight += ray.weights[face];
      total += weight;
      if (weight > 0) this.#addSky(ray, this.#follow(ray, own, weight));
      if (number % RAYS_PER_PIECE === 0) yield 0;
    }
    return this.#matching(Math.max(1, total));
  }

  #matching(total: number): LightScale[] {
    const stored = this.#lightAt(this.#sample.cube);
    return BOTH.filter((scale, which) => {
      const { one, steps, middle } = SCALES[scale];
      return this.#sums.subarray(3 * which, 3 * which + 3).every((sum, channel) => {
        const expected = Math.max(0, Math.min(255, steps * Math.log2(sum / total) + one - middle));
        return Math.abs(expected - (stored >> 8 * channel & 255)) <= TOLERANCE * steps;
      });
    });
  }

  #blockAt(x: number, y: number, z: number): EvaluatedBlock | undefined {
    const { store } = this.#sample.space;
    return store.contains(x, y, z) ? store.evaluationAt(x, y, z).block : undefined;
  }

  #lightAt(cube: Vec3): number {
    const { light, space } = this.#sample;
    const patch = light.get(cube[0] >> 4, cube[1] >> 4, cube[2] >> 4);
    return patch ? valueAt(patch, space.store.bounds, cube) : 0;
  }

  /** Adds up what a ray meets, and returns how much of its weight gets through to the sky. */
  #follow({ moves }: Ray, own: EvaluatedBlock, weight: number): number {
    const { cube } = this.#sample;
    if (own.visible && own.color.a < 1) {
      this.#add(weight, own.lightEmission, 0, cube);
      weight *= 1 - own.color.a;
    }
    let x = cube[0] | 0, y = cube[1] | 0, z = cube[2] | 0;
    for (let at = 0; at < moves.length; at++) {
      const move = moves[at], axis = move % 3, step = move < 3 ? -1 : 1;
      const dx = axis === 0 ? step : 0, dy = axis === 1 ? step : 0, dz = axis === 2 ? step : 0;
      const block = this.#blockAt(x += dx, y += dy, z += dz);
      if (!block) break;
      if (!block.visible) continue;
      const face = Face6.ALL[move].opposite();
      const color = block.faceColors.get(face);
      if (color.a > 0) {
        this.#add(weight, block.lightEmission, color.a, [x - dx, y - dy, z - dz], color);
      }
      if (color.a === 1 || block.opaque.get(face)) return 0;
      weight *= 1 - color.a;
      this.#add(weight, block.lightEmission, color.a, [x, y, z]);
      weight *= 1 - color.a;
    }
    return weight;
  }

  /** Adds emission, and a share of the stored light of `cube`. */
  #add(weight: number, emission: Rgb, share: number, cube: Vec3, tint?: Rgba): void {
    const light = this.#lightAt(cube), sums = this.#sums, table = this.#brightnesses;
    for (let which = 0; which < 2; which++) {
      const at = 3 * which, row = which << 8, part = weight * share;
      this.#addColor(which, weight, emission);
      sums[at] += part * Math.min(1, tint?.r ?? 1) * table[row | light & 255];
      sums[at + 1] += part * Math.min(1, tint?.g ?? 1) * table[row | light >> 8 & 255];
      sums[at + 2] += part * Math.min(1, tint?.b ?? 1) * table[row | light >> 16 & 255];
    }
  }

  #addSky({ weights, octant }: Ray, weight: number): void {
    if (weight === 0) return;
    this.#addColor(0, weight, this.#sky[octant]);
    for (let index = 0; index < 8; index++) {
      this.#addColor(1, weight * blurredShare(weights, index), this.#sky[index]);
    }
  }

  #addColor(which: number, weight: number, { r, g, b }: Rgb): void {
    this.#sums[3 * which] += weight * r;
    this.#sums[3 * which + 1] += weight * g;
    this.#sums[3 * which + 2] += weight * b;
  }
}

/** In 0.10 a ray sees the mean of the four octants on each side that it heads for. */
function blurredShare(weights: readonly number[], octant: number): number {
  let facing = 0, total = 0;
  for (let axis = 0; axis < 3; axis++) {
    facing += weights[octant & 4 >> axis ? axis + 3 : axis];
    total += weights[axis] + weights[axis + 3];
  }
  return facing / total / 4;
}

/** The scale on which most samples agree, if at most half as many agree on the other. */
function* probeScale(samples: readonly Sample[]): Job<LightScale | undefined> {
  const votes = { "0.9": 0, "0.10": 0 }, table = brightnesses();
  let [distance, rays]: [number, Ray[]] = [-1, []];
  for (const [index, sample] of samples.entries()) {
    const { light } = sample.space.physics;
    if (light.type === "rays" && light.maximumDistance !== distance) {
      [distance, rays] = [light.maximumDistance, []];
      for (const ray of raysWithin(distance)) if (rays.push(ray) % RAYS_PER_PIECE === 0) yield 0;
    }
    for (const scale of yield* new Probe(sample, table).agreeing(rays)) votes[scale]++;

    // The samples that are left need no rays if they could not change the outcome.
    const best = votes["0.9"] >= votes["0.10"] ? "0.9" : "0.10";
    const rival = Math.min(votes["0.9"], votes["0.10"]) + samples.length - 1 - index;
    if (2 * votes[best] >= samples.length && votes[best] >= 2 * rival) return best;
  }
}

/** Picks lit cubes evenly without knowing their number: when full, it drops every other one. */
export class Sampler {
  #samples: Sample[] = [];
  #seen = 0;
  #stride = 1;

  get isEmpty(): boolean {
    return this.#samples.length === 0;
  }

  *scan(space: SpaceParts, patches: readonly Patch[]): Job {
    const light = mapOf(patches);
    for (const patch of patches) {
      const values = typeof patch.values === "number" ? [patch.values] : patch.values;
      for (let at = 0; at < values.length; at++) {
        if (values[at] >> 24 !== VISIBLE || (values[at] & COLOR_BITS) === 0) continue;
        if ((this.#seen++ & this.#stride - 1) !== 0) continue;
        const cube = cubeAt(patch, space.store.bounds, at);
        if (this.#samples.push({ space, light, cube }) <= MAX_SAMPLES) continue;
        this.#samples = this.#samples.filter((_, index) => index % 2 === 0);
        this.#stride *= 2;
      }
      yield 0;
    }
  }

  findScale(): Job<LightScale | undefined> {
    return probeScale(this.#samples);
  }
}
