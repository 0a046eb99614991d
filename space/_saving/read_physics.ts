import type { ReadContext } from "./context.ts";
import type { JsonNode } from "./node.ts";
import {
  checkPhysics,
  type LightPhysics,
  type Sky,
  SpacePhysics,
  type Sun,
} from "../space_physics.ts";

function readSky(physics: JsonNode, context: ReadContext): Sky {
  const color = !physics.optional("sky") && physics.optional("sky_color");
  if (color) {
    context.isOldest = true;
    return { type: "uniform", color: context.rgb(color) };
  }
  const sky = context.expects(physics.at("sky"));
  if (!sky) return SpacePhysics.DEFAULT.sky;
  return sky.tag("UniformV1", "OctantsV1") === "UniformV1"
    ? { type: "uniform", color: context.rgb(sky.at("color")) }
    : { type: "octants", colors: sky.at("colors").items(8).map((item) => context.rgb(item)) };
}

function readLight(node: JsonNode, own: JsonNode | undefined, context: ReadContext): LightPhysics {
  if (!context.expects(node)) return SpacePhysics.DEFAULT.light;
  if (node.tag("NoneV1", "RaysV1") === "NoneV1") return { type: "none" };
  const distance = node.at("maximum_distance").integer(0, Number.MAX_SAFE_INTEGER);
  if (distance > 255) context.warn(node, "A light distance of over 255 cubes is lowered to 255");
  return {
    type: "rays",
    maximumDistance: Math.min(distance, 255),
    farField: own?.optional("far_field")?.boolean(),
    separateLamps: own?.optional("separate_lamps")?.boolean(),
  };
}

function readSun(node: JsonNode, context: ReadContext): Sun {
  const direction = node.at("direction").point();
  if (!direction.some(Boolean)) node.at("direction").expected("a length above 0");
  return { direction, color: context.rgb(node.at("color")) };
}

/** Reads a space's physics, with the settings that it has under our `own` key. */
export function readPhysics(
  node: JsonNode,
  own: JsonNode | undefined,
  context: ReadContext,
): SpacePhysics {
  const sun = own?.optional("sun");
  const stated = context.expects(node) && {
    gravity: context.expects(node.at("gravity"))?.point() ?? SpacePhysics.DEFAULT.gravity,
    sky: readSky(node, context),
    light: readLight(node.at("light"), own, context),
  };
  return checkPhysics({ ...stated ?? SpacePhysics.DEFAULT, sun: sun && readSun(sun, context) });
}
