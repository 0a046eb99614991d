import { linearOf } from "./_look.ts";

/** Fine enough that the darkest sRGB bytes are told apart. */
const LEVELS = 8191;

let bytesByLevel: Uint8Array | undefined;
let valuesByByte: Float32Array | undefined;

/** Converts between linear values from 0 to 1 and sRGB bytes, by table. */
export class Srgb {
  /** The linear value of each byte. */
  readonly values: Float32Array = valuesByByte ??= Float32Array.from(
    { length: 256 },
    (_, byte) => linearOf(byte),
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
