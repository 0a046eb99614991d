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
const CHANNELS = ["r", "g", "b"] as const;

/** Recomputes one cube, taking the stored light to be on one scale. */
class Probe {
  readonly #sample: Sample;
  readonly #scale: LightScale;
  readonly #sky: readonly Rgb[];
  /** The weighted sum of the light that rays have brought. */
  readonly #sum = [0, 0, 0];

  constructor(sample: Sample, scale: LightScale) {
    this.#sample = sample;
    this.#scale = scale;
    this.#sky = octantColors(sample.space.physics.sky);
  }

  /** Whether the stored value is what the rays give. */
  *agrees(rays: readonly Ray[]): Job<boolean> {
    const [x, y, z] = this.#sample.cube;
    const own = this.#blockAt(x, y, z)!;
    if (Face6.ALL.every((face) => own.opaque.get(face))) {
      return this.#matches(CHANNELS.map((c) => own.lightEmission[c]));
    }
    const facings = Face6.ALL.map((face) => {
      const [dx, dy, dz] = face.normalVector();
      return own.visible || this.#blockAt(x - dx, y - dy, z - dz)?.visible ||
        this.#blockAt(x + dx, y + dy, z + dz)?.lightEmission.isZero() === false;
    });
    let total = 0;
    for (const [number, ray] of rays.entries()) {
      const weight = ray.weights.reduce((sum, w, face) => facings[face] ? sum + w : sum, 0);
      total += weight;
      if (weight > 0) this.#addSky(ray, this.#follow(ray, [x, y, z], weight));
      if (number % RAYS_PER_PIECE === 0) yield 0;
    }
    return this.#matches(this.#sum.map((sum) => sum / Math.max(1, total)));
  }

  #matches(values: number[]): boolean {
    const stored = this.#lightAt(this.#sample.cube);
    const { one, steps, middle } = SCALES[this.#scale];
    return values.every((value, channel) => {
      const expected = Math.max(0, Math.min(255, steps * Math.log2(value) + one - middle));
      return Math.abs(expected - (stored >> 8 * channel & 255)) <= TOLERANCE * steps;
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
  #follow(ray: Ray, cube: [number, number, number], weight: number): number {
    const own = this.#blockAt(...cube)!;
    if (own.visible && own.color.a < 1) {
      this.#add(weight, own.lightEmission, 0, cube);
      weight *= 1 - own.color.a;
    }
    for (const move of ray.moves) {
      const before: Vec3 = [cube[0], cube[1], cube[2]];
      cube[move % 3] += move < 3 ? -1 : 1;
      const block = this.#blockAt(...cube);
      if (!block) break;
      if (!block.visible) continue;
      const face = Face6.ALL[move].opposite();
      const color = block.faceColors.get(face);
      if (color.a > 0) this.#add(weight, block.lightEmission, color.a, before, color);
      if (color.a === 1 || block.opaque.get(face)) return 0;
      weight *= 1 - color.a;
      this.#add(weight, block.lightEmission, color.a, cube);
      weight *= 1 - color.a;
    }
    return weight;
  }

  /** Adds emission, and a share of the stored light of `cube`. */
  #add(weight: number, emission: Rgb, share: number, cube: Vec3, tint?: Rgba): void {
    const { one, steps } = SCALES[this.#scale], light = this.#lightAt(cube);
    CHANNELS.forEach((c, channel) => {
      const byte = light >> 8 * channel & 255;
      const stored = byte && 2 ** ((byte - one) / steps);
      this.#sum[channel] += weight * (emission[c] + share * Math.min(1, tint?.[c] ?? 1) * stored);
    });
  }

  #addSky({ weights, octant }: Ray, weight: number): void {
    if (weight === 0) return;
    this.#sky.forEach((color, index) => {
      const share = this.#scale === "0.9" ? +(index === octant) : blurredShare(weights, index);
      CHANNELS.forEach((c, channel) => this.#sum[channel] += weight * share * color[c]);
    });
  }
}

/** In 0.10 a ray sees the mean of the four octants on each side that it heads for. */
function blurredShare(weights: readonly number[], octant: number): number {
  let [facing, total] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    facing += weights[octant & 4 >> axis ? axis + 3 : axis];
    total += weights[axis] + weights[axis + 3];
  }
  return facing / total / 4;
}

/** The scale on which most samples agree, if at most half as many agree on the other. */
function* probeScale(samples: readonly Sample[]): Job<LightScale | undefined> {
  const votes = { "0.9": 0, "0.10": 0 };
  let [distance, rays]: [number, Ray[]] = [-1, []];
  for (const sample of samples) {
    const { light } = sample.space.physics;
    if (light.type === "rays" && light.maximumDistance !== distance) {
      [distance, rays] = [light.maximumDistance, []];
      for (const ray of raysWithin(distance)) if (rays.push(ray) % RAYS_PER_PIECE === 0) yield 0;
    }
    for (const scale of ["0.9", "0.10"] as const) {
      if (yield* new Probe(sample, scale).agrees(rays)) votes[scale]++;
    }
  }
  const best = votes["0.9"] >= votes["0.10"] ? "0.9" : "0.10";
  const fewest = Math.min(votes["0.9"], votes["0.10"]);
  return 2 * votes[best] >= samples.length && votes[best] >= 2 * fewest ? best : undefined;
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
