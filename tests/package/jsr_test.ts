import { assert, assertEquals, assertRejects } from "@std/assert";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import jsr from "../../deno.json" with { type: "json" };
import npm from "../../package.json" with { type: "json" };
import { inTemporaryFolder, ROOT, run } from "../support/process.ts";
import { write } from "./_project.ts";

Deno.test("JSR and npm get the same entry points", () => {
  const { "./package.json": _, ...entries } = npm.exports;
  const sources = Object.entries(entries).map((
    [entry, { default: path }],
  ) => [entry, path.replace("dist/", "").replace(/js$/, "ts")]);
  assertEquals(Object.fromEntries(sources), jsr.exports);
});

Deno.test("the JSR package passes a dry run, and holds only the library", async () => {
  const { stderr } = await run(ROOT, [Deno.execPath(), "publish", "--dry-run", "--allow-dirty"]);
  const prefix = pathToFileURL(ROOT).href;
  const paths = stderr.split("\n").map((line) => line.trim()).filter((l) => l.startsWith(prefix))
    .map((line) => line.slice(prefix.length).split(" ")[0]);
  assertEquals([...new Set(paths.map((path) => path.split("/")[0]))].sort(), [
    ...["LICENSE", "README.md", "_internal", "cli", "cli.ts", "deno.json", "formats", "math"],
    ...["mod.ts", "package.json", "progress", "render", "space", "three"],
  ]);
  assert(!paths.some((path) => path.includes("/kernel/")), "The kernel's source is not TypeScript");
});

Deno.test("a release needs its own tag, and no word of being unpublished", () =>
  inTemporaryFolder(async (folder) => {
    const check = (tag: string) =>
      run(folder, ["node", join(ROOT, "scripts/check_release.js"), tag]);
    for (const name of ["deno.json", "package.json", "mod.ts"]) {
      cpSync(join(ROOT, name), join(folder, name));
    }
    Deno.mkdirSync(join(folder, "docs"));
    write(folder, "README.md", "deno add jsr:@cubespace/core");
    await check(`v${jsr.version}`);
    await assertRejects(() => check("v0.0.1"), Error, "v0.0.1");
    write(folder, "README.md", "The package is not\npublished yet.");
    await assertRejects(() => check(`v${jsr.version}`), Error, "README.md");
  }));
