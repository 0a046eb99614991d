// As `JSON.stringify` followed by UTF-8 encoding, in pieces: blobs and palettes can be megabytes.
import type { YieldProgress } from "../progress/mod.ts";

const CHARACTERS_PER_PIECE = 1 << 15;

/** From the document down to a palette. Each block in it is small enough to print at once. */
const LEVELS_TAKEN_APART = 5;

function* fragmentsOf(value: unknown, levels: number): Generator<string> {
  if (typeof value === "string" && value.length > CHARACTERS_PER_PIECE) {
    yield '"';
    // A surrogate pair that is cut in two becomes two escapes, which read back as the pair.
    for (let at = 0; at < value.length;) {
      yield JSON.stringify(value.slice(at, at += CHARACTERS_PER_PIECE)).slice(1, -1);
    }
    yield '"';
  } else if (typeof value !== "object" || value === null || levels === 0) {
    yield JSON.stringify(value);
  } else if (Array.isArray(value)) {
    yield "[";
    for (const [index, item] of value.entries()) {
      if (index > 0) yield ",";
      yield* fragmentsOf(item, levels - 1);
    }
    yield "]";
  } else {
    yield "{";
    for (const [index, [key, item]] of Object.entries(value).entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(key)}:`;
      yield* fragmentsOf(item, levels - 1);
    }
    yield "}";
  }
}

/** The UTF-8 text of a value that holds nothing but JSON. */
export async function printJson(
  value: unknown,
  progress: YieldProgress,
): Promise<Uint8Array<ArrayBuffer>> {
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  let text = "";
  for (const fragment of fragmentsOf(value, LEVELS_TAKEN_APART)) {
    if ((text += fragment).length < CHARACTERS_PER_PIECE) continue;
    pieces.push(encoder.encode(text));
    text = "";
    await progress.yieldWithoutProgress();
  }
  pieces.push(encoder.encode(text));

  const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    await progress.progress((at += piece.length) / bytes.length);
  }
  return bytes;
}
