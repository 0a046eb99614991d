import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { delay } from "@std/async";
import { FakeTime } from "@std/testing/time";
import {
  AIR,
  type Block,
  type GridAab,
  SetCubeError,
  Space,
  type Vec3,
  YieldProgress,
} from "../../mod.ts";
import {
  assertConsistent,
  assertHolds,
  blocksOf,
  BLUE,
  box,
  ORIGIN,
  record,
  RED,
  throwing,
  unlit,
  untyped,
} from "../support/world.ts";

const fills: Record<string, (space: Space, region: GridAab, block: Block) => unknown> = {
  fill: (space, region, block) => space.fill(region, () => block),
  fillAsync: (space, region, block) => space.fillAsync(region, () => block),
  fillUniform: (space, region, block) => space.fillUniform(region, block),
};

for (const [name, fill] of Object.entries(fills)) {
  Deno.test(`${name} sets its region and nothing else, as one event`, async () => {
    const space = Space.emptyPositive(10, 10, 10), region = box([0, 0, 0], [2, 1, 1]);
    const changes = record(space);
    await fill(space, region, RED);
    assertEquals(
      [space.get([0, 0, 0]), space.get([1, 0, 0]), space.get([0, 1, 0])],
      [RED, RED, AIR],
    );
    await fill(space, region, RED);
    await fill(space, box([50, 0, 0], [0, 9, 9]), BLUE);
    assertEquals(changes, [{ type: "palette", index: 1 }, { type: "blocks", region }]);
    assertConsistent(space);
  });

  Deno.test(`${name} changes nothing if its region sticks out`, async () => {
    const space = unlit([1, 1, 2]);
    const attempt = async () => await fill(space, box(ORIGIN, [1, 1, 3]), RED);
    assertEquals((await assertRejects(attempt, SetCubeError)).kind, "outOfBounds");
    assertHolds(space, [AIR, AIR]);
  });
}

Deno.test("fill visits cubes z fastest, and leaves those for which it gets undefined", () => {
  const space = unlit([2, 1, 2], [-1, 0, 0]), visited: Vec3[] = [];
  space.fillUniform(space.bounds, BLUE);
  space.fill(space.bounds, (cube) => visited.push(cube) % 2 ? RED : undefined);
  assertEquals(visited, [...space.bounds.cubes()]);
  assertHolds(space, [RED, BLUE, RED, BLUE]);
});

Deno.test("a fill whose callback fails keeps and announces what it has done", () => {
  for (const fail of [throwing(new TypeError("callback")), () => untyped(1)]) {
    const space = unlit([1, 1, 4]), changes = record(space);
    assertThrows(() => space.fill(space.bounds, ([, , z]) => z < 2 ? RED : fail()), TypeError);
    assertHolds(space, [RED, RED, AIR, AIR]);
    assertEquals(changes.at(-1), { type: "blocks", region: box(ORIGIN, [1, 1, 2]) });
  }
});

Deno.test("a fill's callback may edit the space", () => {
  const space = unlit([1, 1, 3]);
  space.fill(space.bounds, ([, , z]) => {
    if (z === 1) space.fillUniform(space.bounds, BLUE);
    return z === 2 ? undefined : RED;
  });
  assertHolds(space, [BLUE, RED, BLUE]);
});

/** Starts to fill a large space, with 10 ms of fake time between its pieces. */
function startFill(signal?: AbortSignal) {
  const space = unlit([32, 32, 32]), fractions: number[] = [], changes = record(space);
  const progress = new YieldProgress({
    now: () => Date.now(),
    yielder: (info) => delay(10, { signal: info.signal }),
    onProgress: ({ fraction }) => fractions.push(fraction),
    signal,
  });
  const filled = () => blocksOf(space).filter((block) => block === RED).length;
  return {
    space,
    fractions,
    changes,
    filled,
    done: space.fillAsync(space.bounds, () => RED, progress),
  };
}

Deno.test("fillAsync works only between its yields, and reports up to 1", async () => {
  using time = new FakeTime();
  const { space, fractions, changes, filled, done } = startFill();
  for (let i = 0; i < 3; i++) await time.tickAsync(10);
  await time.runMicrotasks();
  const soFar = filled();
  assert(soFar > 0 && soFar < space.bounds.volume());
  await time.runMicrotasks();
  assertEquals(filled(), soFar);

  while (await time.nextAsync());
  await done;
  assertEquals(space.distinctBlocks(), [RED]);
  assertEquals([fractions, fractions.at(-1)], [fractions.toSorted((a, b) => a - b), 1]);
  assertEquals(changes.at(-1), { type: "blocks", region: space.bounds });
});

Deno.test("an aborted fillAsync rejects with the reason, and announces what it has done", async () => {
  using time = new FakeTime();
  const { space, changes, filled, done } = startFill(AbortSignal.timeout(35));
  const rejection = assertRejects(() => done, DOMException);
  while (await time.nextAsync());
  assertEquals((await rejection).name, "TimeoutError");
  assert(filled() > 0 && filled() < space.bounds.volume());
  assertConsistent(space);
  const regions = changes.flatMap((change) => change.type === "blocks" ? [change.region] : []);
  for (const cube of space.bounds.cubes()) {
    if (space.get(cube) === RED) assert(regions.some((region) => region.containsCube(cube)));
  }
});

Deno.test("fillAsync does nothing if it is aborted from the start", async () => {
  const reason = new Error("stop"),
    { filled, changes, done } = startFill(AbortSignal.abort(reason));
  assertStrictEquals(await assertRejects(() => done), reason);
  assertEquals([filled(), changes], [0, []]);
});
