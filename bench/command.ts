import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { main } from "../cli/mod.ts";
import { readVox } from "../formats/mod.ts";
import { Rgb } from "../mod.ts";
import { renderImage } from "../render/mod.ts";
import { peakMegabytes, probe, time } from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";
import { voxScene } from "./_scenes.ts";

/** Runs the command, and returns the process's peak memory. */
export async function probeRender(input: string, output: string): Promise<number> {
  if (await main(["render", input, "-o", output]) !== 0) throw new Error(`Cannot render ${input}`);
  return peakMegabytes();
}

/** Runs the first release's command in a new process of this runtime. */
function renderAsFirstRelease(input: string, output: string): void {
  const [runtime, ...flags] = JSON.parse(process.env.BENCH_COMMAND!).slice(0, -1);
  const script = join(process.env.BENCH_ROOT!, "bench/dist/first/cli.js");
  execFileSync(runtime, [...flags, script, "render", input, "-o", output], { stdio: "pipe" });
}

async function threadsRow(name: string, bytes: Uint8Array): Promise<Row> {
  const space = await readVox(bytes);
  const sun = { direction: [0.5, 0.8, -0.45], color: Rgb.ONE } as const;
  space.physics = { ...space.physics, light: { type: "none" }, sun };
  await renderImage(space, { width: 240 });
  const times = [];
  for (const threads of [1, 2]) {
    const start = performance.now();
    await renderImage(space, { threads });
    times.push(performance.now() - start);
  }
  return speedRow(`\`renderImage\` of ${name} with a sun, 2 threads`, times[1], [
    times[0],
    "1 thread",
  ]);
}

export async function benchCommand(): Promise<Row[]> {
  const { name, bytes } = await voxScene("study.vox", 320);
  const folder = mkdtempSync(join(tmpdir(), "cubespace-bench-"));
  const [input, output] = ["in.vox", "out.png"].map((file) => join(folder, file));
  try {
    writeFileSync(input, bytes);
    let memory = 0;
    const ours = time(() => memory = probe<number>("render", input, output));
    const first = time(() => renderAsFirstRelease(input, output));
    return [
      speedRow(`\`cubespace render\` of ${name}`, ours, [first, "first release, no sun"], 1),
      limitRow("Its peak memory", memory, 1024, (megabytes) => `${megabytes.toFixed(0)} MB`),
      await threadsRow(name, bytes),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
