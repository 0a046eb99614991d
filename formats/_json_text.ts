// Turns a file's bytes into text, in whichever Unicode encoding an editor saved it.
import type { YieldProgress } from "../progress/mod.ts";
import { FormatError } from "../space/mod.ts";

const BYTES_PER_PIECE = 1 << 18;

/** Just under the longest string that V8 can make. */
export const MAX_BYTES = 500_000_000;

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** What some other kinds of file begin with. */
const OTHER_FILES: [start: number[], reason: string][] = [
  [[0x56, 0x4f, 0x58, 0x20], "this is a .vox file; read it with readVox"],
  [[0x1f, 0x8b], "the file is compressed with gzip twice; unpack it first"],
  [[0xff, 0xfe, 0, 0], "the text is UTF-32; save it as UTF-8"],
  [[0, 0, 0xfe, 0xff], "the text is UTF-32; save it as UTF-8"],
];

/** The text of a document, with its byte-order mark if it had one. */
export interface JsonText {
  readonly text: string;
  readonly encoding: Encoding;
}

export function errorAtByte(offset: number, reason: string): FormatError {
  return new FormatError(`Cannot read universe at byte ${offset}: ${reason}`, { offset });
}

/** Where in the file the character at `index` begins. */
export function byteOffsetOf({ text, encoding }: JsonText, index: number): number {
  return encoding === "utf-8" ? new TextEncoder().encode(text.slice(0, index)).length : 2 * index;
}

/** JSON begins with an ASCII character, so UTF-16 shows itself even without a mark. */
function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return (first === 0xff && second === 0xfe) || (first > 0 && second === 0) ? "utf-16le" : "utf-8";
}

/** Finds the first bytes that cannot be decoded, somewhere after the good text `before`. */
function encodingError(bytes: Uint8Array, before: JsonText): FormatError {
  const decoder = new TextDecoder(before.encoding, { fatal: true, ignoreBOM: true });
  const start = byteOffsetOf(before, before.text.length);
  let offset = start;
  try {
    for (let at = start; at < bytes.length;) {
      if (decoder.decode(bytes.subarray(at, ++at), { stream: true })) offset = at;
    }
    return errorAtByte(offset, "the file is truncated in the middle of a character");
  } catch {
    const name = before.encoding.toUpperCase();
    return errorAtByte(offset, `the text is not valid ${name}; save it as UTF-8`);
  }
}

export async function decodeText(bytes: Uint8Array, progress: YieldProgress): Promise<JsonText> {
  for (const [start, reason] of OTHER_FILES) {
    if (start.every((byte, at) => bytes[at] === byte)) throw errorAtByte(0, reason);
  }
  if (bytes.length > MAX_BYTES) {
    throw errorAtByte(MAX_BYTES, "the file is over the limit of 500 MB");
  }
  const encoding = encodingOf(bytes);
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  let text = "";
  for (let at = 0; at < bytes.length;) {
    await progress.progress(at / bytes.length);
    // A copy, since browsers refuse to decode shared memory.
    const piece = bytes.slice(at, at += BYTES_PER_PIECE);
    try {
      text += decoder.decode(piece, { stream: at < bytes.length });
    } catch {
      throw encodingError(bytes, { text, encoding });
    }
  }
  return { text, encoding };
}
