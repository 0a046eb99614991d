import { checkOptions, outOfRange, wrongType } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import { checkOnWarning, type OnWarning } from "../../_internal/warning.ts";
import type { Model } from "./model.ts";
import { Names } from "./names.ts";
import type { LightScale } from "../saved_json.ts";

export const LIGHT_SCALES: readonly LightScale[] = ["0.9", "0.10"];

export interface SaveSettings {
  readonly lightScale: LightScale;
  readonly onWarning: OnWarning;
}

export interface LoadSettings {
  readonly lightScale: LightScale | "auto";
  readonly onWarning: OnWarning;
  readonly maxVolume: number | undefined;
  readonly named: Names;
}

export function checkMaxVolume(maxVolume: unknown, action: string): number | undefined {
  const isNumber = typeof maxVolume === "number";
  if (maxVolume === undefined || (isNumber && maxVolume >= 0)) return maxVolume;
  const expected = "maxVolume to be a number that is not negative";
  throw (isNumber ? outOfRange : wrongType)(maxVolume, expected, action);
}

function commonSettings<Scale>(
  { lightScale, onWarning }: Record<string, unknown>,
  scales: readonly Scale[],
  action: string,
): { lightScale: Scale; onWarning: OnWarning } {
  if (lightScale !== undefined && !scales.includes(lightScale as Scale)) {
    throw outOfRange(lightScale, `lightScale to be one of ${describe(scales)}`, action);
  }
  return {
    lightScale: lightScale as Scale ?? scales[0],
    onWarning: checkOnWarning(onWarning as OnWarning, action),
  };
}

export function loadSettings(given: unknown = {}, model: Model): LoadSettings {
  const options = checkOptions(given, "load");
  return {
    ...commonSettings(options, ["auto", ...LIGHT_SCALES] as const, "load"),
    maxVolume: checkMaxVolume(options.maxVolume, "load"),
    named: new Names(options.blocks, model, "load"),
  };
}

/** `JSON.stringify` calls `toJSON` with a property name, which stands for no options. */
export function saveSettings(given: unknown = {}): SaveSettings {
  const options = typeof given === "string" ? {} : checkOptions(given, "save");
  return commonSettings(options, LIGHT_SCALES, "save");
}
