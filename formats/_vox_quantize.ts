// Reduces looks to a palette by repeated splitting. Each look is a point: its sRGB bytes, alpha
// and emission, on scales where equal distances are about equally visible. The cluster with the
// most squared error is cut at its mean, across the axis of most error, until there are enough.
// Plain, translucent and glowing looks start apart, so no wall starts to glow or lets light in.
import { Rgb } from "../math/mod.ts";
import type { Look } from "./_vox_looks.ts";
import { type Swatch, swatchOf } from "./_vox_material.ts";
import type { Steps } from "./_vox_steps.ts";

const AXES = 7;
const [ALPHA, EMISSION] = [3, 4];
const ALPHA_SCALE = 255;
const UNITS_PER_DOUBLING = 32;
const POINTS_PER_STEP = 256;
const MAX_FLOAT32 = 3.4e38;

interface Point {
  readonly look: Look;
  readonly lookNumber: number;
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
      collision: look.swatch.material.get("_type") === "_media" ? "none" : "hard",
    });
  }
}

function pointOf(look: Look, lookNumber: number): Point {
  const { color, lightEmission: { r, g, b } } = look.voxel;
  const glow = [r, g, b].map((value) => UNITS_PER_DOUBLING * Math.log2(1 + value));
  return { look, lookNumber, position: [...look.swatch.rgb, ALPHA_SCALE * color.a, ...glow] };
}

/** A file's swatches, and for each look's number the colour index that stands for it. */
export interface VoxPalette {
  readonly swatches: Swatch[];
  readonly indexOfLook: Uint8Array;
}

/** Chooses at most `limit` swatches for the looks in use. If they fit, each keeps its own. */
export function* choosePalette(looks: readonly Look[], limit: number): Steps<VoxPalette> {
  const fits = looks.filter((look) => look.count > 0).length <= limit;
  const groups = new Map<unknown, Cluster>();
  for (const [position, look] of looks.entries()) {
    if (look.count === 0) continue;
    const group = fits ? look : look.swatch.material.get("_type");
    if (!groups.has(group)) groups.set(group, new Cluster());
    groups.get(group)!.add(pointOf(look, position + 1));
    yield;
  }

  const clusters = [...groups.values()];
  while (!fits && clusters.length < limit) {
    const worst = clusters.reduce((a, b) => b.error > a.error ? b : a);
    if (worst.error <= 0) break;
    clusters.splice(clusters.indexOf(worst), 1, ...yield* worst.split());
  }

  const palette: VoxPalette = { swatches: [], indexOfLook: new Uint8Array(looks.length + 1) };
  for (const cluster of clusters) {
    const index = palette.swatches.push(cluster.swatch());
    for (const { lookNumber } of cluster.points) palette.indexOfLook[lookNumber] = index;
    yield;
  }
  return palette;
}
