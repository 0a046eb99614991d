import type { GridAab } from "../../math/mod.ts";
import { describe } from "../../_internal/describe.ts";
import { evaluateBlock, refsOfBlock } from "../block.ts";
import type { Evaluation } from "../_blocks/mod.ts";
import { CUBES_PER_PIECE, type Job, within } from "../../_internal/job.ts";
import { openBlob, type PackedBlob, unpackBlob } from "./blob.ts";
import type { ReadContext } from "./context.ts";
import type { JsonNode } from "./node.ts";
import { readBlock } from "./read_block.ts";
import { readForeign } from "./read_foreign.ts";
import { MAX_DENSE_VOLUME, MAX_PALETTE_SIZE } from "../_store/mod.ts";
import type { SpaceState } from "../_state.ts";
import { AIR, type Block } from "../block.ts";
import {
  checkPhysics,
  type LightPhysics,
  type Sky,
  type SpacePhysics,
} from "../space_physics.ts";
import { checkSpawn, type Spawn } from "../spawn.ts";
import { cubeAt } from "./dense.ts";

/** What can be checked of a saved space before anything of its size is allocated. */
export interface SpaceHeader {
  readonly node: JsonNode;
  readonly bounds: GridAab;
  readonly physics: SpacePhysics;
  readonly contents: PackedBlob;
  readonly light: PackedBlob | undefined;
}

/** A saved space part way through loading. */
export interface LoadingSpace extends SpaceHeader {
  readonly state: SpaceState;
}

/** A loaded block, with where it came from. */
export type PlacedBlock = readonly [block: Block, node: JsonNode];

function readSky(physics: JsonNode, context: ReadContext): Sky {
  const color = !physics.optional("sky") && physics.optional("sky_color");
  if (color) {
    context.isOldest = true;
    return { type: "uniform", color: context.rgb(color) };
  }
  const sky = physics.at("sky");
  return sky.tag("UniformV1", "OctantsV1") === "UniformV1"
    ? { type: "uniform", color: context.rgb(sky.at("color")) }
    : {
      type: "octants",
      colors: sky.at("colors").items(8).map((item) => context.rgb(item)),
    };
}

function readLightPhysics(node: JsonNode, context: ReadContext): LightPhysics {
  if (node.tag("NoneV1", "RaysV1") === "NoneV1") return { type: "none" };
  const distance = node.at("maximum_distance").integer(
    0,
    context.isOldest ? 65535 : 255,
  );
  if (distance > 255) {
    context.warn(node, "A light distance of over 255 cubes is lowered to 255");
  }
  return { type: "rays", maximumDistance: Math.min(distance, 255) };
}

/** Reads the bounds of what must be a space. */
export function readBounds(node: JsonNode): GridAab {
  node.tag("SpaceV1");
  return node.at("bounds").box();
}

export function* readHeader(
  node: JsonNode,
  context: ReadContext,
): Job<SpaceHeader> {
  const bounds = readBounds(node);
  const volume = bounds.volume();
  if (volume > MAX_DENSE_VOLUME) {
    node.at("bounds").fail(
      `volume ${volume} is over the limit of 2^30 cubes for one space`,
    );
  }
  const saved = node.at("physics");
  const physics = checkPhysics({
    gravity: saved.at("gravity").point(),
    sky: readSky(saved, context),
    light: readLightPhysics(saved.at("light"), context),
  });
  const contents = yield* openBlob(node.at("contents"), 2 * volume);
  const lightNode = node.optional("light");
  const light = lightNode && (yield* openBlob(lightNode, 4 * volume));
  return { node, bounds, physics, contents, light };
}

function readSpawn(node: JsonNode, context: ReadContext): Spawn {
  node.tag("SpawnV1");
  const inventory = node.optional("inventory");
  return checkSpawn({
    bounds: node.at("bounds").box(),
    eyePosition: node.optional("eye_position")?.point(),
    lookDirection: node.at("look_direction").point(),
    inventory: inventory?.items().length
      ? readForeign(inventory, context)
      : undefined,
  });
}

/** Reads the parts of a space that can hold handles, and returns its palette. */
export function* readPaletteAndSpawn(
  space: LoadingSpace,
  context: ReadContext,
): Job<PlacedBlock[]> {
  const { node, state } = space;
  state.spawn = readSpawn(node.at("spawn"), context);
  const behaviors = node.optional("behaviors");
  if (behaviors?.optional("behaviors")?.items().length) {
    context.warn(behaviors, "Saved behaviors are left out");
  }
  const list = node.at("blocks");
  if (Array.isArray(list.value) && list.value.length > MAX_PALETTE_SIZE) {
    list.fail(
      `${list.value.length} blocks are over the limit of ${MAX_PALETTE_SIZE}`,
    );
  }
  const blocks: PlacedBlock[] = [];
  for (const item of list.items()) {
    blocks.push([readBlock(item, context), item]);
    yield 0;
  }
  return blocks;
}

function firstAtLeast(
  values: Uint16Array,
  start: number,
  end: number,
  limit: number,
): number {
  for (let i = start; i < end; i++) if (values[i] >= limit) return i;
  return -1;
}

function* checkIndices(
  { state, contents: { node } }: LoadingSpace,
  contents: Uint16Array,
  count: number,
): Job {
  for (let start = 0; start < contents.length; start += CUBES_PER_PIECE) {
    const end = Math.min(contents.length, start + CUBES_PER_PIECE);
    const at = firstAtLeast(contents, start, end, count);
    if (at >= 0) {
      const cube = describe(cubeAt(state.bounds, at));
      node.fail(
        `index ${
          contents[at]
        } of cube ${cube} is past the palette of ${count} blocks`,
      );
    }
    yield end / contents.length;
  }
}

/** Whether a block can be evaluated before any space is filled. */
export function standsAlone(block: Block): boolean {
  return refsOfBlock(block).length === 0;
}

/**
 * Fills in a space's cubes, but leaves blocks that refer to members stale. They can take voxels
 * from any space, this one included, so they must wait until all spaces are filled.
 */
export function* readContents(
  space: LoadingSpace,
  blocks: readonly Block[],
): Job {
  const { state } = space;
  const stale: Evaluation = {
    ...evaluateBlock(AIR),
    sources: new Map([[state.store, "unread"]]),
  };
  const evaluate = (block: Block) =>
    standsAlone(block) ? evaluateBlock(block) : stale;
  const indices = new Uint16Array(state.bounds.volume());
  yield* within(
    0,
    0.7,
    unpackBlob(space.contents, new Uint8Array(indices.buffer)),
  );
  yield* within(0.7, 0.8, checkIndices(space, indices, blocks.length));
  yield* within(
    0.8,
    1,
    state.load(blocks, [{ box: state.bounds, indices }], evaluate),
  );
}
