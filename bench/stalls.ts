// How long each asynchronous call keeps a timer waiting: the worst of three runs, with their median
// beside it. Each run has a new process, so code that runs for the first time counts in all of them.
// Garbage is collected before each call, so that it pays for its own but not for that of the set-up.
import { readUniverse, readVox, writeGlb, writeUniverse, writeVox } from "../formats/mod.ts";
import { AIR, Block, GridAab, Rgba, Space, Streamer, Universe, YieldProgress } from "../mod.ts";
import { renderImage } from "../render/mod.ts";
import { duration, median, probe } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { STALL_SCENES } from "./_stall_scenes.ts";

const LIMIT = 8;
const RUNS = 3;
const QUIET = { onWarning(): void {} };

type Work<T = unknown> = (progress?: YieldProgress) => Promise<T>;

/** What was measured, and the milliseconds of one run of it. */
type Sample = [work: string, milliseconds: number];

let onWorkerStart = (_milliseconds: number): unknown => 0;

/** Deno's own `new Worker` blocks its caller, which no library can help. */
function leaveOutWorkerStart(): void {
  if (!("Deno" in globalThis)) return;
  globalThis.Worker = class extends Worker {
    constructor(...parameters: ConstructorParameters<typeof Worker>) {
      const start = performance.now();
      super(...parameters);
      onWorkerStart(performance.now() - start);
    }
  };
}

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
export async function longestStall<T>(work: Work<T>): Promise<[number, T]> {
  await collectGarbage();
  let last = performance.now(), longest = 0;
  const note = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(note, 1);
  onWorkerStart = (milliseconds) => last += milliseconds;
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
  const timer = setTimeout(() => (abortedAt = performance.now(), controller.abort()), 30);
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

/** Runs `work` while a cube is changed in every frame. */
async function whileEdited<T>(space: Space, work: () => Promise<T>): Promise<T> {
  const cube = space.occupiedBounds()!.lower, blocks = [AIR, Block.fromColor(Rgba.WHITE)];
  const timer = setInterval(() => space.set(cube, blocks.reverse()[0]), 16);
  try {
    return await work();
  } finally {
    clearInterval(timer);
  }
}

export async function probeStalls(scene: string): Promise<Sample[]> {
  leaveOutWorkerStart();
  const { name, space } = await STALL_SCENES[scene](), { bounds, physics } = space;
  const samples: Sample[] = [];
  let slowestAbort = 0;
  /** `prepare` makes the work anew for each of its two runs: the measured one, and the aborted one. */
  const measureFresh = async <T>(call: string, prepare: () => Work<T>): Promise<T> => {
    const [stall, result] = await longestStall(prepare());
    samples.push([`Longest stall: ${call}, ${name}`, stall]);
    slowestAbort = Math.max(slowestAbort, await abortDelay(prepare()));
    return result;
  };
  const measure = <T>(call: string, work: Work<T>): Promise<T> => measureFresh(call, () => work);

  const builder = Space.builder(bounds).physics(physics).paletteAndContents(
    space.blockData().map(({ block }) => block),
    space.readBlockIndices(bounds),
  );
  await measure("buildAsync", (progress) => builder.buildAsync(progress));
  await measure(
    "fillAsync",
    (progress) => Space.empty(bounds).fillAsync(bounds, (cube) => space.get(cube), progress),
  );
  await measure("Streamer", (progress) => {
    const generate = () => (cube: readonly [number, number, number]) => space.get(cube);
    return new Streamer(Space.empty(GridAab.EVERYWHERE), { radius: 96, generate }).moveTo(
      bounds.toFree().center(),
      progress,
    );
  });
  const unlit = [space];
  for (const threads of [1, 2]) {
    await measureFresh(`light on ${threads}`, () => {
      const target = unlit.pop() ?? builder.build();
      return (progress) => target.evaluateLightAsync(0, progress, { threads });
    });
    await measure(`renderImage on ${threads}`, (p) => renderImage(space, { progress: p, threads }));
  }
  for (const style of ["vertex", "lightmap", "plain"] as const) {
    await measure(`writeGlb, ${style}`, (p) => writeGlb(space, { ...QUIET, style, progress: p }));
  }
  const vox = await measure("writeVox", (progress) => writeVox(space, { ...QUIET, progress }));
  await measure("readVox", (progress) => readVox(vox, { ...QUIET, progress }));

  const json = await measure("toJSONAsync", (progress) => space.toJSONAsync(progress, QUIET));
  await measure("fromJSONAsync", (progress) => Space.fromJSONAsync(json, progress));
  const universe = new Universe();
  universe.insert("space", space);
  const write: Work<Uint8Array> = (progress) => writeUniverse(universe, { ...QUIET, progress });
  const saved = await measure("writeUniverse", write);
  await measure("readUniverse", (progress) => readUniverse(saved, { progress }));
  await measure("writeUniverse during edits", (p) => whileEdited(space, () => write(p)));
  return [...samples, [`Slowest abort of those, ${name}`, slowestAbort]];
}

export function benchStalls(): Row[] {
  const runs = new Map<string, number[]>();
  for (const scene of Object.keys(STALL_SCENES)) {
    for (let run = 0; run < RUNS; run++) {
      for (const [work, taken] of probe<Sample[]>("stallsOf", scene)) {
        runs.set(work, [...runs.get(work) ?? [], taken]);
      }
    }
  }
  return [...runs].map(([work, taken]) => ({
    ...limitRow(work, Math.max(...taken), LIMIT),
    baseline: `${duration(median(taken))} (median)`,
  }));
}
