import { wrongType } from "./check.ts";
import { printable } from "./describe.ts";

/** Told of something that was repaired, or that could not be kept. */
export type OnWarning = (message: string) => void;

/** An `onWarning` option, or its default, which prints to the console so that no loss goes unsaid. */
export function checkOnWarning(onWarning: OnWarning | undefined, action: string): OnWarning {
  if (onWarning === undefined) return (message) => console.warn(printable(message));
  if (typeof onWarning === "function") return onWarning;
  throw wrongType(onWarning, "onWarning to be a function", action);
}
