import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { main } from "../cli/mod.ts";
import { peakMegabytes, probe } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { voxScene } from "./_scenes.ts";

/** Runs the command, and returns the process's peak memory. */
export async function probeRender(
  input: string,
  output: string,
): Promise<number> {
  if (await main(["render", input, "-o", output]) !== 0) {
    throw new Error(`Cannot render ${input}`);
  }
  return peakMegabytes();
}

export async function benchCommand(): Promise<Row[]> {
  const { name, bytes } = await voxScene("study.vox", 320);
  const folder = mkdtempSync(join(tmpdir(), "cubespace-bench-"));
  try {
    writeFileSync(join(folder, "in.vox"), bytes);
    const start = performance.now();
    const memory = probe<number>(
      "render",
      join(folder, "in.vox"),
      join(folder, "out.png"),
    );
    return [
      limitRow(
        `\`cubespace render\` of ${name}`,
        performance.now() - start,
        20000,
      ),
      limitRow(
        "Its peak memory",
        memory,
        1024,
        (megabytes) => `${megabytes.toFixed(0)} MB`,
      ),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
