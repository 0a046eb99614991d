// Reads the input file, unpacks it if it is gzip, and tells its format.
import { readFile, stat } from "node:fs/promises";
import { extname } from "node:path";
import { createGunzip } from "node:zlib";
import { explained, reasonOf } from "./_print.ts";

/** As large as a universe file may be. */
const MAX_UNPACKED_BYTES = 500_000_000;
/** Up to this size, what gzip gives is kept without first finding out how much more there is. */
const TRUSTED_BYTES = 2 ** 25;
/** Deflate unpacks a piece to at most a thousand times its size. */
const PACKED_PIECE = 2 ** 12;
const SIGNATURE_BYTES = 4096;

export type Format = "vox" | "universe";

export interface Input {
  readonly path: string;
  readonly format: Format;
  /** Unpacked. */
  readonly bytes: Uint8Array;
  readonly fileLength: number;
}

export async function readInput(path: string): Promise<Input> {
  const file = await explained(`Cannot read ${path}`, async () => {
    const entry = await stat(path);
    if (entry.isFile() || entry.isFIFO()) return readFile(path);
    throw new Error(entry.isDirectory() ? "it is a folder" : "it is not a regular file");
  });
  return explained(path, async () => {
    const isPacked = file[0] === 0x1f && file[1] === 0x8b;
    // A plain view, since the `slice` of a `Buffer` makes no copy.
    const bytes = isPacked
      ? await unpack(file)
      : new Uint8Array(file.buffer, file.byteOffset, file.length);
    const format = detectFormat(bytes, path.replace(/\.gz$/i, ""));
    return { path, format, bytes, fileLength: file.length };
  });
}

/** By content. Failing that, the extension picks the reader that can best say what is wrong. */
function detectFormat(bytes: Uint8Array, path: string): Format {
  const start = String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
  if (start.startsWith("VOX ")) return "vox";
  // JSON may follow a byte-order mark, and in UTF-16 every other byte of ASCII is zero.
  if (/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|\0\0\xfe\xff)*[\s\0]*\{/.test(start)) return "universe";
  const extension = extname(path).toLowerCase();
  if (extension === ".vox") return "vox";
  if (extension.endsWith("json")) return "universe";
  throw new Error("Cannot read it: not a MagicaVoxel or universe file");
}

/** Gzip's own note of its size can lie, so a large file is measured before memory is taken. */
async function unpack(packed: Uint8Array): Promise<Uint8Array> {
  const start: Uint8Array[] = [];
  let length = 0;
  for await (const piece of piecesOf(packed)) {
    if ((length += piece.length) <= TRUSTED_BYTES) start.push(piece);
    if (length <= MAX_UNPACKED_BYTES) continue;
    throw new Error("Cannot unpack it: it is over the limit of 500 MB for gzip; unpack it first");
  }
  const bytes = new Uint8Array(length);
  let at = 0;
  for await (const piece of length <= TRUSTED_BYTES ? start : piecesOf(packed)) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

async function* piecesOf(packed: Uint8Array): AsyncGenerator<Uint8Array> {
  const gunzip = createGunzip({ chunkSize: 2 ** 18 });
  for (let at = 0; at < packed.length;) gunzip.write(packed.subarray(at, at += PACKED_PIECE));
  try {
    yield* gunzip.end();
  } catch (cause) {
    const reason = `the gzip is damaged or cut short (${reasonOf(cause)})`;
    throw new Error(`Cannot unpack it: ${reason}`, { cause });
  }
}
