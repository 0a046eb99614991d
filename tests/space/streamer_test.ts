import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { delay } from "@std/async";
import { mkdtemp, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AIR, Block, GridAab, Streamer, type Vec3, YieldProgress } from "../../mod.ts";
import { AWAY, endless, groundAt, HOME, World } from "../support/streaming.ts";
import { assertConsistent, BLUE, box, GREEN, record, SLAB, untyped } from "../support/world.ts";

const MIN = -(2 ** 31), MAX = 2 ** 31 - 1;

function distance({ lower, upper }: GridAab, point: Vec3): number {
  return Math.hypot(...point.map((at, i) => Math.max(0, lower[i] - at, at - upper[i])));
}

Deno.test("the tiles within the radius come nearest first, each once and in one edit", async () => {
  const { space, streamer, generated, stored } = new World({ radius: 26 }), events = record(space);
  const point: Vec3 = [1e9 + 0.5, 2.5, -1e9 + 3.25];
  await streamer.moveTo(point);
  const all = [...box([-5, -5, -5], [11, 11, 11]).cubes()]
    .map(([x, y, z]) => box([1e9 + 8 * x, 8 * y, -1e9 + 8 * z], [8, 8, 8]));
  const near = all.filter((tile) => distance(tile, point) <= 26);
  assertEquals(generated.map(String).sort(), near.map(String).sort());
  const order = generated.map((tile) => distance(tile, point));
  assert(order.every((length, i) => i === 0 || length > order[i - 1] - 0.01));
  assertEquals(
    events.flatMap((event) => event.type === "blocks" ? [`${event.region}`] : []),
    generated.filter(({ lower }) => lower[1] < 0).map(String),
  );
  for (const cube of near[0].cubes()) assert(space.get(cube) === groundAt(cube));

  await streamer.moveTo([0, 100, 0]);
  assertEquals([space.occupiedBounds(), stored.size], [undefined, 0]);
  assertConsistent(space);
});

Deno.test("calls in every frame repeat no work, even back and forth over the edge of a tile", async () => {
  const { streamer, generated, gates } = new World({ radius: 12 });
  for (let frame = 0; frame < 30; frame++) {
    streamer.moveTo([4 + (frame % 2 ? 0.4 : -0.4), 0, 4]);
    // The tiles that are asked for in one frame come in the next.
    gates.generate.open();
    gates.generate.isShut = frame < 29;
    await delay(0);
  }
  await streamer.moveTo(HOME);
  assertEquals(new Set(generated.map(String)).size, generated.length);
});

Deno.test("an earlier call ends when the space has caught up with the latest", async () => {
  const { space, streamer } = new World(), first = streamer.moveTo(HOME);
  streamer.moveTo(AWAY, new YieldProgress());
  await first;
  assertEquals(`${space.occupiedBounds()}`, `${box([1000, -8, 0], [8, 8, 8])}`);
});

Deno.test("progress rises to 1, also beside calls that have none", async () => {
  const { streamer } = new World({ radius: 10 }), seen: number[] = [];
  const progress = new YieldProgress({ onProgress: ({ fraction }) => seen.push(fraction) });
  await Promise.all([streamer.moveTo(HOME, progress), streamer.moveTo(HOME)]);
  assert(seen.length > 10 && seen.every((fraction, i) => i === 0 || fraction > seen[i - 1]));
  assertEquals([seen[0], seen.at(-1)], [0, 1]);
});

Deno.test("tiles are cut short at the bounds, and at the ends of the integers", async () => {
  const bounds = GridAab.fromLowerUpper([MIN, -3, MIN], [MAX, 61, MAX]);
  const world = new World({ radius: 9, tileSize: [7, 2 ** 30, 7] }, endless(bounds));
  const { space, streamer } = world;
  for (const cube of [[MIN, -1, MAX - 1], [MAX - 1, -3, MIN]] as const) {
    await streamer.moveTo(cube);
    assert(space.get(cube) === groundAt(cube));
    space.set(cube, BLUE);
    await streamer.moveTo([0, 1e12, 0]);
    assertEquals(space.occupiedBounds(), undefined);
    await streamer.moveTo(cube);
    assert(space.get(cube) === BLUE);
  }
  assert(world.generated.every((tile) => bounds.containsBox(tile)));
});

Deno.test("an endless radius loads all of a bounded space, and a smaller one drops it", async () => {
  const { space, streamer } = new World(
    { radius: Infinity },
    endless(box([-9, -2, 0], [30, 4, 9])),
  );
  await streamer.moveTo([500, 0, 0]);
  assertEquals(`${space.occupiedBounds()}`, `${box([-9, -2, 0], [30, 2, 9])}`);
  streamer.radius = 0;
  await streamer.moveTo([0, -1, 0]);
  assertEquals(`${space.occupiedBounds()}`, `${box([0, -2, 0], [8, 2, 8])}`);
});

Deno.test("only edited tiles are stored, once, and are not generated again", async () => {
  const world = new World(), { space, streamer } = world;
  await streamer.moveTo(HOME);
  space.set([1, 1, 1], AIR);
  space.fillUniform(box([0, 0, 0], [8, 8, 8]), AIR);
  space.set([1, -1, 1], BLUE);
  await Promise.all([streamer.flush(), streamer.flush()]);
  assert(space.get([1, -1, 1]) === BLUE);
  await streamer.moveTo(AWAY);
  world.generated.length = 0;
  await streamer.moveTo(HOME);
  assertEquals(world.generated.map(String), [`${box([0, 0, 0], [8, 8, 8])}`]);
  await streamer.moveTo(AWAY);
  assertEquals([world.writes, ...world.stored.keys()], [1, "tile_0_-8_0"]);
});

