import { checkNumber } from "./_check.ts";

/** A list that has no array behind it. */
interface LazyList<T> extends Iterable<T> {
  readonly length: number;
  at(index: number): T | undefined;
}

/** A list of `length` parts, each made on demand. */
export function lazyParts<T>(length: number, make: (index: number) => T): LazyList<T> {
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
