// A ray from the origin meets a box if, seen along each of the three axes, its slope lies between
// those of two of the box's corners. With the rays' slopes sorted, each such test is two look-ups
// that answer for all rays at once.
import type { Vec3 } from "../../math/mod.ts";

/** In radians. A shadow's edge is twice this wide for each cube between it and its caster. */
const SUN_RADIUS = 0.02;
const GOLDEN_ANGLE = 2.399963229728653;
/** Stands in for a component of 0, so that every slope is a number. */
const TINY = 1e-20;

/** The slopes of a beam's rays in one plane. */
class Slopes {
  readonly least: number;
  readonly greatest: number;
  readonly #sorted = new Float64Array(32).fill(Infinity);
  /** At n: a bit for each of the n rays of least slope. */
  readonly #masks = new Int32Array(33);

  constructor(slopes: number[]) {
    const order = slopes.map((_, ray) => ray).sort((a, b) => slopes[a] - slopes[b]);
    order.forEach((ray, n) => {
      this.#sorted[n] = slopes[ray];
      this.#masks.fill(this.#masks[n] | 1 << ray, n + 1);
    });
    this.least = Math.min(...slopes);
    this.greatest = Math.max(...slopes);
  }

  /** The rays that cross a rectangle whose far corner is ahead on both axes. */
  crossing(nearRun: number, farRun: number, nearRise: number, farRise: number): number {
    const under = nearRun * this.greatest < farRise ? -1 : this.#below(farRise / nearRun);
    return nearRise <= farRun * this.least ? under : under & ~this.#below(nearRise / farRun);
  }

  #below(slope: number): number {
    const sorted = this.#sorted;
    let n = 0;
    for (let step = 16; step > 0; step >>= 1) if (sorted[n + step - 1] < slope) n += step;
    return this.#masks[sorted[n] < slope ? n + 1 : n];
  }
}

/** Up to 32 rays from one point, whose directions have the same signs. */
export class Beam {
  readonly count: number;
  /** A bit for each ray. */
  readonly all: number;
  /** 1 or -1 for each axis. Boxes are mirrored by these, so that the rays run towards +X, +Y, +Z. */
  readonly signs: Vec3;
  /** For each ray and axis, how far it runs to advance by 1. */
  readonly paces: Float64Array;
  readonly #xy: Slopes;
  readonly #yz: Slopes;
  readonly #zx: Slopes;

  constructor(rays: readonly Vec3[]) {
    const [x, y, z] = rays[0].map((part) => part < 0 ? -1 : 1);
    const mirrored = rays.map((ray) => ray.map((part) => Math.max(TINY, Math.abs(part))));
    this.count = rays.length;
    this.all = -1 >>> 32 - rays.length | 0;
    this.signs = [x, y, z];
    this.paces = Float64Array.from(mirrored.flat(), (part) => 1 / part);
    this.#xy = new Slopes(mirrored.map((ray) => ray[1] / ray[0]));
    this.#yz = new Slopes(mirrored.map((ray) => ray[2] / ray[1]));
    this.#zx = new Slopes(mirrored.map((ray) => ray[0] / ray[2]));
  }

  /** False if no ray meets the mirrored box. Quicker than `meeting`. */
  mayMeet(x0: number, y0: number, z0: number, x1: number, y1: number, z1: number): boolean {
    const xy = this.#xy, yz = this.#yz, zx = this.#zx;
    return x1 > 0 && y1 > 0 && z1 > 0 &&
      x0 * xy.least <= y1 && y0 <= x1 * xy.greatest &&
      y0 * yz.least <= z1 && z0 <= y1 * yz.greatest &&
      z0 * zx.least <= x1 && x0 <= z1 * zx.greatest;
  }

  /** The rays that meet a mirrored box that has passed `mayMeet`. */
  meeting(x0: number, y0: number, z0: number, x1: number, y1: number, z1: number): number {
    return this.#xy.crossing(x0, x1, y0, y1) & this.#yz.crossing(y0, y1, z0, z1) &
      this.#zx.crossing(z0, z1, x0, x1);
  }
}

/** Rays sorted into beams: one, unless the sun lies across the plane of two axes. */
function beamsOf(rays: readonly Vec3[]): Beam[] {
  const octants: Vec3[][] = [];
  for (const ray of rays) {
    (octants[(ray[0] < 0 ? 4 : 0) + (ray[1] < 0 ? 2 : 0) + (ray[2] < 0 ? 1 : 0)] ??= []).push(ray);
  }
  return Object.values(octants).map((octant) => new Beam(octant));
}

/**
 * Two sets of 32 rays that spiral out over the sun's disc, round a unit vector. The first has the
 * whole rim and some of the middle, so where its rays agree, the second's nearly always do too.
 */
export function beamsAtDisc([x, y, z]: Vec3): [Beam[], Beam[]] {
  const flat = Math.hypot(x, z);
  const [ax, az] = flat === 0 ? [1, 0] : [z / flat, -x / flat];
  const across = [ax, 0, az], up = [y * az, z * ax - x * az, -y * ax];
  const first: Vec3[] = [], second: Vec3[] = [];
  for (let n = 0; n < 64; n++) {
    const radius = SUN_RADIUS * Math.sqrt((n + 0.5) / 64);
    const u = radius * Math.cos(n * GOLDEN_ANGLE), v = radius * Math.sin(n * GOLDEN_ANGLE);
    const part = (middle: number, axis: number) => middle + u * across[axis] + v * up[axis];
    (n >= 48 || n % 3 === 0 ? first : second).push([part(x, 0), part(y, 1), part(z, 2)]);
  }
  return [beamsOf(first), beamsOf(second)];
}
