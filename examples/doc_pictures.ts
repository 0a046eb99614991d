// Draws the pictures of the manual: `deno run -A examples/doc_pictures.ts`.
import { encode } from "fast-png";
import { Rgb, type Space } from "../mod.ts";
import { renderImage, type RenderImageOptions } from "../render/mod.ts";
import { buildPavilion, pavilionView } from "./pavilion.ts";
import { buildScene, sceneView } from "./scene.ts";
import { buildStillLife } from "./still_life.ts";

async function draw(name: string, space: Space, options: RenderImageOptions): Promise<void> {
  const threads = navigator.hardwareConcurrency;
  await space.evaluateLightAsync(0, undefined, { threads });
  const { width, height, data } = await renderImage(space, { ...options, threads });
  const rgb = data.filter((_, i) => i % 4 < 3);
  const png = encode({ width, height, data: rgb, channels: 3 }, { zlib: { level: 9 } });
  await Deno.writeFile(new URL(`../docs/${name}.png`, import.meta.url), png);
}

await draw("scene", buildScene(), { ...sceneView, width: 800 });
await draw("still_life", buildStillLife(), {
  width: 720,
  height: 440,
  background: Rgb.ONE,
  ground: true,
  camera: { direction: [-0.5, -0.6, -0.86] },
});
for (const look of ["default", "far_field", "sun"] as const) {
  await draw(`light_${look}`, buildPavilion(look), { ...pavilionView, width: 400, height: 300 });
}
