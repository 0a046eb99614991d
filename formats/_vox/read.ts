// From bytes to a space. Every limit is checked before the memory that it guards is taken.
import { type Job, runAsync } from "../../_internal/job.ts";
import { GridAab } from "../../math/mod.ts";
import type { YieldProgress } from "../../progress/mod.ts";
import { AIR, type Block, type Space } from "../../space/mod.ts";
import { buildSpace } from "./build.ts";
import { BRICK_VOLUME, Canvas } from "./canvas.ts";
import { ChunkReader, FILE_HEADER_BYTES } from "./chunks.ts";
import { Repairs, voxError } from "./faults.ts";
import { blockOf, surroundingsOf } from "./kept.ts";
import { MAX_COLORS, type Swatch, swatchAt } from "./material.ts";
import { lastFrameOf, omissionsOf, paletteLossesOf } from "./omissions.ts";
import { parseChunks, type VoxFile } from "./parse.ts";
import { instancesOf, measureScene, type Scene } from "./scene.ts";
import { asJob, type Steps } from "./steps.ts";

/** The most cubes that are stored by default, and whatever `maxVolume` says. */
const DEFAULT_MAX_STORED = 2 ** 28, MAX_STORED = 2 ** 30;
/** Most cells of a packed model are empty, and far quicker than a voxel. */
const PACKED_CELLS_PER_VOXEL = 8;

export interface ReadSettings {
  readonly maxVolume: number | undefined;
  readonly keepPalette: boolean;
  readonly frame: number | undefined;
  /** Whether to name what is left out even without `keepPalette`. */
  readonly isCopy?: boolean;
}

/** A scene that is ready to become a space. */
interface Painted {
  readonly scene: Scene;
  readonly bounds: GridAab;
  readonly instances: number;
  readonly canvas: Canvas;
  readonly swatches: Swatch[];
  readonly blocks: Block[];
}

export async function readSpace(
  bytes: Uint8Array,
  settings: ReadSettings,
  progress: YieldProgress,
): Promise<{ space: Space; warnings: string[]; lastFrame: number | undefined }> {
  const [painting, building] = progress.splitWeighted([1, 1]);
  const painted = await runAsync(paintFile(bytes, settings), painting);
  const { scene, bounds, canvas, swatches, blocks } = painted;
  const { file } = scene, space = await buildSpace(bounds, blocks, canvas, building);
  if (settings.keepPalette) {
    // Copies, so that the space neither follows the caller's bytes nor holds on to them.
    const kept = file.settings.map(({ id, content }) => ({ id, content: content.slice() }));
    surroundingsOf.set(space, { version: file.version, swatches, settings: kept });
  }
  const warnings = [...file.repairs.warnings(), ...warningsOf(painted, settings)];
  return { space, warnings, lastFrame: lastFrameOf(scene) };
}

function* paintFile(bytes: Uint8Array, settings: ReadSettings): Job<Painted> {
  const { maxVolume, keepPalette, frame = -Infinity } = settings;
  const maxVoxels = Math.min(Math.max(maxVolume ?? 0, DEFAULT_MAX_STORED), MAX_STORED);
  const repairs = new Repairs(), chunks = new ChunkReader(bytes, repairs);
  const parsing = parseChunks(chunks, repairs, frame, {
    cellsEach: maxVolume ?? DEFAULT_MAX_STORED,
    cellsInAll: PACKED_CELLS_PER_VOXEL * maxVoxels,
  });
  const file = yield* asJob(parsing, () => 0.2 * chunks.offset / bytes.length);
  const scene = yield* asJob(measureScene(file, frame, maxVoxels), () => 0.3);
  const { bounds, instances } = yield* asJob(findBounds(scene), () => 0.4);
  yield* asJob(checkVolume(scene, bounds, maxVolume), () => 0.4);

  const canvas = new Canvas();
  yield* asJob(canvas.paint(scene), () => 0.4 + 0.6 * canvas.painted / (scene.voxels || 1));
  const palette = yield* asJob(paletteOf(file, canvas.used, keepPalette), () => 1);
  return { scene, bounds, instances, canvas, ...palette };
}

function* warningsOf(
  { scene, instances, canvas, swatches }: Painted,
  settings: ReadSettings,
): Generator<string> {
  const { frame, keepPalette, isCopy } = settings, last = lastFrameOf(scene);
  if (frame !== undefined && frame > (last ?? 0)) {
    yield `Frame ${frame} is past the end of the .vox animation: it is the same as ${last ?? 0}`;
  }
  if (keepPalette || isCopy) yield* omissionsOf(scene, frame, instances);
  if (isCopy && !keepPalette) yield* paletteLossesOf(swatches, canvas.used);
}

function* findBounds(scene: Scene): Steps<{ bounds: GridAab; instances: number }> {
  let [occupied, instances] = [GridAab.ORIGIN_EMPTY, 0];
  for (const instance of instancesOf(scene)) {
    if (instance) [occupied, instances] = [occupied.union(instance.box), instances + 1];
    yield;
  }
  return { bounds: occupied.expand(1), instances };
}

/** `maxVolume` limits the box. Beyond that, only what would be stored counts. */
function* checkVolume(scene: Scene, bounds: GridAab, maxVolume: number | undefined): Steps {
  const refusal = (cause: string) => voxError(FILE_HEADER_BYTES, cause);
  const box = `a volume of ${bounds.size().join("x")} cubes`;
  if (bounds.volume() > (maxVolume ?? Infinity)) {
    throw refusal(`${box} is over maxVolume (${maxVolume})`);
  }
  const maxStored = maxVolume === undefined ? DEFAULT_MAX_STORED : MAX_STORED;
  if (bounds.volume() <= maxStored) return;
  const scratch = new Uint8Array(BRICK_VOLUME), trial = new Canvas(() => scratch);
  for (const _step of trial.paint(scene)) {
    if (trial.bricks.size * BRICK_VOLUME > maxStored) {
      const limit = maxVolume === undefined
        ? `the default limit of ${maxStored}; set maxVolume to Infinity to allow more`
        : `what a space can hold (${maxStored})`;
      throw refusal(`the voxels are spread through ${box}, of which more are stored than ${limit}`);
    }
    yield;
  }
}

/** The swatch of each colour index, and its block, after air. An unused index gets air. */
function* paletteOf(
  { palette, materials }: VoxFile,
  used: Uint8Array,
  keepPalette: boolean,
): Steps<{ swatches: Swatch[]; blocks: Block[] }> {
  const [swatches, blocks] = [[] as Swatch[], [AIR]];
  for (let index = 1; index <= MAX_COLORS; index++) {
    const swatch = swatchAt(palette, index, materials.get(index));
    swatches.push(swatch);
    blocks.push(used[index] ? blockOf(swatch, keepPalette ? index : undefined) : AIR);
    if (used[index]) yield;
  }
  return { swatches, blocks };
}
