import type { YieldProgress } from "../progress/mod.ts";
import { STREAMS, type Surface } from "./_glb_surface.ts";

const MAGIC = 0x46546c67, VERSION = 2, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942;
const FILE_HEADER = 12, CHUNK_HEADER = 8, SPACE = 0x20;

/** The format states its length in 32 bits. The rest is left for the JSON. */
export const MAX_BINARY_LENGTH = 2 ** 32 - 2 ** 16;

/** How many bytes the arrays of these surfaces take. */
export function binaryLength(surfaces: readonly Surface[]): number {
  let total = 0;
  for (const { lengths } of surfaces) for (const stream of STREAMS) total += 4 * lengths[stream];
  return total;
}

/** Puts a .glb together: the header, `json`, then the arrays of the surfaces, if there are any. */
export async function packGlb(
  json: string,
  surfaces: readonly Surface[],
  progress: YieldProgress,
): Promise<Uint8Array<ArrayBuffer>> {
  const text = new TextEncoder().encode(json), dataLength = binaryLength(surfaces);
  const textLength = 4 * Math.ceil(text.length / 4), textStart = FILE_HEADER + CHUNK_HEADER;
  let at = textStart + textLength;
  const bytes = new Uint8Array(dataLength > 0 ? at + CHUNK_HEADER + dataLength : at);
  const view = new DataView(bytes.buffer);
  const writeWords = (start: number, ...words: number[]): void =>
    words.forEach((word, i) => view.setUint32(start + 4 * i, word, true));

  writeWords(0, MAGIC, VERSION, bytes.length, textLength, JSON_CHUNK);
  bytes.fill(SPACE, textStart, at).set(text, textStart);
  if (dataLength > 0) writeWords(at, dataLength, BINARY_CHUNK);
  at += CHUNK_HEADER;
  for (const { pieces } of surfaces) {
    for (const stream of STREAMS) {
      for (const { [stream]: array } of pieces) {
        await progress.progress(at / bytes.length);
        bytes.set(new Uint8Array(array.buffer), at);
        at += array.byteLength;
      }
    }
  }
  await progress.finish();
  return bytes;
}
