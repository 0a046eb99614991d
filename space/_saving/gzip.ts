// Gzip in pieces. A space that is written cube by cube may be nearly all one value, so a long run
// is written as copies of one segment, packed once, and the reader knows a segment when it recurs.
// fflate's browser build is named because its Node build imports Node modules, for its workers.
import { Deflate, Gunzip } from "fflate/browser";
import type { Job } from "../../_internal/job.ts";
import { joinBytes } from "./bytes.ts";
import { crc32, crc32Shortcut } from "../../_internal/crc32.ts";
import { bytesOf, isAll, type Values, type ValuesType } from "./patches.ts";

/** What one segment of a run unpacks to. It is longer than deflate looks back. */
export const SEGMENT_BYTES = 1 << 16;
/** Deflate unpacks a byte to at most this many. */
export const MAX_RATIO = 1032;

const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3], LAST_EMPTY_BLOCK = [3, 0];
/** Pieces start small, since fflate is many times slower until the runtime has compiled it. */
const FIRST_PACK_PIECE = 1 << 13, PACK_PIECE = 1 << 14, PACK_WARM_UP = 1 << 17;
/** A hash table of 128 kB. The default of 2 MB packs no better, and takes long to page in. */
const MEMORY_LEVEL = 4;
/** Small, since at the highest ratio the largest unpacks to a quarter of a megabyte. */
const FIRST_UNPACK_PIECE = 16, UNPACK_PIECE = 256, UNPACK_GROWTH = 4;
/** The longest stretch of gzip that can give nothing: a header and a stored block. */
const LONGEST_SILENCE = 1 << 17;
const SEGMENTS_PER_PIECE = 512;

/** Whole deflate blocks that unpack to one value, over and over, and end on a byte. */
interface Segment {
  readonly packed: Uint8Array;
  readonly value: number;
  readonly count: number;
  readonly extendCrc: (before: number) => number;
}

function segmentOf(packed: Uint8Array, values: Values): Segment {
  const extendCrc = crc32Shortcut(crc32(bytesOf(values), 0), values.byteLength);
  return { packed, value: values[0], count: values.length, extendCrc };
}

export class GzipWriter {
  readonly #parts: Uint8Array[] = [Uint8Array.from(HEADER)];
  #deflate: Deflate | undefined;
  #segment: Segment | undefined;
  #crc = 0;
  #length = 0;

  *write(bytes: Uint8Array): Job {
    for (let at = 0; at < bytes.length;) {
      const size = this.#length < PACK_WARM_UP ? FIRST_PACK_PIECE : PACK_PIECE;
      const piece = bytes.subarray(at, at += size), isFirst = !this.#deflate;
      this.#deflate ??= new Deflate({ mem: MEMORY_LEVEL }, (part) => this.#parts.push(part));
      this.#deflate.push(piece);
      // Until its first flush, fflate saves up 96 kB and packs it all at once.
      if (isFirst && piece.length === size) this.#deflate.flush();
      this.#crc = crc32(piece, this.#crc);
      this.#length += piece.length;
      yield Math.min(1, at / bytes.length);
    }
  }

  /** Writes `SEGMENT_BYTES` of `value`, `times` over. */
  *repeat(value: number, type: ValuesType, times: number): Job {
    this.#deflate?.flush(true);
    this.#deflate = undefined;
    if (this.#segment?.value !== value) {
      const values = new type(SEGMENT_BYTES / type.BYTES_PER_ELEMENT).fill(value);
      const parts: Uint8Array[] = [];
      const deflate = new Deflate({ mem: MEMORY_LEVEL }, (part) => parts.push(part));
      deflate.push(bytesOf(values));
      deflate.flush(true);
      yield 0;
      this.#segment = segmentOf(joinBytes(parts), values);
    }
    for (let done = 1; done <= times; done++) {
      this.#parts.push(this.#segment.packed);
      this.#crc = this.#segment.extendCrc(this.#crc);
      if (done % SEGMENTS_PER_PIECE === 0) yield 0;
    }
    this.#length += times * SEGMENT_BYTES;
  }

