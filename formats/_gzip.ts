// Unpacks a whole file that is gzip. fflate's browser build is named because its Node build imports
// Node modules, for its workers.
import { Gunzip } from "fflate/browser";
import { crc32 } from "../_internal/crc32.ts";
import { type Job, within } from "../_internal/job.ts";

/** Small, since deflate can unpack a byte to a thousand. */
const PACKED_PIECE = 256;
/** The longest stretch of gzip that can give nothing: a header and a stored block. */
const LONGEST_SILENCE = 1 << 17;
const HEADER_AND_TRAILER = 18;

type Refusal = (offset: number, reason: string) => Error;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function* eachPiece(packed: Uint8Array, refusal: Refusal, take: (piece: Uint8Array) => void): Job {
  const pieces: Uint8Array[] = [], stream = new Gunzip((piece) => pieces.push(piece));
  for (let at = 0, heardAt = 0; at < packed.length; yield Math.min(1, at / packed.length)) {
    const start = at;
    try {
      stream.push(packed.subarray(at, at += PACKED_PIECE), at >= packed.length);
    } catch (error) {
      throw refusal(start, `the gzip is damaged or truncated (${(error as Error).message})`);
    }
    for (const piece of pieces.splice(0)) {
      if (piece.length > 0) heardAt = at;
      take(piece);
    }
    if (at - heardAt > LONGEST_SILENCE) throw refusal(start, "the gzip is padded with junk");
  }
}

/** A gzip's own note of its size can lie, so it is measured before any memory is taken. */
export function* gunzip(packed: Uint8Array, limit: number, refusal: Refusal): Job<Uint8Array> {
  if (packed.length <= HEADER_AND_TRAILER) throw refusal(packed.length, "the gzip is truncated");
  const end = packed.length - 8, trailer = new DataView(packed.buffer, packed.byteOffset + end);
  const claimed = trailer.getUint32(4, true), over = `over the limit of ${limit / 1e6} MB`;
  if (claimed > limit) throw refusal(end, `the gzip is truncated, or unpacks to ${over}`);
  let length = 0, crc = 0;
  const measure = (piece: Uint8Array): void => {
    crc = crc32(piece, crc);
    if ((length += piece.length) <= claimed) return;
    throw refusal(end, `the gzip is damaged or truncated: it claims only ${claimed} bytes`);
  };
  yield* within(0, 0.5, eachPiece(packed, refusal, measure));
  if (length !== claimed || crc !== trailer.getUint32(0, true)) {
    throw refusal(end, "the gzip is damaged or truncated: its checksum is wrong");
  }
  const bytes = new Uint8Array(length);
  let at = 0;
  const keep = (piece: Uint8Array): void => bytes.set(piece, (at += piece.length) - piece.length);
  yield* within(0.5, 1, eachPiece(packed, refusal, keep));
  return bytes;
}
