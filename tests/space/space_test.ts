import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  AIR,
  Block,
  BlockDef,
  GridAab,
  Rgb,
  Rgba,
  SetCubeError,
  Space,
  SpacePhysics,
  SpaceTransaction,
  Universe,
  UniverseTransaction,
} from "../../mod.ts";
import {
  assertHolds,
  blocksOf,
  BLUE,
  box,
  GREEN,
  MAX_KINDS,
  numbered,
  ORIGIN,
  record,
  RED,
  spaceWithFullPalette,
  TICK,
  unlit,
  untyped,
} from "../support/world.ts";

Deno.test("set places a block and says whether that changed anything", () => {
  const space = Space.emptyPositive(1, 1, 1);
  const build = () => Block.builder().color(new Rgba(1, 0, 0, 1)).build();
  assertEquals([space.set([0, 0, 0], build()), space.set([0, 0, 0], build())], [true, false]);
  assertEquals(space.get([0, 0, 0]), build());
});

Deno.test("out of bounds, reading gives air and set throws", () => {
  const space = Space.builder(box(ORIGIN, [4, 4, 4])).filledWith(RED).build();
  for (const cube of [[9, 0, 0], [0, -1, 0], [0, 0, 4], [2 ** 32, 0, 0], [0, 1e300, 0]] as const) {
    assertStrictEquals(space.get(cube), AIR);
    assertEquals([space.getBlockIndex(cube), space.getEvaluated(cube).visible], [undefined, false]);
    assertEquals(assertThrows(() => space.set(cube, BLUE), SetCubeError).kind, "outOfBounds");
  }
  const message = "Cannot set cube [9, 0, 0]: outside bounds [0, 0, 0]..[4, 4, 4]";
  assertThrows(() => space.set([9, 0, 0], BLUE), SetCubeError, message);
  assertEquals(space.distinctBlocks(), [RED]);
});

Deno.test("a wrong block or cube throws and stores nothing", () => {
  const space = unlit([1, 1, 1]);
  space.set(ORIGIN, RED);
  for (const block of [1, undefined, null, Rgba.WHITE, { ...RED }]) {
    assertThrows(() => space.set(ORIGIN, untyped(block)), TypeError, "expected a Block");
    assertThrows(() => space.fillUniform(space.bounds, untyped(block)), TypeError, "a Block");
  }
  const cubes = [[0.5, 0, 0], [NaN, 0, 0], [0, Infinity, 0], ["0", 0, 0], [0, 0], "000", undefined];
  for (const cube of cubes) {
    assertThrows(() => space.set(untyped(cube), BLUE), Error, "three integers");
    assertThrows(() => space.get(untyped(cube)), Error, "three integers");
  }
  assertHolds(space, [RED]);
});

Deno.test("spaces work at the ends of the grid, and when empty", () => {
  for (const corner of [-(2 ** 31), 2 ** 31 - 3]) {
    const space = Space.empty(box([corner, corner, corner], [2, 2, 2]));
    space.fill(space.bounds, () => RED);
    space.set(space.bounds.lower, BLUE);
    assertHolds(space, [BLUE, ...new Array(7).fill(RED)]);
  }
  const none = Space.emptyPositive(0, 5, 5);
  none.fillUniform(none.bounds, RED);
  assertEquals([none.distinctBlocks(), none.get(ORIGIN)], [[], AIR]);
});

Deno.test("any box can be the bounds, but nothing else", () => {
  assertEquals(Space.emptyPositive(2e9, 2e9, 2e9).get([1e9, 1e9, 1e9]), AIR);
  assertThrows(() => Space.emptyPositive(-1, 1, 1), RangeError, "-1");
  assertThrows(() => Space.empty(untyped([4, 4, 4])), TypeError, "a GridAab");
});

