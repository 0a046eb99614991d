// Runs the benchmarks: `npm run bench`, or `npm run bench -- node light storage` for a part.
// Each section gets a process of its own, so that none warms up or slows down another.
import { build, stop } from "esbuild";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { buildFirstRelease } from "./_build_first_release.ts";
import type { Row } from "./_row.ts";
import { SECTIONS } from "./_sections.ts";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const RUNTIMES: Record<string, string[]> = {
  deno: [Deno.execPath(), "run", "-A", "--v8-flags=--expose-gc", path("section.ts")],
  node: ["node", "--expose-gc", path("dist/section.js")],
  bun: [path("../node_modules/.bin/bun"), "--expose-gc", path("section.ts")],
};

function chosen(names: string[]): string[] {
  const asked = names.filter((name) => Deno.args.includes(name));
  return asked.length > 0 ? asked : names;
}

const known = [...Object.keys(RUNTIMES), ...Object.keys(SECTIONS)];
const unknown = Deno.args.find((arg) => !known.includes(arg));
if (unknown !== undefined) {
  console.error(`Cannot run benchmark ${JSON.stringify(unknown)}: choose from ${known.join(", ")}`);
  Deno.exit(2);
}

await buildFirstRelease(path(".."));

// Node 20 cannot run TypeScript.
await build({
  entryPoints: [path("section.ts")],
  outfile: path("dist/section.js"),
  bundle: true,
  format: "esm",
  packages: "external",
  platform: "node",
  target: "node20",
});
await stop();

console.log(`${cpus().length} × ${cpus()[0].model}`);
for (const runtime of chosen(Object.keys(RUNTIMES))) {
  console.log(`\n## ${runtime}\n\n| Work | Ours | Baseline | Ratio | Target | Met |`);
  console.log("| --- | --- | --- | --- | --- | --- |");
  for (const section of chosen(Object.keys(SECTIONS))) {
    const [command, ...args] = [...RUNTIMES[runtime], section];
    const env = { BENCH_COMMAND: JSON.stringify(RUNTIMES[runtime]), BENCH_ROOT: path("..") };
    const output = await new Deno.Command(command, { args, env, stderr: "inherit" }).output();
    if (!output.success) Deno.exit(output.code);
    for (const row of JSON.parse(new TextDecoder().decode(output.stdout)) as Row[]) {
      const met = row.met === undefined ? "" : row.met ? "yes" : "NO";
      console.log(
        `| ${[row.work, row.ours, row.baseline, row.ratio, row.target, met].join(" | ")} |`,
      );
    }
  }
}
