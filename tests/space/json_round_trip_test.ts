import {
  assert,
  assertEquals,
  assertNotEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import fc from "fast-check";
import { GridAab, Rgba } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { AIR, Block, BlockDef, EvalBlockError, Space, Universe } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import {
  arbCube,
  arbGridAab,
  arbRgb,
  arbRgba,
  arbRotation,
  arbVec3,
  testProperty,
} from "../support/math_arbitraries.ts";
import { type Doc, lightOf, portrait, unblob } from "../support/universe_json.ts";

const RED = Block.fromColor(new Rgba(1, 0, 0, 1));
const BLUE = Block.fromColor(new Rgba(0, 0, 1, 1));

const viaText = (value: unknown): Doc => JSON.parse(JSON.stringify(value));

const arbText = fc.string({ unit: "binary", maxLength: 6 });
const arbPoint = arbVec3(fc.double({ noNaN: true, noDefaultInfinity: true }));
const arbAtom = fc.tuple(arbRgba, arbRgb, arbText, fc.boolean(), fc.boolean())
  .map(([color, emission, name, selectable, isHard]) =>
    Block.builder().color(color).lightEmission(emission).displayName(name).selectable(selectable)
      .collision(isHard ? "hard" : "none").build()
  );

function arbSpaceOf(arbBlock: fc.Arbitrary<Block>): fc.Arbitrary<Space> {
  return fc.record({
    bounds: arbGridAab,
    blocks: fc.array(arbBlock, { minLength: 1, maxLength: 4 }),
    picks: fc.array(fc.nat(255), { minLength: 1 }),
    physics: fc.record({
      gravity: arbPoint,
      sky: fc.oneof(
        fc.record({ type: fc.constant("uniform"), color: arbRgb }),
        fc.record({
          type: fc.constant("octants"),
          colors: fc.array(arbRgb, { minLength: 8, maxLength: 8 }),
        }),
      ),
      light: fc.oneof(
        fc.constant({ type: "none" }),
        fc.record({ type: fc.constant("rays"), maximumDistance: fc.nat(255) }),
      ),
    }),
    spawn: fc.record({
      bounds: arbGridAab,
      eyePosition: fc.option(arbPoint, { nil: undefined }),
      lookDirection: arbPoint,
    }),
  }).map(({ bounds, blocks, picks, physics, spawn }) => {
    const space = Space.builder(bounds).physics(physics).spawn(spawn).filledWith(RED).build();
    let count = 0;
    space.fill(bounds, () => blocks[picks[count++ % picks.length] % blocks.length]);
    return space;
  });
}

function arbBlockOf(depth: number): fc.Arbitrary<Block> {
  if (depth === 0) return fc.oneof(fc.constant(AIR), arbAtom);
  const inner = arbBlockOf(depth - 1);
  return fc.oneof(
    inner,
    inner.map((block) => new BlockDef(block).toBlock()),
    fc.tuple(arbSpaceOf(inner), fc.constantFrom(1, 2, 4), arbCube, arbRotation)
      .map(([space, resolution, offset, rotation]) =>
        Block.builder().voxels(resolution, space, offset).build().rotate(rotation)
      ),
  );
}

const arbSpace = arbSpaceOf(arbBlockOf(2));
const arbEntries = fc.uniqueArray(
  fc.tuple(
    fc.oneof(arbText, fc.nat(3), fc.maxSafeNat()),
    fc.oneof(arbSpace, arbBlockOf(2).map((block) => new BlockDef(block))),
  ),
  { selector: ([name]) => name, maxLength: 4 },
);

testProperty("random universes survive saving", [arbEntries], (entries) => {
  const universe = new Universe();
  for (const [name, member] of entries) universe.insert(name, member);
  const saved = viaText(universe.toJSON({ onWarning() {} }));
  assertOpensIn09(saved);
  const loaded = Universe.fromJSON(saved);
  for (const [name, member] of entries) assertEquals(portrait(loaded.get(name)), portrait(member));
  assertEquals(loaded.entries().length, saved.members.length);
}, 60);

testProperty("random lone spaces survive saving, with their light", [arbSpace], (space) => {
  space.evaluateLight(0);
  const loaded = Space.fromJSON(viaText(space));
  assertEquals(portrait(loaded), portrait(space));
  assertEquals(lightOf(loaded), lightOf(space));
  assertEquals(loaded.evaluateLight(0), 0);
}, 40);

Deno.test("a definition that was shared is still shared", () => {
  const [universe, paint] = [new Universe(), new BlockDef(RED)];
  for (const name of ["a", "b"]) {
    universe.insert(name, Space.emptyPositive(1, 1, 1)).set([0, 0, 0], paint.toBlock());
  }
  const loaded = Universe.fromJSON(viaText(universe));
  assertEquals(universe.entries().length, 2);
  const definition = loaded.get(0) as BlockDef;
  definition.block = BLUE;
  for (const space of loaded.spaces()) {
    assertStrictEquals(space.get([0, 0, 0]), definition.toBlock());
    space.evaluateLight(0);
    assertEquals(space.getEvaluated([0, 0, 0]).color, BLUE.evaluate().color);
  }
});

Deno.test("a space can hold a block made of its own cubes", () => {
  const space = Space.emptyPositive(3, 2, 2);
  space.set([0, 0, 0], RED);
  space.set([2, 0, 0], Block.builder().voxels(2, space).build());
  const loaded = Space.fromJSON(viaText(space));
  assertStrictEquals((loaded.get([2, 0, 0]).primitive as { space: Space }).space, loaded);
  assertEquals(loaded.getEvaluated([2, 0, 0]).color, new Rgba(1, 0, 0, 0.25));
});

Deno.test("a full palette survives", () => {
  const blocks = Array.from({ length: 65536 }, (_, i) => Block.fromColor(new Rgba(i, 0, 0, 1)));
  const space = Space.builder(GridAab.fromLowerSize([0, 0, 0], [1, 256, 256]))
    .lightPhysics({ type: "none" })
    .paletteAndContents(blocks, Uint16Array.from(blocks.keys())).build();
  const loaded = Space.fromJSON(space.toJSON(), { maxVolume: 65536 });
  assert([...space.bounds.cubes()].every((cube, i) => loaded.get(cube).equals(blocks[i])));
});

Deno.test("toJSON ignores the key that JSON.stringify passes, and shares nothing", () => {
  const space = Space.emptyPositive(1, 1, 1);
  const json: Doc = space.toJSON();
  assertEquals(viaText({ space, list: [space] }), { space: json, list: [json] });
  json.bounds.upper[0] = json.physics.gravity[0] = 9;
  assertNotEquals(space.toJSON(), json);
});

Deno.test("a definition that is part of itself is not saved", () => {
  const universe = new Universe();
  const loop = universe.insert("loop", new BlockDef(AIR));
  loop.block = loop.toBlock();
  assertThrows(() => universe.toJSON(), EvalBlockError, "cycle");
});

Deno.test("bad options are named", () => {
  const [space, json] = [Space.emptyPositive(1, 1, 1), new Universe().toJSON()];
  assertThrows(() => space.toJSON({ lightScale: "auto" } as Doc), RangeError, '"auto"');
  assertThrows(() => Universe.fromJSON(json, { lightScale: 0.1 } as Doc), RangeError, "0.1");
  assertThrows(() => Universe.fromJSON(json, { maxVolume: NaN }), RangeError, "NaN");
  assertThrows(() => Universe.fromJSON(json, { maxVolume: "9" } as Doc), TypeError, "maxVolume");
  assertThrows(() => Universe.fromJSON(json, { onWarning: 1 } as Doc), TypeError, "onWarning");
  assertThrows(() => Universe.fromJSON(json, null as Doc), TypeError, "options");
});

Deno.test("the async forms give the same, and can be aborted", async () => {
  const space = Space.emptyPositive(4, 4, 4);
  space.set([1, 2, 3], Block.builder().voxelsFn(2, () => RED).build());
  assertEquals(await space.toJSONAsync(), space.toJSON());
  assertEquals(portrait(await Space.fromJSONAsync(space.toJSON())), portrait(space));
  const aborted = new YieldProgress({ signal: AbortSignal.abort(new Error("enough")) });
  await assertRejects(() => space.toJSONAsync(aborted), Error, "enough");
  await assertRejects(() => Space.fromJSONAsync(space.toJSON(), aborted), Error, "enough");
});

Deno.test("a space that is edited at every pause is saved as it was at one moment", async () => {
  const space = Space.emptyPositive(64, 64, 64);
  let edits = 0;
  const yielder = () => {
    const block = Block.fromColor(new Rgba(++edits, 0, 0, 1));
    for (const corner of [0, 63]) space.set([corner, corner, corner], block);
  };
  const saved = await space.toJSONAsync(new YieldProgress({ yielder }));
  const loaded = Space.fromJSON(saved);
  assert(edits > 4 && !loaded.get([0, 0, 0]).equals(AIR));
  assertEquals(loaded.get([0, 0, 0]), loaded.get([63, 63, 63]));
});

Deno.test("blobs of every length and texture unpack with zlib to the same bytes", () => {
  const blocks = Array.from({ length: 300 }, (_, i) => Block.fromColor(new Rgba(i, 0, 0, 1)));
  let seed = 1;
  for (const length of [0, 1, 2, 3, 16383, 16384, 16385, 49152, 200_001]) {
    for (const run of [1, 7, 5000]) {
      const indices = Uint16Array.from({ length }, (_, i) => {
        if (i % run === 0) seed = Math.imul(seed, 1664525) + 1013904223 >>> 0;
        return (seed >>> 12) % blocks.length;
      });
      const space = Space.builder(GridAab.fromLowerSize([0, 0, 0], [1, 1, length]))
        .lightPhysics({ type: "none" }).paletteAndContents(blocks, indices).build();
      const [saved, expected] = [space.toJSON(), space.readBlockIndices(space.bounds).join()];
      assertEquals(new Uint16Array(unblob(saved.contents).buffer).join(), expected);
      assertEquals(Space.fromJSON(saved).readBlockIndices(space.bounds).join(), expected);
    }
  }
});

Deno.test("an empty space survives, however wide it is", () => {
  const space = Space.empty(
    GridAab.fromLowerUpper([-(2 ** 31), 5, 0], [2 ** 31 - 1, 5, 2 ** 31 - 1]),
  );
  assertEquals(Space.fromJSON(viaText(space), { maxVolume: 0 }).bounds, space.bounds);
});
