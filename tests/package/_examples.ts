// Pastes each example of the README, the manual and JSR's front page into the project, and runs it
// with Node.
import { assertGreater } from "@std/assert";
import { join } from "node:path";
import { checkingResults, examplesOf, manualPages } from "../support/examples.ts";
import { run } from "../support/process.ts";
import { installBeside, TSC, write } from "./_project.ts";

export async function runExamples(t: Deno.TestContext, project: string) {
  const pages = ["README.md", "mod.ts", ...manualPages()], examples = pages.flatMap(examplesOf);
  assertGreater(examples.length, pages.length);

  const imports = examples.flatMap((
    { code },
  ) => [...code.matchAll(/from "((?:@[^/]+\/)?[^/"]+)/g)]);
  await installBeside(project, ["@types/node", ...imports.map(([, name]) => name)]);

  const typed = examples.filter(({ language }) => language === "ts");
  for (const { name, language, code } of examples) write(project, `${name}.${language}`, code);
  await t.step("those in TypeScript compile", async () => {
    await run(project, [...TSC, "--skipLibCheck", ...typed.map(({ name }) => `${name}.ts`)]);
  });
  for (const { place, name } of examples) {
    await t.step(place, async () => {
      const folder = join(project, name);
      Deno.mkdirSync(folder);
      write(folder, "example.js", checkingResults(Deno.readTextFileSync(`${folder}.js`)));
      await run(folder, ["node", "example.js"]);
    });
  }
}
