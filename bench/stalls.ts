// How long each call keeps a timer waiting. A figure is the median of three runs, with the worst
// beside it, since one busy moment of the machine spoils a run. The terrain's runs each have a new
// process, so code that runs for the first time counts in all of them. The large scene's share one,
// and its light, which takes long, runs once. Garbage is collected before each run, so that a call
// pays for its own but not for that of the set-up and of earlier runs.
import { readUniverse, readVox, writeGlb, writeUniverse, writeVox } from "../formats/mod.ts";
import { Space, Universe, YieldProgress } from "../mod.ts";
import { renderImage } from "../render/mod.ts";
import { unlitCopy } from "../tests/support/light.ts";
import { duration, median, probe } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { terrainScene, voxScene } from "./_scenes.ts";

const FRAME = 16;
const RUNS = 3;

type Work<T = unknown> = (progress?: YieldProgress) => Promise<T>;

/** What was measured, and the milliseconds of one run of it. */
type Sample = [work: string, milliseconds: number];

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The pauses let go of what is weakly held, and give the collector's threads time to finish. */
async function collectGarbage(): Promise<void> {
  await pause(0);
  (globalThis as unknown as { gc(): void }).gc();
  await pause(100);
}

/** The longest wait of a 1 ms timer while `work` runs, from its call to its end. */
async function longestStall<T>(work: Work<T>): Promise<[number, T]> {
  await collectGarbage();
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
  await collectGarbage();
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
  runs: number,
  given?: Space,
): Promise<Sample[]> {
  const samples: Sample[] = [];
  let slowestAbort = 0;
  const measure = async <T>(
    call: string,
    work: Work<T>,
    left = runs,
  ): Promise<T> => {
    const [stall, result] = await longestStall(work);
    samples.push([`Longest stall: ${call}, ${name}`, stall]);
    if (left > 1) return measure(call, work, left - 1);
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
      1,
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
  return [...samples, [`Slowest abort of those, ${name}`, slowestAbort]];
}

export async function probeStalls(scene: string): Promise<Sample[]> {
  if (scene === "terrain") {
    const { name, space } = terrainScene();
    return stallsOf(name, await writeVox(space), 1, space);
  }
  const { name, bytes } = await voxScene("study.vox", 320);
  return stallsOf(name, bytes, RUNS);
}

export function benchStalls(): Row[] {
  const runs = new Map<string, number[]>();
  for (const scene of [...Array(RUNS).fill("terrain"), "large"]) {
    for (const [work, taken] of probe<Sample[]>("stallsOf", scene)) {
      runs.set(work, [...runs.get(work) ?? [], taken]);
    }
  }
  return [...runs].map(([work, taken]) => ({
    ...limitRow(work, median(taken), FRAME),
    baseline: taken.length > 1 ? `${duration(Math.max(...taken))} (worst of ${taken.length})` : "",
  }));
}
