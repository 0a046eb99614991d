// Copies cubes out of a space, and light back in.
import type { GridAab } from "../../math/mod.ts";
import type { Job } from "../../_internal/job.ts";
import type { Recipe } from "../_blocks/mod.ts";
import {
  type Chunk,
  CHUNK_VOLUME,
  ChunkMap,
  chunksOver,
  partIn,
  type Placed,
} from "../_store/mod.ts";
import { hasLamps, type Model, type SpaceParts } from "./model.ts";
import {
  byPlace,
  bytesOf,
  compacted,
  type Contents,
  mapValues,
  type Patch,
  renumberer,
  sortedByPlace,
  type Values,
  volumeOf,
} from "./patches.ts";
import { NO_RAYS } from "../packed_light.ts";

/** The light of a cube in no patch. */
export const NO_LIGHT = NO_RAYS << 24;
export const COLOR_BITS = 0xffffff;
/** A region of up to this many chunks is read whole, which spares a list of all that is stored. */
const FEW_CHUNKS = 128;

/** The light of a region. */
export interface Light {
  readonly all: readonly Patch[];
  /** Colours alone, and only where they are not all black. */
  readonly lamps: readonly Patch[] | undefined;
}

export function copyChunk(store: SpaceParts["store"], chunk: Chunk, region: GridAab): Patch {
  const { x, y, z, cells, index, writable } = chunk, volume = volumeOf(chunk, region);
  if (!cells) return { x, y, z, values: index };
  // Cells that chunks share are never written to.
  if (volume === CHUNK_VOLUME) return { x, y, z, values: writable < 0 ? cells : cells.slice() };
  return { x, y, z, values: store.read(partIn(chunk, region), new Uint16Array(volume)) };
}

export function copyContents({ store }: SpaceParts, region: GridAab): Contents<Recipe> {
  const chunks = store.chunks.within(chunksOver(region)).sort(byPlace);
  const patches = chunks.map((chunk) => copyChunk(store, chunk, region));
  return { bounds: region, blocks: store.palette.blocks, patches };
}

/**
 * The one form that equal contents have: blocks are numbered as they first occur, and patches of
 * air are left out.
 */
export function* canonical(given: Contents<Recipe>, model: Model): Job<Contents<Recipe>> {
  const blocks: Recipe[] = [], patches: Patch[] = [], airKey = model.keyOf(model.air);
  const numbers = new Int32Array(given.blocks.length).fill(-1), byKey = new Map<string, number>();
  const renumber = renumberer((index) => {
    if (numbers[index] >= 0) return numbers[index];
    const block = given.blocks[index], key = model.keyOf(block);
    if (!byKey.has(key)) byKey.set(key, blocks.push(block) - 1);
    return numbers[index] = byKey.get(key)!;
  });
  for (const { x, y, z, values } of given.patches) {
    const only = typeof values === "number" ? values : compacted(values);
    if (typeof only === "number" && model.keyOf(given.blocks[only]) === airKey) continue;
    patches.push({ x, y, z, values: renumber(only) });
    yield 0;
  }
  return { bounds: given.bounds, blocks, patches };
}

/** The chunks of a region that may hold light or blocks, in order. */
function* litPlaces({ store, light }: SpaceParts, region: GridAab): Job<Placed[]> {
  const chunks = chunksOver(region), places = new ChunkMap<Placed>();
  const add = ([x, y, z]: readonly number[]): unknown =>
    places.get(x, y, z) ?? places.add({ x, y, z });
  if (chunks.volume() <= FEW_CHUNKS) { for (const place of chunks.cubes()) add(place); }
  else {
    let count = 0;
    for (const { x, y, z } of store.chunks.within(chunks)) {
      add([x, y, z]);
      if (++count % 1024 === 0) yield 0;
    }
    for (const box of light.storedRegions()) {
      if (++count % 1024 === 0) yield 0;
      const place = chunksOver(box).lower;
      if (chunks.containsCube(place)) add(place);
    }
  }
  return yield* sortedByPlace(places.all());
}

export function* copyLight(space: SpaceParts, region: GridAab, marksQueued: boolean): Job<Light> {
  const all: Patch[] = [], lamps: Patch[] = [], withLamps = hasLamps(space.physics);
  const scratch = new Uint32Array(CHUNK_VOLUME);
  const keep = (into: Patch[], { x, y, z }: Placed, read: Values, background: number): void => {
    const values = compacted(read);
    if (values === background) return;
    into.push({ x, y, z, values: typeof values === "number" ? values : values.slice() });
  };
  const places = yield* litPlaces(space, region);
  for (const [index, place] of places.entries()) {
    const box = partIn(place, region), values = scratch.subarray(0, box.volume());
    space.light.read(box, bytesOf(values), { marksQueued });
    keep(all, place, values, NO_LIGHT);
    if (withLamps && hasLamps(space.physics)) {
      space.light.read(box, bytesOf(values), { source: "lamps" });
      for (let i = 0; i < values.length; i++) values[i] &= COLOR_BITS;
      keep(lamps, place, values, 0);
    }
    if (index % 4 === 3) yield index / places.length;
  }
  return { all, lamps: withLamps ? lamps : undefined };
}

export function mapOf(patches: readonly Patch[]): ChunkMap<Patch> {
  const map = new ChunkMap<Patch>();
  for (const patch of patches) map.add(patch);
  return map;
}

export function* pasteLight(space: SpaceParts, region: GridAab, { all, lamps }: Light): Job {
  const lampPatches = lamps && hasLamps(space.physics) ? mapOf(lamps) : undefined;
  const expand = (values: Values | number, volume: number): Values =>
    typeof values === "number" ? new Uint32Array(volume).fill(values) : values;
  for (const [index, patch] of all.entries()) {
    const box = partIn(patch, region), values = expand(patch.values, box.volume());
    const own = lampPatches &&
      expand(lampPatches.get(patch.x, patch.y, patch.z)?.values ?? 0, values.length);
    for (let i = 0; own && i < own.length; i++) {
      own[i] = own[i] & COLOR_BITS | values[i] & ~COLOR_BITS;
    }
    space.light.write(box, bytesOf(values), own && bytesOf(own));
    yield index / all.length;
  }
}

/** Marks as queued every cube that has light, or that is near enough to a block to need some. */
export function* asGuess(
  light: Light | undefined,
  { bounds, patches }: Contents<unknown>,
): Job<Light> {
  const marked = new ChunkMap<Patch>(), chunks = chunksOver(bounds);
  for (const patch of light?.all ?? []) {
    mapValues(marked.add(patch), (value) => value & COLOR_BITS);
    yield 0;
  }
  for (const patch of patches) {
    for (let step = 0; step < 7; step++) {
      const place: [number, number, number] = [patch.x, patch.y, patch.z];
      if (step < 6) place[step % 3] += step < 3 ? -1 : 1;
      const [x, y, z] = place;
      if (chunks.containsCube(place) && !marked.get(x, y, z)) marked.add({ x, y, z, values: 0 });
    }
    yield 0;
  }
  return { all: yield* sortedByPlace(marked.all()), lamps: light?.lamps };
}