  /** The whole gzip, in parts. */
  finish(): Uint8Array[] {
    if (this.#deflate) this.#deflate.push(new Uint8Array(), true);
    else this.#parts.push(Uint8Array.from(LAST_EMPTY_BLOCK));
    this.#parts.push(bytesOf(Uint32Array.of(this.#crc, this.#length)));
    return this.#parts;
  }
}

/** Takes values as they are unpacked. */
export interface Sink {
  take(values: Values): void;
  /** Returns whether that took any work. */
  repeat(value: number, count: number): boolean;
}

/** Whether the empty block that ends a segment comes just before `at`. */
function endsSegment(gzip: Uint8Array, at: number): boolean {
  return gzip[at - 1] === 255 && gzip[at - 2] === 255 && gzip[at - 3] === 0 && gzip[at - 4] === 0;
}

function isAt(bytes: Uint8Array, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (bytes[at + i] !== part[i]) return false;
  return true;
}

/** Unpacks gzip that must hold exactly `length` bytes. Stops at the first piece that is too much. */
export function* unpackGzip(
  gzip: Uint8Array,
  length: number,
  type: ValuesType,
  sink: Sink,
  fail: (reason: string, cause?: unknown) => never,
): Job {
  const width = type.BYTES_PER_ELEMENT;
  let unpacked: Uint8Array[] = [], [done, crc, silence] = [0, 0, 0];
  const gunzip = new Gunzip((piece) => unpacked.push(piece));
  const count = (bytes: number): void => {
    if ((done += bytes) <= length) return;
    fail(`the gzip unpacks to more than the ${length} bytes that are expected`);
  };
  // Where the present segment began, and its one value while it has only one.
  let start = 0, doneAtStart = 0, only: number | undefined, known: Segment | undefined;
  for (let at = 0, size = FIRST_UNPACK_PIECE; at < gzip.length;) {
    size = Math.min(UNPACK_PIECE, size + UNPACK_GROWTH);
    const from = at, end = Math.min(gzip.length, at + size);
    do at++; while (at < end && !endsSegment(gzip, at));
    try {
      gunzip.push(gzip.subarray(from, at), at === gzip.length);
    } catch (error) {
      fail(`the gzip is damaged or truncated (${(error as Error).message})`, error);
    }
    const bytes = joinBytes(unpacked), whole = Math.floor(bytes.length / width);
    const values = new type(bytes.buffer, 0, whole);
    unpacked = [bytes.subarray(width * whole)];
    silence = whole > 0 ? 0 : silence + at - from;
    if (silence > LONGEST_SILENCE) fail("the gzip is padded with junk");
    if (done === doneAtStart) only = values[0];
    if (only !== undefined && !isAll(values, only)) only = undefined;
    count(values.byteLength);
    crc = crc32(bytesOf(values), crc);
    sink.take(values);
    yield done / (length + 1);
    if (!endsSegment(gzip, at)) continue;

    // The same bytes, after the same history, unpack to the same. The checksum still has the last word.
    if (only !== undefined && done - doneAtStart === SEGMENT_BYTES && unpacked[0].length === 0) {
      const packed = gzip.subarray(start, at);
      if (known?.value !== only || !isAt(gzip, start, known.packed)) {
        known = segmentOf(packed, new type(SEGMENT_BYTES / width).fill(only));
      }
      for (let times = 1; isAt(gzip, at, known.packed); times++, at += known.packed.length) {
        count(SEGMENT_BYTES);
        crc = known.extendCrc(crc);
        const isWork = sink.repeat(known.value, known.count);
        if (isWork || times % SEGMENTS_PER_PIECE === 0) yield done / (length + 1);
      }
    }
    [start, doneAtStart] = [at, done];
  }
  const total = done + unpacked[0].length;
  if (total !== length) fail(`the gzip has the wrong length: ${total} bytes, and not ${length}`);
  const checksum = new DataView(gzip.buffer, gzip.byteOffset).getUint32(gzip.length - 8, true);
  if (crc !== checksum) fail("the gzip is damaged: its checksum is wrong");
}
