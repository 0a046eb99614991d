import { outOfRange, wrongType } from "../_internal/check.ts";
import { runAsync } from "../_internal/job.ts";
import { checkOnWarning } from "../_internal/warning.ts";
import type { GridAab, Vec3 } from "../math/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { RegionMesher } from "../render/_region_mesher.ts";
import { ChunkTracker } from "../render/mod.ts";
import type { Space } from "../space/mod.ts";
import { GlbFile } from "./_glb/file.ts";
import { Surface } from "./_glb/surface.ts";
import { checkOptions, checkProgress, checkSpace } from "./_input.ts";

/** Options of {@linkcode writeGlb}. */
export interface WriteGlbOptions {
  /** Takes reports, and can cancel. Without one, writing still yields to the event loop. */
  readonly progress?: YieldProgress | undefined;
  /** Multiplies all colours before they are limited to 1. Above 0, and 1 by default. */
  readonly exposure?: number | undefined;
  /**
   * Where the light goes. `"vertex"`, the default, has it in vertex colours. `"lightmap"` has it in
   * a texture, which gives a far smaller file with sharper shadows. `"plain"` has none, for a game
   * engine to light.
   */
  readonly style?: "vertex" | "lightmap" | "plain" | undefined;
  /** Metres along the edge of a cube. Above 0, and 1 by default. */
  readonly scale?: number | undefined;
  /** Told of detail that had to go. By default, `console.warn`. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

const ACTION = "write .glb";
/** Up to here, a 32-bit float holds the corners of the smallest voxels exactly. */
const MAX_EXACT_COORDINATE = 2 ** 17;

const STYLES = ["vertex", "lightmap", "plain"];

function checkFactor(name: string, value: number = 1): number {
  if (Number.isFinite(value) && value > 0) return value;
  const error = typeof value === "number" ? outOfRange : wrongType;
  throw error(value, `${name} to be a number above 0`, ACTION);
}

function originFor({ lower, upper }: GridAab): Vec3 {
  return [...lower, ...upper].some((n) => Math.abs(n) > MAX_EXACT_COORDINATE) ? lower : [0, 0, 0];
}

/**
 * Writes a space's surfaces as a binary glTF 2.0 file, one unit to a cube, with the light that it
 * holds now in the vertex colours. Evaluate the light first, and do not edit the space meanwhile.
 *
 * Materials are unlit, so that viewers show that light as it is. With light off they are ordinary
 * matte ones, for the viewer to light. A colour brighter than 1 is dimmed to 1 and keeps its hue.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { writeGlb } from "@cubespace/core/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const space = Space.emptyPositive(3, 3, 3);
 * space.set([1, 1, 1], Block.fromColor(Rgba.WHITE));
 * await space.evaluateLightAsync(0);
 * const bytes = await writeGlb(space);
 * assertEquals(new TextDecoder().decode(bytes.subarray(0, 4)), "glTF");
 * ```
 *
 * @throws {RangeError} If the file would pass the format's limit of 4 GiB.
 */
export async function writeGlb(
  space: Space,
  options: WriteGlbOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkSpace(space, ACTION);
  checkOptions(options, ACTION);
  const exposure = checkFactor("exposure", options.exposure);
  const scale = checkFactor("scale", options.scale), { style = "vertex" } = options;
  if (!STYLES.includes(style)) {
    const error = typeof style === "string" ? outOfRange : wrongType;
    throw error(style, 'style to be "vertex", "lightmap" or "plain"', ACTION);
  }
  checkOnWarning(options.onWarning, ACTION);
  const [meshing, packing] = checkProgress(options.progress, ACTION).split(0.9);
  await meshing.progress(0);

  const origin = originFor(space.bounds), isBaked = space.physics.light.type !== "none";
  const surfaces = [new Surface("opaque"), new Surface("transparent")];
  // Without light, a chunk is quicker to mesh and its faces merge further.
  const chunks = new ChunkTracker(space, { size: isBaked ? 16 : 32 });
  chunks.dispose();
  const total = chunks.dirtyCount;
  let done = 0;
  for (const { region } of chunks.takeDirty()) {
    await meshing.progress(done++ / total);
    const pieces = new RegionMesher(space, region, origin).buildInPieces();
    let step = pieces.next();
    for (; !step.done; step = pieces.next()) await meshing.yieldWithoutProgress();
    const mesh = step.value;
    for (const surface of surfaces) surface.add(mesh[surface.kind], exposure);
    if (
      surfaces.reduce((sum, { lengths }) => sum + lengths.indices, 0) * 184 / 6 > 2 ** 32 - 2 ** 16
    ) {
      throw new RangeError(`Cannot ${ACTION}: the surfaces of ${space} need more than 4 GiB`);
    }
  }
  await meshing.finish();

  const used = surfaces.filter(({ pieces }) => pieces.length > 0);
  const file = new GlbFile(), primitives = used.map((surface) => surface.addTo(file, isBaked));
  const root = file.add("nodes", {
    name: "space",
    translation: origin.map((n) => n * scale),
    scale: [scale, scale, scale],
    mesh: used.length > 0 ? file.add("meshes", { name: "space", primitives }) : undefined,
  });
  return runAsync(file.pack(root), packing);
}
