// Turns rays into pixels. Every pixel gets one ray through its middle; those that then differ from a
// neighbour get up to eight more. Rays are averaged after tone mapping, which keeps the edges of
// bright lamps smooth. No pixel depends on how the rows were divided into bands.
import type { Job } from "../../_internal/job.ts";
import type { Sunlight } from "../_sunlight/mod.ts";
import { Backdrop } from "./backdrop.ts";
import { Bloom } from "./bloom.ts";
import type { Ground } from "./ground.ts";
import { Lighting, whiteSunOf } from "./lighting.ts";
import { Pace } from "./pace.ts";
import { aimRay, type Film, type View } from "./ray.ts";
import type { Scene } from "./scene.ts";
import { Shader } from "./shader.ts";
import { Srgb } from "../_srgb.ts";
import { Tracer } from "./tracer.ts";

/** All that decides a picture of a scene, as plain data. */
export interface Shot extends Film {
  readonly view: View;
  readonly ground: Ground | undefined;
}

/** The rows from `top` to just before `bottom`. `top` is a multiple of the bloom's cell size. */
export interface Band {
  readonly top: number;
  readonly bottom: number;
}

export interface Painted {
  /** sRGB red, green, blue and alpha, row by row from the top. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  /** The bloom's cells for those rows. */
  readonly emitted: Float32Array<ArrayBuffer>;
}

/** The difference in a byte that counts as an edge. */
const EDGE = 7;
/** Places within a pixel, in eighths: one in each row and column, and either half well spread. */
const SAMPLE_X = [2, 6, 5, 1, 4, 7, 3, 0], SAMPLE_Y = [0, 2, 6, 5, 3, 4, 7, 1];

function differs(a: Uint8ClampedArray, i: number, b: Uint8ClampedArray, j: number): boolean {
  return Math.abs(a[i] - b[j]) > EDGE || Math.abs(a[i + 1] - b[j + 1]) > EDGE ||
    Math.abs(a[i + 2] - b[j + 2]) > EDGE || Math.abs(a[i + 3] - b[j + 3]) > EDGE;
}

export class Painter {
  readonly bloom: Bloom;
  readonly #scene: Scene;
  readonly #shot: Shot;
  readonly #sun: Sunlight | undefined;
  readonly #shader: Shader;
  readonly #tracer: Tracer;
  readonly #backdrop: Backdrop;
  readonly #srgb = new Srgb();
  readonly #pace = new Pace();
  /** The first rays of the latest three rows, before they are smoothed. */
  readonly #rows: Uint8ClampedArray[];
  readonly #sample = new Uint8ClampedArray(4);
  /** Of the pixel being smoothed: its rays so far, and whether any differed from its first. */
  readonly #mean = new Float64Array(4);
  #isMixed = false;

  constructor(scene: Scene, shot: Shot) {
    const sun = this.#sun = whiteSunOf(scene);
    const pixelAngle = 2 * Math.hypot(...shot.view.subarray(9)) / shot.height;
    this.bloom = new Bloom(shot);
    this.#scene = scene;
    this.#shot = shot;
    this.#shader = new Shader(new Lighting(scene, sun));
    this.#tracer = new Tracer(scene, this.#shader, pixelAngle);
    this.#backdrop = new Backdrop(scene, shot, shot.ground, sun);
    this.#rows = [0, 1, 2].map(() => new Uint8ClampedArray(4 * shot.width));
  }

  /** Readies the shadows in pieces. Otherwise the first rays do, and some of them take long. */
  *prepare(): Job {
    if (this.#sun) yield* this.#sun.prepare([...this.#scene.lower, ...this.#scene.upper]);
  }

  /** Room for so many rows. */
  blank(rows: number): Painted {
    const pixels = new Uint8ClampedArray(4 * this.#shot.width * rows);
    return { pixels, emitted: new Float32Array(this.bloom.lengthFor(rows)) };
  }

  *paint({ top, bottom }: Band): Job<Painted> {
    const { width, height } = this.#shot, shader = this.#shader, painted = this.blank(bottom - top);
    // A row can be smoothed once the rows above and below it have their first rays.
    for (let y = Math.max(0, top - 1); y <= bottom; y++) {
      for (let x = 0; x < width; x++) {
        if (y < height) this.#encode(this.#look(x + 0.5, y + 0.5), this.#rows[y % 3], 4 * x);
        if (y >= top && y < bottom) this.bloom.note(painted.emitted, x, y - top, shader.gathered);
        const pixel = 4 * ((y - 1 - top) * width + x);
        let goesOn = y > top && this.#startPixel(x, y - 1, painted.pixels, pixel);
        for (let sample = 0;; sample++) {
          if (this.#pace.isPauseDue(shader.work + (this.#sun?.steps ?? 0))) {
            yield (y - top + 1 + x / width) / (bottom - top + 2);
          }
          if (!goesOn) break;
          goesOn = this.#smoothPixel(x, y - 1, sample, painted.pixels, pixel);
        }
      }
    }
    return painted;
  }

  /** Gives a pixel the colour of its first ray. Returns whether it is on an edge, and needs more. */
  #startPixel(x: number, y: number, pixels: Uint8ClampedArray, pixel: number): boolean {
    const { width, height } = this.#shot, rows = this.#rows, row = rows[y % 3], at = 4 * x;
    for (let k = 0; k < 4; k++) {
      pixels[pixel + k] = row[at + k];
      this.#mean[k] = 0;
    }
    this.#isMixed = false;
    this.#shader.work++;
    return (x > 0 && differs(row, at, row, at - 4)) ||
      (x + 1 < width && differs(row, at, row, at + 4)) ||
      (y > 0 && differs(row, at, rows[(y + 2) % 3], at)) ||
      (y + 1 < height && differs(row, at, rows[(y + 1) % 3], at));
  }

  /** Traces one of a pixel's further rays. Returns whether it needs the next. */
  #smoothPixel(x: number, y: number, i: number, pixels: Uint8ClampedArray, pixel: number): boolean {
    const color = this.#look(x + (SAMPLE_X[i] + 0.5) / 8, y + (SAMPLE_Y[i] + 0.5) / 8);
    for (let k = 0; k < 4; k++) this.#mean[k] += color[k] / 8;
    this.#encode(color, this.#sample, 0);
    this.#isMixed ||= differs(pixels, pixel, this.#sample, 0);
    if (i === 7) this.#encode(this.#mean, pixels, pixel);
    // If the first four agree with the middle, the edge lies in the neighbour.
    return i < (this.#isMixed ? 7 : 3);
  }

  #encode(color: Float64Array, target: Uint8ClampedArray, at: number): void {
    target[at + 3] = 255 * color[3];
    const scale = target[at + 3] === 0 ? 0 : 1 / color[3];
    for (let k = 0; k < 3; k++) target[at + k] = this.#srgb.encode(color[k] * scale);
  }

  /** Traces the ray through a point of the picture. Returns `Backdrop.color`. */
  #look(x: number, y: number): Float64Array {
    const { width, height, view } = this.#shot;
    aimRay(this.#shader.ray, view, x / width, y / height);
    this.#tracer.trace();
    this.#backdrop.finish(this.#shader);
    return this.#backdrop.color;
  }
}
