// Gathers the light along one ray, front to back, from the stretches of matter that it crosses.
//
// Translucent matter dims a ray by the length that the ray spends in it, and is lit at fixed
// distances from where the ray went in. Neither depends on the grid, so no inner faces show. Its first
// voxel of thickness counts in full at the surface, so that glass has crisp edges.
import type { Sky, Voxel } from "../space/mod.ts";
import type { LightSampler } from "./_light_sampler.ts";
import { octantsOf } from "./_sky.ts";

/** In place of a face, for matter that the ray starts in. */
export const WITHIN = -1;
const UP = 4;

/** Baked light has no direction, so each face takes a share of it: that gives shapes their form. */
const FACE_SHADE = [0.72, 0.6, 0.86, 0.72, 1, 0.86];
/** How far a ray goes through translucent matter between looks at the light, in cubes. */
const RELIGHT_DISTANCE = 1.5;
/** A ray ends when less than this share of what lies beyond would show. */
const FAINTEST = 1 / 4096;
/** The work of lighting one point, and of starting and finishing a ray, in steps of a ray. */
const LIGHTING_WORK = 12, RAY_WORK = 8;
/** Work between pauses. It starts small, because code is many times slower until it is compiled. */
const FIRST_PIECE = 100, LARGEST_PIECE = 10_000;

/** How much of an octant lies on the positive side, blended so that the sky has no edges. */
function positiveShare(component: number): number {
  const t = Math.min(1, Math.max(0, 0.5 + component * 0.8));
  return t * t * (3 - 2 * t);
}

export class Shader {
  /** The ray's origin, then its unit direction. */
  readonly ray: Float64Array = new Float64Array(6);
  /** The light gathered so far: red, green and blue in all, then the part that was emitted. */
  readonly gathered: Float64Array = new Float64Array(6);
  /** The opaque voxel that the ray ended on, if any, and through which face. */
  hit: Voxel | undefined;
  hitFace = WITHIN;
  /** A rough count of the work done since the last pause. */
  work = 0;
  #pieceSize = FIRST_PIECE;
  #transmittance = 1;
  /** The translucent matter last crossed: its alpha, where it ended, and how it is lit. */
  #mediumAlpha = 0;
  /** The logarithm of the share that passes through one cube of it. */
  #mediumLoss = 0;
  #mediumEnd = 0;
  #mediumShade = 1;
  #relightAt = 0;
  #countedTo = 0;
  readonly #light = new Float64Array(3);
  readonly #octants: Float64Array;

  #sampler!: LightSampler;
  #offset = 0;
  readonly #cube = new Int32Array(3);
  /** Corner light, kept for as long as rays meet the same face. */
  readonly #corners = new Float32Array(12);
  #cornersKey = -1;

  constructor(sky: Sky) {
    this.#octants = Float64Array.from(octantsOf(sky).flatMap(({ r, g, b }) => [r, g, b]));
  }

  /** Forgets the last ray. */
  begin(): void {
    for (let i = 0; i < 6; i++) this.gathered[i] = 0;
    this.#transmittance = 1;
    this.#mediumEnd = -1;
    this.hit = undefined;
    this.work += RAY_WORK;
  }

