// Writes a space as binary glTF. `VertexScene` is the "vertex" style: the triangles of `meshRegion`.
// `TexturedScene` is the other two, and stands in for the first when blocks need textures:
//
//   survey          counts the scene and plans it
//   chunk_painter   finds rectangles; `looks` says what covers them and `lighting` what falls on them
//   painter         makes quads of them, and tiles in an atlas
//   triangulator    joins the quads at their corners and writes them
//
// It may import math/, _internal/, the public API of space/, and render's rooms and private files.
// Faces and their u and v axes are those of `render/_surfaces/`.
import { grouped } from "../../_internal/describe.ts";
import { type Job, within } from "../../_internal/job.ts";
import type { Space } from "../../space/mod.ts";
import { GlbFile } from "./file.ts";
import type { Settings } from "./settings.ts";
import { TexturedScene } from "./textured_scene.ts";
import { MAX_VOXEL_QUADS, VertexScene } from "./vertex_scene.ts";

export { ACTION } from "./settings.ts";

/** Adds the scene to `file`, and returns its node. */
function* addScene(space: Space, file: GlbFile, settings: Settings): Job<number> {
  if (settings.style !== "vertex") return yield* new TexturedScene(space, file, settings).write();
  const scene = new VertexScene(space), obstacle = yield* within(0, 0.15, scene.count());
  if (!obstacle) return yield* within(0.15, 1, scene.write(file, settings));
  const root = yield* within(0.15, 1, new TexturedScene(space, file, settings).write());
  if (obstacle === "voxels") {
    settings.warn(
      `Voxel blocks would need more than ${grouped(2 * MAX_VOXEL_QUADS)} triangles, so they are ` +
        "drawn with textures, and vertex colours hold only their light",
    );
  }
  return root;
}

export function* buildGlb(space: Space, settings: Settings): Job<Uint8Array<ArrayBuffer>> {
  const file = new GlbFile(), root = yield* within(0, 0.95, addScene(space, file, settings));
  return yield* within(0.95, 1, file.pack(root));
}
