import { Rgb } from "../math/mod.ts";

/** Colours whose brightest channel is below this are shown exactly. */
const KNEE = 0.76;
/** How quickly light beyond the knee fades to white. */
const WHITENING = 0.13;
/** Fine enough that the darkest sRGB bytes are told apart. */
const LEVELS = 8191;

let bytesByLevel: Uint8Array | undefined;
let valuesByByte: Float32Array | undefined;

/**
 * Exposes the first three numbers of `color` and brings them within 0 to 1. The brightest channel
 * rolls off towards 1 and the others follow, which keeps the hue; very bright light turns white.
 */
export function toneMap(color: Float64Array, exposure: number): void {
  const brightest = Math.max(color[0], color[1], color[2]);
  const excess = Math.min(brightest * exposure - KNEE, 1e6);
  if (excess <= 0) {
    for (let k = 0; k < 3; k++) color[k] *= exposure;
    return;
  }
  const peak = KNEE + (1 - KNEE) * excess / (excess + 1 - KNEE);
  const lost = WHITENING * (KNEE + excess - peak), white = lost / (1 + lost);
  for (let k = 0; k < 3; k++) color[k] = peak * (white + (1 - white) * color[k] / brightest);
}

/** Converts between linear values from 0 to 1 and sRGB bytes, by table. */
export class Srgb {
  /** The linear value of each byte. */
  readonly values: Float32Array = valuesByByte ??= Float32Array.from(
    { length: 256 },
    (_, byte) => Rgb.fromSrgb8([byte, 0, 0]).r,
  );
  readonly #bytes = bytesByLevel ??= this.#invert();

  /** The byte nearest to a linear value. */
  encode(value: number): number {
    return this.#bytes[value * LEVELS + 0.5 | 0];
  }

  #invert(): Uint8Array {
    const bytes = new Uint8Array(LEVELS + 1).fill(255);
    for (let byte = 0, start = 0; byte < 255; byte++) {
      const end = Math.ceil(LEVELS * (this.values[byte] + this.values[byte + 1]) / 2);
      bytes.fill(byte, start, end);
      start = end;
    }
    return bytes;
  }
}
