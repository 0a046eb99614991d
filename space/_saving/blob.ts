// Blobs are gzip inside base64, and both are worked through in pieces. fflate's browser build is
// named because its Node build imports Node modules, for workers that are not used here.
import { Gunzip, Gzip } from "fflate/browser";
import { describe } from "../../_internal/describe.ts";
import { crc32 } from "./crc32.ts";
import type { Job } from "../../_internal/job.ts";
import type { JsonNode } from "./node.ts";

const BASE64_PIECE = 1 << 14;
/** Pieces start small, since fflate is many times slower until the runtime has compiled it. */
const FIRST_PACK_PIECE = 1 << 13, PACK_PIECE = 1 << 14, PACK_WARM_UP = 1 << 17;
/** A hash table of 128 kB. The default of 2 MB packs no better, and takes long to page in. */
const MEMORY_LEVEL = 4;
/** Deflate unpacks a byte to at most this many. */
const MAX_RATIO = 1032;
/** Small, since at the highest ratio the largest unpacks to half a megabyte. */
const FIRST_UNPACK_PIECE = 32, UNPACK_PIECE = 512, UNPACK_GROWTH = 8;
/** The longest stretch of gzip that can give nothing: a header and a stored block. */
const LONGEST_SILENCE = 1 << 18;
const HEADER_AND_TRAILER = 18;

/** Compresses bytes, given in parts, to the text of a blob: standard base64 without padding. */
export function* packBlob(
  parts: readonly Uint8Array[],
): Job<{ Base64Gzip: string }> {
  let text = "";
  let binary = "";
  const gzip = new Gzip({ mtime: 0, mem: MEMORY_LEVEL }, (packed, isLast) => {
    for (let at = 0; at < packed.length; at += 4096) {
      binary += Reflect.apply(
        String.fromCharCode,
        null,
        packed.subarray(at, at + 4096),
      );
    }
    const ready = binary.length - (isLast ? 0 : binary.length % 3);
    text += btoa(binary.slice(0, ready)).replace(/=+$/, "");
    binary = binary.slice(ready);
  });
  const total = parts.reduce((sum, part) => sum + part.length, 0);
  if (total === 0) gzip.push(new Uint8Array(), true);
  let done = 0;
  for (const part of parts) {
    for (let at = 0; at < part.length;) {
      const piece = part.subarray(
        at,
        at += done < PACK_WARM_UP ? FIRST_PACK_PIECE : PACK_PIECE,
      );
      gzip.push(piece, (done += piece.length) === total);
      // Until its first flush, fflate saves up 96 kB and packs it all at once.
      if (done === piece.length && done < total) gzip.flush();
      yield done / total;
    }
  }
  return { Base64Gzip: text };
}

function* decodeBase64(node: JsonNode): Job<Uint8Array> {
  const text = node.string();
  const length = text.length -
    (text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0);
  const bytes = new Uint8Array(Math.floor(length * 3 / 4));
  for (let start = 0, at = 0; start < length; start += BASE64_PIECE) {
    const piece = text.slice(start, Math.min(length, start + BASE64_PIECE));
    const stray = piece.search(/[^A-Za-z0-9+/]/);
    if (stray >= 0) {
      node.fail(
        `character ${start + stray}, ${describe(piece[stray])}, is not base64`,
      );
    }
    if (piece.length % 4 === 1) {
      node.fail(`the base64 is truncated at ${length} characters`);
    }
    const binary = atob(piece);
    for (let i = 0; i < binary.length; i++) bytes[at++] = binary.charCodeAt(i);
    yield 0;
  }
  return bytes;
}

function* decodeNumbers(node: JsonNode): Job<Uint8Array> {
  const numbers = Array.isArray(node.value)
    ? node.value
    : node.expected("an array");
  const bytes = new Uint8Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    if (typeof numbers[i] === "number") bytes[i] = numbers[i];
    if (bytes[i] !== numbers[i]) {
      node.fail(`item ${i}, ${describe(numbers[i])}, is not a byte`);
    }
    if (i % BASE64_PIECE === 0) yield 0;
  }
  return bytes;
}

/** A blob that claims the right length and is not unpacked yet. */
export interface PackedBlob {
  readonly node: JsonNode;
  readonly gzip: Uint8Array;
  readonly checksum: number;
}

/** Refuses a blob that cannot hold `length` bytes, before anything that large is allocated. */
export function* openBlob(node: JsonNode, length: number): Job<PackedBlob> {
  const numbers = node.optional("Gzip");
  const gzip = yield* numbers
    ? decodeNumbers(numbers)
    : decodeBase64(node.at("Base64Gzip"));
  if (gzip.length <= HEADER_AND_TRAILER) {
    node.fail(`the gzip is truncated at ${gzip.length} bytes`);
  }
  if (gzip[0] !== 0x1f || gzip[1] !== 0x8b) node.fail("the data is not gzip");
  const trailer = new DataView(gzip.buffer, gzip.length - 8);
  const claimed = trailer.getUint32(4, true);
  if (claimed !== length % 2 ** 32) {
    node.fail(
      `the gzip is truncated or has the wrong length: it claims ${claimed} bytes, ` +
        `and the bounds need ${length}`,
    );
  }
  if (gzip.length * MAX_RATIO < length) {
    node.fail(
      `${gzip.length} bytes of gzip cannot hold the ${length} that the bounds need`,
    );
  }
  return { node, gzip, checksum: trailer.getUint32(0, true) };
}

/** Unpacks a blob, which must fill `target` exactly. Stops at the first piece that overflows it. */
export function* unpackBlob(
  { node, gzip, checksum }: PackedBlob,
  target: Uint8Array,
): Job {
  let [length, crc, silence] = [0, 0, 0];
  const gunzip = new Gunzip((piece) => {
    if (piece.length > 0) silence = 0;
    if (length + piece.length <= target.length) target.set(piece, length);
    length += piece.length;
    crc = crc32(piece, crc);
  });
  for (let at = 0, size = FIRST_UNPACK_PIECE; at < gzip.length;) {
    size = Math.min(UNPACK_PIECE, size + UNPACK_GROWTH);
    try {
      gunzip.push(gzip.subarray(at, at += size), at >= gzip.length);
    } catch (error) {
      node.fail(
        `the gzip is damaged or truncated (${(error as Error).message})`,
        error,
      );
    }
    if (length > target.length) {
      node.fail(
        `the gzip unpacks to more than the ${target.length} bytes that the bounds need`,
      );
    }
    if ((silence += size) > LONGEST_SILENCE) {
      node.fail("the gzip is padded with junk");
    }
    if ((silence += UNPACK_PIECE) > LONGEST_SILENCE) {
      node.fail("the gzip is padded with junk");
    }
    yield length / (target.length + 1);
  }
  if (length < target.length) {
    node.fail(
      `the gzip has the wrong length: ${length} bytes, and the bounds need ${target.length}`,
    );
  }
  if (crc !== checksum) node.fail("the gzip is damaged: its checksum is wrong");
}
