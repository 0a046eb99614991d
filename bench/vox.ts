// Reading and writing .vox files: against the first release, and where the voxels are far apart.
import { readVox, writeVox } from "../formats/mod.ts";
import { Block, GridAab, Rgba, Space } from "../mod.ts";
import { firstRelease } from "./_first_release.ts";
import { median, peakMegabytes, probe } from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";
import { voxScene } from "./_scenes.ts";

const ROUNDS = 3;

async function timed<T>(work: () => Promise<T>): Promise<[number, T]> {
  const start = performance.now(), result = await work();
  return [performance.now() - start, result];
}

/** The milliseconds to read and light two distant voxels, and the process's peak memory. */
export async function probeFarApart(): Promise<[number, number]> {
  const pair = Space.builder(GridAab.EVERYWHERE).lightPhysics({ type: "none" }).build();
  pair.set([-900, 0, -900], Block.fromColor(Rgba.WHITE));
  pair.set([900, 400, 900], Block.fromColor(Rgba.WHITE));
  const bytes = await writeVox(pair);
  const [milliseconds, space] = await timed(async () => {
    const space = await readVox(bytes);
    await space.evaluateLightAsync(0);
    return space;
  });
  const light = space.getLighting([900, 401, 900]);
  if (light.status !== "visible" || space.evaluateLight(0) > 0) throw new Error("It is not lit");
  return [milliseconds, peakMegabytes()];
}

export async function benchVox(): Promise<Row[]> {
  const [milliseconds, memory] = probe<[number, number]>("farApart");
  const rows = [
    limitRow("Read and light two voxels 1800×1800×400 apart", milliseconds, 1000),
    limitRow("The process's peak memory", memory, 150, (size) => `${size.toFixed(0)} MB`),
  ];
  const { name, bytes } = await voxScene("study.vox", 320);
  const libraries = [{ readVox, writeVox }, await firstRelease()];
  const [reads, writes] = [0, 1].map(() => libraries.map((): number[] => []));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, library] of libraries.entries()) {
      const [read, space] = await timed(() => library.readVox(bytes));
      reads[i].push(read);
      writes[i].push((await timed(() => library.writeVox(space)))[0]);
    }
  }
  for (const [call, [ours, first]] of [["readVox", reads], ["writeVox", writes]] as const) {
    rows.push(speedRow(`\`${call}\` of ${name}`, median(ours), [median(first), "first release"]));
  }
  return rows;
}
