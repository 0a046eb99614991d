import { extname } from "node:path";
import { counted, describe, grouped } from "../_internal/describe.ts";
import { originOf } from "../formats/_vox/mod.ts";
import { writeGlb, writeUniverse, writeVox } from "../formats/mod.ts";
import type { Space, Universe } from "../space/mod.ts";
import { type Flags, UsageError } from "./_arguments.ts";
import { inFlagTerms } from "./_flag_terms.ts";
import { type Input, readInput } from "./_input.ts";
import { light } from "./_light.ts";
import { load } from "./_load.ts";
import { checkOutput, isSameFile, writeOutput } from "./_output.ts";
import { PHYSICS_FLAGS, setPhysics } from "./_physics.ts";
import type { Run } from "./_run.ts";
import { chooseSpace, worlds } from "./_spaces.ts";

const VOX = ".vox", UNIVERSE = ".alliscubesjson", GLB = ".glb";

/** Of the options that only some formats take, those of each. */
const FLAGS_OF: Record<string, readonly (keyof Flags)[]> = {
  [VOX]: ["space", "keep-palette"],
  [UNIVERSE]: ["output-light-scale", "keep-palette", ...PHYSICS_FLAGS],
  [GLB]: ["space", "style", "scale", "exposure", ...PHYSICS_FLAGS],
};

function checkFormat(path: string, flags: Flags): string {
  const extension = extname(path).toLowerCase(), extensions = Object.keys(FLAGS_OF);
  const refuse = (reason: string) => new UsageError(`Cannot write ${path}: ${reason}`);
  if (!extensions.includes(extension)) {
    throw refuse(`its name must end in one of ${extensions.join(", ")}`);
  }
  for (const name of Object.values(FLAGS_OF).flat()) {
    if (flags[name] === undefined || FLAGS_OF[extension].includes(name)) continue;
    if (name === "space") throw refuse("a universe is written whole, so --space does not apply");
    const fitting = extensions.filter((other) => FLAGS_OF[other].includes(name));
    throw refuse(`--${name} applies only to ${fitting.join(" and ")}`);
  }
  const unused = PHYSICS_FLAGS.find((name) => flags[name] !== undefined);
  if (unused && flags.style === "plain") {
    throw refuse(`--style plain holds no light, so --${unused} does not apply`);
  }
  return extension;
}

/** Only a universe that is written as a universe comes out whole. */
function refuseToDestroy(input: Input, path: string, extension: string): void {
  if ((input.format === "universe" && extension === UNIVERSE) || !isSameFile(input.path, path)) {
    return;
  }
  throw new UsageError(
    `Cannot write ${path}: it is the input, and what is not converted, such as hidden models, ` +
      "would be lost; choose another name, or add --force",
  );
}

/** `cubespace convert`. */
export async function convert(run: Run, [file, path]: string[], flags: Flags): Promise<void> {
  const extension = checkFormat(path, flags);
  const output = await checkOutput(path);
  const hasLight = extension !== VOX && flags.style !== "plain";
  const needsLight = hasLight && !flags["no-light"];

  const reading = await run.progress.startAndCut(needsLight ? 0.03 : 0.4, "Reading");
  const input = await readInput(file), isVox = input.format === "vox";
  if (!flags.force) refuseToDestroy(input, path, extension);
  if (isVox && extension === VOX) flags = { ...flags, "keep-palette": true };
  const { universe } = await load(run, input, flags, reading, extension !== GLB);
  const space = extension === UNIVERSE ? undefined : chooseSpace(universe, flags.space);
  if (space ? hasLight : PHYSICS_FLAGS.some((name) => flags[name] !== undefined)) {
    const [lit, isOnShow] = [space ?? chooseSpace(universe, undefined), isVox && extension === GLB];
    await setPhysics(lit, flags, isOnShow, await run.progress.startAndCut(0.02, "Placing the sun"));
  }
  run.showProgress();
  if (needsLight) {
    const lighting = await run.progress.startAndCut(extension === GLB ? 0.6 : 0.8, "Lighting");
    await light(space ? [space] : universe.spaces(), lighting, flags.threads);
  }

  const progress = await run.progress.startAndCut(0.95, "Converting");
  const bytes = await inFlagTerms(run, "writing", (onWarning) => {
    const { "output-light-scale": lightScale, style = "lightmap", scale, exposure } = flags;
    if (!space) return writeUniverse(universe, { progress, onWarning, lightScale });
    if (extension === VOX) return writeVox(space, { progress, onWarning });
    return writeGlb(space, { progress, onWarning, style, scale, exposure });
  });
  if (space && extension === VOX) warnOfNames(run, space);
  if (space && flags.space === undefined) warnOfOtherSpaces(run, universe, space);
  run.progress.setLabel("Saving");
  await writeOutput(run, output, bytes);
  await run.progress.finish();
  run.announce(path, `${grouped(bytes.length)} bytes`);
}

function warnOfNames(run: Run, space: Space): void {
  const names = space.blockData().flatMap(({ evaluated: { visible, displayName } }) =>
    visible && displayName && !originOf(displayName) ? [displayName] : []
  );
  if (names.length === 0) return;
  run.warn(`Left out ${counted(names.length, "name")} of blocks, such as ${describe(names[0])}`);
}

function warnOfOtherSpaces(run: Run, universe: Universe, written: Space): void {
  const others = worlds(universe).filter((space) => space !== written);
  if (others.length === 0) return;
  const names = describe(others.map((space) => universe.nameOf(space)));
  run.warn(`Left out ${counted(others.length, "other space")}, ${names}; --space picks one`);
}