Deno.test("blockData counts uses, and keeps a placeholder in a free slot until it is reused", () => {
  const space = unlit([1, 1, 4]);
  const table = () => space.blockData().map(({ block, count }) => [block, count]);
  space.set(ORIGIN, RED);
  space.set([0, 0, 1], GREEN);
  space.set(ORIGIN, GREEN);
  assertEquals(table(), [[AIR, 2], [AIR, 0], [GREEN, 2]]);
  assertEquals(space.distinctBlocks(), [AIR, GREEN]);
  space.set([0, 0, 3], BLUE);
  assertEquals(table(), [[AIR, 1], [BLUE, 1], [GREEN, 2]]);
  assertStrictEquals(space.blockData()[space.getBlockIndex(ORIGIN)!].evaluated, GREEN.evaluate());
});

Deno.test("writing 4096 blocks to one cube of a reloaded space leaves no dead entries", () => {
  const space = Space.fromJSON(JSON.parse(JSON.stringify(unlit([1, 1, 2]))));
  for (let n = 0; n < 4096; n++) {
    space.set(ORIGIN, numbered(n));
    assert(space.get(ORIGIN).equals(numbered(n)));
  }
  assertEquals(space.blockData().length, 2);
  assertHolds(space, [numbered(4095), AIR]);
});

Deno.test("a full palette refuses a new kind, unless that replaces the last of another", () => {
  const space = spaceWithFullPalette(), before = blocksOf(space);
  const tail = box([0, 0, MAX_KINDS], [1, 1, 2]);
  for (
    const edit of [
      () => space.set(ORIGIN, RED),
      () => space.fillUniform(tail, RED),
      () => space.fill(tail, () => RED),
    ]
  ) assertEquals(assertThrows(edit, SetCubeError, "65536").kind, "tooManyBlocks");
  assertHolds(space, before);
  space.set([0, 0, 7], RED);
  space.fillUniform(box(ORIGIN, [1, 1, 2]), BLUE);
  assertHolds(space, before.with(7, RED).fill(BLUE, 0, 2));
});

Deno.test("extract and readBlockIndices copy a region, z fastest", () => {
  const space = unlit([3, 3, 3], [-1, -1, -1]), region = box([0, -1, 0], [2, 2, 2]);
  space.fill(space.bounds, ([x, y, z]) => numbered(13 + 9 * x + 3 * y + z));
  const cubes = [...region.cubes()], views = space.extract(region, (view) => view);
  assertEquals(views.bounds, region);
  assertEquals(cubes.map((cube) => views.get(cube)?.evaluated.color.r), [
    10,
    11,
    13,
    14,
    19,
    20,
    22,
    23,
  ]);
  assertEquals(views.get(ORIGIN)?.light, space.getLighting(ORIGIN));

  const target = new Uint16Array(8);
  assertStrictEquals(space.readBlockIndices(region, target), target);
  assertEquals([...target], cubes.map((cube) => space.getBlockIndex(cube)));
  assertThrows(() => space.readBlockIndices(space.bounds, target), RangeError, "length 27");
  assertThrows(() => space.readBlockIndices(region.expand(1)), RangeError, "outside bounds");
  assertThrows(() => space.extract(region.expand(1), () => 0), RangeError, "outside bounds");
});

Deno.test("builders start from the default physics, or that for blocks", () => {
  const voxels = Space.forBlock(4).filledWith(RED).build();
  assertEquals([voxels.bounds, voxels.physics], [
    GridAab.forBlock(4),
    SpacePhysics.DEFAULT_FOR_BLOCK,
  ]);
  assertEquals(voxels.blockData().map(({ count }) => count), [64]);
  assertEquals(Space.emptyPositive(1, 1, 1).physics, SpacePhysics.DEFAULT);
  assertEquals(Space.builder(voxels.bounds).skyColor(Rgb.ONE).build().physics, {
    ...SpacePhysics.DEFAULT,
    sky: { type: "uniform", color: Rgb.ONE },
  });
  assertThrows(() => Space.forBlock(5), RangeError, "power of two");
});

