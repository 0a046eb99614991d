// The halo round lamps. Only emitted light that the camera sees goes into it, so the sky and lit
// walls stay crisp. It is kept on a coarse grid, blurred narrowly and widely, and laid over the
// finished pixels.
import type { Job } from "../../_internal/job.ts";
import { addBlurred, sampleSheet, type Sheet } from "./blur.ts";
import type { Film } from "./ray.ts";
import { Srgb } from "../_srgb.ts";

/** The most cells along the picture's longer side. */
const MAX_CELLS = 320;
/** Each halo's box radius, as a share of the picture's mean side, and its strength. */
const HALOS = [[0.005, 0.05], [0.024, 0.06]];
/** Emission counts up to this, so that one fierce lamp does not wash the picture out. */
const BRIGHTEST = 24;

export class Bloom {
  /** In pixels. */
  readonly cellSize: number;
  readonly #film: Film;
  readonly #columns: number;
  readonly #srgb = new Srgb();

  constructor(film: Film) {
    this.#film = film;
    this.cellSize = Math.ceil(Math.max(film.width, film.height) / MAX_CELLS);
    this.#columns = Math.ceil(film.width / this.cellSize);
  }

  /** How many numbers the cells of so many rows of pixels take. */
  lengthFor(rows: number): number {
    return 3 * this.#columns * Math.ceil(rows / this.cellSize);
  }

  /** Adds the emitted part of `gathered`, as `Shader` has it, to the cell of one pixel. */
  note(emitted: Float32Array, x: number, y: number, gathered: Float64Array): void {
    const brightest = Math.max(gathered[3], gathered[4], gathered[5]), size = this.cellSize;
    if (brightest === 0) return;
    const share = Math.min(this.#film.exposure, BRIGHTEST / brightest) / size ** 2;
    const at = 3 * (Math.floor(y / size) * this.#columns + Math.floor(x / size));
    for (let k = 0; k < 3; k++) emitted[at + k] += share * gathered[3 + k];
  }

  /** Lays the halos over the picture. */
  *apply(pixels: Uint8ClampedArray, emitted: Float32Array, strength: number): Job {
    if (strength === 0 || isDark(emitted)) return;
    const { height } = this.#film, columns = this.#columns, rows = emitted.length / 3 / columns;
    const glow = { columns, rows, channels: 3, values: new Float32Array(emitted.length) };
    for (const [reach, weight] of HALOS) {
      yield* addBlurred(
        glow,
        emitted.slice(),
        Math.round(reach * Math.sqrt(columns * rows)),
        weight,
      );
    }
    for (let y = 0; y < height; y++) {
      this.#brightenRow(pixels, y, glow, strength);
      yield (y + 1) / height;
    }
  }

  /** A halo is a veil of its lamp's hue at full brightness, so it never turns the lamp white. */
  #brightenRow(pixels: Uint8ClampedArray, y: number, glow: Sheet, strength: number): void {
    const { width } = this.#film, size = this.cellSize, srgb = this.#srgb, v = (y + 0.5) / size;
    for (let x = 0, at = 4 * y * width; x < width; x++, at += 4) {
      const u = (x + 0.5) / size, red = sampleSheet(glow, u, v, 0);
      const green = sampleSheet(glow, u, v, 1), blue = sampleSheet(glow, u, v, 2);
      const brightest = Math.max(red, green, blue), added = Math.min(1e6, strength * brightest);
      if (added < 1e-4) continue;
      const alpha = pixels[at + 3] / 255, veil = added / brightest, whole = alpha + added;
      pixels[at] = srgb.encode((alpha * srgb.values[pixels[at]] + veil * red) / whole);
      pixels[at + 1] = srgb.encode((alpha * srgb.values[pixels[at + 1]] + veil * green) / whole);
      pixels[at + 2] = srgb.encode((alpha * srgb.values[pixels[at + 2]] + veil * blue) / whole);
      pixels[at + 3] = 255 * whole / (1 + added);
    }
  }
}

function isDark(emitted: Float32Array): boolean {
  for (let i = 0; i < emitted.length; i++) if (emitted[i] > 0) return false;
  return true;
}
