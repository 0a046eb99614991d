import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import {
  AIR,
  Block,
  BlockDef,
  Face6,
  GridAab,
  GridRotation,
  Rgb,
  Space,
  YieldProgress,
} from "../../mod.ts";
import { runNow } from "../../_internal/job.ts";
import { createBlock, evaluateInPieces } from "../../space/block.ts";
import { BLUE, box, GREEN, ORIGIN, RED } from "../support/world.ts";

function slabOf(resolution: number, block = RED) {
  const voxels = Space.forBlock(resolution).build();
  voxels.fillUniform(box(ORIGIN, [resolution, resolution / 2, resolution]), block);
  return { voxels, slab: Block.builder().voxels(resolution, voxels).build() };
}

function costsOf(block: Block): number[] {
  const costs: number[] = [];
  runNow(evaluateInPieces(block, (cost) => costs.push(cost)));
  return costs;
}

const costOf = (block: Block) => costsOf(block).reduce((sum, cost) => sum + cost, 0);

Deno.test("voxels are made once, however a block is used, named, turned or zoomed", () => {
  const { voxels, slab } = slabOf(32),
    definition = new BlockDef(slab),
    { primitive } = definition.toBlock();
  const zoom = () => createBlock(primitive, [{ type: "zoom", scale: 4, offset: [0, 1, 0] }]);
  const turned = () => definition.toBlock().rotate(Face6.PZ.clockwise());
  const renamed = Block.builder().displayName("slab").voxels(32, voxels).build();
  const costs = [slab, definition.toBlock(), renamed, zoom(), zoom(), turned(), turned()].map(
    costOf,
  );
  assertEquals(costs.map((cost) => Math.floor(cost / 8 ** 3)), [64, 0, 0, 1, 0, 64, 0]);
  assertStrictEquals(renamed.evaluate().voxels, slab.evaluate().voxels);
});

Deno.test("a turned block has the look that its turned voxels give", () => {
  const wedge = ([x, y, z]: readonly number[]) =>
    x > y + z ? AIR : [RED, GREEN, BLUE][(x + 2 * y) % 3];
  const seen = Block.builder().voxelsFn(4, wedge).build();
  seen.evaluate();
  for (const rotation of GridRotation.ALL) {
    const fresh = Block.builder().voxelsFn(4, wedge).build().rotate(rotation).evaluate();
    const derived = seen.rotate(rotation).evaluate();
    assert(derived.faceColors.equals(fresh.faceColors) && derived.opaque.equals(fresh.opaque));
  }
});

Deno.test("a block of resolution 128 is made in small pieces", () => {
  const costs = costsOf(slabOf(128).slab);
  assertEquals(Math.max(...costs), 4096);
  assert(costs.filter((cost) => cost === 0).length > 1000, "Looking at its faces must pause too");
});

Deno.test("an evaluation that is paused while its voxels change gives the later look", () => {
  const paint = new BlockDef(RED), { voxels, slab } = slabOf(128, paint.toBlock());
  const job = evaluateInPieces(slab);
  assert(!job.next().done && !job.next().done);
  voxels.fillUniform(voxels.bounds, paint.toBlock());
  paint.block = BLUE;
  const { color, opaque } = runNow(job).block;
  assertEquals([color, opaque.values().every(Boolean)], [BLUE.evaluate().color, true]);
});

Deno.test("buildAsync takes the builder as it is at the call, and pauses in a large block", async () => {
  const { slab } = slabOf(128), builder = Space.builder(GridAab.ORIGIN_CUBE).filledWith(slab);
  let pauses = 0;
  const built = builder.buildAsync(new YieldProgress({ yielder: () => void pauses++ }));
  builder.filledWith(BLUE).skyColor(Rgb.ZERO);
  const space = await built;
  assertStrictEquals(space.get(ORIGIN), slab);
  assertEquals(space.physics, Space.emptyPositive(1, 1, 1).physics);
  assert(pauses > 10, `${pauses} pauses`);
});

Deno.test("a textured block keeps its pictures until something cuts through it", () => {
  const all = { width: 1, height: 1, data: [255, 0, 0, 255] };
  const { primitive } = Block.builder().faces({ all }).lightEmission(Rgb.ONE).build();
  const quoted = createBlock(primitive, [{ type: "quote", suppressAmbient: true }]).evaluate();
  assertEquals([quoted.pictures?.px.data[0], quoted.lightEmission], [255, Rgb.ZERO]);
  const part = createBlock(primitive, [{ type: "zoom", scale: 2, offset: ORIGIN }]).evaluate();
  assertEquals(
    [part.pictures, part.color, part.lightEmission],
    [undefined, RED.evaluate().color, Rgb.ONE],
  );
});
