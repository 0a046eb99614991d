// Reads the input file, unpacks it if it is gzip, and tells its format.
import { readFile, stat } from "node:fs/promises";
import { extname } from "node:path";
import { runAsync } from "../_internal/job.ts";
import { gunzip, isGzip } from "../formats/_gzip.ts";
import { MAX_BYTES } from "../formats/_json_text.ts";
import { explained } from "./_print.ts";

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
    // A plain view, since the `slice` of a `Buffer` makes no copy.
    let bytes: Uint8Array = new Uint8Array(file.buffer, file.byteOffset, file.length);
    const refusal = (_offset: number, reason: string) => new Error(`Cannot unpack it: ${reason}`);
    if (isGzip(bytes)) bytes = await runAsync(gunzip(bytes, MAX_BYTES, refusal));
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
