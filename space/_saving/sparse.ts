// Patches as bytes, for regions and for spaces too large to be written cube by cube. All the places
// come first, so that what they will cost is known before any is read. `docs/formats.md` has the form.
import type { GridAab } from "../../math/mod.ts";
import type { Job } from "../../_internal/job.ts";
import { chunksOver, type Placed } from "../_store/mod.ts";
import type { ByteReader, ByteWriter } from "./bytes.ts";
import { sparseCost, type StoredCubes } from "./limits.ts";
import { byPlace, type Patch, type Values, type ValuesType, volumeOf } from "./patches.ts";

const SHORTEST_RUN = 3;
const PLACES_PER_PIECE = 1024, PATCHES_PER_PIECE = 8;

function firstChunk(region: GridAab): Placed {
  const [x, y, z] = chunksOver(region).lower;
  return { x, y, z };
}

function writeRun(out: ByteWriter, value: number, length: number, width: number): void {
  out.count(2 * (length - 1) + 1);
  out.fixed(value, width);
}

function writeValues(out: ByteWriter, values: Values, width: number): void {
  for (let written = 0, start = 0, end = 0; written < values.length; start = end) {
    while (end < values.length && values[end] === values[start]) end++;
    if (end > start && end - start < SHORTEST_RUN) continue;
    if (written < start) out.count(2 * (start - written - 1));
    for (; written < start; written++) out.fixed(values[written], width);
    if (end > start) writeRun(out, values[start], end - start, width);
    written = end;
  }
}

/** Writes patches that are in order, with `width` bytes for a value. */
export function* writeSparse(
  out: ByteWriter,
  patches: readonly Patch[],
  region: GridAab,
  width: number,
): Job {
  out.count(patches.length);
  let last = firstChunk(region);
  for (const [index, patch] of patches.entries()) {
    out.signed(patch.x - last.x);
    out.signed(patch.y - last.y);
    out.signed(patch.z - last.z);
    last = patch;
    if (index % PLACES_PER_PIECE === 0) yield 0;
  }
  for (const [index, patch] of patches.entries()) {
    if (typeof patch.values !== "number") writeValues(out, patch.values, width);
    else writeRun(out, patch.values, volumeOf(patch, region), width);
    if (index % PATCHES_PER_PIECE === 0) yield index / patches.length;
  }
}

function readValues(input: ByteReader, volume: number, type: ValuesType): Values | number {
  const width = type.BYTES_PER_ELEMENT;
  let values: Values | undefined;
  for (let at = 0; at < volume;) {
    const head = input.count(2 * (volume - at) - 1, "a run of cubes"), end = at + (head >> 1) + 1;
    if (head & 1 && end - at === volume) return input.fixed(width);
    values ??= new type(volume);
    if (head & 1) values.fill(input.fixed(width), at, at = end);
    else while (at < end) values[at++] = input.fixed(width);
  }
  return values!;
}

export function* readSparse(
  input: ByteReader,
  region: GridAab,
  type: ValuesType,
  stored: StoredCubes,
): Job<Patch[]> {
  const chunks = chunksOver(region), patches: Patch[] = [];
  const count = input.count(chunks.volume(), "the number of chunks");
  for (let last = firstChunk(region); patches.length < count;) {
    const x = last.x + input.signed("a place"), y = last.y + input.signed("a place");
    const z = last.z + input.signed("a place"), patch = { x: x | 0, y: y | 0, z: z | 0, values: 0 };
    if (!chunks.containsCube([x, y, z])) {
      input.fail(`a chunk lies outside ${region}`);
    }
    if (patches.length > 0 && byPlace(last, patch) >= 0) {
      input.fail("the chunks are out of order");
    }
    stored.add(sparseCost(volumeOf(last = patch, region)));
    if (patches.push(patch) % PLACES_PER_PIECE === 0) yield 0;
  }
  for (const [index, patch] of patches.entries()) {
    patch.values = readValues(input, volumeOf(patch, region), type);
    if (index % PATCHES_PER_PIECE === 0) yield index / count;
  }
  return patches;
}
