// Maps between a palette entry with its material and a block's look, in both directions.
import { clamp } from "../../_internal/check.ts";
import { Rgb, type Vec3 } from "../../math/mod.ts";
import type { Voxel } from "../../space/mod.ts";
import { type Dict, EMPTY_DICT, numberIn } from "./cursor.ts";

/** One of a file's 255 colours. */
export interface Swatch {
  /** sRGB bytes. */
  readonly rgb: Vec3;
  /** The palette's fourth byte, which changes nothing that is drawn. 255 if absent. */
  readonly alpha?: number | undefined;
  /** Empty for a diffuse colour. */
  readonly material: Dict;
}

/** How many swatches a file has. Index 0 is empty. */
export const MAX_COLORS = 255;

/** The opacity of the clearest glass. Above 0, so that its cells still count as visible. */
const MIN_ALPHA = 0.001;
/** The ends of the editor's sliders. */
const MAX_FLUX = 4, MAX_DENSITY = 0.1;
const DEFAULT_DENSITY = 0.05;
/** For an emissive material that gives no strength, so that it stays emissive. */
const FAINT_GLOW = 0.05;
/** Our own key, for a glow that the standard ones cannot express: three linear numbers. */
const EMISSION_KEY = "_cubespace_emission";

const CUBE_LEVELS = [255, 204, 153, 102, 51, 0];
const RAMP_LEVELS = [238, 221, 187, 170, 136, 119, 85, 68, 34, 17];

/** The colour of an index from 1 to 255 in a file with no palette. */
function defaultColor(index: number): Vec3 {
  if (index <= 215) {
    const level = (step: number) => CUBE_LEVELS[Math.floor((index - 1) / step) % 6];
    return [level(36), level(6), level(1)];
  }
  const ramp = Math.floor((index - 216) / 10);
  const level = (channel: number) =>
    ramp === channel || ramp === 3 ? RAMP_LEVELS[(index - 216) % 10] : 0;
  return [level(0), level(1), level(2)];
}

/** The swatch of an index from 1 to 255, given a file's `RGBA` records, which may stop early. */
export function swatchAt(records: Uint8Array, index: number, material = EMPTY_DICT): Swatch {
  const [r, g, b, alpha] = records.subarray(4 * (index - 1), 4 * index);
  return { rgb: alpha === undefined ? defaultColor(index) : [r, g, b], alpha, material };
}

function alphaOf(material: Dict): number {
  switch (material.get("_type")) {
    case "_glass":
    case "_blend":
      return 1 - clamp(numberIn(material, "_alpha", "_trans", "_weight") ?? 0, 0, 1);
    case "_media":
      return 1 - Math.exp(-Math.max(numberIn(material, "_d") ?? DEFAULT_DENSITY, 0));
    default:
      return 1;
  }
}

function emissionOf(color: Rgb, material: Dict): Rgb {
  const type = material.get("_type");
  if (type !== "_emit" && type !== "_blend") return Rgb.ZERO;
  const own = material.get(EMISSION_KEY)?.split(" ").map((text) => Math.fround(Number(text)));
  if (own?.length === 3 && own.every((value) => value >= 0 && value < Infinity)) {
    return new Rgb(own[0], own[1], own[2]);
  }
  // A material keeps keys from the types it had before, so `_emit` alone proves nothing.
  if (type === "_blend") return Rgb.ZERO;
  const strength = numberIn(material, "_emit", "_weight");
  if (strength === undefined) return color.scale(FAINT_GLOW);
  const flux = clamp(numberIn(material, "_flux") ?? 0, 0, MAX_FLUX);
  return color.scale(clamp(strength, 0, 1) * 10 ** flux);
}

/** How a swatch looks. Values that make no sense are clamped or ignored, never refused. */
export function lookOf({ rgb, material }: Swatch): Voxel {
  const color = Rgb.fromSrgb8(rgb);
  return {
    color: color.withAlpha(Math.max(alphaOf(material), MIN_ALPHA)),
    lightEmission: emissionOf(color, material),
    collision: material.get("_type") === "_media" ? "none" : "hard",
  };
}

/** Few enough digits to drop the rounding of 32-bit floats, so that round trips do not drift. */
function decimal(value: number): string {
  return String(Number(value.toFixed(6)));
}

function brightest({ r, g, b }: Rgb): number {
  return Math.max(r, g, b);
}

/** The inverse of `lookOf`, to the nearest sRGB bytes. */
export function swatchOf({ color, lightEmission, collision }: Voxel): Swatch {
  const rgb = color.toRgb().toSrgb8();
  const glows = !lightEmission.isZero();
  if (color.a === 1 && !glows) return { rgb, material: EMPTY_DICT };
  const material = new Map<string, string>();
  const density = -Math.log(1 - color.a);
  if (collision === "none" && !glows && density < MAX_DENSITY + 1e-6) {
    material.set("_type", "_media").set("_media", "1").set("_d", decimal(density));
    return { rgb, material };
  }
  const transparency = decimal(color.a < MIN_ALPHA + 1e-6 ? 1 : 1 - color.a);
  if (transparency !== "0") {
    material.set("_type", glows ? "_blend" : "_glass");
    material.set("_alpha", transparency).set("_trans", transparency).set("_ior", "0.3");
  } else if (glows) {
    material.set("_type", "_emit");
  }
  if (glows) addEmission(material, Rgb.fromSrgb8(rgb), lightEmission);
  return { rgb, material };
}

function addEmission(material: Map<string, string>, color: Rgb, emission: Rgb): void {
  const strength = brightest(emission) / (brightest(color) || 1);
  const flux = clamp(Math.ceil(Math.log10(strength) - 1e-6), 0, MAX_FLUX);
  material.set("_emit", decimal(clamp(strength / 10 ** flux, 0, 1))).set("_flux", String(flux));
  const standard = emissionOf(color, material);
  const isClose = (["r", "g", "b"] as const).every((channel) =>
    Math.abs(standard[channel] - emission[channel]) <= 1e-6 * emission[channel]
  );
  if (!isClose) material.set(EMISSION_KEY, emission.toJSON().join(" "));
}
