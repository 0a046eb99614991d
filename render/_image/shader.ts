// Gathers the light along one ray, front to back, from the stretches of matter that it crosses.
//
// Translucent matter dims a ray by the length that the ray spends in it, and is lit at fixed
// distances from where the ray went in. Neither depends on the grid, so no inner faces show. Its first
// voxel of thickness counts in full at the surface, so that glass has crisp edges. It tints what lies
// beyond it but not itself, so deep water keeps its own colour.
import { ALPHA, EMISSION, HARD } from "../_look.ts";
import {
  clarityOf,
  FACE_SHADE,
  GRAZING_SHEEN,
  isFog,
  SHEEN,
  SHEEN_COLOR,
  tintStrength,
} from "../_shading.ts";
import { type Lighting, UP } from "./lighting.ts";

/** In place of a face, for matter that the ray starts in. */
export const WITHIN = -1;

/** How far a ray goes through translucent matter between looks at the light, in cubes. */
const RELIGHT_DISTANCE = 1.5;
/** A ray ends when less than this share of what lies beyond would show. */
const FAINTEST = 1 / 4096;
/** Past this many, translucent surfaces are lit as fog is, which bounds the work of one ray. */
const MOST_SURFACES = 4;
/** The work of lighting one point, and of starting and finishing a ray, in steps of a ray. */
const LIGHTING_WORK = 12, RAY_WORK = 8;

export class Shader {
  /** The ray's origin, then its unit direction. */
  readonly ray: Float64Array = new Float64Array(6);
  /** The light gathered so far: red, green and blue in all, then the part that was emitted. */
  readonly gathered: Float64Array = new Float64Array(6);
  /** For each channel, the share that shows of what lies further on. */
  readonly clear: Float64Array = new Float64Array(3);
  readonly lighting: Lighting;
  /** A number for the colour and face of the opaque voxel that the ray ended on, or 0 for none. */
  hit = 0;
  /** A rough count of the work done. */
  work = 0;
  /** The translucent matter last crossed: its alpha, where it ended, and how it is lit. */
  #mediumAlpha = 0;
  /** The logarithm of the share that passes through one cube of it. */
  #mediumLoss = 0;
  #mediumTint = 0;
  #mediumEnd = 0;
  #mediumShade = 1;
  #relightAt = 0;
  #countedTo = 0;
  /** What it will take from each channel once the ray has left it, as a logarithm. */
  readonly #tint = new Float64Array(3);
  #isTinted = false;
  #surfaces = 0;

  constructor(lighting: Lighting) {
    this.lighting = lighting;
  }

  /** Forgets the last ray. */
  begin(): void {
    for (let i = 0; i < 6; i++) this.gathered[i] = 0;
    this.clear[0] = this.clear[1] = this.clear[2] = 1;
    this.#mediumEnd = -1;
    this.hit = 0;
    this.#surfaces = 0;
    this.work += RAY_WORK;
  }

  /** Ends the ray, which was either stopped or has left the scene. */
  end(isStopped: boolean): void {
    this.#leaveMedium();
    if (isStopped) this.clear[0] = this.clear[1] = this.clear[2] = 0;
  }

