// Reduces looks to a palette by repeated splitting. Each look is a point: its sRGB bytes, alpha
// and emission, on scales where equal distances are about equally visible. The cluster with the
// most squared error is cut at its mean, across the axis of most error, until there are enough.
// Plain, translucent and glowing looks start apart, so no wall starts to glow or lets light in.
import { Rgb, type Vec3 } from "../../math/mod.ts";
import type { Voxel } from "../../space/mod.ts";
import type { Look } from "./looks.ts";
import { lookOf, type Swatch, swatchOf } from "./material.ts";
import type { Steps } from "./steps.ts";

const AXES = 7;
const ALPHA = 3, EMISSION = 4;
const ALPHA_SCALE = 255;
const UNITS_PER_DOUBLING = 32;
const POINTS_PER_STEP = 256;
const MAX_FLOAT32 = 3.4e38;
/** More than the squared distance between any two points. */
const OTHER_KIND = 1e9;

interface Point {
  readonly look: Look;
  readonly position: readonly number[];
}

class Cluster {
  readonly points: Point[] = [];
  readonly mean = new Float64Array(AXES);
  readonly #errors = new Float64Array(AXES);
  #weight = 0;
  error = 0;

  /** Welford's update, in which an axis that never varies keeps its exact value and no error. */
  add(point: Point): void {
    // The root keeps a large floor from taking every colour, and rare details from losing theirs.
    const weight = Math.sqrt(point.look.count);
    this.points.push(point);
    this.#weight += weight;
    for (let axis = 0; axis < AXES; axis++) {
      const distance = point.position[axis] - this.mean[axis];
      this.mean[axis] += distance * (weight / this.#weight);
      const error = weight * distance * (point.position[axis] - this.mean[axis]);
      this.#errors[axis] += error;
      this.error += error;
    }
  }

  *split(): Steps<Cluster[]> {
    const axis = this.#errors.indexOf(Math.max(...this.#errors));
    const halves = [new Cluster(), new Cluster()];
    for (let i = 0; i < this.points.length; i++) {
      halves[this.points[i].position[axis] > this.mean[axis] ? 1 : 0].add(this.points[i]);
      if (i % POINTS_PER_STEP === 0) yield;
    }
    if (halves.every((half) => half.points.length > 0)) return halves;
    this.error = 0;
    return [this];
  }

  swatch(): Swatch {
    const { mean, points: [{ look }] } = this;
    if (this.points.length === 1) return look.swatch;
    const [r, g, b] = mean.subarray(EMISSION)
      .map((units) => Math.min(2 ** (units / UNITS_PER_DOUBLING) - 1, MAX_FLOAT32));
    return swatchOf({
      color: Rgb.fromSrgb8([...mean.subarray(0, ALPHA)].map(Math.round))
        .withAlpha(Math.min(mean[ALPHA] / ALPHA_SCALE, 1)),
      lightEmission: new Rgb(r, g, b),
      collision: look.kind === "_media" ? "none" : "hard",
    });
  }
}

function positionOf(rgb: Vec3, { color, lightEmission: { r, g, b } }: Voxel): number[] {
  const glow = [r, g, b].map((value) => UNITS_PER_DOUBLING * Math.log2(1 + value));
  return [...rgb, ALPHA_SCALE * color.a, ...glow];
}

/** Looks that share a swatch. */
export interface Merged {
  readonly swatch: Swatch;
  readonly looks: readonly Look[];
}

/** Merges looks until there are `limit`, or one of each kind if that is more. */
export function* mergeLooks(looks: readonly Look[], limit: number): Steps<Merged[]> {
  const kinds = new Map<unknown, Cluster>();
  for (const look of looks) {
    if (!kinds.has(look.kind)) kinds.set(look.kind, new Cluster());
    kinds.get(look.kind)!.add({ look, position: positionOf(look.swatch.rgb, look.voxel) });
    yield;
  }
  const clusters = [...kinds.values()];
  while (clusters.length < limit) {
    const worst = clusters.reduce((a, b) => b.error > a.error ? b : a);
    if (worst.error <= 0) break;
    clusters.splice(clusters.indexOf(worst), 1, ...yield* worst.split());
  }
  const merged: Merged[] = [];
  for (const cluster of clusters) {
    merged.push({ swatch: cluster.swatch(), looks: cluster.points.map(({ look }) => look) });
    yield;
  }
  return merged;
}

/** Makes a search for the index of the swatch most like a look, of its own kind if there is one. */
export function* nearestIn(swatches: ReadonlyMap<number, Swatch>): Steps<(look: Look) => number> {
  const choices: { index: number; kind: Look["kind"]; position: number[] }[] = [];
  for (const [index, swatch] of swatches) {
    const voxel = lookOf(swatch), kind = swatchOf(voxel).material.get("_type");
    choices.push({ index, kind, position: positionOf(swatch.rgb, voxel) });
    yield;
  }
  return (look) => {
    const own = positionOf(look.swatch.rgb, look.voxel);
    let [nearest, least] = [0, Infinity];
    for (const { index, kind, position } of choices) {
      let distance = kind === look.kind ? 0 : OTHER_KIND;
      for (let axis = 0; axis < AXES; axis++) distance += (position[axis] - own[axis]) ** 2;
      if (distance < least) [nearest, least] = [index, distance];
    }
    return nearest;
  };
}
