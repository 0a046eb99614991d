import { inflateSync } from "fflate/browser";
import { GridAab, GridRotation } from "../../math/mod.ts";
import { checkBytes, checkOptions, isInt32 } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import { runNow } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import type { Recipe } from "../_blocks/mod.ts";
import { MAX_PALETTE_SIZE } from "../_store/mod.ts";
import { ByteReader } from "./bytes.ts";
import { type Light, pasteLight } from "./copy.ts";
import { crc32 } from "../../_internal/crc32.ts";
import { readEntries } from "./entries.ts";
import { MAX_RATIO } from "./gzip.ts";
import { DEFAULT_MAX_STORED, OverLimit, StoredCubes } from "./limits.ts";
import type { Model, SpaceParts } from "./model.ts";
import { Names, unrotated } from "./names.ts";
import { JsonNode } from "./node.ts";
import { checkMaxVolume } from "./options.ts";
import { cubeAt, indexType, largestOf, type Patch, pieceOf, type ValuesType } from "./patches.ts";
import { BAD_LIGHT } from "./read_light.ts";
import { MemberReader } from "./read_members.ts";
import * as format from "./region_format.ts";
import { readSparse } from "./sparse.ts";
import { FormatError } from "../format_error.ts";

const ACTION = "load region";
const CHECKSUM_BYTES = 4;
/** Under any `maxVolume`, the blocks may have this many voxels. */
const MOST_VOXELS = 2 ** 22;
/** What the unpacked data may take: for its blocks, and for a cube with both kinds of light. */
const MOST_TEXT = 2 ** 26, MOST_PER_CUBE = 13, MOST_BYTES = 2 ** 30;

function fail(reason: string, offset: number, cause?: unknown): never {
  const message = `Cannot ${ACTION} at byte ${offset}: ${reason}`;
  throw new FormatError(message, cause ? { offset, cause } : { offset });
}

/** Checks the signature, version and checksum, and reads up to the body. */
function readHead(given: unknown): { input: ByteReader; flags: number; region: GridAab } {
  const bytes = checkBytes(given, ACTION), end = Math.max(0, bytes.length - CHECKSUM_BYTES);
  const whole = new ByteReader(bytes, fail);
  if (format.MAGIC.some((byte) => whole.byte() !== byte)) fail("these are not a region's bytes", 0);
  const version = whole.byte();
  if (version > format.VERSION) {
    fail(
      `format version ${version} is newer than version ${format.VERSION}, the newest that this ` +
        "release reads; update @cubespace/core",
      2,
    );
  }
  const input = new ByteReader(bytes.subarray(0, end), fail);
  [input.at, whole.at] = [Math.min(end, whole.at), end];
  if (whole.fixed(CHECKSUM_BYTES) !== crc32(input.bytes, 0)) {
    fail("the data is damaged or truncated: its checksum is wrong", end);
  }
  const flags = input.count(format.DEFLATED | format.HAS_LIGHT | format.HAS_LAMPS, "the flags");
  const lower = perAxis(() => input.signed("a coordinate"));
  const upper = perAxis((axis) => lower[axis] + input.count(2 ** 32, "a size"));
  if (![...lower, ...upper].every(isInt32)) input.fail("the region leaves the grid");
  return { input, flags, region: GridAab.fromLowerUpper(lower, upper) };
}

/** The region that bytes were saved from. Throws a `FormatError` if they are damaged. */
export function regionOfBytes(bytes: Uint8Array): GridAab {
  return readHead(bytes).region;
}

function inflateBody(input: ByteReader, cubes: number): ByteReader {
  const most = Math.min(MOST_BYTES, MOST_TEXT + MOST_PER_CUBE * cubes);
  const length = input.count(Math.min(most, MAX_RATIO * input.bytes.length), "the unpacked length");
  let body: Uint8Array;
  try {
    // One byte to spare shows whether there is too much.
    body = inflateSync(input.bytes.subarray(input.at), { out: new Uint8Array(length + 1) });
  } catch (error) {
    fail(`the data does not unpack (${(error as Error).message})`, input.at, error);
  }
  if (body.length !== length) input.fail(`the data does not unpack to ${length} bytes`);
  return new ByteReader(body, (reason) => input.fail(reason));
}

/** The palette, with `undefined` for each block that is written in full. */
function readPalette(input: ByteReader, named: Names, model: Model): (Recipe | undefined)[] {
  const length = input.count(MAX_PALETTE_SIZE, "the number of blocks");
  return Array.from({ length }, () => {
    const kind = input.count(format.ROTATED_ENTRY + GridRotation.ALL.length - 1, "a kind of entry");
    if (kind < format.NAMED_ENTRY) {
      return kind === format.AIR_ENTRY ? model.air : undefined;
    }
    const name = input.text();
    const block = named.get(name) ??
      input.fail(`the block name ${describe(name)} is unknown; give it in blocks`);
    if (kind === format.NAMED_ENTRY) return block;
    const [upright] = unrotated(block, model);
    const rotation = GridRotation.ALL[kind - format.ROTATED_ENTRY];
    if (rotation === GridRotation.IDENTITY) return upright;
    return model.block(upright.primitive, [...upright.modifiers, { type: "rotate", rotation }]);
  });
}

