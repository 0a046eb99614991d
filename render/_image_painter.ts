// Turns rays into pixels. Every pixel gets one ray through its middle; those that then differ from a
// neighbour get up to eight more. Rays are averaged after tone mapping, which keeps the edges of
// bright lamps smooth.
import type { Bloom } from "./_image_bloom.ts";
import type { ImageSettings } from "./_image_check.ts";
import type { Scene } from "./_image_scene.ts";
import { Shader } from "./_image_shader.ts";
import { Srgb, toneMap } from "./_image_tone.ts";
import { trace } from "./_image_tracer.ts";
import { aimRay, type View } from "./_image_view.ts";

/** The difference in an sRGB byte that counts as an edge. */
const EDGE = 7;
/** Places within a pixel, in eighths: one in each row and column, and either half well spread. */
const SAMPLE_X = [2, 6, 5, 1, 4, 7, 3, 0], SAMPLE_Y = [0, 2, 6, 5, 3, 4, 7, 1];

function differs(a: Uint8ClampedArray, i: number, b: Uint8ClampedArray, j: number): boolean {
  return Math.abs(a[i] - b[j]) > EDGE || Math.abs(a[i + 1] - b[j + 1]) > EDGE ||
    Math.abs(a[i + 2] - b[j + 2]) > EDGE;
}

export class Painter {
  /** The picture: sRGB red, green, blue and alpha, row by row from the top. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
  readonly #scene: Scene;
  readonly #settings: ImageSettings;
  readonly #bloom: Bloom;
  readonly #shader: Shader;
  readonly #view: View;
  readonly #srgb = new Srgb();
  /** The first rays of the latest three rows, which `data` loses as it is smoothed. */
  readonly #rows: Uint8ClampedArray[];
  readonly #sample = new Uint8ClampedArray(3);

  constructor(scene: Scene, view: View, settings: ImageSettings, bloom: Bloom) {
    this.data = new Uint8ClampedArray(4 * settings.width * settings.height);
    this.#scene = scene;
    this.#settings = settings;
    this.#bloom = bloom;
    this.#shader = new Shader(scene.sky);
    this.#view = view;
    this.#rows = [0, 1, 2].map(() => new Uint8ClampedArray(3 * settings.width));
  }

  /** Fills `data`, yielding the fraction done. */
  *paint(): Generator<number, void> {
    const { width, height } = this.#settings, shader = this.#shader;
    // A row can be smoothed once the row below it has its first rays.
    for (let y = 0; y <= height; y++) {
      for (let x = 0; x < width; x++) {
        if (y < height) this.#sketch(x, y);
        if (y > 0) this.#smooth(x, y - 1);
        if (shader.isPauseDue()) yield (y + x / width) / (height + 1);
      }
    }
  }

  #sketch(x: number, y: number): void {
    const color = this.#look(x + 0.5, y + 0.5);
    this.#encode(color, this.#rows[y % 3], 3 * x);
    this.#bloom.add(x, y, color, this.#settings.exposure);
  }

  #smooth(x: number, y: number): void {
    const { width, height } = this.#settings, { data } = this, rows = this.#rows;
    const row = rows[y % 3], at = 3 * x, pixel = 4 * (y * width + x);
    const isEdge = (x > 0 && differs(row, at, row, at - 3)) ||
      (x + 1 < width && differs(row, at, row, at + 3)) ||
      (y > 0 && differs(row, at, rows[(y + 2) % 3], at)) ||
      (y + 1 < height && differs(row, at, rows[(y + 1) % 3], at));
    for (let k = 0; k < 3; k++) data[pixel + k] = row[at + k];
    data[pixel + 3] = 255;
    this.#shader.work++;
    if (!isEdge) return;

    let red = 0, green = 0, blue = 0, isMixed = false;
    for (let i = 0; i < 8; i++) {
      if (i === 4 && !isMixed) return; // The edge lies in the neighbour.
      const color = this.#look(x + (SAMPLE_X[i] + 0.5) / 8, y + (SAMPLE_Y[i] + 0.5) / 8);
      red += color[0];
      green += color[1];
      blue += color[2];
      this.#encode(color, this.#sample, 0);
      isMixed ||= differs(row, at, this.#sample, 0);
    }
    data[pixel] = this.#srgb.encode(red / 8);
    data[pixel + 1] = this.#srgb.encode(green / 8);
    data[pixel + 2] = this.#srgb.encode(blue / 8);
  }

  #encode(color: Float64Array, target: Uint8ClampedArray, at: number): void {
    for (let k = 0; k < 3; k++) target[at + k] = this.#srgb.encode(color[k]);
  }

  /** Traces the ray through a point of the picture. Returns `Shader.gathered`, tone mapped. */
  #look(x: number, y: number): Float64Array {
    const { width, height, exposure } = this.#settings, shader = this.#shader;
    aimRay(shader.ray, this.#view, x / width, y / height);
    trace(shader, this.#scene);
    toneMap(shader.gathered, exposure);
    return shader.gathered;
  }
}
