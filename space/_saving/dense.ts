// Patches as one value for every cube of the bounds, z changing fastest: the form of version 1.
// That array is never made. Rows of patches are streamed, and the background between them in runs.
import type { GridAab } from "../../math/mod.ts";
import { type Job, within } from "../../_internal/job.ts";
import { ChunkMap } from "../_store/mod.ts";
import { type Blob, finishBlob, type PackedBlob, unpackBlob } from "./blob.ts";
import { GzipWriter, SEGMENT_BYTES, type Sink } from "./gzip.ts";
import type { StoredCubes } from "./limits.ts";
import {
  bytesOf,
  compacted,
  endIn,
  isAll,
  type Patch,
  positionOf,
  sortedByPlace,
  startIn,
  type Values,
  type ValuesType,
  volumeOf,
} from "./patches.ts";

const ROWS_PER_PIECE = 4096;

/** The stretches of `patches` that have the same `x`, or the same `y`. */
function groupsOf(patches: readonly Patch[], axis: "x" | "y"): Patch[][] {
  const groups: Patch[][] = [];
  for (const patch of patches) {
    if (groups.at(-1)?.[0][axis] === patch[axis]) groups.at(-1)!.push(patch);
    else groups.push([patch]);
  }
  return groups;
}

/** Collects values for a gzip. */
class DenseWriter {
  readonly gzip = new GzipWriter();
  /** How many cubes have been given. */
  done = 0;
  readonly #type: ValuesType;
  readonly #background: number;
  readonly #buffer: Values;
  #filled = 0;

  constructor(type: ValuesType, background: number, volume: number) {
    this.#type = type;
    this.#background = background;
    this.#buffer = new type(Math.min(volume, SEGMENT_BYTES / type.BYTES_PER_ELEMENT));
  }

  /** Puts a row at `offset`, after background. Returns false if `makeRoom` must come first. */
  put(offset: number, values: Values | number, from: number, length: number): boolean {
    const buffer = this.#buffer, at = this.#filled + offset - this.done;
    if (at + length > buffer.length) return false;
    if (at > this.#filled) buffer.fill(this.#background, this.#filled, at);
    if (typeof values === "number") { for (let i = 0; i < length; i++) buffer[at + i] = values; }
    else for (let i = 0; i < length; i++) buffer[at + i] = values[from + i];
    this.#filled = at + length;
    this.done = offset + length;
    return true;
  }

  /** Packs everything up to `offset`. */
  *makeRoom(offset: number): Job {
    const size = this.#buffer.length;
    do {
      const segments = Math.floor((offset - this.done) / size);
      if (segments > 1) {
        yield* within(0, 0, this.#flush());
        yield* within(0, 0.5, this.gzip.repeat(this.#background, this.#type, segments));
        this.done += segments * size;
      }
      this.put(Math.min(offset, this.done + size - this.#filled), 0, 0, 0);
      yield* within(0.5, 1, this.#flush());
    } while (this.done < offset);
  }

  *#flush(): Job {
    yield* this.gzip.write(bytesOf(this.#buffer.subarray(0, this.#filled)));
    this.#filled = 0;
  }
}

/** Packs patches that are in order. The cubes in none have the value `background`. */
export function* packDense(
  patches: readonly Patch[],
  bounds: GridAab,
  type: ValuesType,
  background: number,
): Job<Blob> {
  const [x0, y0, z0] = bounds.lower, [, height, depth] = bounds.size(), volume = bounds.volume();
  const writer = new DenseWriter(type, background, volume);
  let rows = 0;
  for (const slab of groupsOf(patches, "x")) {
    const lines = groupsOf(slab, "y"), firstX = startIn(bounds, 0, slab[0].x);
    for (let x = firstX; x < endIn(bounds, 0, slab[0].x); x++) {
      for (const line of lines) {
        const firstY = startIn(bounds, 1, line[0].y), endY = endIn(bounds, 1, line[0].y);
        for (let y = firstY; y < endY; y++) {
          const row = (x - firstX) * (endY - firstY) + y - firstY;
          for (const { z, values } of line) {
            if (++rows % ROWS_PER_PIECE === 0) yield writer.done / volume;
            const firstZ = startIn(bounds, 2, z), length = endIn(bounds, 2, z) - firstZ;
            const isBackground = typeof values === "number"
              ? values === background
              : isAll(values, background, row * length, (row + 1) * length);
            const offset = ((x - x0) * height + y - y0) * depth + firstZ - z0;
            while (!isBackground && !writer.put(offset, values, row * length, length)) {
              yield* within(writer.done / volume, offset / volume, writer.makeRoom(offset));
            }
          }
        }
      }
    }
  }
  if (volume > 0) yield* within(writer.done / volume, 1, writer.makeRoom(volume));
  return yield* finishBlob(writer.gzip);
}

/** Sorts a stream of values into patches. */
class DenseReader implements Sink {
  readonly patches: Patch[] = [];
  readonly #bounds: GridAab;
  readonly #type: ValuesType;
  readonly #background: number;
  readonly #stored: StoredCubes;
  /** The patches that the stream has not passed yet. */
  readonly #open = new ChunkMap<Patch>();
  #done = 0;

  constructor(bounds: GridAab, type: ValuesType, background: number, stored: StoredCubes) {
    [this.#bounds, this.#type, this.#background, this.#stored] = [bounds, type, background, stored];
  }

  repeat(value: number, count: number): boolean {
    if (value === this.#background) this.#done += count;
    else this.take(new Uint32Array(count).fill(value));
    return value !== this.#background;
  }

  take(values: Values): void {
    const bounds = this.#bounds, background = this.#background;
    const [x0, y0, z0] = bounds.lower, [, height, depth] = bounds.size();
    for (let at = 0; at < values.length;) {
      while (at < values.length && values[at] === background) at++;
      if (at === values.length) break;
      const offset = this.#done + at, row = Math.floor(offset / depth);
      const x = x0 + Math.floor(row / height) | 0, y = y0 + row % height | 0;
      const z = z0 + offset - row * depth | 0;
      const patch = this.#open.get(x >> 4, y >> 4, z >> 4) ?? this.#add(x >> 4, y >> 4, z >> 4);
      const end = Math.min(values.length, at + endIn(bounds, 2, z >> 4) - z) | 0;
      const cells = patch.values as Values;
      let cell = positionOf(bounds, x, y, z);
      while (at < end) cells[cell++] = values[at++];
      if (cell < cells.length) continue;
      patch.values = compacted(cells);
      this.#open.delete(patch);
    }
    this.#done += values.length;
  }

  #add(x: number, y: number, z: number): Patch {
    const patch: Patch = { x, y, z, values: 0 }, volume = volumeOf(patch, this.#bounds);
    this.#stored.add(volume);
    patch.values = new this.#type(volume).fill(this.#background);
    this.patches.push(patch);
    return this.#open.add(patch);
  }
}

/** The patches, in order, of the chunks that hold anything but `background`, which may be -1. */
export function* unpackDense(
  blob: PackedBlob,
  bounds: GridAab,
  type: ValuesType,
  background: number,
  stored: StoredCubes,
): Job<Patch[]> {
  const reader = new DenseReader(bounds, type, background, stored);
  yield* unpackBlob(blob, type, reader);
  return yield* sortedByPlace(reader.patches);
}
