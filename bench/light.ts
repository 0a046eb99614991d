import process from "node:process";
import { AIR, type Block, type Space, Tick, type Vec3 } from "../mod.ts";
import { assertLightNear, lightOf, unlitCopy } from "../tests/support/light.ts";
import { PlainLight } from "../tests/support/plain_light.ts";
import { glowing, paint } from "../tests/support/scenes.ts";
import { duration, median, peakMegabytes, probe, quantile, time, times } from "./_measure.ts";
import { limitRow, type Row, speedRow } from "./_row.ts";
import { terrainScene, tiled } from "./_scenes.ts";

/** Milliseconds that all-is-cubes 0.9 took on one thread of the same kind of machine. */
const RECORDED = { bake: 34000, block: 208, lamp: 1610 };
const ORIGINAL = "Rust original, recorded", PLAIN = "plain method";

interface Bake {
  milliseconds: number;
  /** Peak memory beyond what the process held before, and the space's light. */
  megabytes: number;
}

/** The first bake of a process, so compiling, paging in and starting workers all count. */
export async function probeBake(scene: string, threads: number): Promise<Bake> {
  const small = terrainScene().space;
  const space = scene === "large" ? tiled(small, 5, 2) : small;
  // Lets the collector and compiler finish with the loading.
  await new Promise((resolve) => setTimeout(resolve, 200));
  const before = process.memoryUsage().rss / 2 ** 20;
  const start = performance.now();
  await space.evaluateLightAsync(0, undefined, { threads });
  const milliseconds = performance.now() - start;
  const light = scene === "large" ? 0 : 4 * space.bounds.volume() / 2 ** 20;
  return { milliseconds, megabytes: peakMegabytes() - before - light };
}

/** For each of `kinds`, its bakes in as many new processes, taking turns. */
function bakes(
  rounds: number,
  ...kinds: [scene: string, threads: number][]
): Bake[][] {
  const results = kinds.map((): Bake[] => []);
  for (let round = 0; round < rounds; round++) {
    kinds.forEach(([scene, threads], i) => results[i].push(probe("bake", scene, `${threads}`)));
  }
  return results;
}

function medianTime(bakes: Bake[]): number {
  return median(bakes.map((bake) => bake.milliseconds));
}

function surfaceAt(space: Space, x: number, z: number): Vec3 {
  let y = space.bounds.upper[1] - 1;
  while (space.get([x, y - 1, z]) === AIR) y--;
  return [x, y, z];
}

/** The median times to relight after putting `block` on the ground: ours, and the plain method's. */
function relight(space: Space, block: Block): [number, number] {
  const ours: number[] = [], plain: number[] = [];
  for (const [x, z] of [[64, 64], [40, 80], [85, 50], [55, 35], [75, 90]]) {
    const cube = surfaceAt(space, x, z);
    const reference = new PlainLight(space, lightOf(space));
    ours.push(time(() => (space.set(cube, block), space.evaluateLight(0))));
    plain.push(time(() => reference.relight(cube)));
    space.set(cube, AIR);
    space.evaluateLight(0);
  }
  return [median(ours), median(plain)];
}

/** By how much each `step` passes a deadline 2 ms away, through bakes and relights. */
function overshoots(scene: Space, leastSteps: number): number[] {
  const tick = Tick.fromSeconds(1 / 60), late: number[] = [];
  const settle = (space: Space): void => {
    for (let waiting = 1; waiting > 0;) {
      const deadline = performance.now() + 2;
      waiting = space.step(tick, deadline).info.light.queueCount;
      late.push(Math.max(0, performance.now() - deadline));
    }
  };
  while (late.length < leastSteps) {
    const space = unlitCopy(scene);
    settle(space);
    for (let i = 0; i < 8; i++) {
      space.set(surfaceAt(space, 10 + 15 * i, 120 - 14 * i), glowing(9, 9, 9));
      settle(space);
    }
  }
  return late;
}

export async function benchLight(): Promise<Row[]> {
  const { name, space, isRecorded } = terrainScene();
  const [one, two] = bakes(9, ["terrain", 1], ["terrain", 2]).map(medianTime);
  // The first bake of a process also compiles code and pages memory in.
  const [lateAtFirst, late] = [overshoots(space, 1), overshoots(space, 2000)];

  const threaded = unlitCopy(space), reference = new PlainLight(space);
  space.evaluateLight(0);
  await threaded.evaluateLightAsync(0, undefined, { threads: 2 });
  assertLightNear(lightOf(threaded), lightOf(space));
  const plainBake = time(() => reference.bake());

  const pair = (
    work: string,
    ours: number,
    plain: number,
    recorded: number,
    target: number,
  ) => [
    ...isRecorded ? [speedRow(work, ours, [recorded, ORIGINAL], target)] : [],
    speedRow(work, ours, [plain, PLAIN]),
  ];
  return [
    ...pair(`Bake ${name}, 1 thread`, one, plainBake, RECORDED.bake, 30),
    speedRow(`Bake ${name}, 2 threads`, two, [one, "1 thread"], 1.6),
    ...pair(
      "Relight after a block",
      ...relight(space, paint(0.5, 0.5, 0.5)),
      RECORDED.block,
      5,
    ),
    ...pair(
      "Relight after a lamp",
      ...relight(space, glowing(20, 14, 6)),
      RECORDED.lamp,
      10,
    ),
    limitRow("`step` past its deadline, p99", quantile(late, 0.99), 1),
    limitRow("The same in a process's first bake", quantile(lateAtFirst, 0.99), 1),
  ];
}

export function benchScale(): Row[] {
  const [small, large, threaded] = bakes(3, ["terrain", 1], ["large", 1], [
    "large",
    2,
  ]);
  const ratio = medianTime(large) / medianTime(small);
  const memory = Math.max(...large.map((bake) => bake.megabytes));
  return [
    {
      work: "Bake ten times the terrain",
      ours: duration(medianTime(large)),
      baseline: `${duration(medianTime(small))} (the terrain)`,
      ratio: `${ratio.toFixed(1)}× the time`,
      target: `at most ${times(12)}`,
      met: ratio <= 12,
    },
    limitRow(
      "Its working memory",
      memory,
      256,
      (megabytes) => `${megabytes.toFixed(0)} MB`,
    ),
    speedRow("The same, 2 threads", medianTime(threaded), [
      medianTime(large),
      "1 thread",
    ]),
  ];
}