  /**
   * Crosses the kind of voxel that starts at `kinds[at]`, from `t0`, at `face`, to `t1`. Returns
   * whether the ray ends there.
   */
  cross(
    kinds: Float32Array,
    at: number,
    resolution: number,
    face: number,
    t0: number,
    t1: number,
  ): boolean {
    const alpha = kinds[at + ALPHA];
    if (alpha === 1) return this.crossSkin(kinds, at, face, t0, 0);
    if (alpha === 0) {
      this.#gather(kinds, at, 0, t1 - t0);
      return false;
    }
    if (alpha !== this.#mediumAlpha || t0 > this.#mediumEnd + 1e-6) {
      this.#enterMedium(kinds, at, face, t0);
      if (face !== WITHIN) this.#crossMedium(kinds, at, t0 + 1 / resolution);
    }
    this.#mediumEnd = t1;
    for (; this.#relightAt < t1; this.#relightAt += RELIGHT_DISTANCE) {
      this.#crossMedium(kinds, at, this.#relightAt);
      this.lighting.within(this.ray, this.#relightAt, UP, this.#mediumShade);
      this.work += LIGHTING_WORK;
    }
    this.#crossMedium(kinds, at, t1);
    return this.#isSpent();
  }

  /** As `cross`, for a surface with no thickness, whose alpha is the share that it covers. */
  crossSkin(kinds: Float32Array, at: number, face: number, t: number, tint: number): boolean {
    this.#leaveMedium();
    const { lighting } = this, isOpaque = kinds[at + ALPHA] === 1;
    if (face === WITHIN) lighting.light.fill(0);
    else if (isOpaque || ++this.#surfaces <= MOST_SURFACES) lighting.onSurface(this.ray, t, face);
    else lighting.within(this.ray, t, face, FACE_SHADE[face]);
    this.work += LIGHTING_WORK;
    this.#gather(kinds, at, kinds[at + ALPHA], 1);
    if (isOpaque) {
      this.hit = 2 + face + Math.SQRT2 * kinds[at] + Math.E * kinds[at + 1] +
        Math.PI * kinds[at + 2];
    } else this.#addTint(kinds, at, tint);
    this.#mediumEnd = -1;
    return this.#isSpent();
  }

  #isSpent(): boolean {
    const { clear } = this;
    return clear[0] < FAINTEST && clear[1] < FAINTEST && clear[2] < FAINTEST;
  }

  #enterMedium(kinds: Float32Array, at: number, face: number, t: number): void {
    const alpha = kinds[at + ALPHA], isHard = kinds[at + HARD] > 0;
    this.#leaveMedium();
    this.#mediumAlpha = alpha;
    this.#mediumLoss = Math.log1p(-alpha);
    this.#mediumTint = tintStrength(alpha, isHard);
    this.#mediumShade = face === WITHIN ? 1 : FACE_SHADE[face];
    this.#relightAt = t + RELIGHT_DISTANCE;
    this.#countedTo = t;
    this.work += LIGHTING_WORK;
    if (face === WITHIN || isFog(alpha, isHard) || ++this.#surfaces > MOST_SURFACES) {
      this.lighting.within(this.ray, t, face === WITHIN ? UP : face, this.#mediumShade);
    } else {
      this.lighting.onSurface(this.ray, t, face);
      this.#addSheen(kinds, at, face, clarityOf(alpha, isHard));
    }
  }

  #leaveMedium(): void {
    if (!this.#isTinted) return;
    for (let k = 0; k < 3; k++) {
      this.clear[k] *= Math.exp(-this.#tint[k]);
      this.#tint[k] = 0;
    }
    this.#isTinted = false;
  }

  /** Stands in for the reflections by which clear glass is seen. */
  #addSheen(kinds: Float32Array, at: number, face: number, clarity: number): void {
    if (clarity === 0) return;
    const { gathered, clear, lighting: { light } } = this;
    const slant = (1 - Math.abs(this.ray[3 + face % 3])) ** 3;
    const cover = clarity * (SHEEN + slant * (GRAZING_SHEEN - SHEEN));
    for (let k = 0; k < 3; k++) {
      gathered[k] += clear[k] * cover * light[k] * SHEEN_COLOR * (1 + kinds[at + k]) / 2;
      clear[k] *= 1 - cover;
    }
  }

  /** Adds the translucent matter up to `t` that has not been counted yet. */
  #crossMedium(kinds: Float32Array, at: number, t: number): void {
    const length = t - this.#countedTo;
    if (length <= 0) return;
    const cover = -Math.expm1(this.#mediumLoss * length);
    this.#gather(kinds, at, cover, cover / this.#mediumAlpha);
    this.#addTint(kinds, at, this.#mediumTint * length);
    this.#countedTo = t;
  }

  #addTint(kinds: Float32Array, at: number, strength: number): void {
    const brightest = Math.max(kinds[at], kinds[at + 1], kinds[at + 2]);
    if (brightest * strength === 0) return;
    for (let k = 0; k < 3; k++) this.#tint[k] += strength * (1 - kinds[at + k] / brightest);
    this.#isTinted = true;
  }

  /** Adds matter that hides `cover` of what is behind it and gives `glow` times its emission. */
  #gather(kinds: Float32Array, at: number, cover: number, glow: number): void {
    const { gathered, clear, lighting: { light } } = this;
    for (let k = 0; k < 3; k++) {
      const reflected = clear[k] * cover, emitted = clear[k] * glow * kinds[at + EMISSION + k];
      gathered[k] += reflected * kinds[at + k] * light[k] + emitted;
      gathered[3 + k] += emitted;
      clear[k] -= reflected;
    }
    this.work++;
  }
}
