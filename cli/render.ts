import { statSync } from "node:fs";
import { extname, parse } from "node:path";
import { encode } from "fast-png";
import { type RenderedImage, renderImage, type RenderImageOptions } from "../render/mod.ts";
import { Space } from "../space/mod.ts";
import { type Flags, UsageError } from "./_arguments.ts";
import { light } from "./_light.ts";
import { load } from "./_load.ts";
import { checkOutput, type Output, writeOutput } from "./_output.ts";
import { reasonOf } from "./_print.ts";
import { Run } from "./_run.ts";
import { chooseSpace } from "./_spaces.ts";

/** Up to this size, encoding a picture is too quick to hold up a signal. */
const QUICK_PIXELS = 2 ** 20;
/** About how many pixels are drawn in the time that one visible cube is lit. */
const PIXELS_PER_CUBE = 8;

/** `cubespace render`. */
export async function render(run: Run, [input]: string[], flags: Flags): Promise<void> {
  const { position, target, direction, up, fov, exposure, bloom } = flags;
  const view = { ...flags.size, camera: { position, target, direction, up, fov }, exposure, bloom };
  await checkView(view);
  const path = flags.output ?? `${parse(input).name}.png`;
  if (extname(path).toLowerCase() !== ".png") {
    throw new UsageError(`Cannot write ${path}: a picture's name must end in .png`);
  }
  const output = await checkOutput(path);

  const { universe } = await load(
    run,
    input,
    flags,
    await run.progress.startAndCut(0.03, "Reading"),
  );
  if (isSameFile(input, path)) throw new UsageError(`Cannot write ${path}: it is the input`);
  await lightAndDraw(run, chooseSpace(universe, flags.space), output, view, flags.threads);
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

/** Draws one pixel of nothing, so that a bad camera is refused before the long work. */
async function checkView(view: RenderImageOptions): Promise<void> {
  try {
    await renderImage(Space.emptyPositive(1, 1, 1), { ...view, width: 1, height: 1 });
  } catch (cause) {
    throw new UsageError(reasonOf(cause), { cause });
  }
}

function isSameFile(...paths: [string, string]): boolean {
  const [a, b] = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return !!a?.ino && a.dev === b?.dev && a.ino === b.ino;
}

/** A guess at the share of the time that light takes, so that the bar moves evenly. */
function lightShare(space: Space, { width = 960, height = 540 }: RenderImageOptions): number {
  const visible = space.blockData().filter(({ evaluated }) => evaluated.visible);
  const cost = PIXELS_PER_CUBE * visible.reduce((sum, { count }) => sum + count, 0);
  return Math.min(cost / (cost + width * height), 0.95);
}

async function lightAndDraw(
  run: Run,
  space: Space,
  output: Output,
  view: RenderImageOptions,
  threads?: number,
): Promise<void> {
  const { progress } = run;
  run.showProgress();
  await light([space], await progress.startAndCut(lightShare(space, view), "Lighting"), threads);
  const drawing = await progress.startAndCut(0.95, "Drawing");
  const image = await renderImage(space, { ...view, progress: drawing });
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
