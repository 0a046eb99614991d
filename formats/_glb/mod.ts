// Writes a space as binary glTF. The "vertex" style holds the triangles of `meshRegion`.
//
// It may import math/, _internal/, the public API of space/, and render's rooms and private files.
import { type Job, within } from "../../_internal/job.ts";
import type { Space } from "../../space/mod.ts";
import { GlbFile } from "./file.ts";
import type { Settings } from "./settings.ts";
import { VertexScene } from "./vertex_scene.ts";

export { ACTION } from "./settings.ts";

export function* buildGlb(space: Space, settings: Settings): Job<Uint8Array<ArrayBuffer>> {
  const file = new GlbFile(), scene = new VertexScene(space);
  yield* within(0, 0.1, scene.count());
  const root = yield* within(0.1, 0.9, scene.write(file, settings));
  return yield* within(0.9, 1, file.pack(root));
}
