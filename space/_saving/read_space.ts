import type { GridAab } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import { type Job, within } from "../../_internal/job.ts";
import type { Recipe } from "../_blocks/mod.ts";
import { MAX_DENSE_VOLUME, MAX_PALETTE_SIZE } from "../_store/mod.ts";
import { openBlob, type PackedBlob, unpackBytes } from "./blob.ts";
import { ByteReader } from "./bytes.ts";
import type { ReadContext } from "./context.ts";
import { unpackDense } from "./dense.ts";
import { OverLimit, type StoredCubes } from "./limits.ts";
import { hasLamps, type Member, type Name, type SpaceParts, type SpawnParts } from "./model.ts";
import type { JsonNode } from "./node.ts";
import { cubeAt, largestOf, type Patch, type ValuesType } from "./patches.ts";
import { readBlock } from "./read_block.ts";
import { readForeign } from "./read_foreign.ts";
import { readPhysics } from "./read_physics.ts";
import { readSparse } from "./sparse.ts";
import type { SpacePhysics } from "../space_physics.ts";

/** What can be checked of a saved space before anything of its size is allocated. */
export interface SpaceHeader {
  readonly node: JsonNode;
  readonly bounds: GridAab;
  readonly physics: SpacePhysics;
  readonly isSparse: boolean;
  readonly contents: PackedBlob;
  readonly light: PackedBlob | undefined;
  readonly lamps: PackedBlob | undefined;
}

/** A saved space part way through loading. */
export interface LoadingSpace extends SpaceHeader {
  readonly name: Name;
  readonly member: Member;
  readonly parts: SpaceParts;
  blocks: Recipe[];
  patches: Patch[];
}

/** Reads the bounds of what must be a space. */
export function readBounds(node: JsonNode): GridAab {
  node.tag("SpaceV1");
  return node.at("bounds").box();
}

export function* readHeader(node: JsonNode, context: ReadContext): Job<SpaceHeader> {
  const bounds = readBounds(node), volume = bounds.volume(), own = node.optional("cubespace");
  const isSparse = own?.optional("sparse")?.boolean() ?? false;
  if (volume > MAX_DENSE_VOLUME && !isSparse) {
    node.at("bounds").fail(
      `volume ${volume} is over the limit of 2^30 cubes for a space that is not sparse`,
    );
  }
  const physics = readPhysics(node.at("physics"), own, context);
  const open = (blob: JsonNode, width: number): Job<PackedBlob> =>
    openBlob(blob, context.warn, isSparse ? undefined : width * volume);
  const contents = yield* open(node.at("contents"), 2);
  const lightNode = physics.light.type === "none" ? undefined : node.optional("light");
  const lampNode = lightNode && hasLamps(physics) ? own?.optional("lamp_light") : undefined;
  const light = lightNode && (yield* open(lightNode, 4));
  const lamps = lampNode && (yield* openBlob(lampNode, context.warn));
  return { node, bounds, physics, isSparse, contents, light, lamps };
}

function readSpawn(node: JsonNode, usual: SpawnParts, context: ReadContext): SpawnParts {
  if (!context.expects(node)) return usual;
  node.tag("SpawnV1");
  const [eye, inventory] = [node.optional("eye_position"), node.optional("inventory")];
  return Object.freeze({
    bounds: context.expects(node.at("bounds"))?.box() ?? usual.bounds,
    ...eye && { eyePosition: eye.point() },
    lookDirection: context.expects(node.at("look_direction"))?.point() ?? usual.lookDirection,
    ...inventory?.length && { inventory: readForeign(inventory, context) },
  });
}

/** Reads the parts of a space that can hold handles. */
export function* readPaletteAndSpawn(space: LoadingSpace, context: ReadContext): Job {
  const { node, parts } = space;
  parts.spawn = readSpawn(node.at("spawn"), parts.spawn, context);
  const behaviors = node.optional("behaviors");
  if (behaviors?.optional("behaviors")?.length) {
    context.warn(behaviors, "Saved behaviors are left out");
  }
  const list = node.at("blocks");
  if (list.length > MAX_PALETTE_SIZE) {
    list.fail(`${list.length} blocks are over the limit of ${MAX_PALETTE_SIZE}`);
  }
  for (const item of list.each()) {
    if (space.blocks.push(readBlock(item, context)) % 16 === 0) yield 0;
  }
}

/** The patches in a blob of the sparse form. */
export function* unpackSparse(
  blob: PackedBlob,
  bounds: GridAab,
  type: ValuesType,
  stored: StoredCubes,
): Job<Patch[]> {
  // No cube takes more than a byte over its value.
  stored.checkRoom(blob.length / (type.BYTES_PER_ELEMENT + 1) - 1);
  const bytes = yield* within(0, 0.6, unpackBytes(blob));
  const input = new ByteReader(bytes, (reason, at) => blob.node.fail(`at byte ${at}, ${reason}`));
  const patches = yield* within(0.6, 1, readSparse(input, bounds, type, stored));
  input.end();
  return patches;
}

/** The first cube of a patch with a value of at least `limit`, and that value. */
export function firstAtLeast(
  patch: Patch,
  region: GridAab,
  limit: number,
): [cube: string, value: number] | undefined {
  if (largestOf(patch) < limit) return undefined;
  const values = typeof patch.values === "number" ? [patch.values] : Array.from(patch.values);
  const at = values.findIndex((value) => value >= limit);
  return [describe(cubeAt(patch, region, at)), values[at]];
}

/** Unpacks the cubes of a space whose palette has been read. */
export function* readContents(space: LoadingSpace, air: Recipe, stored: StoredCubes): Job {
  const { contents, bounds, blocks, isSparse } = space, empty = blocks.indexOf(air);
  try {
    if (!isSparse && empty < 0) stored.checkRoom(bounds.volume());
    space.patches = yield* isSparse
      ? unpackSparse(contents, bounds, Uint16Array, stored)
      : unpackDense(contents, bounds, Uint16Array, empty, stored);
  } catch (error) {
    throw error instanceof OverLimit ? contents.node.fail(error.message) : error;
  }
  for (const patch of space.patches) {
    const [cube, index] = firstAtLeast(patch, bounds, blocks.length) ?? [];
    if (cube) {
      contents.node.fail(
        `index ${index} of cube ${cube} is past the palette of ${blocks.length} blocks`,
      );
    }
    yield 1;
  }
}
