import { describe } from "../../_internal/describe.ts";
import { CUBES_PER_PIECE, type Job, within } from "../../_internal/job.ts";
import { unpackBlob } from "./blob.ts";
import type { ReadContext } from "./context.ts";
import { probeScale, type Sample } from "./light_probe.ts";
import { convertLight } from "./light_scale.ts";
import type { LoadingSpace } from "./read_space.ts";
import { shareBy } from "./shares.ts";
import { VISIBLE } from "../packed_light.ts";
import type { LightScale } from "../saved_json.ts";
import { slabsOf } from "../_store/mod.ts";
import { cubeAt } from "./dense.ts";

const MAX_SAMPLES = 32;

/** Picks lit cubes evenly without knowing their number: when full, it drops every other one. */
class Sampler {
  samples: Sample[] = [];
  #seen = 0;
  #stride = 1;

  /** Looks at the cubes from `start` to `end`. Returns the first with a bad status, or -1. */
  scan(
    { state }: LoadingSpace,
    bytes: Uint8Array,
    start: number,
    end: number,
  ): number {
    for (let offset = start; offset < end; offset++) {
      const at = 4 * offset;
      if (bytes[at + 3] < VISIBLE) continue;
      if (bytes[at + 3] > VISIBLE) return offset;
      if ((bytes[at] | bytes[at + 1] | bytes[at + 2]) === 0) continue;
      if ((this.#seen++ & this.#stride - 1) !== 0) continue;
      if (this.samples.push({ state, bytes, offset }) <= MAX_SAMPLES) continue;
      this.samples = this.samples.filter((_, index) => index % 2 === 0);
      this.#stride *= 2;
    }
    return -1;
  }
}

function* unpackLight(
  space: LoadingSpace,
  sampler: Sampler,
): Job<Uint8Array | undefined> {
  const { state, light } = space;
  if (!light || state.physics.light.type === "none") return undefined;
  const volume = state.bounds.volume();
  const bytes = new Uint8Array(4 * volume);
  yield* within(0, 0.8, unpackBlob(light, bytes));
  for (let start = 0; start < volume; start += CUBES_PER_PIECE) {
    const bad = sampler.scan(
      space,
      bytes,
      start,
      Math.min(volume, start + CUBES_PER_PIECE),
    );
    if (bad >= 0) {
      const cube = describe(cubeAt(state.bounds, bad));
      light.node.fail(
        `light status ${bytes[4 * bad + 3]} of cube ${cube} is not from 0 to 3`,
      );
    }
    yield 0.8 + 0.2 * start / volume;
  }
  return bytes;
}

/**
 * Gives spaces, whose blocks are evaluated, their saved light on our scale. Where there is none, or
 * its scale is neither `known` nor can be found, their light is queued.
 */
export function* readLight(
  spaces: readonly LoadingSpace[],
  known: LightScale | undefined,
  context: ReadContext,
): Job {
  const sampler = new Sampler();
  const volumeOf = (space: LoadingSpace): number => space.state.bounds.volume();
  const unpack = (space: LoadingSpace) => unpackLight(space, sampler);
  const lights = yield* within(0, 0.7, shareBy(spaces, volumeOf, unpack));

  // 0.6 has a light model of its own, which a sample would not match, but the scale of 0.9.
  let scale = known ?? (context.isOldest ? "0.9" : undefined);
  // Without samples all light is black, which is the same on both scales, or is queued anyway.
  if (sampler.samples.length === 0) scale ??= context.scaleHint ?? "0.9";
  scale ??= (yield* within(0.7, 0.7, probeScale(sampler.samples))) ??
    context.scaleHint;
  if (!scale) {
    context.warn(
      spaces.find((_, index) => lights[index])!.node.at("light"),
      "The scale of the saved light is unclear, so it is queued to be computed again; " +
        "give lightScale to keep it",
    );
  }

  function* load({ state }: LoadingSpace, index: number): Job {
    const bytes = lights[index];
    if (!bytes || !scale) return state.light.reset();
    yield* within(0, 0.5, convertLight(bytes, scale, "0.9"));
    state.light.clear();
    let at = 0;
    for (const slab of slabsOf(state.bounds, CUBES_PER_PIECE)) {
      state.light.write(slab, bytes.subarray(at, at += 4 * slab.volume()));
      yield 0.5 + 0.5 * at / bytes.length;
    }
  }
  yield* within(0.7, 1, shareBy(spaces, volumeOf, load));
}
