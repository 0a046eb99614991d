import { assert, assertAlmostEquals, assertEquals, assertLess, assertRejects } from "@std/assert";
import fc from "fast-check";
import { VOXLoader } from "three/addons/loaders/VOXLoader.js";
import { readVox, writeVox } from "../../formats/mod.ts";
import { GridAab, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { AIR, Block, BlockDef, Space } from "../../space/mod.ts";
import { colorsByCell, forEachCell } from "../support/vox_builder.ts";

function paint(rgb: Vec3, alpha = 1, emission = Rgb.ZERO): Block {
  return Block.builder().color(Rgb.fromSrgb8(rgb).withAlpha(alpha)).lightEmission(emission).build();
}

function rowOf(blocks: Block[]): Space {
  const space = Space.emptyPositive(blocks.length, 1, 1);
  space.fill(space.bounds, ([x]) => blocks[x]);
  return space;
}

async function roundTrip(space: Space) {
  const warnings: string[] = [];
  const bytes = await writeVox(space, { onWarning: (message) => warnings.push(message) });
  const models = new VOXLoader().parse(bytes.slice().buffer).chunks;
  return { bytes, warnings, models, copy: await readVox(bytes) };
}

const GREY = paint([128, 128, 128]);

Deno.test("writeVox keeps the cells, positions and colours of random spaces", async () => {
  const triple = (min: number, max: number) => {
    const value = fc.integer({ min, max });
    return fc.tuple(value, value, value);
  };
  const cubes = fc.array(fc.tuple(triple(0, 599), triple(0, 255)), { maxLength: 40 });
  const property = fc.asyncProperty(
    triple(-2e9, 2e9),
    fc.nat(2),
    cubes,
    async (lower, long, list) => {
      const size = [0, 1, 2].map((axis) => axis === long ? 600 : 5) as [number, number, number];
      const space = Space.empty(GridAab.fromLowerSize(lower, size));
      for (const [offset, rgb] of list) {
        const [x, y, z] = offset.map((value, axis) => lower[axis] + value % size[axis]);
        space.set([x, y, z], paint(rgb));
      }
      const bytes = await writeVox(space, { onWarning() {} });
      assertEquals(colorsByCell(await readVox(bytes)), colorsByCell(space));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

Deno.test("writeVox splits a world into models only past 256 cubes", async () => {
  for (const [last, count] of [[105, 1], [106, 2], [149, 2]]) {
    const space = Space.empty(GridAab.fromLowerSize([-200, 0, 0], [400, 2, 2]));
    space.set([-150, 0, 0], GREY);
    space.set([last, 1, 1], GREY);
    const { copy, models, warnings } = await roundTrip(space);
    assertEquals([models.length, warnings], [count, []]);
    assertEquals(colorsByCell(copy), {
      "-150,-1,0": "128,128,128",
      [`${last},-2,1`]: "128,128,128",
    });
  }
});

Deno.test("writeVox keeps glass, clouds and emission, trip after trip", async () => {
  const blocks = [
    paint([10, 200, 250], 0.3),
    paint([255, 200, 100], 1, Rgb.fromSrgb8([255, 200, 100]).scale(37)),
    paint([255, 255, 255], 1, new Rgb(8, 2, 0.5)),
    paint([0, 0, 0], 1, new Rgb(1e6, 0, 1e-7)),
    paint([255, 0, 0], 0.5, new Rgb(3, 0, 0)),
    paint([0, 0, 0], 0, new Rgb(1, 2, 3)),
    Block.builder().color(new Rgba(1, 1, 1, 0.05)).collision("none").build(),
  ];
  const first = await roundTrip(rowOf(blocks));
  assertEquals(first.warnings, []);
  for (const [x, block] of blocks.entries()) {
    const [before, after] = [block.evaluate(), first.copy.getEvaluated([x, 0, 0])];
    assertEquals(after.color.toSrgb8(), before.color.toSrgb8());
    assertEquals(after.voxels.palette[0].collision, before.voxels.palette[0].collision);
    for (const channel of ["r", "g", "b"] as const) {
      const expected = before.lightEmission[channel];
      assertAlmostEquals(after.lightEmission[channel], expected, 1e-5 * expected);
    }
  }
  assertEquals((await roundTrip(first.copy)).bytes, first.bytes);
});

Deno.test("writeVox uses only standard keys for a lamp that glows in its own colour", async () => {
  const { bytes } = await roundTrip(rowOf([paint([255, 0, 0], 1, new Rgb(50, 0, 0))]));
  const strings = new TextDecoder().decode(bytes).split("MATL")[1].match(/[\w.]+/g);
  assertEquals(strings?.slice(-6), ["_type", "_emit", "_emit", "0.5", "_flux", "2"]);
});

Deno.test("writeVox keeps 255 colours exactly, and says when it reduces 256", async () => {
  const greys = Array.from({ length: 256 }, (_, i) => paint([i, i, i]));
  const renamed = Block.builder().color(GREY.evaluate().color).displayName("grey").build();
  const fitting = rowOf([...greys.slice(1), renamed]);
  const exact = await roundTrip(fitting);
  assertEquals([colorsByCell(exact.copy), exact.warnings], [colorsByCell(fitting), []]);

  const { copy, warnings } = await roundTrip(rowOf(greys));
  assertEquals(warnings, ["Reduced 256 colours to 255: a .vox file holds at most 255"]);
  for (let x = 0; x < 256; x++) {
    const [r, , , a] = copy.getEvaluated([x, 0, 0]).color.toSrgb8();
    assert(Math.abs(r - x) <= 1 && a === 255, `Grey ${x} became ${r}`);
  }
});

Deno.test("writeVox reduces thousands of colours closely, sparing a rare lamp and pane", async () => {
  const space = Space.emptyPositive(16, 16, 16);
  space.fill(space.bounds, ([x, y, z]) => paint([17 * x, 17 * y, 17 * z]));
  const rare = [paint([17, 17, 17], 0.75), paint([255, 255, 255], 1, new Rgb(0.5, 0.5, 0.5))];
  rare.forEach((block, x) => space.set([x, 0, 0], block));
  const { copy } = await roundTrip(space);
  rare.forEach((block, x) => assert(copy.get([x, 0, 0]).equals(block)));
  let worst = 0, special = 0;
  for (const cube of space.bounds.cubes()) {
    const [before, after] = [space, copy].map((s) => s.getEvaluated(cube));
    const errors = before.color.toSrgb8().map((v, i) => Math.abs(v - after.color.toSrgb8()[i]));
    worst = Math.max(worst, ...errors);
    if (after.color.a < 1 || !after.lightEmission.isZero()) special++;
  }
  assertEquals(special, 2);
  // 253 equal boxes of the colour cube would be 40 a side.
  assertLess(worst, 40);
});

Deno.test("writeVox averages voxel blocks, clips colours, and says so", async () => {
  const slabOf = (block: Block) => Block.builder().voxelsFn(2, ([, y]) => y ? AIR : block).build();
  const bright = Block.fromColor(new Rgba(2, 0, 0, 1));
  const { copy, warnings } = await roundTrip(
    rowOf([slabOf(GREY), slabOf(paint([0, 0, 255], 0.5)), bright, slabOf(AIR)]),
  );
  assert(copy.get([0, 0, 0]).equals(GREY));
  assertLess(copy.getEvaluated([1, 0, 0]).color.a, 0.5);
  assertEquals(Object.values(colorsByCell(copy)), ["128,128,128", "0,0,255", "255,0,0"]);
  assertEquals(warnings.map((warning) => warning.split(":")[0]), [
    "Averaged 2 kinds of voxel or textured block",
    "Clipped the colour of 1 kind of block",
  ]);
});

Deno.test("writeVox gives a textured block its mean colour, and keeps cut-outs opaque", async () => {
  const textured = (...alphas: number[]) => {
    const data = Uint8Array.from(alphas.flatMap((alpha) => [0, 200, 0, alpha]));
    return Block.builder().faces({ all: { width: 2, height: 2, data } }).build();
  };
  const { copy } = await roundTrip(rowOf([textured(255, 0, 0, 255), textured(99, 99, 99, 99)]));
  assert(copy.get([0, 0, 0]).equals(paint([0, 200, 0])));
  assertLess(copy.getEvaluated([1, 0, 0]).color.a, 0.9);
});

Deno.test("writeVox says when a block turns solid, or is left out though it is solid", async () => {
  const water = Block.builder().color(new Rgba(0, 0, 1, 0.5)).collision("none").build();
  const { warnings } = await roundTrip(rowOf([water, Block.fromColor(Rgba.TRANSPARENT)]));
  assertEquals(warnings.map((warning) => warning.split(":")[0]), [
    "Made 1 kind of block solid",
    "Left out 1 kind of invisible block",
  ]);
});

Deno.test("writeVox warns of cubes beyond ±1000, and writes them to the ends of the grid", async () => {
  const ends = [-(2 ** 31), -1001, -1000, 1000, 1001, 2 ** 31 - 2];
  for (const [axis, at] of [0, 1, 2].flatMap((axis) => ends.map((at) => [axis, at]))) {
    const [x, y, z] = [0, 0, 0].with(axis, at), space = Space.empty(GridAab.EVERYWHERE);
    space.set([x, y, z], GREY);
    const { copy, warnings } = await roundTrip(space);
    assertEquals(copy.occupiedBounds(), GridAab.singleCube([x, y, z]));
    assertEquals(warnings.map((text) => text.includes("±1000")), Math.abs(at) > 1000 ? [true] : []);
  }
});

Deno.test("writeVox and readVox follow the content of an endless space", async () => {
  const space = Space.empty(GridAab.EVERYWHERE);
  for (const at of [-(2 ** 31), -7, 2 ** 31 - 5]) {
    space.fill(GridAab.fromLowerSize([at, at, at], [4, 4, 4]), ([x]) => paint([x & 255, 0, 0]));
  }
  const { copy } = await roundTrip(space);
  assertEquals([copy.bounds, colorsByCell(copy)], [GridAab.EVERYWHERE, colorsByCell(space)]);
  assertEquals(Object.keys(colorsByCell(copy)).length, 3 * 64);
});

Deno.test("writeVox refuses more cubes than a file holds before it reads them", async () => {
  const solid = Space.builder(GridAab.fromLowerSize([0, 0, 0], [1024, 512, 1024]))
    .lightPhysics({ type: "none" }).filledWith(GREY).build();
  await assertRejects(() => writeVox(solid), RangeError, "2 GiB");
});

Deno.test("writeVox follows a definition that has just changed", async () => {
  const definition = new BlockDef(GREY);
  const space = rowOf([definition.toBlock()]);
  definition.block = paint([1, 2, 3]);
  assertEquals(colorsByCell((await roundTrip(space)).copy), { "0,-1,0": "1,2,3" });
});

Deno.test("writeVox writes a readable file for a space with nothing to see", async () => {
  for (const space of [Space.emptyPositive(0, 5, 5), rowOf([Block.fromColor(Rgba.TRANSPARENT)])]) {
    assertEquals((await roundTrip(space)).copy.distinctBlocks(), [AIR]);
  }
});

Deno.test("writeVox gives no cube another's colour when edits reuse a palette slot", async () => {
  // The cube moves between two rails, so it stays in the boxes that the writer listed at first.
  const space = Space.emptyPositive(200, 3, 1);
  space.fill(space.bounds, ([, y]) => y === 1 ? AIR : GREY);
  let x = 1;
  const yielder = () => {
    space.set([x, 1, 0], AIR);
    space.set([x = x % 198 + 1, 1, 0], paint([x, 0, 0]));
  };
  const copy = await readVox(await writeVox(space, { progress: new YieldProgress({ yielder }) }));
  const edits = Object.entries(colorsByCell(copy)).filter(([cell]) => cell.endsWith(",1"));
  assert(edits.length > 0);
  for (const [cell, color] of edits) assertEquals(parseInt(color), parseInt(cell));
});

Deno.test("writeVox writes true colours while a fill is under way", async () => {
  const space = Space.emptyPositive(64, 64, 64);
  const blocks = Array.from({ length: 64 }, (_, x) => paint([x, 0, 0]));
  space.set([63, 63, 63], blocks[63]);
  // The fill starts once the write has seen the palette, and waits halfway for the write to end.
  const [started, halfway, written] = [0, 1, 2].map(() => Promise.withResolvers<void>());
  const pausing = (from: number, reached: () => void, until: Promise<void>) => {
    let fraction = 0;
    const yielder = () => fraction > from ? (reached(), until) : undefined;
    return new YieldProgress({ onProgress: (info) => fraction = info.fraction, yielder });
  };
  const writing = writeVox(space, { progress: pausing(0, started.resolve, halfway.promise) });
  await started.promise;
  const progress = pausing(0.5, halfway.resolve, written.promise);
  const filling = space.fillAsync(space.bounds, ([x]) => blocks[x], progress);
  const bytes = await writing;
  written.resolve();
  await filling;
  const seen = new Set<number>();
  forEachCell(await readVox(bytes), ([x], { color }) => {
    if (!seen.has(x)) assertEquals(color.toSrgb8(), [x, 0, 0, 255]);
    seen.add(x);
  });
  assert(seen.size > 2);
});

Deno.test("writeVox finishes its progress, can be aborted, and checks its arguments", async () => {
  const space = rowOf([GREY]);
  let last = 0;
  await writeVox(space, { progress: new YieldProgress({ onProgress: (i) => last = i.fraction }) });
  assertEquals(last, 1);
  const progress = new YieldProgress({ signal: AbortSignal.abort(new Error("Enough")) });
  await assertRejects(() => writeVox(space, { progress }), Error, "Enough");
  const write = writeVox as (space: unknown, options?: unknown) => Promise<unknown>;
  await assertRejects(() => write({}), TypeError, "expected a Space");
  await assertRejects(() => write(space, { onWarning: true }), TypeError, "onWarning");
});
