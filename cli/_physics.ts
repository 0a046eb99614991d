// Applies the options that choose a scene's light.
import { runAsync } from "../_internal/job.ts";
import { Rgb } from "../math/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { defaultDirection } from "../render/_image/mod.ts";
import type { LightPhysics, Space, Sun } from "../space/mod.ts";
import type { Flags } from "./_arguments.ts";
import { SKIES } from "./_skies.ts";

export const PHYSICS_FLAGS = ["sun", "sky", "light-distance", "far-field"] as const;

const DEFAULT_DISTANCE = 30;

/**
 * A scene that `isOnShow` has no light of its own, and gets a sun and the far field. Any other
 * changes only as the options say, so that its saved light stays good if they say nothing.
 */
export async function setPhysics(
  space: Space,
  flags: Flags,
  isOnShow: boolean,
  progress: YieldProgress,
): Promise<void> {
  if (!isOnShow && PHYSICS_FLAGS.every((name) => flags[name] === undefined)) return;
  const { physics } = space;
  // A .vox scene's own sky has a bright corner that stands in for the sun.
  const byDefault = isOnShow && flags.sun !== "off" ? SKIES.day : undefined;
  const weather = typeof flags.sky === "string" ? SKIES[flags.sky] : byDefault;
  let { sky, sun } = weather ?? physics;
  if (flags.sky instanceof Rgb) sky = { type: "uniform", color: flags.sky };
  if (flags.sun === "off") sun = undefined;
  else if (flags.sun) sun = { direction: flags.sun, color: (sun ?? SKIES.day.sun).color };
  else if (weather?.sun) sun = await towardsOpenSide(weather.sun, space, progress);
  space.physics = { ...physics, sky, sun, light: lightOf(physics.light, flags, isOnShow) };
}

/** Mirrors the sun as the default view is mirrored, so that it shines into a cut-away room. */
async function towardsOpenSide(sun: Sun, space: Space, progress: YieldProgress): Promise<Sun> {
  const [view, [x, y, z]] = [await runAsync(defaultDirection(space), progress), sun.direction];
  return { ...sun, direction: [view[0] > 0 ? -x : x, y, view[2] > 0 ? -z : z] };
}

function lightOf(own: LightPhysics, flags: Flags, isOnShow: boolean): LightPhysics {
  const { "light-distance": distance, "far-field": farField } = flags;
  if (own.type === "none" && distance === undefined && farField !== "on") return own;
  const rays = own.type === "rays" ? own : undefined;
  return {
    ...rays,
    type: "rays",
    maximumDistance: distance ?? rays?.maximumDistance ?? DEFAULT_DISTANCE,
    farField: farField ? farField === "on" : isOnShow || rays?.farField,
  };
}
