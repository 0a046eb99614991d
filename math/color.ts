import { assertNumber, checkInstance } from "../_internal/check.ts";
import {
  checkAlpha,
  checkBytes,
  checkIntensity,
  checkNumbers,
  decodeSrgb8,
  encodeSrgb8,
  shortestDecimal,
} from "./_color_components.ts";
import { logAsString } from "../_internal/describe.ts";

/**
 * A colour or an amount of light, in linear sRGB. Components may exceed 1. They are rounded to
 * 32-bit floats, and one that is negative, NaN or infinite is a `RangeError` wherever it arises.
 *
 * @example
 * ```ts
 * import { Rgb } from "@cubespace/core/math";
 * import { assertEquals } from "@std/assert";
 *
 * const lamp = new Rgb(1, 0.5, 0).scale(4);
 * assertEquals(lamp.toJSON(), [4, 2, 0]);
 * assertEquals(lamp.toSrgb8(), [255, 255, 0]);
 * ```
 */
export class Rgb {
  /** Black, or no light. */
  static readonly ZERO: Rgb = new Rgb(0, 0, 0);
  /** White. */
  static readonly ONE: Rgb = new Rgb(1, 1, 1);

  static {
    logAsString(this);
  }

  /** Linear red. */
  readonly r: number;
  /** Linear green. */
  readonly g: number;
  /** Linear blue. */
  readonly b: number;

  /** Takes linear components. For the bytes of a colour picker, use {@linkcode Rgb.fromSrgb8}. */
  constructor(r: number, g: number, b: number) {
    this.r = checkIntensity(r, "make a colour's red");
    this.g = checkIntensity(g, "make a colour's green");
    this.b = checkIntensity(b, "make a colour's blue");
    Object.freeze(this);
  }

  /** Decodes three sRGB bytes. Throws unless each is an integer from 0 to 255. */
  static fromSrgb8(bytes: ArrayLike<number>): Rgb {
    const [r, g, b] = checkBytes(bytes, 3, "decode an sRGB colour").map(decodeSrgb8);
    return new Rgb(r, g, b);
  }

  /** Reads `[r, g, b]`, and throws for anything else. */
  static fromJSON(value: unknown): Rgb {
    const [r, g, b] = checkNumbers(value, 3, "read Rgb");
    return new Rgb(r, g, b);
  }

  /** Every component times `factor`. */
  scale(factor: number): Rgb {
    assertNumber(factor, "scale a colour");
    return new Rgb(this.r * factor, this.g * factor, this.b * factor);
  }

  /** The sum, as when two lights shine together. */
  add(other: Rgb): Rgb {
    checkInstance(other, Rgb, "an Rgb", "add colours");
    return new Rgb(this.r + other.r, this.g + other.g, this.b + other.b);
  }

  /** The product of each component, as when light meets a coloured surface. */
  multiply(other: Rgb): Rgb {
    checkInstance(other, Rgb, "an Rgb", "multiply colours");
    return new Rgb(this.r * other.r, this.g * other.g, this.b * other.b);
  }

  /** Brightness by the Rec. 709 weights: 1 for white. */
  luminance(): number {
    return 0.2126 * this.r + 0.7152 * this.g + 0.0722 * this.b;
  }

  /** Whether every component is 0. */
  isZero(): boolean {
    return this.r === 0 && this.g === 0 && this.b === 0;
  }

  /** This colour with an opacity from 0 to 1. */
  withAlpha(alpha: number): Rgba {
    return new Rgba(this.r, this.g, this.b, alpha);
  }

  /** The nearest sRGB bytes. Components over 1 give 255. */
  toSrgb8(): [r: number, g: number, b: number] {
    return [encodeSrgb8(this.r), encodeSrgb8(this.g), encodeSrgb8(this.b)];
  }

  /** Whether `other` is an `Rgb` with the same components. */
  equals(other: unknown): boolean {
    return other instanceof Rgb && this.r === other.r && this.g === other.g && this.b === other.b;
  }

  /** For example `Rgb(1, 0.5, 0)`. */
  toString(): string {
    return `Rgb(${this.toJSON().join(", ")})`;
  }

  /** The components, each as the shortest decimal that reads back the same. */
  toJSON(): [r: number, g: number, b: number] {
    return [shortestDecimal(this.r), shortestDecimal(this.g), shortestDecimal(this.b)];
  }
}

/**
 * An {@linkcode Rgb} colour with an opacity from 0 to 1. The colour is not premultiplied.
 *
 * @example
 * ```ts
 * import { Rgba } from "@cubespace/core/math";
 * import { assertAlmostEquals, assertEquals } from "@std/assert";
 *
 * const grey = Rgba.fromSrgb8([128, 128, 128, 255]);
 * assertAlmostEquals(grey.r, 0.2159, 1e-4);
 * assertEquals(grey.toSrgb8(), [128, 128, 128, 255]);
 * ```
 */
export class Rgba {
  /** Black with no opacity. */
  static readonly TRANSPARENT: Rgba = new Rgba(0, 0, 0, 0);
  /** Opaque white. */
  static readonly WHITE: Rgba = new Rgba(1, 1, 1, 1);
  /** Opaque black. */
  static readonly BLACK: Rgba = new Rgba(0, 0, 0, 1);

  static {
    logAsString(this);
  }

  /** Linear red. */
  readonly r: number;
  /** Linear green. */
  readonly g: number;
  /** Linear blue. */
  readonly b: number;
  /** Opacity: 0 is invisible and 1 is opaque. */
  readonly a: number;

  /** Throws `RangeError` if a component is negative, NaN or infinite, or `a` is over 1. */
  constructor(r: number, g: number, b: number, a: number) {
    this.r = checkIntensity(r, "make a colour's red");
    this.g = checkIntensity(g, "make a colour's green");
    this.b = checkIntensity(b, "make a colour's blue");
    this.a = checkAlpha(a, "make a colour's alpha");
    Object.freeze(this);
  }

  /** Decodes three sRGB bytes and a linear alpha byte. Throws unless each is from 0 to 255. */
  static fromSrgb8(bytes: ArrayLike<number>): Rgba {
    const [r, g, b, a] = checkBytes(bytes, 4, "decode an sRGB colour");
    return new Rgba(decodeSrgb8(r), decodeSrgb8(g), decodeSrgb8(b), a / 255);
  }

  /** Reads `[r, g, b, a]`, and throws for anything else. */
  static fromJSON(value: unknown): Rgba {
    const [r, g, b, a] = checkNumbers(value, 4, "read Rgba");
    return new Rgba(r, g, b, a);
  }

  /** The colour without its opacity. */
  toRgb(): Rgb {
    return new Rgb(this.r, this.g, this.b);
  }

  /** The nearest sRGB bytes, with alpha kept linear. Components over 1 give 255. */
  toSrgb8(): [r: number, g: number, b: number, a: number] {
    const alpha = Math.round(this.a * 255);
    return [encodeSrgb8(this.r), encodeSrgb8(this.g), encodeSrgb8(this.b), alpha];
  }

  /** Whether `other` is an `Rgba` with the same components, even where both are invisible. */
  equals(other: unknown): boolean {
    return other instanceof Rgba &&
      this.r === other.r && this.g === other.g && this.b === other.b && this.a === other.a;
  }

  /** For example `Rgba(1, 0.5, 0, 1)`. */
  toString(): string {
    return `Rgba(${this.toJSON().join(", ")})`;
  }

  /** The components, each as the shortest decimal that reads back the same. */
  toJSON(): [r: number, g: number, b: number, a: number] {
    return [...this.toRgb().toJSON(), shortestDecimal(this.a)];
  }
}
