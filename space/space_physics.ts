import { Rgb, type Vec3 } from "../math/mod.ts";
import { describe } from "../_internal/describe.ts";
import { checkPoint } from "../_internal/vec3.ts";
import {
  checkInstance,
  checkInteger,
  checkObject,
  outOfRange,
  wrongType,
} from "../_internal/check.ts";

/**
 * How a space is lit. With `none`, every cube reads as 1 and light takes no memory. With `rays`, a
 * ray that meets nothing within `maximumDistance` cubes (0 to 255; at most 127 are traced) sees sky.
 */
export type LightPhysics = { readonly type: "none" } | {
  readonly type: "rays";
  readonly maximumDistance: number;
  /** A ray that runs out of distance sees the sky only if its way there is open. */
  readonly farField?: boolean | undefined;
  /** Also keeps the light that comes from blocks alone, so that day and night cost nothing. */
  readonly separateLamps?: boolean | undefined;
};

/**
 * A distant light. A surface with normal n gets `color * max(0, n·direction)` where nothing hides
 * the sun. A space's light holds the bounce of that; pictures, meshes and views add the direct part.
 */
export interface Sun {
  /** Towards the sun. Its length does not matter. */
  readonly direction: Vec3;
  /** The light on a surface that faces it. */
  readonly color: Rgb;
}

/**
 * The light that arrives from outside. With `octants`, direction (x, y, z) sees the colour numbered
 * `4 * (x >= 0) + 2 * (y >= 0) + (z >= 0)` of eight.
 */
export type Sky =
  | { readonly type: "uniform"; readonly color: Rgb }
  | { readonly type: "octants"; readonly colors: readonly Rgb[] };

/** What holds throughout a space. To change one part, assign `{ ...space.physics, sky }`. */
export interface SpacePhysics {
  /** In cubes per second squared. Saved with the space for your own use; nothing here falls. */
  readonly gravity: Vec3;
  /** The light from outside. */
  readonly sky: Sky;
  /** How light is computed. */
  readonly light: LightPhysics;
  /** A sun, besides the sky. */
  readonly sun?: Sun | undefined;
}

function checkSky(sky: Sky): Sky {
  const checkColor = (color: Rgb): Rgb => checkInstance(color, Rgb, "an Rgb", "set sky colour");
  if (sky?.type === "uniform") {
    return Object.freeze({ type: sky.type, color: checkColor(sky.color) });
  }
  if (sky?.type === "octants" && Array.isArray(sky.colors) && sky.colors.length === 8) {
    const colors = Object.freeze(Array.from(sky.colors, checkColor));
    return Object.freeze({ type: sky.type, colors });
  }
  throw new TypeError(
    `Cannot set sky: expected "uniform" with a color or "octants" with 8 colors, got ${
      describe(sky)
    }`,
  );
}

function isOn(setting: boolean | undefined, action: string): boolean {
  if (setting === undefined || typeof setting === "boolean") return setting === true;
  throw wrongType(setting, "a boolean", action);
}

function checkSun(sun: Sun): Sun {
  checkObject(sun, "set sun");
  const action = "set the sun's direction", direction = checkPoint(sun.direction, action);
  if (direction.every((part) => part === 0)) {
    throw outOfRange(direction, "a length above 0", action);
  }
  const color = checkInstance(sun.color, Rgb, "an Rgb", "set the sun's colour");
  return Object.freeze({ direction, color });
}

function checkLight(light: LightPhysics): LightPhysics {
  if (light?.type === "none") return Object.freeze({ type: light.type });
  if (light?.type === "rays") {
    const maximumDistance = checkInteger(light.maximumDistance, 0, 255, "set maximumDistance");
    return Object.freeze({
      type: light.type,
      maximumDistance,
      ...isOn(light.farField, "set farField") && { farField: true },
      ...isOn(light.separateLamps, "set separateLamps") && { separateLamps: true },
    });
  }
  throw new TypeError(
    `Cannot set light physics: expected type "none" or "rays", got ${describe(light)}`,
  );
}

/** A validated, frozen copy. */
export function checkPhysics(physics: SpacePhysics): SpacePhysics {
  if (typeof physics !== "object" || physics === null) {
    throw new TypeError(`Cannot set physics: expected an object, got ${describe(physics)}`);
  }
  return Object.freeze({
    gravity: checkPoint(physics.gravity, "set gravity"),
    sky: checkSky(physics.sky),
    light: checkLight(physics.light),
    ...physics.sun !== undefined && { sun: checkSun(physics.sun) },
  });
}

/** The eight colours of a sky of either kind. */
export function octantColors(sky: Sky): readonly Rgb[] {
  return sky.type === "octants" ? sky.colors : new Array(8).fill(sky.color);
}

/** The physics that spaces start with. */
export const SpacePhysics: {
  /** Gravity of 20 downwards, a pale blue sky, and rays of 30 cubes. */
  readonly DEFAULT: SpacePhysics;
  /** For a space that holds a block's voxels: no gravity and no light. */
  readonly DEFAULT_FOR_BLOCK: SpacePhysics;
} = Object.freeze({
  DEFAULT: checkPhysics({
    gravity: [0, -20, 0],
    sky: { type: "uniform", color: new Rgb(0.89626944, 0.89626944, 1) },
    light: { type: "rays", maximumDistance: 30 },
  }),
  DEFAULT_FOR_BLOCK: checkPhysics({
    gravity: [0, 0, 0],
    sky: { type: "uniform", color: new Rgb(0.5, 0.5, 0.5) },
    light: { type: "none" },
  }),
});
