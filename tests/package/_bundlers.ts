// Bundles programs that use the installed package, and runs the bundles.
import { assertEquals, assertLessOrEqual, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT, run } from "../support/process.ts";
import { ENTRY_POINTS, write } from "./_project.ts";
import { THREADED_BAKE } from "./_runtimes.ts";

/** Programs that import so little that a bundler drops most modules, with what each prints. */
const SMALL_PROGRAMS: [names: string, expression: string, prints: string][] = [
  ["Vol", "Vol.fromElement(7).bounds.volume()", "1"],
  ["Face6", "Face6.PX.faceTransform(2).toMatrix().toFree().length", "16"],
  ["Block", "Block.builder().voxelsFn(2, () => undefined).build().evaluate().visible", "false"],
  ["AIR, BlockDef", "new BlockDef(AIR).toBlock().evaluate().resolution", "1"],
  ["SpaceTransaction", "SpaceTransaction.activate([0, 0, 0]).bounds().volume()", "1"],
  ["UniverseTransaction", "new UniverseTransaction().execute().isEmpty()", "true"],
  ["Space", "Space.fromJSON(Space.emptyPositive(2, 2, 2).toJSON()).bounds.volume()", "8"],
  [
    "Universe",
    `Universe.fromJSON(
      JSON.parse(Deno.readTextFileSync(Deno.args[0])),
      { onWarning() {} },
    ).get("world").evaluateLight(0) > 0`,
    "true",
  ],
];

const printing = (names: string, expression: string) =>
  `import { ${names} } from "@cubespace/core";\nconsole.log(${expression});`;

export async function bundleWithEach(t: Deno.TestContext, project: string) {
  async function bundleAndRun(bundler: string, program: string): Promise<string> {
    write(project, "program.js", program);
    await run(project, ["node", join(ROOT, "tests/package/_bundle.js"), bundler, "program.js"]);
    const fixture = join(ROOT, "tests/fixtures/version_1.alliscubesjson");
    return (await run(project, [Deno.execPath(), "run", "-R", "bundle/main.js", fixture])).stdout
      .trim();
  }

  for (const bundler of ["esbuild", "webpack", "vite"]) {
    await t.step(`${bundler}: all of every entry point, with workers that work`, async () => {
      const everything = ENTRY_POINTS.map((name, i) =>
        `import * as entry${i} from "${name}";\nglobalThis.entry${i} = entry${i};\n`
      );
      assertStringIncludes(
        await bundleAndRun(bundler, everything.join("") + THREADED_BAKE),
        "helped: true",
      );
    });
    await t.step(`${bundler}: Rgba from the root is at most 5 kB gzipped`, async () => {
      const printed = await bundleAndRun(bundler, printing("Rgba", "String(Rgba.WHITE)"));
      assertEquals(printed, "Rgba(1, 1, 1, 1)");
      const { length } = gzipSync(Deno.readFileSync(join(project, "bundle/main.js")));
      assertLessOrEqual(length, 5000);
    });
  }
  for (const [names, expression, prints] of SMALL_PROGRAMS) {
    await t.step(`a bundle of only ${names} works`, async () => {
      assertEquals(await bundleAndRun("esbuild", printing(names, expression)), prints);
    });
  }
}
