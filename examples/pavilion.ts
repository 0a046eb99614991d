// A tall hall with three windows, whose roof and far wall are beyond the reach of the default rays.
import { AIR, Block, GridAab, Rgb, Rgba, Space } from "../mod.ts";
import type { RenderImageOptions } from "../render/mod.ts";

export const pavilionView: RenderImageOptions = {
  camera: { position: [66, 14, 74], direction: [-0.62, -0.02, -0.78], fov: 70 },
};

export function buildPavilion(look: "default" | "far_field" | "sun"): Space {
  const paint = (r: number, g: number, b: number): Block => Block.fromColor(new Rgba(r, g, b, 1));
  const box = GridAab.fromLowerSize, bounds = box([0, 0, 0], [80, 48, 80]);
  const space = Space.builder(bounds).filledWith(paint(0.8, 0.78, 0.72))
    .skyColor(new Rgb(0.7, 0.8, 1))
    .lightPhysics({ type: "rays", maximumDistance: 30, farField: look !== "default" })
    .sun(look === "sun" ? { direction: [-1, 0.75, 0.1], color: new Rgb(4, 3.4, 2.6) } : undefined)
    .build();
  space.fillUniform(bounds.expand(-1), AIR);
  space.fillUniform(box([1, 0, 1], [78, 1, 78]), paint(0.65, 0.3, 0.18));
  for (const z of [8, 26, 44]) {
    space.fillUniform(box([0, 6, z], [1, 34, 14]), AIR);
    space.fillUniform(box([34, 1, z - 3], [3, 46, 3]), paint(0.3, 0.45, 0.6));
  }
  return space;
}
