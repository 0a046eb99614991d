import type { GridAab } from "../../math/mod.ts";
import { type Job, within } from "../../_internal/job.ts";
import { MAX_DENSE_VOLUME } from "../_store/mod.ts";
import { type Blob, packBlob } from "./blob.ts";
import { ByteWriter } from "./bytes.ts";
import { NO_LIGHT } from "./copy.ts";
import { packDense } from "./dense.ts";
import { convertLight } from "./light_scale.ts";
import { hasLamps, type SpawnParts } from "./model.ts";
import type { SpaceCopy } from "./moment.ts";
import type { Patch, ValuesType } from "./patches.ts";
import { writeSparse } from "./sparse.ts";
import { type Handles, writeBlock, writeKept } from "./write_block.ts";
import type { Json, JsonObject, LightScale } from "../saved_json.ts";
import type { SpacePhysics } from "../space_physics.ts";

/** Whether a space is too large for version 1. */
export function isSparse(bounds: GridAab): boolean {
  return bounds.volume() > MAX_DENSE_VOLUME;
}

function writeBox({ lower, upper }: GridAab): JsonObject {
  return { lower: [...lower], upper: [...upper] };
}

export function writePhysics({ gravity, sky, light }: SpacePhysics): JsonObject {
  return {
    gravity: [...gravity],
    sky: sky.type === "uniform"
      ? { type: "UniformV1", color: sky.color.toJSON() }
      : { type: "OctantsV1", colors: sky.colors.map((color) => color.toJSON()) },
    light: light.type === "none"
      ? { type: "NoneV1" }
      : { type: "RaysV1", maximum_distance: light.maximumDistance },
  };
}

export function writeSpawn(spawn: SpawnParts, inventory: Json[]): JsonObject {
  const { bounds, eyePosition, lookDirection } = spawn;
  return {
    type: "SpawnV1",
    bounds: writeBox(bounds),
    eye_position: eyePosition ? [...eyePosition] : null,
    look_direction: [...lookDirection],
    inventory,
  };
}

function* packSparse(patches: readonly Patch[], bounds: GridAab, type: ValuesType): Job<Blob> {
  const out = new ByteWriter();
  yield* within(0, 0.4, writeSparse(out, patches, bounds, type.BYTES_PER_ELEMENT));
  return yield* within(0.4, 1, packBlob(out.parts()));
}

/** A space in the 0.9 dialect, with its light on `scale`. What needs version 2 is under our key. */
export function* writeSpace(copy: SpaceCopy, scale: LightScale, handles: Handles): Job<JsonObject> {
  const { bounds, physics, spawn, light } = copy, { sun } = physics;
  const blocks: JsonObject[] = [];
  for (const block of copy.blocks) {
    if (blocks.push(writeBlock(block, handles)) % 64 === 0) yield 0;
  }
  if (light) yield* convertLight(light, "0.9", scale);
  const split = light ? 0.35 : 1;
  const pack = isSparse(bounds) ? packSparse : packDense;
  const saved = {
    type: "SpaceV1",
    bounds: writeBox(bounds),
    physics: writePhysics(physics),
    blocks,
    contents: yield* within(0, split, pack(copy.patches, bounds, Uint16Array, copy.empty)),
    light: light ? yield* within(split, 1, pack(light.all, bounds, Uint32Array, NO_LIGHT)) : null,
    spawn: writeSpawn(spawn, spawn.inventory ? writeKept(spawn.inventory, handles) : []),
  };
  const own: JsonObject = {
    ...isSparse(bounds) && { sparse: true },
    ...sun && { sun: { direction: [...sun.direction], color: sun.color.toJSON() } },
    ...physics.light.type === "rays" && physics.light.farField && { far_field: true },
    ...hasLamps(physics) && { separate_lamps: true },
    ...hasLamps(physics) && light?.lamps &&
      { lamp_light: yield* within(1, 1, packSparse(light.lamps, bounds, Uint32Array)) },
  };
  return Object.keys(own).length > 0 ? { ...saved, cubespace: own } : saved;
}
