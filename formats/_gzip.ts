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

/** A gzip may be several in a row, its members. `endMember` gets the offset after each. */
function* eachPiece(
  packed: Uint8Array,
  refusal: Refusal,
  take: (piece: Uint8Array) => void,
  endMember?: (offset: number) => void,
): Job {
  const pieces: (Uint8Array | number)[] = [], stream = new Gunzip((piece) => pieces.push(piece));
  stream.onmember = (offset) => pieces.push(offset);
  for (let at = 0, heardAt = 0; at < packed.length; yield Math.min(1, at / packed.length)) {
    const start = at;
    try {
      stream.push(packed.subarray(at, at += PACKED_PIECE), at >= packed.length);
    } catch (error) {
      throw refusal(start, `the gzip is damaged or truncated (${(error as Error).message})`);
    }
    for (const piece of pieces.splice(0)) {
      if (typeof piece === "number") endMember?.(piece);
      else if (piece.length > 0) {
        heardAt = at;
        take(piece);
      }
    }
    if (at - heardAt > LONGEST_SILENCE) throw refusal(start, "the gzip is padded with junk");
  }
  endMember?.(packed.length);
}

/** A gzip's own note of its size can lie, so it is measured before any memory is taken. */
export function* gunzip(packed: Uint8Array, limit: number, refusal: Refusal): Job<Uint8Array> {
  if (packed.length <= HEADER_AND_TRAILER) throw refusal(packed.length, "the gzip is truncated");
  const view = new DataView(packed.buffer, packed.byteOffset);
  const over = `over the limit of ${limit / 1e6} MB`, last = packed.length - 8;
  if (view.getUint32(last + 4, true) > limit) {
    throw refusal(last, `the gzip is truncated, or unpacks to ${over}`);
  }
  let length = 0, start = 0, crc = 0;
  const measure = (piece: Uint8Array): void => {
    crc = crc32(piece, crc);
    if ((length += piece.length) > limit) throw refusal(0, `the gzip unpacks to ${over}`);
  };
  const checkMember = (end: number): void => {
    const claimed = view.getUint32(end - 4, true), fault = "the gzip is damaged or truncated";
    if (length - start > claimed) {
      throw refusal(end - 8, `${fault}: it claims only ${claimed} bytes`);
    }
    if (length - start < claimed || crc !== view.getUint32(end - 8, true)) {
      throw refusal(end - 8, `${fault}: its checksum is wrong`);
    }
    [start, crc] = [length, 0];
  };
  yield* within(0, 0.5, eachPiece(packed, refusal, measure, checkMember));
  const bytes = new Uint8Array(length);
  let at = 0;
  const keep = (piece: Uint8Array): void => bytes.set(piece, (at += piece.length) - piece.length);
  yield* within(0.5, 1, eachPiece(packed, refusal, keep));
  return bytes;
}
