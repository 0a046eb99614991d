// PNG encoders take a whole image in one call, which would stall for seconds on a large page.
import { Zlib } from "fflate";
import { crc32 } from "../../_internal/crc32.ts";
import type { Job } from "../../_internal/job.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const RGB = 2, RGBA = 6, NO_FILTER = 0, PAETH = 4;
const BYTES_PER_PIECE = 1 << 12;

/** Rows of pixels with 3 or 4 bytes each. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly data: Uint8Array;
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(12 + data.length), view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  for (let i = 0; i < 4; i++) bytes[4 + i] = type.charCodeAt(i);
  bytes.set(data, 8);
  view.setUint32(8 + data.length, crc32(bytes.subarray(4, -4), 0));
  return bytes;
}

/** Writes each byte less the nearest of those to its left, above it and between the two. */
function predict({ width, channels, data }: Image, y: number, out: Uint8Array): void {
  const length = width * channels, start = y * length;
  for (let i = 0, at = start; i < length; i++, at++) {
    const left = i < channels ? 0 : data[at - channels], up = y === 0 ? 0 : data[at - length];
    const corner = i < channels || y === 0 ? 0 : data[at - length - channels];
    const a = Math.abs(up - corner), b = Math.abs(left - corner);
    const c = Math.abs(left + up - 2 * corner);
    out[1 + i] = data[at] - (a <= b && a <= c ? left : b <= c ? up : corner);
  }
}

/** The pieces of a PNG file. A smooth image packs better as differences, and pixel art as it is. */
export function* encodePng(image: Image, isSmooth: boolean): Job<Uint8Array[]> {
  const { width, height, channels, data } = image, length = width * channels;
  const header = new Uint8Array(13), view = new DataView(header.buffer);
  view.setUint32(0, width);
  view.setUint32(4, height);
  header.set([8, channels === 3 ? RGB : RGBA], 8);
  const pieces = [Uint8Array.from(SIGNATURE), chunk("IHDR", header)];
  const zlib = new Zlib({ level: 6 }, (bytes) => pieces.push(chunk("IDAT", bytes)));
  const row = new Uint8Array(1 + length).fill(isSmooth ? PAETH : NO_FILTER, 0, 1);
  for (let y = 0, work = 0; y < height; y++) {
    if (isSmooth) predict(image, y, row);
    else row.set(data.subarray(y * length, (y + 1) * length), 1);
    zlib.push(row, y === height - 1);
    if ((work += length) < BYTES_PER_PIECE) continue;
    work = 0;
    yield y / height;
  }
  return [...pieces, chunk("IEND", new Uint8Array(0))];
}
