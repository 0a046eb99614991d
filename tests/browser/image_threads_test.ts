// A minified bundle, with no other file, permission or setting, in each runtime.
import { assertEquals } from "@std/assert";
import { fileURLToPath } from "node:url";
import { bundle } from "../progress/_bundle.ts";
import { withPage } from "./_chromium.ts";

const program = await bundle("tests/browser/_threaded_picture.ts");
const REST = 20;

const RUNTIMES = {
  Deno: [Deno.execPath(), "run", "--no-config"],
  Node: ["node"],
  Bun: [fileURLToPath(new URL("../../node_modules/.bin/bun", import.meta.url))],
};

for (const [name, [command, ...args]] of Object.entries(RUNTIMES)) {
  Deno.test(`a worker shares a picture in ${name}, and the process then ends`, async () => {
    const folder = await Deno.makeTempDir();
    try {
      await Deno.writeTextFile(`${folder}/program.mjs`, program);
      await Deno.writeTextFile(
        `${folder}/main.mjs`,
        `import { compareThreads } from "./program.mjs";
        console.log(JSON.stringify(await compareThreads(${REST})));`,
      );
      const options: Deno.CommandOptions = {
        args: [...args, "main.mjs"],
        cwd: folder,
        stderr: "inherit",
      };
      const { stdout } = await new Deno.Command(command, options).output();
      assertEquals(JSON.parse(new TextDecoder().decode(stdout)), { isSame: true, wasHelped: true });
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

Deno.test("a worker shares a picture in Chromium, unless the page forbids workers", async () => {
  for (const [policy, rest, wasHelped] of [["blob:", REST, true], ["'none'", 1, false]] as const) {
    const result = await withPage(
      { "/program.js": program },
      (page) => page.evaluate(`import("/program.js").then((m) => m.compareThreads(${rest}))`),
      { headers: { "content-security-policy": `worker-src ${policy}` } },
    );
    assertEquals(result, { isSame: true, wasHelped });
  }
});
