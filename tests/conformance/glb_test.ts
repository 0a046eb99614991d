// Worlds are written with the light that was saved in them. Models are not baked, and only small ones
// get a sun, since that takes time and does not change the form of a file.
import { assertLess } from "@std/assert";
import { readUniverse, readVox, writeGlb } from "../../formats/mod.ts";
import { Rgb } from "../../math/mod.ts";
import type { Space } from "../../space/mod.ts";
import { assertValid } from "../support/glb.ts";
import { corpusUrl } from "./_corpus.ts";

const FOLDERS = ["vox", "worlds", "faults", "universe/0.6", "universe/0.9", "universe/0.10-light"];
/** The most megabytes that a lightmap file may have. */
const LIMITS: Record<string, number> = {
  "atrium": 20,
  "dungeon": 100,
  "islands": 100,
  "demo-city": 100,
};

const onWarning = (): void => {};

async function spacesOf(path: string): Promise<Space[]> {
  const bytes = await Deno.readFile(corpusUrl(path));
  if (path.endsWith(".vox")) {
    const space = await readVox(bytes, { onWarning });
    const sun = { direction: [-0.5, 0.8, 0.45], color: Rgb.ONE } as const;
    if (bytes.length < 100_000) space.physics = { ...space.physics, sun };
    return [space];
  }
  const lightScale = path.includes("0.10-light") ? "0.10" : "0.9";
  const universe = await readUniverse(bytes, { onWarning, lightScale });
  const main = universe.get("space") as Space | undefined;
  return main ? [main] : [...universe.spaces()];
}

for (const folder of FOLDERS) {
  for (const { name } of Deno.readDirSync(corpusUrl(folder))) {
    if (name === "expected.json") continue;
    Deno.test(`${folder}/${name} is valid glTF in every style`, async () => {
      for (const space of await spacesOf(`${folder}/${name}`)) {
        for (const style of ["vertex", "lightmap", "plain"] as const) {
          const bytes = await writeGlb(space, { style, onWarning });
          await assertValid(bytes);
          const limit = style === "lightmap" ? LIMITS[name.split(".")[0]] : undefined;
          if (limit) assertLess(bytes.length, limit * 1e6);
        }
      }
    });
  }
}
