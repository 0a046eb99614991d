// The halo round lamps. Only emitted light that the camera sees goes into it, so the sky and lit
// walls stay crisp. It is kept on a coarse grid, blurred narrowly and widely, and laid over the
// finished pixels.
import { Srgb } from "./_image_tone.ts";

/** The most cells along the picture's longer side. */
const MAX_CELLS = 320;
/** Each halo's box radius, as a share of the picture's mean side, and its strength. */
const HALOS = [[0.005, 0.05], [0.024, 0.06]];
/** Emission counts up to this, so that one fierce lamp does not wash the picture out. */
const BRIGHTEST = 24;

/** Replaces `count` values, `stride` apart, with running means. Beyond the ends is darkness. */
function blurLine(
  values: Float32Array,
  start: number,
  stride: number,
  count: number,
  radius: number,
  sums: Float64Array,
): void {
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + values[start + i * stride];
  for (let i = 0; i < count; i++) {
    const sum = sums[Math.min(count, i + radius + 1)] - sums[Math.max(0, i - radius)];
    values[start + i * stride] = sum / (2 * radius + 1);
  }
}

export class Bloom {
  readonly #width: number;
  readonly #height: number;
  readonly #cellSize: number;
  readonly #columns: number;
  readonly #rows: number;
  readonly #emitted: Float32Array;
  readonly #srgb = new Srgb();
  #isDark = true;

  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
    this.#cellSize = Math.ceil(Math.max(width, height) / MAX_CELLS);
    this.#columns = Math.ceil(width / this.#cellSize);
    this.#rows = Math.ceil(height / this.#cellSize);
    this.#emitted = new Float32Array(3 * this.#columns * this.#rows);
  }

  /** Notes the emitted part of `gathered`, as `Shader` has it, for one pixel. */
  add(x: number, y: number, gathered: Float64Array, exposure: number): void {
    const brightest = Math.max(gathered[3], gathered[4], gathered[5]);
    if (brightest === 0) return;
    this.#isDark = false;
    const size = this.#cellSize, share = Math.min(exposure, BRIGHTEST / brightest) / size ** 2;
    const at = 3 * (Math.floor(y / size) * this.#columns + Math.floor(x / size));
    for (let k = 0; k < 3; k++) this.#emitted[at + k] += share * gathered[3 + k];
  }

  /** Lays the halos over the picture, yielding the fraction done. */
  *apply(data: Uint8ClampedArray, strength: number): Generator<number, void> {
    if (this.#isDark || strength === 0) return;
    const columns = this.#columns, rows = this.#rows;
    const glow = new Float32Array(this.#emitted.length);
    const sums = new Float64Array(MAX_CELLS + 1);
    for (const [reach, weight] of HALOS) {
      const halo = this.#emitted.slice(), radius = Math.round(reach * Math.sqrt(columns * rows));
      // Three box blurs come close to a Gaussian.
      for (let pass = 0; pass < 9; pass++) {
        const k = pass % 3;
        for (let y = 0; y < rows; y++) {
          blurLine(halo, 3 * y * columns + k, 3, columns, radius, sums);
        }
        yield 0;
        for (let x = 0; x < columns; x++) {
          blurLine(halo, 3 * x + k, 3 * columns, rows, radius, sums);
        }
        yield 0;
      }
      for (let y = 0; y < rows; y++) {
        for (let i = 3 * y * columns; i < 3 * (y + 1) * columns; i++) glow[i] += weight * halo[i];
        yield 0;
      }
    }
    for (let y = 0; y < this.#height; y++) {
      this.#brightenRow(data, y, glow, strength);
      yield (y + 1) / this.#height;
    }
  }

  #brightenRow(data: Uint8ClampedArray, y: number, glow: Float32Array, strength: number): void {
    const columns = this.#columns, size = this.#cellSize, srgb = this.#srgb;
    const row = Math.max(0, (y + 0.5) / size - 0.5), top = Math.floor(row), v = row - top;
    const down = top + 1 < this.#rows ? 3 * columns : 0;
    for (let x = 0, pixel = 4 * y * this.#width; x < this.#width; x++, pixel += 4) {
      const column = Math.max(0, (x + 0.5) / size - 0.5), left = Math.floor(column);
      const u = column - left, across = left + 1 < columns ? 3 : 0;
      for (let k = 0, at = 3 * (top * columns + left); k < 3; k++, at++) {
        const upper = glow[at] + u * (glow[at + across] - glow[at]);
        const lower = glow[at + down] + u * (glow[at + down + across] - glow[at + down]);
        const added = strength * (upper + v * (lower - upper));
        if (added < 1e-4) continue;
        data[pixel + k] = srgb.encode(1 - (1 - srgb.values[data[pixel + k]]) / (1 + added));
      }
    }
  }
}
