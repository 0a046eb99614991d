import { GridAab, type Vec3 } from "../math/mod.ts";
import type { YieldProgress } from "../progress/mod.ts";
import { AIR, Block, Space } from "../space/mod.ts";
import {
  checkBytes,
  checkMaxVolume,
  checkOptions,
  checkProgress,
  DEFAULT_MAX_VOLUME,
  refuseLfsPointer,
} from "./_input.ts";
import { voxError } from "./_vox_cursor.ts";
import { defaultColor, lookOf } from "./_vox_material.ts";
import { openMainChunk, parseChunks, type VoxFile } from "./_vox_parse.ts";
import { type Instance, instancesOf, measureScene } from "./_vox_scene.ts";
import { daylight } from "./_vox_sky.ts";
import { runSteps, type Steps } from "./_vox_steps.ts";

/** Options of {@linkcode readVox}. */
export interface ReadVoxOptions {
  /** Takes reports, and can cancel. Without one, reading still yields to the event loop. */
  readonly progress?: YieldProgress | undefined;
  /** The most cubes that the space may have, its margin of air included. Default: 2^28. */
  readonly maxVolume?: number | undefined;
}

const ACTION = "read .vox";
const MAX_SPACE_VOLUME = 2 ** 30;
const VOXELS_PER_STEP = 512;

/**
 * Reads the scene of a MagicaVoxel file: every visible instance at its first keyframe, with glass,
 * clouds and emission. Where instances overlap, the later one wins.
 *
 * The file's cell (x, y, z) becomes the cube (x, z, -y - 1). The bounds are the occupied box plus
 * one cube of air all round; a scene with no voxels gives the 8 cubes of air round the origin.
 * The sky is daylight, with the sun up towards -X and +Z. Light is queued, not computed: call
 * `evaluateLightAsync` next.
 *
 * @example
 * ```ts
 * import { Block, Rgba, Space } from "@cubespace/core";
 * import { readVox, writeVox } from "@cubespace/core/formats";
 * import { assertEquals } from "@std/assert";
 *
 * const original = Space.emptyPositive(4, 4, 4);
 * original.set([1, 2, 3], Block.fromColor(Rgba.fromSrgb8([200, 80, 40, 255])));
 *
 * const space = await readVox(await writeVox(original));
 * assertEquals(space.bounds.size(), [3, 3, 3]);
 * assertEquals(space.getEvaluated([1, 2, 3]).color.toSrgb8(), [200, 80, 40, 255]);
 * ```
 *
 * @throws {FormatError} If the file is damaged or passes a limit; `offset` says where.
 */
export async function readVox(
  bytes: Uint8Array | ArrayBuffer,
  options: ReadVoxOptions = {},
): Promise<Space> {
  const input = checkBytes(bytes, ACTION);
  checkOptions(options, ACTION);
  const maxVolume = Math.min(checkMaxVolume(options.maxVolume, ACTION), MAX_SPACE_VOLUME);
  const [parsing, measuring, placing, building] = checkProgress(options.progress, ACTION)
    .splitWeighted([2, 1, 3, 4]);
  await parsing.progress(0);
  refuseLfsPointer(input, ACTION);

  const main = openMainChunk(input);
  const file = await runSteps(parseChunks(main), parsing, () => main.offset / input.length);
  const maxVoxels = Math.max(maxVolume, DEFAULT_MAX_VOLUME);
  const voxelCount = await runSteps(measureScene(file, maxVoxels), measuring);
  const bounds = await runSteps(findBounds(file, maxVolume, main.start), measuring);

  const canvas = new Canvas(bounds);
  await runSteps(canvas.paint(file), placing, () => canvas.painted / (voxelCount || 1));
  const blocks = await runSteps(blocksOf(file), placing, () => 1);
  return Space.builder(bounds).sky(daylight()).paletteAndContents(blocks, canvas.indices)
    .buildAsync(building);
}

function* findBounds(file: VoxFile, maxVolume: number, offset: number): Steps<GridAab> {
  let occupied: GridAab | undefined;
  for (const instance of instancesOf(file)) {
    if (instance) occupied = occupied?.union(instance.box) ?? instance.box;
    yield;
  }
  occupied ??= GridAab.ORIGIN_EMPTY;
  const size = occupied.size().map((extent) => extent + 2);
  if (size[0] * size[1] * size[2] > maxVolume) {
    const limit = maxVolume === MAX_SPACE_VOLUME ? "what a space can hold" : "maxVolume";
    throw voxError(offset, `a volume of ${size.join("x")} cubes is over ${limit} (${maxVolume})`);
  }
  return occupied.expand(1);
}

/** The block of each colour index, with air at 0. */
function* blocksOf({ palette, materials }: VoxFile): Steps<Block[]> {
  const blocks = [AIR];
  for (let index = 1; index <= 255; index++) {
    const at = 4 * (index - 1);
    const rgb: Vec3 = palette
      ? [palette[at], palette[at + 1], palette[at + 2]]
      : defaultColor(index);
    const look = lookOf({ rgb, material: materials.get(index) ?? new Map() });
    const builder = Block.builder().color(look.color).lightEmission(look.lightEmission);
    blocks.push(builder.collision(look.collision).build());
    yield;
  }
  return blocks;
}

/** The colour index of every cube, in the order that a space stores them. */
class Canvas {
  readonly indices: Uint8Array;
  painted = 0;
  readonly #bounds: GridAab;

  constructor(bounds: GridAab) {
    this.#bounds = bounds;
    this.indices = new Uint8Array(bounds.volume());
  }

  *paint(file: VoxFile): Steps {
    for (const instance of instancesOf(file)) {
      if (instance) yield* this.#paintInstance(instance);
      else yield;
    }
  }

  // A transform is linear, so a step along an axis of the model is a fixed step in `indices`.
  *#paintInstance({ model: { voxels }, transform }: Instance): Steps {
    const { lower } = this.#bounds;
    const [, sizeY, sizeZ] = this.#bounds.size();
    const offsetOf = ([x, y, z]: Vec3) => (x * sizeY + y) * sizeZ + z;
    const steps = transform.rotation.toBasis().map((face) => offsetOf(face.normalVector()));
    const [x, y, z] = transform.transformPoint([0.5, 0.5, 0.5]).map(Math.floor);
    const origin = offsetOf([x - lower[0], y - lower[1], z - lower[2]]);
    for (let start = 0; start < voxels.length; start += 4 * VOXELS_PER_STEP) {
      const piece = voxels.subarray(start, start + 4 * VOXELS_PER_STEP);
      scatter(piece, this.indices, origin, steps);
      this.painted += piece.length / 4;
      yield;
    }
  }
}

function scatter(voxels: Uint8Array, indices: Uint8Array, origin: number, steps: number[]): void {
  const [x, y, z] = steps;
  for (let at = 0; at < voxels.length; at += 4) {
    const color = voxels[at + 3];
    if (color) indices[origin + voxels[at] * x + voxels[at + 1] * y + voxels[at + 2] * z] = color;
  }
}
