import { Rgb } from "../math/mod.ts";

/** Colours whose brightest channel is below this are shown exactly. */
const KNEE = 0.76;
/** How quickly light beyond the knee fades to white. */
const WHITENING = 0.05;
/** Fine enough that the darkest sRGB bytes are told apart. */
const LEVELS = 8191;

let bytesByLevel: Uint8Array | undefined;
let valuesByByte: Float32Array | undefined;

/** Leaves a value below the knee alone, and bends a greater one smoothly towards 1. */
function rollOff(value: number): number {
  return value <= KNEE ? value : 1 - (1 - KNEE) ** 2 / (value + 1 - 2 * KNEE);
}

/**
 * Exposes the first three numbers of `color` and brings them within 0 to 1. Rolling all channels
 * off together keeps the hue but turns bright orange salmon, and rolling each off alone turns it
 * lemon, so this takes the mean of the two. Very bright light fades to white.
 */
export function toneMap(color: Float64Array, exposure: number): void {
  const brightest = Math.max(color[0], color[1], color[2]);
  const exposed = Math.min(brightest * exposure, 1e6);
  if (exposed <= KNEE) {
    for (let k = 0; k < 3; k++) color[k] *= exposure;
    return;
  }
  const peak = rollOff(exposed), lost = WHITENING * (exposed - peak), white = lost / (1 + lost);
  for (let k = 0; k < 3; k++) {
    const share = color[k] / brightest;
    color[k] = white * peak + (1 - white) * (share * peak + rollOff(share * exposed)) / 2;
  }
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
