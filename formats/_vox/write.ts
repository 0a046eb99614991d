// From a space to bytes, with a word for each thing that the file cannot hold.
import { counted } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import type { OnWarning } from "../../_internal/warning.ts";
import type { GridAab } from "../../math/mod.ts";
import type { Space } from "../../space/mod.ts";
import { encodeFile } from "./encode.ts";
import { surroundingsOf } from "./kept.ts";
import type { Looks } from "./looks.ts";
import { MAX_COLORS } from "./material.ts";
import { choosePalette, type VoxPalette } from "./palette.ts";
import { Scanner } from "./scan.ts";
import { asJob } from "./steps.ts";

/** MagicaVoxel is reported to clip a scene this far from the origin. */
const EDITOR_REACH = 1000;

export function* writeSpace(space: Space, onWarning: OnWarning): Job<Uint8Array<ArrayBuffer>> {
  const scanner = new Scanner(space);
  yield* asJob(scanner.begin());
  yield 0.05;
  const tiles = yield* asJob(scanner.scan(), () => 0.05 + 0.75 * scanner.fraction);
  const palette = yield* asJob(choosePalette(scanner.looks.list), () => 0.85);
  for (const warning of warningsOf(scanner.looks, palette, scanner.visible)) onWarning(warning);
  return yield* asJob(encodeFile(tiles, palette, surroundingsOf.get(space)), () => 0.9);
}

function* warningsOf({ losses }: Looks, palette: VoxPalette, visible: GridAab): Generator<string> {
  const { averaged, clipped, hardened, unseen } = losses, { looks, swatches, displaced } = palette;
  const kinds = (count: number) => `${counted(count, "kind")} of`;
  if (looks > swatches.size) {
    yield `Reduced ${looks} colours to ${swatches.size}: a .vox file holds at most ${MAX_COLORS}`;
  }
  if (displaced > 0) {
    yield `Renumbered ${counted(displaced, "colour")}: another block has the same colour index`;
  }
  if (averaged > 0) {
    yield `Averaged ${kinds(averaged)} voxel or textured block: a .vox cell has one colour`;
  }
  if (clipped > 0) {
    yield `Clipped the colour of ${kinds(clipped)} block: a .vox colour is at most white`;
  }
  if (hardened > 0) {
    yield `Made ${kinds(hardened)} block solid: in a .vox file only thin cloud has no collision`;
  }
  if (unseen > 0) {
    yield `Left out ${kinds(unseen)} invisible block: a .vox file has no barriers or text`;
  }
  const { lower, upper } = visible;
  if (Math.min(...lower) < -EDITOR_REACH || Math.max(...upper) - 1 > EDITOR_REACH) {
    yield `The cubes in ${visible} reach beyond ±${EDITOR_REACH}, where MagicaVoxel may clip them`;
  }
}
