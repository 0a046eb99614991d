import type { GridAab } from "../../math/mod.ts";
import { type Evaluation, isCurrent } from "../_blocks/mod.ts";
import {
  CUBES_PER_PIECE,
  type Job,
  runNow,
  within,
} from "../../_internal/job.ts";
import { packBlob } from "./blob.ts";
import { convertLight } from "./light_scale.ts";
import { type HandleOf, writeBlock, writeForeign } from "./write_block.ts";
import type { SpaceState } from "../_state.ts";
import type { Block } from "../block.ts";
import { UNINITIALIZED } from "../packed_light.ts";
import type { Json, JsonObject, LightScale } from "../saved_json.ts";
import type { SpacePhysics } from "../space_physics.ts";
import type { Spawn } from "../spawn.ts";
import { checkDense, slabsOf } from "../_store/mod.ts";

const PAUSING_ATTEMPTS = 3;

/**
 * A space as it was at one moment. Its bytes are in parts, since an allocator that reuses memory
 * clears the whole of a large array at once, which can take many frames.
 */
interface Snapshot {
  readonly physics: SpacePhysics;
  readonly blocks: readonly Block[];
  readonly contents: readonly Uint8Array[];
  readonly light: readonly Uint8Array[] | undefined;
  /** The looks that the light goes with, of the blocks that are made from other members. */
  readonly looks: readonly Evaluation[];
}

function* copy(state: SpaceState): Job<Snapshot> {
  // Light that a changed definition has spoiled must be queued before it is saved.
  state.refreshBlocks();
  const looks = state.store.palette.evaluations.filter(({ sources }) =>
    sources.size > 0
  );
  const contents: Uint8Array[] = [];
  const light: Uint8Array[] | undefined = state.physics.light.type === "none"
    ? undefined
    : [];
  checkDense(state.bounds, "save");
  yield* state.light.prepareToSave();
  for (const slab of slabsOf(state.bounds, CUBES_PER_PIECE)) {
    contents.push(
      new Uint8Array(
        state.store.read(slab, new Uint16Array(slab.volume())).buffer,
      ),
    );
    light?.push(
      state.light.read(slab, new Uint8Array(4 * slab.volume()), {
        marksQueued: true,
      }),
    );
    yield 0;
  }
  return {
    physics: state.physics,
    blocks: [...state.store.palette.blocks],
    contents,
    light,
    looks,
  };
}

/** An edit between pieces would tear the copy, so it is begun again, and at last with no pauses. */
function* snapshot(state: SpaceState): Job<Snapshot> {
  for (let attempt = 0; attempt < PAUSING_ATTEMPTS; attempt++) {
    const { revision, physics } = state;
    const job = copy(state);
    while (state.revision === revision && state.physics === physics) {
      const step = job.next();
      if (step.done) return step.value;
      yield 0;
    }
  }
  return runNow(copy(state));
}

function writeBox({ lower, upper }: GridAab): JsonObject {
  return { lower: [...lower], upper: [...upper] };
}

function writePhysics({ gravity, sky, light }: SpacePhysics): JsonObject {
  return {
    gravity: [...gravity],
    sky: sky.type === "uniform"
      ? { type: "UniformV1", color: sky.color.toJSON() }
      : {
        type: "OctantsV1",
        colors: sky.colors.map((color) => color.toJSON()),
      },
    light: light.type === "none"
      ? { type: "NoneV1" }
      : { type: "RaysV1", maximum_distance: light.maximumDistance },
  };
}

function writeSpawn(spawn: Spawn, handleOf: HandleOf): JsonObject {
  const { bounds, eyePosition, lookDirection, inventory } = spawn;
  return {
    type: "SpawnV1",
    bounds: writeBox(bounds),
    eye_position: eyePosition ? [...eyePosition] : null,
    look_direction: [...lookDirection],
    inventory: inventory ? writeForeign<Json[]>(inventory, handleOf) : [],
  };
}

/** Members are saved at different moments, so the light is queued if what it was lit with changed. */
function* queueIfOutdated(
  saved: JsonObject,
  light: readonly Uint8Array[],
  looks: Snapshot["looks"],
): Job {
  if (looks.every(isCurrent)) return;
  for (const part of light) {
    for (let at = 3; at < part.length; at += 4) part[at] = UNINITIALIZED;
    yield 0;
  }
  saved.light = yield* packBlob(light);
}

/**
 * A space in the 0.9 dialect, with its light on `scale`. It may add a job to `finishing`, to be run
 * once every member that it refers to has been saved.
 */
export function* writeSpace(
  state: SpaceState,
  scale: LightScale,
  handleOf: HandleOf,
  finishing: Job[],
): Job<JsonObject> {
  const { physics, blocks, contents, light, looks } = yield* snapshot(state);
  const palette: JsonObject[] = [];
  for (const block of blocks) {
    palette.push(writeBlock(block, handleOf));
    yield 0;
  }
  for (const part of light ?? []) {
    yield* within(0, 0, convertLight(part, "0.9", scale));
  }
  const split = light ? 0.35 : 1;
  const saved: JsonObject = {
    type: "SpaceV1",
    bounds: writeBox(state.bounds),
    physics: writePhysics(physics),
    blocks: palette,
    contents: yield* within(0.05, split, packBlob(contents)),
    light: light ? yield* within(split, 1, packBlob(light)) : null,
    spawn: writeSpawn(state.spawn, handleOf),
  };
  if (light && looks.length > 0) {
    finishing.push(queueIfOutdated(saved, light, looks));
  }
  return saved;
}
