import { assertFunction } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { LightScale, LoadOptions, SaveOptions } from "../saved_json.ts";

/** The version of the format that is written, and the newest that is read. */
export const FORMAT_VERSION = 1;

export const LIGHT_SCALES: readonly LightScale[] = ["0.9", "0.10"];

/** Options with their defaults filled in. */
export type Settings<Options> = {
  readonly [K in keyof Options]-?: NonNullable<Options[K]>;
};

function commonSettings<Scale extends string>(
  options: { lightScale?: Scale | undefined } & Pick<SaveOptions, "onWarning">,
  scales: readonly Scale[],
  action: string,
): { lightScale: Scale; onWarning: (message: string) => void } {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(
      `Cannot ${action}: expected an options object, got ${describe(options)}`,
    );
  }
  const {
    lightScale = scales[0],
    onWarning = (message) => console.warn(message),
  } = options;
  if (!scales.includes(lightScale)) {
    throw new RangeError(
      `Cannot ${action}: lightScale must be one of ${describe(scales)}, got ${
        describe(lightScale)
      }`,
    );
  }
  assertFunction(onWarning, `${action} with this onWarning`);
  return { lightScale, onWarning };
}

export function loadSettings(options: LoadOptions = {}): Settings<LoadOptions> {
  const common = commonSettings(options, ["auto", ...LIGHT_SCALES], "load");
  const { maxVolume = 2 ** 28 } = options;
  if (typeof maxVolume === "number" && maxVolume >= 0) {
    return { ...common, maxVolume };
  }
  throw new (typeof maxVolume === "number" ? RangeError : TypeError)(
    `Cannot load: maxVolume must be a number that is not negative, got ${
      describe(maxVolume)
    }`,
  );
}

/** `JSON.stringify` calls `toJSON` with a property name, which stands for no options. */
export function saveSettings(
  options: SaveOptions | string = {},
): Settings<SaveOptions> {
  return commonSettings(
    typeof options === "string" ? {} : options,
    LIGHT_SCALES,
    "save",
  );
}
