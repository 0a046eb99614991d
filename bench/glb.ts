// The size of what `cubespace convert` writes as .glb, and what writing or refusing it costs.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { main } from "../cli/mod.ts";
import { writeGlb } from "../formats/mod.ts";
import { AIR, type Space } from "../mod.ts";
import { checkerboard } from "../tests/support/garden.ts";
import { STONE, unlitSpace } from "../tests/support/meshes.ts";
import { peakMegabytes, probe, times } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { corpusFile, voxScene } from "./_scenes.ts";

/** The most megabytes of file for each world. The first release wrote gigabytes, or failed. */
const WORLDS = { "atrium": 20, "dungeon": 100, "islands": 100, "demo-city": 100 };

function megabytes(value: number): string {
  return `${Number(value.toPrecision(value < 10 ? 2 : 3))} MB`;
}

/** Runs the command, and returns the process's peak memory. */
export async function probeConvert(input: string, output: string): Promise<number> {
  if (await main(["convert", input, output]) !== 0) throw new Error(`Cannot convert ${input}`);
  return peakMegabytes();
}

function convertAsFirstRelease(input: string, output: string): void {
  const [runtime, ...flags] = JSON.parse(process.env.BENCH_COMMAND!).slice(0, -1);
  const script = join(process.env.BENCH_ROOT!, "bench/dist/first/cli.js");
  execFileSync(runtime, [...flags, script, "convert", input, output], { stdio: "pipe" });
}

async function sizeRows(input: string, output: string): Promise<Row[]> {
  const size = (): number => statSync(output).size / 1e6, rows: Row[] = [];
  for (const [file, width] of [["church.vox", 124], ["study.vox", 320]] as const) {
    const { name, bytes } = await voxScene(file, width);
    writeFileSync(input, bytes);
    convertAsFirstRelease(input, output);
    const first = size();
    probe("convert", input, output);
    rows.push({
      work: `Lit .glb of ${name}`,
      ours: megabytes(size()),
      baseline: `${megabytes(first)} (first release)`,
      ratio: `${times(first / size())} smaller`,
      target: times(6),
      met: first / size() >= 6,
    });
  }
  for (const [name, limit] of Object.entries(WORLDS)) {
    const bytes = corpusFile(`worlds/${name}.alliscubesjson`);
    if (!bytes) continue;
    writeFileSync(input, bytes);
    const memory = probe<number>("convert", input, output);
    rows.push(limitRow(`Lit .glb of ${name}`, size(), limit, megabytes));
    rows.push(limitRow("Its peak memory", memory, 2000, megabytes));
  }
  return rows;
}

/** The slowest style's time to write a space or to refuse it. */
async function hardRow(name: string, space: Space): Promise<Row> {
  let slowest = 0;
  const outcomes = new Set<string>();
  for (const style of ["vertex", "lightmap", "plain"] as const) {
    const start = performance.now();
    try {
      await writeGlb(space, { style, onWarning() {} });
      outcomes.add("Write");
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      outcomes.add("Refuse");
    }
    slowest = Math.max(slowest, performance.now() - start);
  }
  return limitRow(`${[...outcomes].join(" or ")} ${name}, slowest style`, slowest, 5000);
}

export async function benchGlb(): Promise<Row[]> {
  const [many, fine, large] = [12, 1, 256].map((edge) => unlitSpace([edge, edge, edge]));
  many.fillUniform(many.bounds, checkerboard(32));
  fine.fillUniform(fine.bounds, checkerboard(128));
  large.fill(large.bounds, ([x, y, z]) => (x + y + z) % 2 ? STONE : AIR);
  const folder = mkdtempSync(join(tmpdir(), "cubespace-bench-"));
  try {
    return [
      ...await sizeRows(join(folder, "input"), join(folder, "out.glb")),
      await hardRow("12³ cubes of a 32³ checkerboard", many),
      await hardRow("one 128³ checkerboard block", fine),
      await hardRow("a checkerboard of 256³ cubes", large),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
