// Pastes each example of the README, the manual and JSR's front page into the project, and runs it
// with Node. One that is marked `ignore`, because it needs a browser or a file, is left out.
import { assertGreater } from "@std/assert";
import { join } from "node:path";
import { ROOT, run } from "../support/process.ts";
import { installBeside, TSC, write } from "./_project.ts";

/** A line such as `console.log(size); // [1, 2]`, whose comment holds only plain values. */
const SHOWN_RESULT =
  /^console\.log(\(.*\)); \/\/ ((?:[-\d.,[\] ]|true|false|undefined|"[^"\n]*")+)$/gm;

/** Stands in for `console.log` on such a line. It goes at the end, so that lines keep their numbers. */
const SHOWS = `
import * as util_ from "node:util";
function shows_(comment) {
  const bare = (text) => text.replace(/\\w+Array\\(\\d+\\)|[\\s,"']/g, "");
  return (...values) => {
    const shown = util_.format(...values);
    if (bare(shown) !== bare(comment)) throw new Error(\`It prints \${shown}, not \${comment}\`);
  };
}`;

function examplesOf(page: string) {
  let text = Deno.readTextFileSync(join(ROOT, page)).replaceAll("\r\n", "\n");
  if (page.endsWith(".ts")) text = text.replace(/^ \* ?/gm, "");
  return [...text.matchAll(/^```(js|ts)\n([^]*?)^```/gm)].map(({ 1: language, 2: code, index }) => {
    const place = `${page}:${text.slice(0, index).split("\n").length}`;
    return { place, language, code, name: place.replace(/\W/g, "_") };
  });
}

export async function runExamples(t: Deno.TestContext, project: string) {
  const manual = [...Deno.readDirSync(join(ROOT, "docs"))].map(({ name }) => `docs/${name}`);
  const pages = ["README.md", "mod.ts", ...manual.filter((name) => name.endsWith(".md")).sort()];
  const examples = pages.flatMap(examplesOf);
  assertGreater(examples.length, pages.length);

  const imported = examples.flatMap((
    { code },
  ) => [...code.matchAll(/from "((?:@[^/"]+\/)?[^/"]+)/g)]);
  await installBeside(project, ["@types/node", ...imported.map(([, name]) => name)]);

  const typed = examples.filter(({ language }) => language === "ts");
  for (const { name, language, code } of examples) write(project, `${name}.${language}`, code);
  await t.step("those in TypeScript compile", async () => {
    await run(project, [...TSC, "--skipLibCheck", ...typed.map(({ name }) => `${name}.ts`)]);
  });
  for (const { place, name } of examples) {
    await t.step(place, async () => {
      const folder = join(project, name);
      const code = Deno.readTextFileSync(`${folder}.js`)
        .replace(
          SHOWN_RESULT,
          (_, values, comment) => `shows_(${JSON.stringify(comment)})${values};`,
        );
      Deno.mkdirSync(folder);
      write(folder, "example.js", code + SHOWS);
      await run(folder, ["node", "example.js"]);
    });
  }
}
