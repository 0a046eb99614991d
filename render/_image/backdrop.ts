// Turns a finished ray into a colour: what it gathered, in front of the sky, a colour or nothing,
// with the shadows on the ground.
import { toneMap } from "../_shading.ts";
import type { Sunlight } from "../_sunlight/mod.ts";
import { type Ground, skySeen } from "./ground.ts";
import { UP } from "./lighting.ts";
import type { Film } from "./ray.ts";
import type { Scene } from "./scene.ts";
import type { Shader } from "./shader.ts";

/** Viewers blend alpha in sRGB, so a shadow that is to look the same needs this power of its light. */
const BLENDING_POWER = 1 / 2.2;

/** How much of an octant lies on the positive side, blended so that the sky has no edges. */
function positiveShare(component: number): number {
  const t = Math.min(1, Math.max(0, 0.5 + component * 0.8));
  return t * t * (3 - 2 * t);
}

/** The share of the light on an open floor that comes from the sun. */
function sunShareOf({ sky, sun }: Scene, cosine: number): number {
  const fromSky = sky.reduce((sum, value, i) => Math.floor(i / 3) & 2 ? sum + value / 4 : sum, 0);
  const fromSun = sun ? cosine * (sun.color[0] + sun.color[1] + sun.color[2]) : 0;
  return fromSun && fromSun / (fromSun + fromSky);
}

export class Backdrop {
  /** Red, green, blue and alpha from 0 to 1: linear, with the colours multiplied by alpha. */
  readonly color: Float64Array = new Float64Array(4);
  readonly #film: Film;
  readonly #sky: Float64Array;
  readonly #ground: Ground | undefined;
  readonly #sun: Sunlight | undefined;
  readonly #sunShare: number;
  readonly #shares = new Float64Array(3);

  constructor(scene: Scene, film: Film, ground: Ground | undefined, sun: Sunlight | undefined) {
    this.#film = film;
    this.#sky = scene.sky;
    this.#ground = ground;
    this.#sunShare = sunShareOf(scene, sun?.cosine(UP) ?? 0);
    this.#sun = this.#sunShare > 0 ? sun : undefined;
  }

  /** Sets `color`, and uses up the shader's `clear`. */
  finish({ ray, gathered, clear }: Shader): void {
    const { color } = this, { background, exposure } = this.#film;
    const shows = clear[0] + clear[1] + clear[2] > 0;
    for (let k = 0; k < 3; k++) color[k] = gathered[k];
    color[3] = 1;
    if (shows && this.#ground) this.#shade(this.#ground, ray, clear);
    if (shows && background === "sky") this.#addSky(ray, clear);
    toneMap(color, exposure, Math.max(gathered[3], gathered[4], gathered[5]));
    if (!shows || background === "sky") return;
    if (background !== "transparent") {
      for (let k = 0; k < 3; k++) color[k] = Math.min(1, color[k] + clear[k] * background[k]);
      return;
    }
    // One alpha cannot tint, so glass gets the colour that it would have in front of white.
    const hole = Math.min(clear[0], clear[1], clear[2]);
    for (let k = 0; k < 3; k++) color[k] = Math.min(1, color[k] + clear[k] - hole);
    color[3] = Math.max(1 - hole, color[0], color[1], color[2]);
  }

  #shade(ground: Ground, ray: Float64Array, clear: Float64Array): void {
    if (ray[4] >= 0 || ray[1] < ground.y) return;
    const t = (ground.y - ray[1]) / ray[4], x = ray[0] + ray[3] * t, z = ray[2] + ray[5] * t;
    const sun = this.#sun, shares = this.#shares, sunShare = this.#sunShare;
    const hiddenSky = (1 - sunShare) * (1 - skySeen(ground, x, z));
    sun?.soft(x, ground.y, z, UP, shares);
    for (let k = 0; k < 3; k++) {
      const hiddenSun = sun ? sunShare * (1 - shares[k] / sun.cosine(UP)) : 0;
      const light = Math.max(0, 1 - hiddenSky - hiddenSun);
      clear[k] *= this.#film.background === "transparent" ? light ** BLENDING_POWER : light;
    }
  }

  #addSky(ray: Float64Array, clear: Float64Array): void {
    const { color } = this, sky = this.#sky;
    const x = positiveShare(ray[3]), y = positiveShare(ray[4]), z = positiveShare(ray[5]);
    for (let i = 0; i < 8; i++) {
      const share = (i & 4 ? x : 1 - x) * (i & 2 ? y : 1 - y) * (i & 1 ? z : 1 - z);
      for (let k = 0; k < 3; k++) color[k] += share * clear[k] * sky[3 * i + k];
    }
  }
}
