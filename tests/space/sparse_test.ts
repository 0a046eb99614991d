import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { AIR, Block, GridAab, Space, YieldProgress } from "../../mod.ts";
import { stateOf } from "../../space/space.ts";
import { endless } from "../support/streaming.ts";
import { assertConsistent, BLUE, box, GREEN, numbered, record, RED } from "../support/world.ts";

const { EVERYWHERE } = GridAab;

/** The bytes of all the cells that a space has. */
function cellBytes(space: Space): number {
  const cells = new Set(stateOf(space).store.chunks.all().map((chunk) => chunk.cells));
  return [...cells].reduce((sum, own) => sum + (own?.byteLength ?? 0), 0);
}

Deno.test("a dense call on an absurd region is refused, and changes nothing", async () => {
  const space = Space.empty(EVERYWHERE);
  space.set([1, 2, 3], RED);
  const events = record(space), sheet = box([0, 0, 0], [2 ** 15, 1, 2 ** 15]);
  const never = (): never => {
    throw new Error("It was called");
  };
  assertThrows(() => space.readLight(EVERYWHERE), RangeError, "limit of 2^30 cubes");
  assertThrows(() => space.readBlockIndices(EVERYWHERE), RangeError, "limit of 2^30 cubes");
  assertThrows(() => space.extract(EVERYWHERE, never), RangeError, "limit of 2^30 cubes");
  for (const region of [EVERYWHERE, sheet]) {
    assertThrows(() => space.fill(region, never), RangeError, `Cannot fill ${region}`);
    await assertRejects(() => space.fillAsync(region, never), RangeError, "over the limit");
    assertThrows(() => space.fillUniform(region, RED), RangeError, "limit of 524,288");
  }
  assertThrows(() => Space.builder(EVERYWHERE).filledWith(RED).build(), RangeError, "chunks");
  assertEquals([events, `${space.occupiedBounds()}`], [[], "[1, 2, 3]..[2, 3, 4]"]);
  assertConsistent(space);
});

Deno.test("any region can be cleared, and AIR's count stays right", () => {
  const space = endless(), most = GridAab.fromLowerUpper([1, -2e9, -2e9], [2e9, 2e9, 2e9]);
  for (const x of [0, 1, 1e9]) space.set([x, 0, 0], RED);
  space.fillUniform(most, AIR);
  assertEquals(space.blockData().map(({ count }) => count), [EVERYWHERE.volume(), 1]);
  assertEquals([...space.occupiedRegions()].map(String), ["[0, 0, 0]..[1, 1, 1]"]);
  space.fillUniform(EVERYWHERE, AIR);
  assertEquals([space.occupiedBounds(), space.distinctBlocks().length], [undefined, 1]);
});

Deno.test("a chunk of one block has no cells, as soon as a fill has passed it", () => {
  const space = endless(), region = box([-16, 0, 0], [64, 16, 32]);
  for (const block of [RED, GREEN]) {
    let most = 0;
    space.fill(region, ([, y, z]) => {
      if (y + z === 0) most = Math.max(most, cellBytes(space));
      return block;
    });
    assertEquals([most, cellBytes(space)], [2 * 4096, 0]);
  }
  for (const cube of box([0, 16, 0], [16, 16, 16]).cubes()) space.set(cube, BLUE);
  assertEquals(cellBytes(space), 0);
});

Deno.test("a wide floor has its cells once, until a chunk of it is edited", () => {
  const space = endless();
  space.fillUniform(box([0, 3, 0], [1024, 1, 1024]), RED);
  assertEquals(cellBytes(space), 4096);
  space.set([0, 3, 0], AIR);
  space.set([17, 3, 17], BLUE);
  assertEquals(cellBytes(space), 3 * 4096);
  assert([[16, 16], [1, 1], [33, 33]].every(([x, z]) => space.get([x, 3, z]) === RED));
});

Deno.test("occupied regions can be gone through twice, and while editing", () => {
  const space = endless();
  for (const x of [40, 0, 20]) space.set([x, 0, 0], RED);
  const regions = space.occupiedRegions(), seen = [];
  assertEquals([...regions].length, 3);
  for (const region of regions) {
    seen.push(region.size()[0]);
    space.set([20, 0, 0], AIR);
    space.set([42, 0, 0], RED);
  }
  assertEquals(seen, [1, 3]);
});

Deno.test("each cube that fillAsync changes is in events, whatever is done at its pauses", async () => {
  let serial = 0;
  const region = box([0, 0, 0], [6, 6, 6]),
    meddlings: ((space: Space) => unknown)[] = [
      (space) => space.set([40, 0, 0], space.get([40, 0, 0]) === AIR ? BLUE : AIR),
      (space) => space.fillUniform(box([40, 0, 0], [2, 2, 2]), numbered(++serial)),
      (space) => space.fill(box([40, 0, 0], [2, 2, 2]), () => numbered(++serial)),
      (space) => space.evaluateLight(0),
    ];
  for (const meddle of meddlings) {
    for (const lastPause of [3, Infinity]) {
      const space = Space.emptyPositive(44, 6, 6), controller = new AbortController();
      space.evaluateLight(0);
      const events = { blocks: [] as GridAab[], light: [] as GridAab[] };
      space.listen((change) => "region" in change && events[change.type].push(change.region));
      let pauses = 0;
      const yielder = () => void (++pauses > lastPause ? controller.abort() : meddle(space));
      await space.fillAsync(
        region,
        () => RED,
        new YieldProgress({ yielder, signal: controller.signal }),
      )
        .catch((error) => assert(error === controller.signal.reason));
      const changed = [...region.cubes()].filter((cube) => space.get(cube) === RED);
      assert(changed.length > 0);
      for (const [type, boxes] of Object.entries(events)) {
        assert(changed.every((cube) => boxes.some((box) => box.containsCube(cube))), type);
      }
    }
  }
});

Deno.test("fillAsync pauses while it evaluates a large block, and asks for each cube once", async () => {
  const large = Block.builder().voxelsFn(64, ([x, y]) => x > y ? RED : AIR).build();
  const space = endless(), asked: number[] = [];
  let pauses = 0;
  const progress = new YieldProgress({ yielder: () => void (pauses += +(asked.length === 2)) });
  await space.fillAsync(
    box([0, 0, 0], [1, 1, 3]),
    ([, , z]) => (asked.push(z), z ? large : RED),
    progress,
  );
  assertEquals(asked, [0, 1, 2]);
  assert(pauses > 1 && space.get([0, 0, 1]) === large && space.get([0, 0, 2]) === large);
});

Deno.test("fillAsync announces a flood of new blocks as it goes, and each once", async () => {
  const space = endless(), events = record(space), heard: number[] = [];
  const progress = new YieldProgress({ yielder: () => void heard.push(events.length) });
  await space.fillAsync(box([0, 0, 0], [1, 1, 3000]), ([, , z]) => numbered(z), progress);
  assert(heard.every((count, i) => count - (heard[i - 1] ?? 0) < 1600));
  assertEquals([events.length, events.at(-1)?.type], [3001, "blocks"]);
});
