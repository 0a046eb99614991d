// Words what a file holds and its space does not, for those who may keep only the copy.
import { counted, describe, grouped } from "../../_internal/describe.ts";
import { quote } from "./faults.ts";
import { lookOf, type Swatch } from "./material.ts";
import type { Scene } from "./scene.ts";

/** The number of the last frame, if the file is animated. */
export function lastFrameOf({ file }: Scene): number | undefined {
  return file.nodes.size === 0 && file.models.length > 1 ? file.models.length - 1 : file.lastFrame;
}

export function* omissionsOf(
  scene: Scene,
  frame: number | undefined,
  instances: number,
): Generator<string> {
  const { file, hidden, extents } = scene, lastFrame = lastFrameOf(scene);
  if (hidden > 0) yield `Left out ${counted(hidden, "hidden part")} of the .vox scene`;
  if (lastFrame !== undefined) {
    const kept = frame === undefined ? "the first" : `frame ${frame}`;
    yield `Left out the .vox animation's frames (0 to ${grouped(lastFrame)}) but ${kept}`;
  }
  const unplaced = file.models.length - extents.size;
  if (unplaced > 0 && file.nodes.size > 0) {
    yield `Left out ${counted(unplaced, "model")} that the .vox scene does not show`;
  }
  const { names, skipped } = file;
  if (instances > 1) {
    yield `Merged ${
      counted(instances, "placed model")
    }: their groups, layers and overlaps are lost`;
  }
  if (names.count > 0) {
    const example = describe(names.first);
    yield `Left out ${counted(names.count, "name")} of parts and layers, such as ${example}`;
  }
  if (skipped.size > 0) yield `Left out unknown chunks: ${[...skipped].map(quote).join(", ")}`;
}

/** What blocks that are only their looks cannot tell apart. `used` is by colour index. */
export function* paletteLossesOf(swatches: readonly Swatch[], used: Uint8Array): Generator<string> {
  const inUse = swatches.filter((_, at) => used[at + 1]);
  const metals = inUse.filter(({ material }) => material.get("_type") === "_metal").length;
  const looks = inUse.map(lookOf).map(({ color, lightEmission, collision }) =>
    JSON.stringify([color, lightEmission, collision])
  );
  const twins = looks.length - new Set(looks).size, remedy = "use keepPalette to avoid that";
  if (metals > 0) {
    yield `Made ${counted(metals, "metal colour")} of the .vox scene plain; ${remedy}`;
  }
  if (twins > 0) yield `Merged ${counted(twins, "colour")} with others that look alike; ${remedy}`;
}
