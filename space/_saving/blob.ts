// Blobs are gzip inside base64, and both are worked through in pieces.
import { describe } from "../../_internal/describe.ts";
import { type Job, within } from "../../_internal/job.ts";
import { GzipWriter, MAX_RATIO, type Sink, unpackGzip } from "./gzip.ts";
import type { JsonNode } from "./node.ts";
import type { ValuesType } from "./patches.ts";

const BASE64_PIECE = 1 << 14, CHARACTERS_PER_CALL = 4096;
const HEADER_AND_TRAILER = 18;

export type Blob = { Base64Gzip: string };

/** Ends a gzip, and gives it as standard base64 without padding. */
export function* finishBlob(gzip: GzipWriter): Job<Blob> {
  let text = "", binary = "";
  for (const part of gzip.finish()) {
    for (let at = 0; at < part.length;) {
      const piece = part.subarray(at, at += CHARACTERS_PER_CALL);
      binary += Reflect.apply(String.fromCharCode, null, piece);
      if (binary.length < BASE64_PIECE) continue;
      const ready = binary.length - binary.length % 3;
      text += btoa(binary.slice(0, ready));
      binary = binary.slice(ready);
      yield 1;
    }
  }
  return { Base64Gzip: text + btoa(binary).replace(/=+$/, "") };
}

export function* packBlob(parts: readonly Uint8Array[]): Job<Blob> {
  const gzip = new GzipWriter();
  for (const [index, part] of parts.entries()) {
    yield* within(index / parts.length, (index + 1) / parts.length, gzip.write(part));
  }
  return yield* finishBlob(gzip);
}

type Warn = (node: JsonNode, message: string) => void;

function* decodeBase64(node: JsonNode, warn: Warn): Job<Uint8Array> {
  const text = node.string();
  let length = text.length;
  while (length > 0 && "=\r\n\t ".includes(text[length - 1])) length--;
  const bytes = new Uint8Array(Math.floor(length * 3 / 4));
  let at = 0, digits = "";
  for (let start = 0; start < length; start += BASE64_PIECE) {
    let piece = text.slice(start, Math.min(length, start + BASE64_PIECE));
    if (/[^A-Za-z0-9+/]/.test(piece)) {
      const stray = piece.search(/[^\w+/\r\n\t -]/);
      if (stray >= 0) {
        node.fail(`character ${start + stray}, ${describe(piece[stray])}, is not base64`);
      }
      warn(node, "Base64 with white space or the URL alphabet is read as the standard form");
      piece = piece.replace(/\s/g, "").replaceAll("-", "+").replaceAll("_", "/");
    }
    digits += piece;
    const ready = digits.length - (start + BASE64_PIECE < length ? digits.length % 4 : 0);
    if (ready % 4 === 1) node.fail(`the base64 is truncated at ${length} characters`);
    const binary = atob(digits.slice(0, ready));
    for (let i = 0; i < binary.length; i++) bytes[at++] = binary.charCodeAt(i);
    digits = digits.slice(ready);
    yield 0;
  }
  return bytes.subarray(0, at);
}

function* decodeNumbers(node: JsonNode): Job<Uint8Array> {
  const numbers = Array.isArray(node.value) ? node.value : node.expected("an array");
  const bytes = new Uint8Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    if (typeof numbers[i] === "number") bytes[i] = numbers[i];
    if (bytes[i] !== numbers[i]) node.fail(`item ${i}, ${describe(numbers[i])}, is not a byte`);
    if (i % BASE64_PIECE === 0) yield 0;
  }
  return bytes;
}

/** A blob that could hold `length` bytes, and is not unpacked yet. */
export interface PackedBlob {
  readonly node: JsonNode;
  readonly gzip: Uint8Array;
  readonly length: number;
}

/** Refuses a blob that cannot hold `expected` bytes, or without that as many as it claims. */
export function* openBlob(node: JsonNode, warn: Warn, expected?: number): Job<PackedBlob> {
  const numbers = node.optional("Gzip");
  const gzip = yield* numbers ? decodeNumbers(numbers) : decodeBase64(node.at("Base64Gzip"), warn);
  if (gzip.length <= HEADER_AND_TRAILER) node.fail(`the gzip is truncated at ${gzip.length} bytes`);
  if (gzip[0] !== 0x1f || gzip[1] !== 0x8b) node.fail("the data is not gzip");
  const claimed = new DataView(gzip.buffer).getUint32(gzip.length - 4, true);
  const length = expected ?? claimed;
  if (claimed !== length % 2 ** 32) {
    node.fail(
      `the gzip is truncated or has the wrong length: it claims ${claimed} bytes, ` +
        `and ${length} are expected`,
    );
  }
  if (gzip.length * MAX_RATIO < length) {
    node.fail(`${gzip.length} bytes of gzip cannot hold the ${length} that are expected`);
  }
  return { node, gzip, length };
}

export function unpackBlob({ node, gzip, length }: PackedBlob, type: ValuesType, sink: Sink): Job {
  return unpackGzip(gzip, length, type, sink, (reason, cause) => node.fail(reason, cause));
}

export function* unpackBytes(blob: PackedBlob): Job<Uint8Array> {
  const bytes = new Uint8Array(blob.length);
  let at = 0;
  yield* unpackBlob(blob, Uint8Array, {
    take: (values) => void bytes.set(values, (at += values.length) - values.length),
    repeat: (value, count) => (bytes.fill(value, at, at += count), true),
  });
  return bytes;
}