Deno.test("paletteAndContents merges equal blocks, drops unused ones and copies its array", async () => {
  const indices = Uint8Array.of(3, 1, 2), builder = Space.builder(box(ORIGIN, [1, 1, 3]));
  builder.paletteAndContents([GREEN, numbered(1), numbered(1), RED], indices);
  const spaces = [builder.build(), await builder.buildAsync()];
  indices.fill(4);
  for (const space of spaces) {
    assertHolds(space, [RED, numbered(1), numbered(1)]);
    assertEquals(space.blockData().length, 2);
  }
  assertThrows(() => builder.build(), RangeError, "index 4");
  assertThrows(() => builder.paletteAndContents([RED], new Uint8Array(2)), RangeError, "2 indices");
});

Deno.test("assigning physics is announced if it differs, and refused if it is invalid", () => {
  const space = Space.emptyPositive(1, 1, 1), changes = record(space);
  space.physics = { ...space.physics };
  assertEquals(changes, []);
  space.physics = { ...space.physics, light: { type: "none" } };
  assertEquals(space.getLighting(ORIGIN).value(), Rgb.ONE);
  for (
    const part of [
      { gravity: [0, NaN, 0] },
      { sky: Rgb.ONE },
      { light: { type: "rays", maximumDistance: -1 } },
    ]
  ) assertThrows(() => space.physics = untyped({ ...space.physics, ...part }), Error, "Cannot set");
  assertEquals([changes, space.physics.light], [[{ type: "physics" }], { type: "none" }]);
});

Deno.test("spawn is copied when it is assigned", () => {
  const space = unlit([1, 1, 1]), eyePosition: [number, number, number] = [1, 2, 3];
  space.spawn = { ...space.spawn, eyePosition };
  eyePosition[0] = 9;
  assertThrows(() => space.spawn = { ...space.spawn, lookDirection: [NaN, 0, 0] }, RangeError);
  assertEquals([space.spawn.eyePosition, space.spawn.lookDirection], [[1, 2, 3], [0, 0, -1]]);
  assertEquals(Space.builder(space.bounds).spawn(space.spawn).build().spawn, space.spawn);
});

Deno.test("console.log shows a summary", () => {
  const space = unlit([1, 2, 3]);
  assertEquals(Deno.inspect(space), "Space([0, 0, 0]..[1, 2, 3], 1 kind of block)");
  const values = [RED, new BlockDef(AIR), TICK, space.behaviors, new Universe()];
  for (const value of [...values, new SpaceTransaction(), new UniverseTransaction()]) {
    assertEquals(Deno.inspect(value), String(value));
  }
});

Deno.test("a dropped space is collected while its definitions and voxels live on", async () => {
  const script = `
    import { Block, BlockDef, Rgba, Space, SpaceTransaction, Tick }
      from ${JSON.stringify(import.meta.resolve("../../mod.ts"))};
    const voxels = Space.forBlock(2).filledWith(Block.fromColor(Rgba.WHITE)).build();
    const definition = new BlockDef(Block.builder().voxels(2, voxels).build());
    const transaction = SpaceTransaction.setCube([0, 0, 0], undefined, definition.toBlock());
    const { signal } = new AbortController();
    function use() {
      const space = Space.emptyPositive(4, 4, 4);
      space.listen(() => space, { signal })[Symbol.dispose]();
      space.listen(() => space); // Keeps the space for as long as anything keeps its insides.
      transaction.execute(space);
      space.step(Tick.fromSeconds(1), Infinity);
      space.raycast([3, 3, 3], [-1, -1, -1]);
      return new WeakRef(space);
    }
    const dropped = use();
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(dropped.deref() === undefined, definition.toBlock().evaluate().visible);`;
  const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", "--v8-flags=--expose-gc", script],
    env: { NO_COLOR: "1" },
  }).output();
  const decoder = new TextDecoder();
  assertEquals(decoder.decode(stdout).trim(), "true true", decoder.decode(stderr));
});
