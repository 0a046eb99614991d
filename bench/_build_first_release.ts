import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const COMMIT = "c6e0642";

/** Builds the first release from git history: `bench/dist/first/library.js` and `cli.js`. */
export async function buildFirstRelease(root: string): Promise<void> {
  const outdir = join(root, "bench/dist/first"), source = join(outdir, "source");
  if (existsSync(join(outdir, "library.js"))) return;
  mkdirSync(source, { recursive: true });
  const archive = execFileSync("git", ["archive", COMMIT], { cwd: root, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: source, input: archive });
  const parts = ["mod.ts", "formats/mod.ts", "render/mod.ts"];
  writeFileSync(join(source, "library.ts"), parts.map((p) => `export * from "./${p}";`).join("\n"));
  await build({
    entryPoints: ["library.ts", "cli.ts"].map((name) => join(source, name)),
    outdir,
    bundle: true,
    format: "esm",
    packages: "external",
    platform: "node",
    target: "node20",
  });
  rmSync(source, { recursive: true });
}
