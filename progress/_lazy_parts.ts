import { checkNumber } from "./_check.ts";
import type { ProgressParts } from "./types.ts";
import type { YieldProgress } from "./yield_progress.ts";

/** A list of `length` parts, each made on demand. */
export function lazyParts(length: number, make: (index: number) => YieldProgress): ProgressParts {
  checkNumber(
    "count",
    length,
    Number.isSafeInteger(length) && length >= 0,
    "an integer, 0 or more",
  );
  return {
    length,
    at(index) {
      index = Math.trunc(index) || 0; // As `Array.prototype.at` does.
      if (index < 0) index += length;
      return index >= 0 && index < length ? make(index) : undefined;
    },
    *[Symbol.iterator]() {
      for (let index = 0; index < length; index++) yield make(index);
    },
  };
}
