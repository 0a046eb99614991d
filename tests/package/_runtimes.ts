// Uses the installed package in each runtime.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "../support/process.ts";
import { install, tool, write } from "./_project.ts";

/** Only the permissions that the README names, and only what npm has installed. */
const DENO_RUN = ["run", "-RWS", "--cached-only"];
const RUNTIMES = { node: ["node"], bun: [tool("bun")], deno: [Deno.execPath(), ...DENO_RUN] };

/** The oldest releases of Deno that the README names, for running and for checking types. */
const OLDEST_DENO = { run: "2.0.0", check: "2.2.0" };

/** Bakes slowly until a worker has sent more than its greeting, then says whether one has. */
export const THREADED_BAKE = `
import { Block, Rgba, Space, YieldProgress } from "@cubespace/core";
let messages = 0;
const helped = () => messages > 2;
const owner = globalThis.Worker ? globalThis : process.getBuiltinModule("node:worker_threads");
owner.Worker = class extends owner.Worker {
  constructor(...args) {
    super(...args);
    this[owner === globalThis ? "addEventListener" : "on"]("message", () => messages++);
  }
};
const space = Space.emptyPositive(64, 8, 64);
space.fill(space.bounds, ([x, y, z]) => (x + y + z) % 7 ? undefined : Block.fromColor(Rgba.WHITE));
const yielder = () => helped() ? undefined : new Promise((resolve) => setTimeout(resolve, 20));
space.evaluateLightAsync(0, new YieldProgress({ yielder }), { threads: 2 })
  .then(() => console.log("helped:", helped()));
`;

/** The first bytes of a file, which is then removed so that the next runtime must make its own. */
async function takeMagic(path: string): Promise<string> {
  const magic = String.fromCharCode(...(await Deno.readFile(path)).subarray(0, 4));
  await Deno.remove(path);
  return magic;
}

async function useIn(t: Deno.TestContext, project: string, runtime: string[], command: string) {
  await t.step("a worker takes part in a bake", async () => {
    write(project, "threads.js", THREADED_BAKE);
    assertStringIncludes((await run(project, [...runtime, "threads.js"])).stdout, "helped: true");
  });
  await t.step("the cubespace command", async () => {
    const cubespace = (line: string) => run(project, [...runtime, command, ...line.split(" ")]);
    cpSync(join(ROOT, "tests/fixtures/version_1.alliscubesjson"), join(project, "in.json"));
    await cubespace("convert in.json scene.vox");
    await cubespace("convert scene.vox scene.glb");
    await cubespace("render scene.vox -o out.png --size 64x36");
    assertEquals(await takeMagic(join(project, "scene.vox")), "VOX ");
    assertEquals(await takeMagic(join(project, "scene.glb")), "glTF");
    assertEquals(await takeMagic(join(project, "out.png")), "\x89PNG");
  });
}

export async function useInEachRuntime(t: Deno.TestContext, project: string) {
  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    const command = name === "deno"
      ? "npm:@cubespace/core/cubespace"
      : "node_modules/.bin/cubespace";
    await t.step(name, (t) => useIn(t, project, runtime, command));
  }
  await t.step("npx finds the command", async () => {
    const { stdout } = await run(project, ["npx", "--no", "--", "cubespace", "--help"]);
    assertStringIncludes(stdout, "render");
  });
}

/** `typed.ts` must be in the project. The command is also loaded from source, as on JSR. */
export async function useInOldestDeno(t: Deno.TestContext, project: string) {
  const deno = ["node", "node_modules/deno/bin.cjs"];
  await install(project, `deno@${OLDEST_DENO.run}`);
  await useIn(t, project, [...deno, ...DENO_RUN], "node_modules/@cubespace/core/dist/cli.js");
  await run(ROOT, ["node", join(project, deno[1]), ...DENO_RUN, "cli.ts", "--version"]);
  await install(project, `deno@${OLDEST_DENO.check}`);
  await t.step("types check", async () => void await run(project, [...deno, "check", "typed.ts"]));
}
