// A program written against a release keeps working, and what a release saved keeps opening.
import { assertEquals } from "@std/assert";
import { basename, join } from "node:path";
import { findBreaks } from "../../scripts/api/breaks.ts";
import { readPublicApi } from "../../scripts/api/public_api.ts";
import { ROOT, run } from "../support/process.ts";
import { git, inCheckout, programsOf, type Release, releases } from "./_releases.ts";

/** Frozen programs that held a wrong result: the git hash of each one's corrected text, and why. */
const CORRECTIONS: Record<string, { hash: string; reason: string }> = {};

async function runPrograms(t: Deno.TestContext, release: Release, root: string) {
  const deno = [Deno.execPath(), "run", "-A"];
  for (const program of programsOf(release)) {
    await t.step(basename(program), async () => {
      await run(root, [...deno, program, ...deno, join(root, "cli.ts")]);
    });
  }
}

for (const release of await releases()) {
  const version = basename(release.folder);

  Deno.test(`${version}: its programs and fixtures are untouched`, async () => {
    const changed = (since: string, paths: string[]) =>
      git("diff", "--name-only", "--no-renames", since, "--", ...paths);
    assertEquals(await changed(release.commit, release.fixtures), []);
    for (const path of await changed(release.frozenAt, [release.folder])) {
      const [hash] = await git("hash-object", path);
      assertEquals(hash, CORRECTIONS[path]?.hash, `${path} is frozen, but its hash is now ${hash}`);
    }
  });

  Deno.test(`${version}: its programs work today`, (t) => runPrograms(t, release, ROOT));

  Deno.test(`${version}: as it was released`, (t) =>
    inCheckout(release, async (root) => {
      await t.step("all that its types offered compiles today", () => {
        const breaks = findBreaks(readPublicApi(root), ROOT);
        assertEquals(breaks.length, 0, `These no longer compile:\n${breaks.join("\n")}`);
      });
      await t.step("its programs work on it", (t) => runPrograms(t, release, root));
    }));
}
