// The kinds of value that options take.
import { Rgb, type Vec3 } from "../math/mod.ts";
import { SKIES, type SkyName } from "./_skies.ts";

export interface Value<T> {
  /** What it must be; a switch has none. */
  readonly expected?: string;
  /** The value, or `undefined` if the text is not what is expected. */
  parse(text: string): T | undefined;
}

const MAX_PICTURE_SIDE = 16384;
const MAX_FLOAT32 = 3.4e38;

function parseNumber(text: string): number | undefined {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function parseVector(text: string): Vec3 | undefined {
  const [x, y, z, ...rest] = text.split(",").map(parseNumber);
  if (x !== undefined && y !== undefined && z !== undefined && !rest.length) return [x, y, z];
}

/** sRGB as on the web, where a shell may have eaten the `#`, or three linear numbers up to `max`. */
function parseColor(text: string, max: number): Rgb | undefined {
  const web = text === "white" ? "fff" : text === "black" ? "000" : text.replace(/^#/, "");
  if (/^([\da-f]{3}){1,2}$/i.test(web)) {
    const digits = web.length === 3 ? web.replace(/./g, "$&$&") : web;
    return Rgb.fromSrgb8(digits.match(/../g)!.map((pair) => parseInt(pair, 16)));
  }
  const linear = parseVector(text);
  if (linear?.every((part) => part >= 0 && part <= max)) return new Rgb(...linear);
}

export function text(expected: string): Value<string> {
  return { expected, parse: String };
}

export function integer(min: number, max: number): Value<number> {
  return {
    expected: `an integer from ${min} to ${max}`,
    parse(text) {
      const value = parseNumber(text) ?? NaN;
      return Number.isInteger(value) && value >= min && value <= max ? value : undefined;
    },
  };
}

export function oneOf<const T extends string>(...choices: T[]): Value<T> {
  return {
    expected: `one of ${choices.join(", ")}`,
    parse: (text) => choices.find((choice) => choice === text),
  };
}

export const SWITCH: Value<true> = { parse: () => true };

export const NUMBER: Value<number> = { expected: "a number", parse: parseNumber };

export const POSITIVE_NUMBER: Value<number> = {
  expected: "a number above 0",
  parse: (text) => (parseNumber(text) ?? 0) > 0 ? Number(text) : undefined,
};

export const VOLUME: Value<number> = {
  expected: "a whole number of cubes, or Infinity",
  parse: (text) => /^inf(inity)?$/i.test(text) ? Infinity : integer(0, Infinity).parse(text),
};

export const VECTOR: Value<Vec3> = {
  expected: "three numbers, such as 1,-0.5,2",
  parse: parseVector,
};

export const PICTURE_SIZE: Value<{ width: number; height: number }> = {
  expected: `two integers from 1 to ${MAX_PICTURE_SIDE}, such as 960x540`,
  parse(text) {
    const [width, height, ...rest] = text.split(/[x×]/i).map(integer(1, MAX_PICTURE_SIDE).parse);
    if (width && height && !rest.length) return { width, height };
  },
};

export const SUN: Value<Vec3 | "off"> = {
  expected: "off, or a direction towards the sun such as -1,2,1",
  parse(text) {
    const direction = parseVector(text);
    return text === "off" ? text : direction?.some(Boolean) ? direction : undefined;
  },
};

export const SKY: Value<SkyName | Rgb> = {
  expected: `${Object.keys(SKIES).join(", ")}, or a colour such as 87ceeb or 0.5,0.6,1`,
  parse: (text) => Object.hasOwn(SKIES, text) ? text as SkyName : parseColor(text, MAX_FLOAT32),
};

export const BACKGROUND: Value<"sky" | "transparent" | Rgb> = {
  expected: "sky, transparent, or a colour such as ff8000 or 1,0.2,0 (each from 0 to 1)",
  parse: (text) => text === "sky" || text === "transparent" ? text : parseColor(text, 1),
};
