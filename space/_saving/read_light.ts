import { type Job, within } from "../../_internal/job.ts";
import type { ReadContext } from "./context.ts";
import { COLOR_BITS, type Light, NO_LIGHT, pasteLight } from "./copy.ts";
import { unpackDense } from "./dense.ts";
import { Sampler } from "./light_probe.ts";
import { convertLight } from "./light_scale.ts";
import { OverLimit, StoredCubes } from "./limits.ts";
import { firstAtLeast, type LoadingSpace, unpackSparse } from "./read_space.ts";
import { shareBy } from "./shares.ts";
import { VISIBLE } from "../packed_light.ts";
import type { LightScale } from "../saved_json.ts";

/** The least value of light whose status is none of the four. */
export const BAD_LIGHT = (VISIBLE << 24 | COLOR_BITS) + 1;

function* unpackLight(
  { light, lamps, bounds, isSparse }: LoadingSpace,
  stored: readonly StoredCubes[],
  context: ReadContext,
): Job<Light | undefined> {
  if (!light) return undefined;
  try {
    const all = yield* isSparse
      ? unpackSparse(light, bounds, Uint32Array, stored[0])
      : unpackDense(light, bounds, Uint32Array, NO_LIGHT, stored[0]);
    for (const patch of all) {
      const [cube, value = 0] = firstAtLeast(patch, bounds, BAD_LIGHT) ?? [];
      if (cube) light.node.fail(`light status ${value >>> 24} of cube ${cube} is not from 0 to 3`);
      yield 1;
    }
    const own = lamps && (yield* within(1, 1, unpackSparse(lamps, bounds, Uint32Array, stored[1])));
    return { all, lamps: own };
  } catch (error) {
    if (!(error instanceof OverLimit)) throw error;
    context.warn(
      light.node,
      "The saved light is over the default limit, so it is queued to be computed again; " +
        "give a maxVolume to keep it",
    );
  }
}

/**
 * Gives spaces, whose blocks are evaluated, their saved light on our scale. Where there is none, or
 * its scale is neither `known` nor can be found, their light stays queued.
 */
export function* readLight(
  spaces: readonly LoadingSpace[],
  known: LightScale | undefined,
  maxVolume: number | undefined,
  context: ReadContext,
): Job {
  const stored = [new StoredCubes(maxVolume), new StoredCubes(maxVolume)];
  const sizeOf = ({ light }: LoadingSpace): number => light?.gzip.length ?? 0;
  const unpack = (space: LoadingSpace) => unpackLight(space, stored, context);
  const lights = yield* within(0, 0.7, shareBy(spaces, sizeOf, unpack));

  // 0.6 has a light model of its own, which a sample would not match, but the scale of 0.9.
  let scale = known ?? (context.isOldest ? "0.9" : undefined);
  if (!scale) {
    const sampler = new Sampler();
    for (const [index, light] of lights.entries()) {
      if (light) yield* within(0.7, 0.7, sampler.scan(spaces[index].parts, light.all));
    }
    // Without samples all light is black, which is the same on both scales, or is queued anyway.
    scale = sampler.isEmpty
      ? "0.9"
      : (yield* within(0.7, 0.7, sampler.findScale())) ?? context.scaleHint;
  }
  if (!scale) {
    return context.warn(
      spaces.find((_, index) => lights[index])!.node.at("light"),
      "The scale of the saved light is unclear, so it is queued to be computed again; " +
        "give lightScale to keep it",
    );
  }

  function* load({ parts, bounds }: LoadingSpace, index: number): Job {
    const light = lights[index];
    if (!light) return;
    yield* convertLight(light, scale!, "0.9");
    parts.light.clear();
    yield* pasteLight(parts, bounds, light);
  }
  yield* within(0.7, 1, shareBy(spaces, sizeOf, load));
}
