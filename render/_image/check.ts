import { checkObject, outOfRange, wrongType } from "../../_internal/check.ts";
import { Rgb, type Vec3 } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { Space } from "../../space/mod.ts";
import type { Camera } from "../camera.ts";
import type { RenderImageOptions } from "../image_options.ts";
import type { Film } from "./ray.ts";

const DEFAULT_WIDTH = 960, DEFAULT_HEIGHT = 540;
const MAX_SIDE = 16384, MAX_THREADS = 1024;
/** Further out, rounding would move rays by a visible part of a cube. */
const MAX_COORDINATE = 1e12;

/** The options of one picture: checked, copied, and with their defaults filled in. */
export interface ImageSettings {
  readonly film: Film;
  readonly bloom: number;
  readonly ground: boolean;
  readonly threads: number;
  readonly camera: Camera;
  readonly progress: YieldProgress;
}

/** Throws an error that names the option, what it should have been, and its `value`. */
function refuseOption(name: string, expected: string, value: unknown, error = wrongType): never {
  throw error(value, `${name} to be ${expected}`, "render image");
}

function checkNumber(
  name: string,
  value: number | undefined,
  expected: string,
  isValid: (value: number) => boolean,
): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== "number") refuseOption(name, expected, value);
  if (!Number.isFinite(value) || !isValid(value)) {
    refuseOption(name, expected, value, outOfRange);
  }
  return value;
}

function checkCount(name: string, value: number | undefined, max: number): number | undefined {
  const isValid = (n: number) => Number.isInteger(n) && n >= 1 && n <= max;
  return checkNumber(name, value, `an integer from 1 to ${max}`, isValid);
}

function checkVector(name: string, value: Vec3 | undefined): Vec3 | undefined {
  if (value === undefined) return undefined;
  if (value?.length !== 3 || [0, 1, 2].some((axis) => typeof value[axis] !== "number")) {
    refuseOption(name, "three numbers [x, y, z]", value);
  }
  const copy: Vec3 = [value[0], value[1], value[2]];
  if (copy.every((n) => Math.abs(n) <= MAX_COORDINATE)) return copy;
  refuseOption(name, `within ±${MAX_COORDINATE.toExponential()}`, copy, outOfRange);
}

function checkDirection(name: string, value: Vec3 | undefined): Vec3 | undefined {
  const vector = checkVector(name, value);
  if (vector?.every((n) => n === 0)) refuseOption(name, "other than zero", vector, outOfRange);
  return vector;
}

function checkCamera(camera: Camera): Camera {
  checkObject(camera, "render image", "camera to be an object");
  const position = checkVector("camera.position", camera.position);
  const target = checkVector("camera.target", camera.target);
  const direction = checkDirection("camera.direction", camera.direction);
  if (position && target && direction) {
    throw new TypeError(
      "Cannot render image: a camera takes only two of position, target and direction",
    );
  }
  if (position && target?.every((n, axis) => n === position[axis])) {
    refuseOption("camera.target", "away from camera.position", target, outOfRange);
  }
  const isAngle = (n: number) => n > 0 && n < 180;
  const fov = checkNumber("camera.fov", camera.fov, "above 0 and below 180 degrees", isAngle);
  return { position, target, direction, up: checkDirection("camera.up", camera.up), fov };
}

function checkBackground(value: RenderImageOptions["background"] = "sky"): Film["background"] {
  if (value === "sky" || value === "transparent") return value;
  if (value instanceof Rgb) return [value.r, value.g, value.b];
  const error = typeof value === "string" ? outOfRange : wrongType;
  refuseOption("background", '"sky", "transparent" or an Rgb', value, error);
}

/** Throws a `TypeError` or `RangeError` that names the first argument at fault. */
export function checkImageArguments(space: Space, options: RenderImageOptions): ImageSettings {
  if (!(space instanceof Space)) refuseOption("space", "a Space", space);
  checkObject(options, "render image", "options to be an object");
  const { camera = {}, ground = false, progress = new YieldProgress() } = options;
  if (!(progress instanceof YieldProgress)) {
    refuseOption("progress", "a YieldProgress", progress);
  }
  if (typeof ground !== "boolean") refuseOption("ground", "a boolean", ground);
  const width = checkCount("width", options.width, MAX_SIDE);
  const height = checkCount("height", options.height, MAX_SIDE);
  const scale = width ? width / DEFAULT_WIDTH : height ? height / DEFAULT_HEIGHT : 1;
  return {
    film: {
      width: width ?? Math.min(MAX_SIDE, Math.round(scale * DEFAULT_WIDTH)),
      height: height ?? Math.round(scale * DEFAULT_HEIGHT),
      exposure: checkNumber("exposure", options.exposure, "a number above 0", (n) => n > 0) ?? 1,
      background: checkBackground(options.background),
    },
    bloom: checkNumber("bloom", options.bloom, "a number from 0 up", (n) => n >= 0) ?? 1,
    ground,
    threads: checkCount("threads", options.threads, MAX_THREADS) ?? 1,
    camera: checkCamera(camera),
    progress,
  };
}