/** The block that a space has where `patches` first have `index`. */
function blockInPlaceOf(
  index: number,
  patches: readonly Patch[],
  region: GridAab,
  { store }: SpaceParts,
): Recipe | undefined {
  for (const patch of patches) {
    const { values } = patch;
    const at = typeof values !== "number" ? values.indexOf(index) : values === index ? 0 : -1;
    if (at >= 0) return store.palette.blocks[store.indexAt(...cubeAt(patch, region, at))];
  }
}

function readInFull(text: string, count: number, reader: MemberReader, at: number): Recipe[] {
  try {
    const node = new JsonNode(JSON.parse(text));
    const entries = runNow(readEntries(node.at("members"), reader.context));
    return runNow(reader.read(entries, node.at("blocks").items(count)))[1];
  } catch (error) {
    if (!(error instanceof FormatError || error instanceof SyntaxError)) throw error;
    const reason = error instanceof FormatError ? error.message : "the JSON is not valid";
    fail(`in its blocks, ${reason.replace(/^Cannot load /, "")}`, at, error);
  }
}

/** Everything is read and checked before the space is touched. */
export function loadRegion(
  space: SpaceParts,
  bytes: unknown,
  model: Model,
  given: unknown = {},
  others = space.store.palette.blocks,
): GridAab {
  const options = checkOptions(given, ACTION), { store } = space;
  const maxVolume = checkMaxVolume(options.maxVolume, ACTION);
  const named = new Names(options.blocks, model, ACTION);
  named.check();
  const { input: outer, flags, region } = readHead(bytes), volume = region.volume();
  if (volume > (maxVolume ?? Infinity)) {
    outer.fail(
      `a volume of ${volume} cubes is over the limit of ${maxVolume}; raise maxVolume to load it`,
    );
  }
  if (!store.encloses(region)) outer.fail(`${region} is outside bounds ${store.bounds}`);
  const bodyAt = outer.at, cubes = Math.min(volume, maxVolume ?? DEFAULT_MAX_STORED);
  const input = flags & format.DEFLATED ? inflateBody(outer, cubes) : outer;

  const readLayer = (type: ValuesType, limit: number, what: string): Patch[] => {
    try {
      const patches = runNow(readSparse(input, region, type, new StoredCubes(maxVolume)));
      return patches.every((patch) => largestOf(patch) < limit) ? patches : input.fail(what);
    } catch (error) {
      throw error instanceof OverLimit ? input.fail(error.message) : error;
    }
  };
  const readLight = (): Patch[] => readLayer(Uint32Array, BAD_LIGHT, "a light status is unknown");
  const palette = readPalette(input, named, model);
  const full = palette.flatMap((block, index) => block ? [] : [index]);
  const text = full.length > 0 ? input.text() : undefined;
  const patches = readLayer(indexType(palette.length), palette.length, "a cube has no block");
  const light: Light | undefined = flags & format.HAS_LIGHT
    ? { all: readLight(), lamps: flags & format.HAS_LAMPS ? readLight() : undefined }
    : undefined;
  input.end();

  if (text) {
    // The voxels of blocks are not the region's cubes, and have a limit of their own.
    const forBlocks = maxVolume === undefined ? undefined : Math.max(maxVolume, MOST_VOXELS);
    const reader = new MemberReader(
      model,
      { lightScale: "0.9", onWarning() {}, maxVolume: forBlocks },
      { named, others, likely: (index) => blockInPlaceOf(full[index], patches, region, space) },
    );
    readInFull(text, full.length, reader, bodyAt).forEach((block, i) => palette[full[i]] = block);
  } else if (full.length > 0) input.fail("its blocks are missing");

  let waiting = space.physics.light.type === "none" ? undefined : light;
  const giveLight = (): void => {
    if (!waiting) return;
    // It was lit in other surroundings, so each chunk is queued, by way of one cube with no light.
    for (const patch of waiting.all) {
      space.light.write(GridAab.singleCube(cubeAt(patch, region, 0)), new Uint8Array(4));
    }
    runNow(pasteLight(space, region, waiting));
    waiting = undefined;
  };
  const pieces = patches.map((patch) => pieceOf(patch, region));
  space.replace(region, palette as Recipe[], pieces, `load ${region}`, giveLight);
  // The blocks were as saved already.
  if (waiting) {
    giveLight();
    space.light.announce();
  }
  return region;
}
