// Installs the package as its users do, outside the checkout, and uses it in each runtime.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const tool = (name: string) => join(ROOT, "node_modules/.bin", name);
const RUNTIMES = { node: ["node"], bun: [tool("bun")], deno: [Deno.execPath(), "run", "-A"] };
const ENTRY_POINTS = ["", "/math", "/progress", "/space", "/formats", "/render"];
const README_EXAMPLE =
  /```(?:js|ts)\n([^]*?)```/.exec(Deno.readTextFileSync(join(ROOT, "README.md")))![1];

/** Put before a program: prints, as it exits, whether any worker sent it results. */
const WORKER_SPY = `
import process from "node:process";
import threads from "node:worker_threads";
let helped = false;
const note = (message) => helped ||= message?.results !== undefined;
const [owner, listen] = globalThis.Worker
  ? [globalThis, (worker) => worker.addEventListener("message", (event) => note(event.data))]
  : [threads, (worker) => worker.on("message", note)];
owner.Worker = class extends owner.Worker {
  constructor(...args) {
    super(...args);
    listen(this);
  }
};
process.on("exit", () => console.log("helped:", helped));
`;

const SLOW_BAKE = `
import { Block, Rgba, Space, YieldProgress } from "@cubespace/core";
const space = Space.emptyPositive(64, 8, 64);
space.fill(space.bounds, ([x, y, z]) => (x + y + z) % 7 ? undefined : Block.fromColor(Rgba.WHITE));
const yielder = () => helped ? undefined : new Promise((resolve) => setTimeout(resolve, 20));
await space.evaluateLightAsync(0, new YieldProgress({ yielder }), { threads: 2 });
`;

async function run(cwd: string, [command, ...args]: string[]): Promise<string> {
  const env = { NO_COLOR: "1" };
  const { success, stdout, stderr } = await new Deno.Command(command, { args, cwd, env }).output();
  const output = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  assert(success, `${command} ${args.join(" ")} failed:\n${output}`);
  return output;
}

async function inNewProject(body: (folder: string) => Promise<void>) {
  const folder = await Deno.makeTempDir({ prefix: "cubespace-" });
  try {
    await Deno.writeTextFile(join(folder, "package.json"), '{ "type": "module", "private": true }');
    await body(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** The first bytes of a file, which is then removed so that the next runtime must make its own. */
async function takeMagic(path: string): Promise<string> {
  const magic = String.fromCharCode(...(await Deno.readFile(path)).subarray(0, 4));
  await Deno.remove(path);
  return magic;
}

async function useInEachRuntime(t: Deno.TestContext, folder: string) {
  await Deno.writeTextFile(join(folder, "example.js"), README_EXAMPLE);
  await Deno.writeTextFile(join(folder, "threads.js"), WORKER_SPY + SLOW_BAKE);
  await Deno.copyFile(
    join(ROOT, "tests/fixtures/version_1.alliscubesjson"),
    join(folder, "in.json"),
  );
  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    await t.step(`${name}: the README's example`, async () => {
      await run(folder, [...runtime, "example.js"]);
      assertEquals(await takeMagic(join(folder, "yard.glb")), "glTF");
    });
    await t.step(`${name}: a worker takes part in a bake`, async () => {
      assertStringIncludes(await run(folder, [...runtime, "threads.js"]), "helped: true");
    });
    await t.step(`${name}: the cubespace command`, async () => {
      const script = name === "deno"
        ? "npm:@cubespace/core/cubespace"
        : "node_modules/.bin/cubespace";
      await run(folder, [...runtime, script, "convert", "in.json", "scene.vox"]);
      await run(folder, [
        ...runtime,
        script,
        "render",
        "scene.vox",
        "-o",
        "out.png",
        "--size",
        "64x36",
      ]);
      assertEquals(await takeMagic(join(folder, "scene.vox")), "VOX ");
      assertEquals(await takeMagic(join(folder, "out.png")), "\x89PNG");
    });
  }
  await t.step("npx finds the command", async () => {
    assertStringIncludes(await run(folder, ["npx", "--no", "--", "cubespace", "--help"]), "render");
  });
}

Deno.test("installed from a tarball", (t) =>
  inNewProject(async (folder) => {
    await run(ROOT, ["npm", "pack", "--pack-destination", folder]);
    const tarball = [...Deno.readDirSync(folder)].find(({ name }) => name.endsWith(".tgz"))!.name;
    await run(folder, ["npm", "install", `./${tarball}`]);
    await useInEachRuntime(t, folder);

    await t.step("publint and attw find no fault", async () => {
      await run(folder, [tool("publint"), "run", tarball, "--strict"]);
      await run(folder, [tool("attw"), tarball, "--profile", "esm-only"]);
    });
    await t.step("every entry point has types, and bundles for a browser", async () => {
      const imports = ENTRY_POINTS.map((path, i) =>
        `export * as e${i} from "@cubespace/core${path}";`
      );
      const misuse =
        '// @ts-expect-error: a block is needed\nSpace.emptyPositive(1, 1, 1).set([0, 0, 0], "");';
      const source = [...imports, 'import { Space } from "@cubespace/core";', misuse].join("\n");
      await Deno.writeTextFile(join(folder, "typed.ts"), source);
      const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", "nodenext"];
      await run(folder, [tool("tsc"), ...flags, "typed.ts"]);
      await run(folder, [Deno.execPath(), "check", "typed.ts"]);
      const bundle = [tool("esbuild"), "typed.ts", "--bundle", "--format=esm", "--outfile=b.js"];
      await run(folder, [...bundle, "--external:@cubespace/core/formats"]);
      // As docs/formats.md says, only glTF Transform needs more.
      await run(folder, [...bundle, "--external:node:fs", "--external:node:path"]);
    });
  }));

Deno.test("installed from a git URL", (t) =>
  inNewProject(async (folder) => {
    await run(folder, ["npm", "install", `git+${pathToFileURL(ROOT)}`]);
    await useInEachRuntime(t, folder);
  }));

Deno.test("the JSR package holds only the library", async () => {
  const output = await run(ROOT, [Deno.execPath(), "publish", "--dry-run", "--allow-dirty"]);
  const prefix = pathToFileURL(ROOT).href;
  const names = output.split("\n").filter((line) => line.trim().startsWith(prefix))
    .map((line) => line.trim().slice(prefix.length).split(/[/ ]/)[0]);
  assertEquals([...new Set(names)].sort(), [
    ...["LICENSE", "README.md", "cli", "cli.ts", "deno.json", "formats", "math", "mod.ts"],
    ...["package.json", "progress", "render", "space"],
  ]);
});
