// Applies the options that choose a scene's light.
import { Rgb } from "../math/mod.ts";
import type { LightPhysics, Sky, Space, Sun } from "../space/mod.ts";
import type { Flags } from "./_arguments.ts";
import { SKIES, type Weather } from "./_skies.ts";

export const PHYSICS_FLAGS = ["sun", "sky", "light-distance", "far-field"] as const;

const DEFAULT_DISTANCE = 30;

/**
 * A scene that `isOnShow` has no light of its own, and gets a sun and the far field. Any other
 * changes only as the options say, so that its saved light stays good if they say nothing.
 */
export function setPhysics(space: Space, flags: Flags, isOnShow: boolean): void {
  if (!isOnShow && PHYSICS_FLAGS.every((name) => flags[name] === undefined)) return;
  const { physics } = space;
  // A .vox scene's own sky has a bright corner that stands in for the sun.
  const own: Weather = isOnShow && flags.sun !== "off" ? SKIES.day : { sun: undefined, ...physics };
  const weather = typeof flags.sky === "string" ? SKIES[flags.sky] : own;
  const sky: Sky = flags.sky instanceof Rgb ? { type: "uniform", color: flags.sky } : weather.sky;
  const light = lightOf(physics.light, flags, isOnShow);
  space.physics = { ...physics, sky, sun: sunOf(weather, flags.sun), light };
}

function sunOf({ sun }: Weather, direction: Flags["sun"]): Sun | undefined {
  if (direction === "off") return undefined;
  return direction ? { direction, color: (sun ?? SKIES.day.sun).color } : sun;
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
