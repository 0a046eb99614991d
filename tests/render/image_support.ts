import { assertAlmostEquals } from "@std/assert";
import { Block, GridAab, Rgb, Rgba, Space, type Vec3 } from "../../mod.ts";
import type { Camera, RenderedImage } from "../../render/mod.ts";

export const RED = Block.fromColor(new Rgba(0.6, 0, 0, 1));
export const GREEN = Block.fromColor(new Rgba(0, 0.6, 0, 1));
export const GREY = Block.fromColor(new Rgba(0.5, 0.5, 0.5, 1));

export function box(lower: Vec3, size: Vec3): GridAab {
  return GridAab.fromLowerSize(lower, size);
}

export function lamp(emission: Rgb, color = Rgba.BLACK): Block {
  return Block.builder().color(color).lightEmission(emission).build();
}

/** A space whose every cube has light 1, so that a pixel's colour can be worked out exactly. */
export function evenlyLit(bounds: GridAab, sky = Rgb.ZERO): Space {
  return Space.builder(bounds).skyColor(sky).lightPhysics({ type: "none" }).build();
}

/** Looks straight down at a point through so long a lens that the rays are all but parallel. */
export function above([x, y, z]: Vec3, span: number): Camera {
  const distance = 1e5;
  const fov = 2 * Math.atan(span / 2 / distance) * 180 / Math.PI;
  return { position: [x, y + distance, z], direction: [0, -1, 0], fov };
}

/** The sRGB bytes of a pixel; the middle one by default. */
export function pixel(image: RenderedImage, x = image.width >> 1, y = image.height >> 1): Vec3 {
  const [r, g, b] = image.data.subarray(4 * (y * image.width + x));
  return [r, g, b];
}

export function rgba(image: RenderedImage, x: number, y: number): number[] {
  return [...image.data.subarray(4 * (y * image.width + x)).subarray(0, 4)];
}

export function assertShows(actual: Vec3, expected: Rgb): void {
  expected.toSrgb8().forEach((byte, channel) => assertAlmostEquals(actual[channel], byte, 1));
}

export function pixels(image: RenderedImage): Vec3[] {
  const { width, height } = image;
  return Array.from({ length: width * height }, (_, i) => pixel(image, i % width, i / width | 0));
}

/** The box of the pixels that are not black, as shares of the picture. */
export function extent(image: RenderedImage): Record<"left" | "right" | "top" | "bottom", number> {
  const shown = pixels(image).flatMap((color, i) => color.some((byte) => byte > 0) ? [i] : []);
  const xs = shown.map((i) => i % image.width), ys = shown.map((i) => i / image.width | 0);
  return {
    left: Math.min(...xs) / image.width,
    right: (Math.max(...xs) + 1) / image.width,
    top: Math.min(...ys) / image.height,
    bottom: (Math.max(...ys) + 1) / image.height,
  };
}
