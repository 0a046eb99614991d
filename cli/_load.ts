import { readFile, stat } from "node:fs/promises";
import { extname } from "node:path";
import { readUniverse, readVox } from "../formats/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { Universe } from "../space/mod.ts";
import type { Flags } from "./_arguments.ts";
import { explained } from "./_print.ts";
import type { Run } from "./_run.ts";

type Format = "vox" | "universe";

/** An input file. A `.vox` scene is a universe of one space. */
export interface Loaded {
  readonly format: Format;
  readonly byteLength: number;
  readonly universe: Universe;
}

/** By content. Failing that, the extension picks the reader that can best say what is wrong. */
function detectFormat(bytes: Uint8Array, path: string): Format {
  const start = String.fromCharCode(...bytes.subarray(0, 4096));
  if (start.startsWith("VOX ")) return "vox";
  // JSON may follow a byte-order mark, and in UTF-16 every other byte of ASCII is zero.
  if (/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*\{/.test(start)) return "universe";
  const extension = extname(path).toLowerCase();
  if (extension === ".vox") return "vox";
  if (extension.endsWith("json")) return "universe";
  throw new Error("Cannot read it: not a MagicaVoxel or universe file");
}

export async function load(
  run: Run,
  path: string,
  flags: Flags,
  progress: YieldProgress,
): Promise<Loaded> {
  const bytes = await explained(`Cannot read ${path}`, async () => {
    const entry = await stat(path);
    if (entry.isFile() || entry.isFIFO()) return readFile(path);
    throw new Error(entry.isDirectory() ? "it is a folder" : "it is not a regular file");
  });
  return explained(path, async () => {
    const format = detectFormat(bytes, path);
    const options = { progress, maxVolume: flags["max-volume"] };
    let universe = new Universe();
    if (format === "vox") universe.insert("space", await readVox(bytes, options));
    else {
      const lightScale = flags["light-scale"];
      universe = await readUniverse(bytes, { ...options, lightScale, onWarning: run.warn });
    }
    return { format, byteLength: bytes.length, universe };
  });
}
