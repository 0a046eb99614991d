// Light against the first release. Each bake is the first of a new process, so compiling, paging
// memory in and starting workers all count.
import process from "node:process";
import * as ours from "../mod.ts";
import { AIR, type Block, type Space, Tick, type Vec3 } from "../mod.ts";
import { firstRelease, type Library } from "./_first_release.ts";
import { hasScene, lightScene } from "./_light_scenes.ts";
import {
  duration,
  median,
  peakMegabytes,
  probe,
  quantile,
  seededRandom,
  time,
  times,
} from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";

const FIRST = "first release";
const WORLDS = [
  "12-terrain",
  "atrium",
  "cornell-box",
  "demo-city",
  "dungeon",
  "islands",
  "menger-sponge",
  "menu",
];

export interface Bake {
  milliseconds: number;
  /** Peak memory beyond what the process held before. */
  megabytes: number;
}

/** `release` is "first" or "ours"; `setting` is "far", "sun", "lamps" or "default". */
export async function probeBake(
  scene: string,
  release: string,
  threads: string,
  setting: string,
): Promise<Bake> {
  const space = await lightScene(
    scene,
    release === "first" ? await firstRelease() : undefined,
    setting,
  );
  // Lets the collector and compiler finish with the loading.
  (globalThis as { gc?: () => void }).gc?.();
  await new Promise((resolve) => setTimeout(resolve, 200));
  const before = process.memoryUsage().rss / 2 ** 20, start = performance.now();
  await space.evaluateLightAsync(0, undefined, { threads: Number(threads) });
  return { milliseconds: performance.now() - start, megabytes: peakMegabytes() - before };
}

export type Kind = [scene: string, release?: string, threads?: number, setting?: string];

/** The median of each kind of bake. They take turns, and long ones are run once. */
export function bakes(...kinds: Kind[]): Bake[] {
  const results = kinds.map((): Bake[] => []);
  for (let round = 0; round < 3 && !results.some(([bake]) => bake?.milliseconds > 4000); round++) {
    kinds.forEach(([scene, release = "ours", threads = 1, setting = "default"], i) =>
      results[i].push(probe("bake", scene, release, `${threads}`, setting))
    );
  }
  return results.map((each) => ({
    milliseconds: median(each.map((bake) => bake.milliseconds)),
    megabytes: median(each.map((bake) => bake.megabytes)),
  }));
}

export function surfaceAt(space: Space, x: number, z: number, air = AIR): Vec3 {
  let y = space.bounds.upper[1] - 1;
  while (space.get([x, y - 1, z]) === air) y--;
  return [x, y, z];
}

/** The mean time to relight after each of 40 edits: blocks and torches in turn. */
async function relight(first?: Library): Promise<number> {
  const { AIR, Block, Rgb, Rgba } = first ?? ours, random = seededRandom();
  const space = await lightScene("12-terrain", first);
  const blocks: Block[] = [
    Block.fromColor(new Rgba(0.5, 0.5, 0.5, 1)),
    Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(20, 14, 6)).build(),
  ];
  space.evaluateLight(0);
  let total = 0;
  for (let edit = 0; edit < 40; edit++) {
    const cube = surfaceAt(
      space,
      8 + Math.floor(112 * random()),
      8 + Math.floor(112 * random()),
      AIR,
    );
    total += time(() => (space.set(cube, blocks[edit % 2]), space.evaluateLight(0)));
  }
  return total / 40;
}

/** By how much each `step` passes a deadline 2 ms away, through a bake. */
async function overshoots(): Promise<number[]> {
  const space = await lightScene("12-terrain"),
    tick = Tick.fromSeconds(1 / 60),
    late: number[] = [];
  for (let waiting = 1; waiting > 0;) {
    const deadline = performance.now() + 2;
    waiting = space.step(tick, deadline).info.light.queueCount;
    late.push(Math.max(0, performance.now() - deadline));
  }
  return late;
}

function againstFirst(scene: string, target?: number): [Row, ratio: number] {
  const [now, first] = bakes([scene], [scene, "first"]).map((bake) => bake.milliseconds);
  return [speedRow(`Bake ${scene}`, now, [first, FIRST], target), first / now];
}

export async function benchLight(): Promise<Row[]> {
  const worlds = WORLDS.filter(hasScene).map((scene) => againstFirst(scene));
  const mean = Math.exp(
    worlds.reduce((sum, [, ratio]) => sum + Math.log(ratio), 0) / worlds.length,
  );
  const edits = [await relight(), await relight(await firstRelease())];
  const lates: number[] = [];
  while (lates.length < 3) lates.push(quantile(await overshoots(), 0.99));
  return [
    ...worlds.map(([row]) => row),
    {
      work: "Those bakes, geometric mean",
      ours: "",
      baseline: FIRST,
      ratio: `${times(mean)} as fast`,
      target: times(2),
      met: mean >= 2,
    },
    speedRow("Relight after a block or a torch, mean of 40", edits[0], [edits[1], FIRST], 2),
    limitRow("`step` past its deadline, p99", median(lates), 1),
  ];
}

export function benchModels(): Row[] {
  const targets = { church: 2, tree: 2, cloud: 3, study: 3, transform: 3 };
  return Object.entries(targets).filter(([name]) => hasScene(`${name}.vox`)).map(([name, target]) =>
    againstFirst(`${name}.vox`, target)[0]
  );
}

export function benchThreads(): Row[] {
  return ["tree.vox", "study.vox", "transform.vox", "ten terrains", "halls"].filter(hasScene).map(
    (scene) => {
      const [one, two] = bakes([scene], [scene, "ours", 2]).map((bake) => bake.milliseconds);
      return speedRow(
        `Bake ${scene}, 2 threads`,
        two,
        [one, "1 thread"],
        one > 2000 ? 1.6 : undefined,
      );
    },
  );
}

export function benchScale(): Row[] {
  const [small, large, huge] = bakes(["12-terrain"], ["ten terrains"], ["hundred terrains"]);
  const row = (work: string, more: Bake, less: Bake): Row => ({
    work,
    ours: `${duration(more.milliseconds)}, ${more.megabytes.toFixed(0)} MB`,
    baseline: `${duration(less.milliseconds)}, ${less.megabytes.toFixed(0)} MB (a tenth)`,
    ratio: `${times(more.milliseconds / less.milliseconds)} the time`,
    target: `at most ${times(12)}`,
    met: more.milliseconds <= 12 * less.milliseconds,
  });
  return [row("Bake ten terrains", large, small), row("Bake a hundred terrains", huge, large)];
}
