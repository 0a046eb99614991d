import type { GridAab } from "./boxes.ts";

/** Thrown when the number of elements given to a `Vol` is not the volume of its bounds. */
export class VolLengthError extends RangeError {
  /** Always `"VolLengthError"`. */
  override readonly name: string = "VolLengthError";
  /** The bounds that were to be filled. */
  readonly bounds: GridAab;
  /** The number of elements that was given. */
  readonly inputLength: number;

  /** Describes `inputLength` elements that do not fill `bounds`. */
  constructor(bounds: GridAab, inputLength: number) {
    super(`Cannot make Vol: bounds ${bounds} need ${bounds.volume()} elements, got ${inputLength}`);
    this.bounds = bounds;
    this.inputLength = inputLength;
  }
}
