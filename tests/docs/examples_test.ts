// Runs the examples of the manual and of doc comments. `deno test --doc` would load the library
// anew for each one, which takes several times as long as running them all.
import { assert, assertEquals, assertRejects } from "@std/assert";
import { checkingResults, examplesOf, manualPages, shippedSources } from "../support/examples.ts";

/** Inside the checkout, so that the examples find its packages. */
const FOLDER = new URL("../../out/examples/", import.meta.url);

async function runExample(name: string, code: string) {
  const file = new URL(name, FOLDER);
  await Deno.mkdir(FOLDER, { recursive: true });
  await Deno.writeTextFile(file, checkingResults(code));
  try {
    await import(file.href);
  } finally {
    await Deno.remove(file);
  }
}

const examples = ["mod.ts", ...manualPages(), ...shippedSources()].flatMap(examplesOf);
for (const { place, name, language, code } of examples) {
  Deno.test(`the example at ${place}`, () => runExample(`${name}.${language}`, code));
}

Deno.test("examples are found in pages, and in the comments of modules and of methods", () => {
  assert(examples.some(({ place }) => place.startsWith("docs/math.md")));
  assert(examples.some(({ place }) => place.startsWith("math/mod.ts")));
  assertEquals(examplesOf("progress/yield_progress.ts").length, 2);
});

Deno.test("an example fails if it prints something else than its comment shows", async () => {
  await runExample("right.js", 'console.log([1, 2], "a"); // [1, 2] "a"');
  await assertRejects(() => runExample("wrong.js", "console.log(1 + 1); // 3"), Error, "prints 2");
});
