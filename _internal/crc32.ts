// The checksum of gzip, which fflate does not check when it unpacks, and of PNG. Eight bytes are taken at a
// step: table k holds the remainder of each byte when k zero bytes follow it.
let tables: Int32Array | undefined;

function makeTables(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let i = 0; i < table.length; i++) {
    let crc = i < 256 ? i : table[i - 256];
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    table[i] = crc;
  }
  return table;
}

/** The CRC-32 of the bytes that gave `before`, followed by `bytes`. */
export function crc32(bytes: Uint8Array, before: number): number {
  const t = tables ??= makeTables();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~before;
  let i = 0;
  for (const last = bytes.length - 8; i <= last; i += 8) {
    const a = crc ^ view.getInt32(i, true), b = view.getInt32(i + 4, true);
    crc = t[1792 + (a & 255)] ^ t[1536 + (a >> 8 & 255)] ^ t[1280 + (a >> 16 & 255)] ^
      t[1024 + (a >>> 24)] ^ t[768 + (b & 255)] ^ t[512 + (b >> 8 & 255)] ^
      t[256 + (b >> 16 & 255)] ^ t[b >>> 24];
  }
  for (; i < bytes.length; i++) crc = crc >>> 8 ^ t[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

/** The product of two remainders. The highest bit is the term of degree 0. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1, b = b >>> 1 ^ (b & 1 ? 0xedb88320 : 0)) if (a < 0) product ^= b;
  return product;
}

/** Does what `crc32(bytes, before)` does, in a time that does not depend on `bytes`. */
export function crc32Shortcut(crcOfBytes: number, length: number): (before: number) => number {
  let shift = 1 << 31;
  for (let square = 1 << 23; length > 0; length >>>= 1, square = multiply(square, square)) {
    if (length & 1) shift = multiply(shift, square);
  }
  return (before) => (multiply(shift, before) ^ crcOfBytes) >>> 0;
}
