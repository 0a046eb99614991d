import { assert, assertAlmostEquals, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { Rgb, Rgba } from "../../math/mod.ts";

Deno.test("components are 32-bit floats, written as short decimals", () => {
  const color = new Rgba(0.1, 1 / 3, 1e-45, 0.3);
  assertEquals(color.r, Math.fround(0.1));
  assertEquals(color.toJSON(), [0.1, 0.33333334, 1e-45, 0.3]);
});

Deno.test("colours refuse components that are negative, not finite or not numbers", () => {
  for (const bad of [-1, -1e-60, NaN, Infinity, 1e39]) {
    assertThrows(() => new Rgb(0, bad, 0), RangeError, "green");
    assertThrows(() => new Rgba(0, 0, bad, 1), RangeError, `${bad}`);
    assertThrows(() => Rgb.ONE.scale(bad), RangeError);
    assertThrows(() => Rgb.ONE.withAlpha(bad), RangeError, "alpha");
  }
  assertThrows(() => new Rgba(0, 0, 0, 1.01), RangeError, "0 to 1");
  assertThrows(() => new Rgba(0, 0, 0, undefined as never), TypeError, "undefined");
});

Deno.test("every sRGB byte survives a round trip", () => {
  for (let byte = 0; byte < 256; byte++) {
    const bytes = [byte, 255 - byte, 0, byte];
    assertEquals<number[]>(Rgba.fromSrgb8(Uint8Array.from(bytes)).toSrgb8(), bytes);
  }
  assertEquals(Rgba.fromSrgb8([255, 255, 255, 255]), Rgba.WHITE);
  assertAlmostEquals(Rgb.fromSrgb8([128, 0, 0]).r, 0.2159, 1e-4);
  assertThrows(() => Rgb.fromSrgb8([256, 0, 0]), RangeError, "0 to 255");
  assertThrows(() => Rgb.fromSrgb8([0.5, 0, 0]), RangeError, "0.5");
  assertThrows(() => Rgba.fromSrgb8([0, 0, 0]), TypeError, "4 numbers");
});

Deno.test("Rgb does arithmetic by component", () => {
  const color = new Rgb(1, 2, 0.5);
  assertEquals(color.add(Rgb.ONE), new Rgb(2, 3, 1.5));
  assertEquals(color.multiply(color), new Rgb(1, 4, 0.25));
  assertEquals(color.withAlpha(0.5).toRgb(), color);
  assertAlmostEquals(color.luminance(), 1.6791);
  assert(color.scale(0).isZero());
  assertFalse(new Rgb(0, 0, 1e-30).isZero());
  assertFalse(Rgba.BLACK.equals(Rgba.TRANSPARENT));
});
