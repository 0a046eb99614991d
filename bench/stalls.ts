import {
  readUniverse,
  readVox,
  writeGlb,
  writeUniverse,
  writeVox,
} from "../formats/mod.ts";
import { Space, Universe, YieldProgress } from "../mod.ts";
import { renderImage } from "../render/mod.ts";
import { unlitCopy } from "../tests/support/light.ts";
import { limitRow, type Row } from "./_row.ts";
import { terrainScene, voxScene } from "./_scenes.ts";

const FRAME = 16;

type Work<T = unknown> = (progress?: YieldProgress) => Promise<T>;

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The longest wait of a 1 ms timer while `work` runs, from its call to its end. */
async function longestStall<T>(work: Work<T>): Promise<[number, T]> {
  await pause(50);
  let last = performance.now(), longest = 0;
  const note = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(note, 1);
  const result = await work();
  note();
  clearInterval(timer);
  return [longest, result];
}

/** The time from an abort, 30 ms in, to the rejection; 0 for work that ends before it. */
async function abortDelay(work: Work): Promise<number> {
  const controller = new AbortController();
  let abortedAt = 0;
  const timer = setTimeout(
    () => (abortedAt = performance.now(), controller.abort()),
    30,
  );
  try {
    await work(new YieldProgress({ signal: controller.signal }));
    return 0;
  } catch (error) {
    if (error !== controller.signal.reason) throw error;
    return performance.now() - abortedAt;
  } finally {
    clearTimeout(timer);
  }
}

async function stallsOf(
  name: string,
  vox: Uint8Array,
  given?: Space,
): Promise<Row[]> {
  const rows: Row[] = [];
  let slowestAbort = 0;
  const measure = async <T>(call: string, work: Work<T>): Promise<T> => {
    const [stall, result] = await longestStall(work);
    rows.push(limitRow(`Longest stall: ${call}, ${name}`, stall, FRAME));
    slowestAbort = Math.max(slowestAbort, await abortDelay(work));
    return result;
  };
  const read = await measure(
    "readVox",
    (progress) => readVox(vox, { progress }),
  );
  const space = given ?? read;
  await measure(
    "fillAsync",
    (progress) =>
      Space.empty(space.bounds).fillAsync(
        space.bounds,
        (cube) => space.get(cube),
        progress,
      ),
  );
  for (const threads of [1, 2]) {
    const unlit = [unlitCopy(space), threads === 1 ? space : unlitCopy(space)];
    await measure(
      `light on ${threads}`,
      (progress) => unlit.pop()!.evaluateLightAsync(0, progress, { threads }),
    );
  }
  await measure("renderImage", (progress) => renderImage(space, { progress }));
  await measure("writeVox", (progress) => writeVox(space, { progress }));
  await measure("writeGlb", (progress) => writeGlb(space, { progress }));
  const universe = new Universe();
  universe.insert("space", space);
  const saved = await measure(
    "writeUniverse",
    (progress) => writeUniverse(universe, { progress }),
  );
  await measure(
    "readUniverse",
    (progress) => readUniverse(saved, { progress }),
  );
  return [
    ...rows,
    limitRow(`Slowest abort of those, ${name}`, slowestAbort, FRAME),
  ];
}

export async function benchStalls(): Promise<Row[]> {
  const terrain = terrainScene(), large = await voxScene("study.vox", 320);
  return [
    ...await stallsOf(
      terrain.name,
      await writeVox(terrain.space),
      terrain.space,
    ),
    ...await stallsOf(large.name, large.bytes),
  ];
}