Deno.test("without a store edits are kept in memory, and voxel blocks come back as themselves", async () => {
  const post = Block.builder().voxelsFn(2, ([x]) => x ? GREEN : AIR).build(), space = endless();
  const generate = () => ([, y]: Vec3) => y === 0 ? post : undefined;
  const streamer = new Streamer(space, { radius: 1, generate, blocks: { SLAB } });
  await streamer.moveTo(HOME);
  space.set([1, 1, 1], SLAB);
  await streamer.moveTo(AWAY);
  assert(space.get([1, 1, 1]) === AIR);
  // The unnamed block is in the space all along, which is how it is recognised.
  space.set([4, -1, 4], post);
  await streamer.moveTo([4, -1, 4]);
  assert(space.get([1, 1, 1]) === SLAB && space.get([1, 0, 1]) === post);
});

Deno.test("a folder on disk keeps a world from one run to the next", async () => {
  const folder = await mkdtemp(join(tmpdir(), "tiles-"));
  const store = {
    get: (key: string) =>
      readFile(join(folder, key)).catch((error) => {
        if (error.code !== "ENOENT") throw error;
        return undefined;
      }),
    async set(key: string, bytes: Uint8Array) {
      await writeFile(join(folder, `${key}.new`), bytes);
      await rename(join(folder, `${key}.new`), join(folder, key));
    },
  };
  const cubes: Vec3[] = [[-1, -1, -1], [1e9, 5, -1e9]];
  try {
    for (const isFirstRun of [true, false]) {
      const world = new World({ store, blocks: { SLAB } });
      await using streamer = world.streamer;
      for (const cube of cubes) {
        await streamer.moveTo(cube);
        assertEquals(world.space.set(cube, SLAB), isFirstRun);
      }
    }
    const names = ["tile_-8_-8_-8", "tile_1000000000_0_-1000000000"];
    assertEquals((await readdir(folder)).sort(), names);
  } finally {
    await rm(folder, { recursive: true });
  }
});

Deno.test("what a disposed streamer left in the space is not stored again by the next", async () => {
  const first = new World(), { space } = first;
  await first.streamer.moveTo(HOME);
  space.set([1, -1, 1], AIR);
  await first.streamer[Symbol.asyncDispose]();
  await assertRejects(() => first.streamer.moveTo(HOME), Error, "it was disposed");
  const second = new World({}, space, first.stored);
  await second.streamer.moveTo(AWAY);
  assertEquals([second.writes, space.get([2, -1, 1])], [0, AIR]);
  assert(await second.reopenedAt([1, -1, 1]) === AIR);
});

Deno.test("a new streamer ends the one before, and stores its edits after its last write", async () => {
  const first = new World(), { space, gates } = first;
  await first.streamer.moveTo(HOME);
  space.set([1, -1, 1], BLUE);
  gates.set.isShut = true;
  const flushing = first.streamer.flush();
  await gates.set.untilReached();
  space.set([1, -1, 1], AIR);
  space.set([501, -1, 1], AIR);
  const second = new World({}, space, first.stored);
  await assertRejects(() => first.streamer.moveTo(HOME), Error, "another has taken its space");
  const moving = second.streamer.moveTo(AWAY);
  await delay(5);
  gates.set.open();
  await Promise.all([flushing, moving]);
  for (const x of [1, 501]) {
    assert(await second.reopenedAt([x, -1, 1]) === AIR);
    assert(await second.reopenedAt([x + 1, -1, 1]) !== AIR);
  }
});

Deno.test("a streamer refuses bad arguments", async () => {
  const refuses = (options: object, type: typeof TypeError, text: string) =>
    assertThrows(() => new World(options), type, text);
  refuses({ radius: -1 }, RangeError, "radius: expected 0 or more, got -1");
  refuses({ radius: NaN }, RangeError, "got NaN");
  refuses({ radius: undefined }, TypeError, "radius");
  refuses({ radius: Infinity }, RangeError, "spans over 2,097,152 tiles");
  refuses({ tileSize: [8, 0, 8] }, RangeError, "positive integers, got [8, 0, 8]");
  refuses({ tileSize: [8, 1.5, 8] }, RangeError, "tileSize");
  refuses({ tileSize: [512, 512, 512] }, RangeError, "at most 2^24 cubes");
  refuses({ generate: undefined }, TypeError, "generate");
  refuses({ store: { get() {} } }, TypeError, "store's set");
  refuses({ blocks: { stone: 1 } }, TypeError, "stone");
  refuses({ signal: true }, TypeError, "AbortSignal");
  refuses({ onError: 1 }, TypeError, "onError");
  assertThrows(() => new Streamer(untyped({}), untyped({})), TypeError, "expected a Space");
  const { streamer } = new World({ generate: () => untyped(BLUE) });
  await assertRejects(() => streamer.moveTo([0, NaN, 0]), RangeError, "finite");
  await assertRejects(() => streamer.moveTo(HOME, untyped({})), TypeError, "YieldProgress");
  await assertRejects(() => streamer.moveTo(HOME), TypeError, "what generate returned");
});
