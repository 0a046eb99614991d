import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { readUniverse, writeUniverse } from "../../formats/mod.ts";
import { Face6, GridAab, GridRotation, Rgba } from "../../math/mod.ts";
import { Block, BlockDef, Space, SpaceTransaction, Universe } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { lamp, paint, picture, rowOf, slab, textured, unlit } from "../support/saved_blocks.ts";
import { type Doc, load, save } from "../support/universe_json.ts";

const [STONE, RED, BLUE] = [paint(0.5), paint(1, 0, 0), paint(0, 0, 1)];
const TURN = GridRotation.fromName("RYZX");
const QUIET = { onWarning() {} };

const blocksOf = (space: Space) => Array.from(space.bounds.cubes(), (cube) => space.get(cube));

function programBlocks() {
  const paint = new BlockDef(RED).toBlock();
  return { lamp: lamp(2), slab: slab(STONE), paint, painted: slab(paint), grass: textured(4) };
}

Deno.test("every loader makes blocks with the same content the program's own", async () => {
  const saved = rowOf(...Object.values(programBlocks())), universe = new Universe();
  universe.insert("world", saved);
  const [blocks, json] = [programBlocks(), universe.toJSON(QUIET)];
  for (
    const loaded of [
      Space.fromJSON(saved.toJSON(), { blocks }),
      await Space.fromJSONAsync(saved.toJSON(), undefined, { blocks }),
      Universe.fromJSON(json, { blocks }).get("world"),
      (await Universe.fromJSONAsync(json, undefined, { blocks })).get("world"),
      (await readUniverse(await writeUniverse(universe, QUIET), { blocks })).get("world"),
    ] as Space[]
  ) {
    Object.values(blocks).forEach((block, x) => assertStrictEquals(loaded.get([x, 0, 0]), block));
    SpaceTransaction.setCube([1, 0, 0], blocks.slab, STONE).execute(loaded);
  }
});

Deno.test("placing, saving and loading adds neither palette entries nor members", () => {
  const blocks = programBlocks(), all = Object.values(blocks);
  let universe = new Universe();
  universe.insert("world", unlit(GridAab.fromLowerSize([0, 0, 0], [5, 3, 1])));
  const sizes = [0, 1, 2].map((y) => {
    all.forEach((block, x) => universe.spaces()[0].set([x, y, 0], block.rotate(TURN)));
    const [saved] = save(universe);
    [universe] = load(saved, { blocks });
    return [saved.members.length, universe.spaces()[0].distinctBlocks().length];
  });
  assertEquals(sizes, [[5, 6], [5, 6], [5, 5]]);
});

Deno.test("the program's definitions take the place of the loaded ones, and are followed", () => {
  const [a, b] = [new BlockDef(RED), new BlockDef(RED)];
  const [saved] = save({ world: rowOf(b.toBlock(), a.toBlock(), slab(a.toBlock())), b, a });
  const [universe] = load(saved, { blocks: { a: a.toBlock(), b: b.toBlock() } });
  assertStrictEquals(universe.get("a"), a);
  assertStrictEquals(universe.get("b"), b);
  a.block = BLUE;
  const world = universe.get("world") as Space;
  const blues = blocksOf(world).map((block) => block.evaluate().color.b);
  assertEquals(blues, [0, 1, 1]);
});

Deno.test("blocks with equal voxels and other names stay apart, and others stay loaded ones", () => {
  const named = (name: string, material = STONE) =>
    Block.builder().displayName(name).voxelsFn(2, () => material).build();
  const blocks = { a: named("a"), b: named("b") };
  const saved = rowOf(named("b"), named("a"), named("a"), named("a", RED), named("c"));
  const loaded = blocksOf(Space.fromJSON(saved.toJSON(), { blocks }));
  const names = loaded.map((block) => Object.entries(blocks).find(([, own]) => own === block)?.[0]);
  assertEquals(names, ["b", "a", "a", undefined, undefined]);
  assertEquals(loaded[3].evaluate().color, new Rgba(1, 0, 0, 1));
});

Deno.test("a space that holds its own block loads as a new space", () => {
  const space = unlit(GridAab.fromLowerSize([0, 0, 0], [3, 2, 2]));
  const own = Block.builder().voxels(2, space).build();
  space.set([2, 0, 0], own);
  assert(Space.fromJSON(space.toJSON(), { blocks: { own } }) !== space);
  assertStrictEquals(Space.fromJSON(rowOf(own).toJSON(), { blocks: { own } }).get([0, 0, 0]), own);
  assertThrows(
    () => Space.fromJSON(space.toJSON(), { blocks: { own: 1 as Doc } }),
    TypeError,
    "own",
  );
});

Deno.test("textured blocks come back exactly, and add no member", () => {
  const grass = textured(16), definition = new BlockDef(textured(2));
  const blocks = [grass, grass.rotate(TURN), definition.toBlock()];
  const [saved, warnings] = save({ world: rowOf(...blocks), definition });
  assertEquals([saved.cubespace.version, saved.members.length, warnings], [1, 4, []]);
  assertOpensIn09(saved);
  const [universe] = load(saved), loaded = blocksOf(universe.get("world") as Space);
  assertEquals(universe.entries().length, 2);
  assert(loaded[0].equals(blocks[0]) && loaded[1].equals(blocks[1]));
  assertEquals(loaded[2].evaluate().pictures!.values(), blocks[2].evaluate().pictures!.values());
  assertEquals(save(universe)[0], saved);
});

Deno.test("without our own keys, a textured block is a voxel block that 0.9 can evaluate", () => {
  const top = { width: 1, height: 1, data: [0, 255, 0, 255] };
  const sides = picture(128, 1);
  sides.data.fill(255, 256);
  const block = Block.builder().displayName("turf").faces({ all: sides, top }).build();
  const [saved, warnings] = save({ world: rowOf(block) });
  const plain = JSON.parse(JSON.stringify(saved, (k, v) => k === "cubespace" ? undefined : v));
  const look = (load(plain)[0].get("world") as Space).getEvaluated([0, 0, 0]);
  assertEquals(
    [warnings, look.pictures, look.resolution, look.displayName],
    [[], undefined, 64, "turf"],
  );
  assert(look.faceColors.get(Face6.PY).r < 0.05 && look.faceColors.get(Face6.NY).r > 0.95);
  assert((load(saved)[0].get("world") as Space).get([0, 0, 0]).equals(block));
});
