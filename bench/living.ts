// What a game asks of light, on a world of 256×64×256.
import { Worker as NodeWorker } from "node:worker_threads";
import { GridAab, type Space, Tick } from "../mod.ts";
import { stateOf } from "../space/space.ts";
import { Solver } from "../space/_light/solver.ts";
import { glowing, paint } from "../tests/support/scenes.ts";
import { lightScene } from "./_light_scenes.ts";
import { duration, median, quantile, seededRandom } from "./_measure.ts";
import { limitRow, type Row } from "./_row.ts";
import { surfaceAt } from "./light.ts";

const FRAME = 1000 / 60;

function figure(work: string, ours: string): Row {
  return { work, ours, baseline: "", ratio: "", target: "", met: undefined };
}

/** The share of a bake after which the cubes within 16 of the focus have light; and its events. */
async function focusedBake(): Promise<[share: number, events: number]> {
  const space = await lightScene("caves"), tick = Tick.fromSeconds(1 / 60);
  const around = GridAab.singleCube(space.focus = surfaceAt(space, 190, 70)).expand(16)
    .intersection(space.bounds)!;
  let steps = 0, stepsForNear = 0, events = 0;
  space.listen(({ type }) => events += Number(type === "light"));
  while (space.step(tick, performance.now() + 4).info.light.queueCount > 0) {
    const isUnlit = steps === stepsForNear &&
      space.readLight(around).some((byte, at) => at % 4 === 3 && byte === 0);
    stepsForNear += Number(isUnlit), steps++;
  }
  return [(stepsForNear + 1) / steps, events];
}

/** Adds the time that a method takes to the frame in which it is called. Returns its undoing. */
function meter<T>(object: T, method: keyof T, frames: number[], start: number): () => void {
  const work = object[method] as (...args: unknown[]) => unknown;
  Object.assign(object as object, {
    [method](...args: unknown[]): unknown {
      const before = performance.now(), result = work.apply(this, args);
      frames[Math.floor((before - start) / FRAME)] += performance.now() - before;
      return result;
    },
  });
  return () => Object.assign(object as object, { [method]: work });
}

interface Kept {
  /** The calling thread's time in each frame. */
  frames: number[];
  /** The part of that in `postMessage`, during which the system may run the worker on this core. */
  posts: number[];
  relights: number[];
}

/** Places a block every 100 ms. */
async function keptLit(space: Space): Promise<Kept> {
  const keeper = space.keepLit({ threads: 2 }), random = seededRandom(), { light } = stateOf(space);
  space.listen(() => {});
  await keeper.settled();
  const frames = new Array(360).fill(0), posts = [...frames], relights: number[] = [];
  const start = performance.now(), workers = new Set([NodeWorker, globalThis.Worker ?? NodeWorker]);
  const undoings = [...workers].map(({ prototype }) =>
    meter(prototype, "postMessage", posts, start)
  );
  meter(space, "set", frames, start);
  meter(Solver.of(light), "work", frames, start);
  meter(light, "announce", frames, start);
  for (let edit = 0; edit < 60; edit++) {
    await new Promise((resolve) =>
      setTimeout(resolve, Math.max(0, start + 100 * edit - performance.now()))
    );
    const cube = surfaceAt(space, 96 + Math.floor(64 * random()), 96 + Math.floor(64 * random()));
    const placed = performance.now();
    space.set(cube, edit % 5 ? paint(0.5, 0.5, 0.5) : glowing(20, 12, 4));
    keeper.settled().then(() => relights.push(performance.now() - placed));
  }
  await keeper.settled();
  await keeper[Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose")]();
  for (const undo of undoings) undo();
  return { frames: frames.slice(0, 360), posts, relights };
}

export async function benchLiving(): Promise<Row[]> {
  const [share, events] = await focusedBake();
  const rows = [
    limitRow(
      "Share of a bake before the focus is lit",
      share,
      0.1,
      (value) => `${(100 * value).toFixed(1)} %`,
    ),
    figure("`light` events in that bake of 1,024 chunks, in steps of 4 ms", `${events}`),
  ];
  for (
    const [setting, name] of [
      ["", "default physics"],
      ["far sun lamps", "far field, sun and lamps"],
    ]
  ) {
    const { frames, posts, relights } = await keptLit(
      await lightScene("caves", undefined, setting),
    );
    rows.push(limitRow(`keepLit, ${name}: own thread in a frame, p99`, quantile(frames, 0.99), 2));
    const own = frames.map((time, frame) => time - posts[frame]);
    rows.push(limitRow("The same, without the time in postMessage", quantile(own, 0.99), 2));
    rows.push(
      figure("From an edit until all light is settled, median", duration(median(relights))),
    );
  }
  return rows;
}
