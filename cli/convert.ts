import { extname } from "node:path";
import { writeGlb, writeUniverse, writeVox } from "../formats/mod.ts";
import { type Flags, UsageError } from "./_arguments.ts";
import { light } from "./_light.ts";
import { load } from "./_load.ts";
import { checkOutput, writeOutput } from "./_output.ts";
import type { Run } from "./_run.ts";
import { chooseSpace } from "./_spaces.ts";

const UNIVERSE = ".alliscubesjson";
const EXTENSIONS = [".vox", UNIVERSE, ".glb"];

function checkFormat(path: string, flags: Flags): string {
  const extension = extname(path).toLowerCase();
  const refuse = (reason: string) => new UsageError(`Cannot write ${path}: ${reason}`);
  if (!EXTENSIONS.includes(extension)) {
    throw refuse(`its name must end in one of ${EXTENSIONS.join(", ")}`);
  }
  if (extension === UNIVERSE && flags.space !== undefined) {
    throw refuse("a universe is written whole, so --space does not apply");
  }
  if (extension !== UNIVERSE && flags["output-light-scale"]) {
    throw refuse("--output-light-scale applies only to a universe");
  }
  return extension;
}

/** `cubespace convert`. */
export async function convert(run: Run, [input, path]: string[], flags: Flags): Promise<void> {
  const extension = checkFormat(path, flags);
  const output = await checkOutput(path);
  const needsLight = extension !== ".vox" && !flags["no-light"];

  const reading = await run.progress.startAndCut(needsLight ? 0.03 : 0.4, "Reading");
  const { universe } = await load(run, input, flags, reading);
  const space = extension === UNIVERSE ? undefined : chooseSpace(universe, flags.space);
  run.showProgress();
  if (needsLight) {
    const lighting = await run.progress.startAndCut(0.8, "Lighting");
    await light(space ? [space] : universe.spaces(), lighting, flags.threads);
  }

  const progress = await run.progress.startAndCut(0.95, "Converting");
  const options = { progress, onWarning: run.warn };
  const bytes = space
    ? await (extension === ".vox" ? writeVox(space, options) : writeGlb(space, { progress }))
    : await writeUniverse(universe, { ...options, lightScale: flags["output-light-scale"] });
  run.progress.setLabel("Saving");
  await writeOutput(run, output, bytes);
  await run.progress.finish();
  run.announce(path, `${bytes.length.toLocaleString("en")} bytes`);
}