  /** Whether enough work has been done since this last said so. */
  isPauseDue(): boolean {
    if (this.work < this.#pieceSize) return false;
    this.#pieceSize = Math.min(LARGEST_PIECE, this.#pieceSize + FIRST_PIECE / 4);
    this.work = 0;
    return true;
  }

  /** Says which cube the next stretches lie in. */
  enterCube(sampler: LightSampler, offset: number, x: number, y: number, z: number): void {
    if (sampler !== this.#sampler || offset !== this.#offset) this.#cornersKey = -1;
    this.#sampler = sampler;
    this.#offset = offset;
    this.#cube[0] = x;
    this.#cube[1] = y;
    this.#cube[2] = z;
  }

  /** Crosses a voxel from `t0`, at `face`, to `t1`. Returns whether the ray ends there. */
  cross(voxel: Voxel, resolution: number, face: number, t0: number, t1: number): boolean {
    const alpha = voxel.color.a;
    if (alpha === 1) {
      if (face === WITHIN) this.#light.fill(0);
      else this.#lightAt(t0, face, FACE_SHADE[face]);
      this.#gather(voxel, 1, 1);
      this.hit = voxel;
      this.hitFace = face;
      return true;
    }
    if (alpha === 0) {
      this.#gather(voxel, 0, t1 - t0);
      return false;
    }
    if (alpha !== this.#mediumAlpha || t0 > this.#mediumEnd + 1e-6) {
      this.#mediumAlpha = alpha;
      this.#mediumLoss = Math.log1p(-alpha);
      this.#mediumShade = face === WITHIN ? 1 : FACE_SHADE[face];
      this.#lightAt(t0, face === WITHIN ? UP : face, this.#mediumShade);
      this.#relightAt = t0 + RELIGHT_DISTANCE;
      this.#countedTo = t0;
      if (face !== WITHIN) this.#crossMedium(voxel, t0 + 1 / resolution);
    }
    this.#mediumEnd = t1;
    for (; this.#relightAt < t1; this.#relightAt += RELIGHT_DISTANCE) {
      this.#crossMedium(voxel, this.#relightAt);
      this.#lightAt(this.#relightAt, UP, this.#mediumShade);
    }
    this.#crossMedium(voxel, t1);
    return this.#transmittance < FAINTEST;
  }

  /** Ends a ray that has left the scene. */
  reachSky(): void {
    const { ray, gathered } = this, octants = this.#octants;
    const x = positiveShare(ray[3]), y = positiveShare(ray[4]), z = positiveShare(ray[5]);
    for (let i = 0; i < 8; i++) {
      const share = this.#transmittance * (i & 4 ? x : 1 - x) * (i & 2 ? y : 1 - y) *
        (i & 1 ? z : 1 - z);
      gathered[0] += share * octants[3 * i];
      gathered[1] += share * octants[3 * i + 1];
      gathered[2] += share * octants[3 * i + 2];
    }
  }

  /** Adds the translucent matter up to `t` that has not been counted yet. */
  #crossMedium(voxel: Voxel, t: number): void {
    if (t <= this.#countedTo) return;
    const cover = -Math.expm1(this.#mediumLoss * (t - this.#countedTo));
    this.#gather(voxel, cover, cover / this.#mediumAlpha);
    this.#countedTo = t;
  }

  /** Adds matter that hides `cover` of what is behind it and gives `glow` times its emission. */
  #gather({ color, lightEmission }: Voxel, cover: number, glow: number): void {
    const { gathered } = this, light = this.#light;
    const reflected = this.#transmittance * cover, emitted = this.#transmittance * glow;
    gathered[0] += reflected * color.r * light[0] + emitted * lightEmission.r;
    gathered[1] += reflected * color.g * light[1] + emitted * lightEmission.g;
    gathered[2] += reflected * color.b * light[2] + emitted * lightEmission.b;
    gathered[3] += emitted * lightEmission.r;
    gathered[4] += emitted * lightEmission.g;
    gathered[5] += emitted * lightEmission.b;
    this.#transmittance -= reflected;
    this.work++;
  }

  /** How far through the current cube the ray is along `axis` at `t`, from 0 to 1. */
  #placeInCube(t: number, axis: number): number {
    const place = this.ray[axis] + this.ray[axis + 3] * t - this.#cube[axis];
    return place < 0 ? 0 : place > 1 ? 1 : place;
  }

  /** Sets the current light to that on a surface at `t` that looks the way of `face`. */
  #lightAt(t: number, face: number, shade: number): void {
    // In 128ths, the finest voxels, which also snaps a hit onto the face that it belongs to.
    const height = Math.round(128 * this.#placeInCube(t, face % 3));
    const key = 6 * height + face, corners = this.#corners;
    if (key !== this.#cornersKey) {
      this.#cornersKey = key;
      this.#sampler.faceLight(
        this.#offset,
        face,
        (face < 3 ? height : 128 - height) / 128,
        corners,
      );
    }
    const u = this.#placeInCube(t, (face + 1) % 3), v = this.#placeInCube(t, (face + 2) % 3);
    for (let k = 0; k < 3; k++) {
      const low = corners[k] + u * (corners[3 + k] - corners[k]);
      const high = corners[6 + k] + u * (corners[9 + k] - corners[6 + k]);
      this.#light[k] = shade * (low + v * (high - low));
    }
    this.work += LIGHTING_WORK;
  }
}
