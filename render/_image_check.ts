import type { Vec3 } from "../math/mod.ts";
import { YieldProgress } from "../progress/mod.ts";
import { Space } from "../space/mod.ts";
import { refuse } from "./_refuse.ts";
import type { Camera } from "./camera.ts";
import type { RenderImageOptions } from "./render_image.ts";

const DEFAULT_WIDTH = 960, DEFAULT_HEIGHT = 540;
const MAX_SIDE = 16384;
/** Further out, rounding would move rays by a visible part of a cube. */
const MAX_COORDINATE = 1e12;

/** The options of one picture: checked, copied, and with their defaults filled in. */
export interface ImageSettings {
  readonly width: number;
  readonly height: number;
  readonly exposure: number;
  readonly bloom: number;
  readonly camera: Camera;
  readonly progress: YieldProgress;
}

/** Throws an error of `type` that names the option, what it should have been, and its `value`. */
export function refuseOption(
  name: string,
  expected: string,
  value: unknown,
  type = TypeError,
): never {
  refuse("render image", `${name} to be ${expected}`, value, type);
}

function checkObject(name: string, value: unknown): void {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return;
  refuseOption(name, "an object", value);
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
    refuseOption(name, expected, value, RangeError);
  }
  return value;
}

function checkSide(name: string, value: number | undefined): number | undefined {
  const isValid = (n: number) => Number.isInteger(n) && n >= 1 && n <= MAX_SIDE;
  return checkNumber(name, value, `an integer from 1 to ${MAX_SIDE}`, isValid);
}

function checkVector(name: string, value: Vec3 | undefined): Vec3 | undefined {
  if (value === undefined) return undefined;
  if (value?.length !== 3 || [0, 1, 2].some((axis) => typeof value[axis] !== "number")) {
    refuseOption(name, "three numbers [x, y, z]", value);
  }
  const copy: Vec3 = [value[0], value[1], value[2]];
  if (copy.every((n) => Math.abs(n) <= MAX_COORDINATE)) return copy;
  refuseOption(name, `within ±${MAX_COORDINATE.toExponential()}`, copy, RangeError);
}

function checkDirection(name: string, value: Vec3 | undefined): Vec3 | undefined {
  const vector = checkVector(name, value);
  if (vector?.every((n) => n === 0)) refuseOption(name, "other than zero", vector, RangeError);
  return vector;
}

function checkCamera(camera: Camera): Camera {
  checkObject("camera", camera);
  const position = checkVector("camera.position", camera.position);
  const target = checkVector("camera.target", camera.target);
  const direction = checkDirection("camera.direction", camera.direction);
  if (position && target && direction) {
    throw new TypeError(
      "Cannot render image: a camera takes only two of position, target and direction",
    );
  }
  if (position && target?.every((n, axis) => n === position[axis])) {
    refuseOption("camera.target", "away from camera.position", target, RangeError);
  }
  const isAngle = (n: number) => n > 0 && n < 180;
  const fov = checkNumber("camera.fov", camera.fov, "above 0 and below 180 degrees", isAngle);
  return { position, target, direction, up: checkDirection("camera.up", camera.up), fov };
}

/** Throws a `TypeError` or `RangeError` that names the first argument at fault. */
export function checkImageArguments(space: Space, options: RenderImageOptions): ImageSettings {
  if (!(space instanceof Space)) refuseOption("space", "a Space", space);
  checkObject("options", options);
  const { camera = {}, progress = new YieldProgress() } = options;
  if (!(progress instanceof YieldProgress)) {
    refuseOption("progress", "a YieldProgress", progress);
  }
  const width = checkSide("width", options.width), height = checkSide("height", options.height);
  const scale = width ? width / DEFAULT_WIDTH : height ? height / DEFAULT_HEIGHT : 1;
  return {
    width: width ?? Math.min(MAX_SIDE, Math.round(scale * DEFAULT_WIDTH)),
    height: height ?? Math.round(scale * DEFAULT_HEIGHT),
    exposure: checkNumber("exposure", options.exposure, "a number above 0", (n) => n > 0) ?? 1,
    bloom: checkNumber("bloom", options.bloom, "a number from 0 up", (n) => n >= 0) ?? 1,
    camera: checkCamera(camera),
    progress,
  };
}
