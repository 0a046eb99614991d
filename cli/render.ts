import { availableParallelism } from "node:os";
import { extname, parse } from "node:path";
import { encode } from "fast-png";
import { type RenderedImage, renderImage, type RenderImageOptions } from "../render/mod.ts";
import type { Space } from "../space/mod.ts";
import { type Flags, UsageError } from "./_arguments.ts";
import { readInput } from "./_input.ts";
import { light, visibleCubes } from "./_light.ts";
import { load } from "./_load.ts";
import { checkOutput, isSameFile, type Output, writeOutput } from "./_output.ts";
import { setPhysics } from "./_physics.ts";
import { Run } from "./_run.ts";
import { chooseSpace } from "./_spaces.ts";
import { checkView, viewOf } from "./_view.ts";

/** Up to this size, encoding a picture is too quick to hold up a signal. */
const QUICK_PIXELS = 2 ** 20;
/** About how many pixels are drawn in the time that one visible cube is lit. */
const PIXELS_PER_CUBE = 8;

/** `cubespace render`. */
export async function render(run: Run, [file]: string[], flags: Flags): Promise<void> {
  await checkView(flags);
  const path = flags.output ?? `${parse(file.replace(/\.gz$/i, "")).name}.png`;
  if (extname(path).toLowerCase() !== ".png") {
    throw new UsageError(`Cannot write ${path}: a picture's name must end in .png`);
  }
  const output = await checkOutput(path);

  const reading = await run.progress.startAndCut(0.03, "Reading");
  const input = await readInput(file);
  if (isSameFile(file, path)) throw new UsageError(`Cannot write ${path}: it is the input`);
  const space = chooseSpace((await load(run, input, flags, reading)).universe, flags.space);
  await setPhysics(
    space,
    flags,
    input.format === "vox",
    await run.progress.startAndCut(0.02, "Placing the sun"),
  );
  await lightAndDraw(run, space, output, viewOf(flags, space), flags.threads);
}

/**
 * Lights the space that `build` returns and draws it to a PNG file, with the progress, signals and
 * errors of `cubespace render`. Returns the exit code.
 */
export function renderToFile(
  build: () => Space,
  path: string,
  view: RenderImageOptions = {},
): Promise<number> {
  return Run.execute(false, async (run) => {
    const output = await checkOutput(path);
    await lightAndDraw(run, build(), output, view);
  });
}

/** A guess at the share of the time that light takes, so that the bar moves evenly. */
function lightShare(space: Space, { width = 960, height = 540 }: RenderImageOptions): number {
  const cost = PIXELS_PER_CUBE * visibleCubes(space);
  return Math.min(cost / (cost + width * height), 0.95);
}

async function lightAndDraw(
  run: Run,
  space: Space,
  output: Output,
  view: RenderImageOptions,
  threads = availableParallelism(),
): Promise<void> {
  const { progress } = run;
  run.showProgress();
  await light([space], await progress.startAndCut(lightShare(space, view), "Lighting"), threads);
  const drawing = await progress.startAndCut(0.95, "Drawing");
  const image = await renderImage(space, { ...view, threads, progress: drawing });
  progress.setLabel("Saving");
  await progress.progress(0);
  const isQuick = image.width * image.height <= QUICK_PIXELS;
  await writeOutput(run, output, isQuick ? toPng(image) : await run.blocking(() => toPng(image)));
  await progress.finish();
  run.announce(output.path, `${image.width}x${image.height}`);
}

function toPng({ width, height, data }: RenderedImage): Uint8Array {
  return encode({ width, height, data }, { zlib: { level: 6 } });
}
