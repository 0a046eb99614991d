// The light of one chunk, unrounded, and only for the cubes that have some. The layout is in
// `protocol.ts`. A cell here is 256x + 16y + z. Values are never changed once they are made.
import {
  LOWEST_EXPONENT,
  MANTISSA_BITS,
  UNKNOWN_SUN,
  VALUE_HEADER,
  VALUE_STARTS,
} from "./protocol.ts";

export type Values = Uint16Array;

/** The bytes that lie below byte 0, which is 2^-8. */
const BYTES_BELOW = 16 * (-8 - LOWEST_EXPONENT), MANTISSAS = 1 << MANTISSA_BITS;

let sixteenths: Uint8Array | undefined;

/** For each mantissa, the sixteenths of a doubling that it has reached. */
function mantissaTable(): Uint8Array {
  return sixteenths ??= new Uint8Array(MANTISSAS).map((_, mantissa) =>
    16 * Math.log2(1 + mantissa / MANTISSAS)
  );
}

function byteOf(word: number, table: Uint8Array): number {
  return Math.max(0, (word >> MANTISSA_BITS << 4) + table[word & MANTISSAS - 1] - BYTES_BELOW);
}

let middles: Uint16Array | undefined;

/** For each byte, the middle of the values that give it. */
function wordTable(): Uint16Array {
  return middles ??= new Uint16Array(256).map((_, byte) => {
    const mantissa = Math.round(MANTISSAS * (2 ** ((byte % 16 + 0.5) / 16) - 1));
    return byte && (byte + BYTES_BELOW) >> 4 << MANTISSA_BITS | mantissa;
  });
}

function countBits(bits: number): number {
  bits -= bits >> 1 & 0x5555;
  bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
  bits = bits + (bits >> 4) & 0x0f0f;
  return bits + (bits >> 8) & 31;
}

/** The cell of a bit in one of the 256 words of lanes. */
function cellOf(word: number, bit: number): number {
  return (word >> 6) << 10 | (bit & 3) << 8 | (word >> 4 & 3) << 6 | bit >> 2 << 4 | word & 15;
}

export function countValues(values: Values | undefined): number {
  return values ? (values.length - VALUE_HEADER) / 4 : 0;
}

/** The texel of the value that begins at `at`. */
export function texelOf(values: Values, at: number): number {
  const table = mantissaTable();
  return byteOf(values[at], table) | byteOf(values[at + 1], table) << 8 |
    byteOf(values[at + 2], table) << 16 | values[at + 3] >> 8 << 24;
}

/** Where the value of a cube begins, or -1 if it has none. */
export function findValue(values: Values, x: number, y: number, z: number): number {
  const word = (x & 12) << 4 | (y & 12) << 2 | z & 15, bit = 1 << ((y & 3) << 2 | x & 3);
  if ((values[word] & bit) === 0) return -1;
  let before = values[VALUE_STARTS + (word >> 2)] + countBits(values[word] & bit - 1);
  for (let other = word & ~3; other < word; other++) before += countBits(values[other]);
  return VALUE_HEADER + 4 * before;
}

/** Visits the values in the bricks that meet a box of cells, given by its first and its last. */
export function forEachValue(
  values: Values,
  first: number,
  last: number,
  visit: (cell: number, at: number) => void,
): void {
  for (let x = first >> 10; x <= last >> 10; x++) {
    for (let y = first >> 6 & 3; y <= (last >> 6 & 3); y++) {
      const row = x << 6 | y << 4, end = row + (last & 15);
      let word = row + (first & 12), at = VALUE_HEADER + 4 * values[VALUE_STARTS + (word >> 2)];
      for (; word <= end; word++) {
        for (let bits = values[word]; bits !== 0; bits &= bits - 1, at += 4) {
          visit(cellOf(word, 31 - Math.clz32(bits & -bits)), at);
        }
      }
    }
  }
}

/** In place of a texel: the cube has no value, or keeps the one that it had. */
export const NO_VALUE = -1, SAME_VALUE = -2;

/** Values from a texel for each cell; `undefined` if there are none. */
export function valuesFrom(texels: Int32Array, former?: Values): Values | undefined {
  const words = wordTable(), values = scratch ??= new Uint16Array(VALUE_HEADER + 4 * 4096);
  let at = VALUE_HEADER;
  for (let word = 0; word < VALUE_STARTS; word++) {
    if (word % 4 === 0) values[VALUE_STARTS + word / 4] = (at - VALUE_HEADER) / 4;
    let bits = 0;
    for (let bit = 0; bit < 16; bit++) {
      const cell = cellOf(word, bit), texel = texels[cell];
      if (texel >= 0) {
        for (let shift = 0; shift < 24; shift += 8) values[at++] = words[texel >> shift & 255];
        values[at++] = texel >> 24 << 8 | UNKNOWN_SUN;
      } else {
        const from = texel === SAME_VALUE && former
          ? findValue(former, cell >> 8, cell >> 4, cell)
          : -1;
        if (from < 0) continue;
        for (let i = 0; i < 4; i++) values[at++] = former![from + i];
      }
      bits |= 1 << bit;
    }
    values[word] = bits;
  }
  return at > VALUE_HEADER ? values.slice(0, at) : undefined;
}

let scratch: Uint16Array | undefined;

/** Visits the cells whose texels differ between two sets of values. */
export function forEachChange(
  before: Values | undefined,
  after: Values | undefined,
  visit: (cell: number) => void,
): void {
  let old = VALUE_HEADER, next = VALUE_HEADER;
  for (let word = 0; word < VALUE_STARTS; word++) {
    const had = before ? before[word] : 0, has = after ? after[word] : 0;
    for (let bits = had | has; bits !== 0; bits &= bits - 1) {
      const bit = bits & -bits;
      if ((had & has & bit) === 0 || texelOf(before!, old) !== texelOf(after!, next)) {
        visit(cellOf(word, 31 - Math.clz32(bit)));
      }
      if (had & bit) old += 4;
      if (has & bit) next += 4;
    }
  }
}
