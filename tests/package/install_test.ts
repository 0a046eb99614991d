// Installs the package as its users do, outside the checkout, and uses it.
import { assert } from "@std/assert";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, run } from "../support/process.ts";
import { bundleWithEach } from "./_bundlers.ts";
import { runExamples } from "./_examples.ts";
import {
  ENTRY_POINTS,
  inNewProject,
  install,
  installBeside,
  tool,
  TSC,
  write,
} from "./_project.ts";
import { useInEachRuntime, useInOldestDeno } from "./_runtimes.ts";

const MISUSE = `
import type { Space } from "@cubespace/core";
// @ts-expect-error: a block is needed
export const misuse = (space: Space) => space.set([0, 0, 0], "");`;

const exportAll = (names: string[]) =>
  names.map((name, i) => `export * as entry${i} from "${name}";`).join("\n");

Deno.test("installed from a tarball", (t) =>
  inNewProject(async (project) => {
    await run(ROOT, ["npm", "pack", "--pack-destination", project]);
    const tarball = [...Deno.readDirSync(project)].find(({ name }) => name.endsWith(".tgz"))!.name;
    await install(project, `./${tarball}`);

    await t.step("publint and attw find no fault", async () => {
      await run(project, [tool("publint"), "run", tarball, "--strict"]);
      await run(project, [tool("attw"), tarball, "--profile", "esm-only"]);
    });
    await t.step("only /three needs three, which does not come with the package", async () => {
      assert(!existsSync(join(project, "node_modules/three")));
      write(
        project,
        "typed.ts",
        exportAll(ENTRY_POINTS.filter((n) => !n.endsWith("/three"))) + MISUSE,
      );
      await run(project, [...TSC, "typed.ts"]);
      await run(project, ["node", "typed.js"]);
    });
    await useInEachRuntime(t, project);
    await t.step("the oldest Deno", (t) => useInOldestDeno(t, project));

    await installBeside(project, ["three", "@types/three"]);
    await t.step("every entry point loads, and has types", async () => {
      write(project, "typed.ts", exportAll(ENTRY_POINTS) + MISUSE);
      await run(project, [...TSC, "typed.ts"]);
      await run(project, ["node", "typed.js"]);
      await run(project, [Deno.execPath(), "check", "typed.ts"]);
    });
    await t.step("bundled for a browser", (t) => bundleWithEach(t, project));
    await t.step("the examples run as pasted", (t) => runExamples(t, project));
  }));

Deno.test("installed from a git URL", (t) =>
  inNewProject(async (project) => {
    await install(project, `git+${pathToFileURL(ROOT)}`);
    await useInEachRuntime(t, project);
  }));
