import {
  assert,
  assertEquals,
  assertLessOrEqual,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import fc from "fast-check";
import { GridAab, GridRotation, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import {
  AIR,
  Block,
  BlockDef,
  FormatError,
  SetCubeError,
  Space,
  type SpaceChange,
} from "../../space/mod.ts";
import { testProperty } from "../support/math_arbitraries.ts";
import { lamp, paint, rowOf, slab, textured, unlit } from "../support/saved_blocks.ts";
import { type Doc, lightOf, portrait } from "../support/universe_json.ts";

const [STONE, RED, BLUE] = [paint(0.5), paint(1, 0, 0), paint(0, 0, 1)];
const TURN = GridRotation.fromName("RXyz");
const box = GridAab.fromLowerSize;
const endless = () => unlit(GridAab.EVERYWHERE);
const cubesOf = (space: Space, region: GridAab) => Array.from(region.cubes(), (c) => space.get(c));

const arbCorner = fc.constantFrom(-(2 ** 31), -20, 0, 13, 2 ** 31 - 21);
const arbRegion = fc.tuple(
  fc.tuple(arbCorner, arbCorner, arbCorner),
  fc.tuple(fc.nat(20), fc.nat(6), fc.nat(20)),
).map(([lower, size]) => box(lower, size));
const MANY = [AIR, ...Array.from({ length: 300 }, (_, i) => paint(i))];

testProperty("a region comes back exactly, over whatever was there, and nothing round it changes", [
  arbRegion,
  fc.array(fc.nat(300), { minLength: 1, maxLength: 400, size: "max" }),
  fc.nat(40),
], (region, picks, run) => {
  const [source, target] = [endless(), endless()];
  let count = 0;
  source.fill(region, () => MANY[picks[Math.floor(count++ / (run + 1)) % picks.length]]);
  const outside = [0, 1, 2].map((axis) => region.upper[axis]) as unknown as Vec3;
  target.fillUniform(region, RED);
  const hasOutside = target.bounds.containsCube(outside) && target.set(outside, BLUE);
  const bytes = source.saveRegion(region);
  assertEquals(target.loadRegion(bytes), region);
  assertEquals(cubesOf(target, region), cubesOf(source, region));
  assertEquals(target.get(outside), hasOutside ? BLUE : AIR);
  assertEquals(target.saveRegion(region), bytes);
}, 40);

Deno.test("a named block comes back as itself, in at most 64 bytes for a cube anywhere", () => {
  const blocks = {
    polished_blackstone_half_slab: slab(STONE),
    grass: textured(16),
    paint: new BlockDef(RED).toBlock(),
    "": STONE,
  };
  for (const cube of [[0, 0, 0], [2 ** 31 - 2, -(2 ** 31), 1e9]] as const) {
    for (const named of [...Object.values(blocks), AIR]) {
      for (const block of [named, named.rotate(TURN)]) {
        const [source, target] = [endless(), endless()];
        source.set(cube, block);
        target.set(cube, BLUE);
        const bytes = source.saveRegion(GridAab.singleCube(cube), { blocks });
        assertLessOrEqual(bytes.length, 64);
        target.loadRegion(bytes, { blocks });
        assert(target.get(cube).equals(block));
        if (block === named) assertStrictEquals(target.get(cube), named);
      }
    }
  }
});

Deno.test("a name stands for whatever block the loader gives it, in any rotation", () => {
  const [before, after] = [slab(RED), slab(BLUE)];
  const source = rowOf(before, before.rotate(TURN));
  const bytes = source.saveRegion(source.bounds, { blocks: { top: before.rotate(TURN) } });
  source.loadRegion(bytes, { blocks: { top: after.rotate(TURN) } });
  assert(source.get([0, 0, 0]).equals(after) && source.get([1, 0, 0]).equals(after.rotate(TURN)));
});

function unnamedBlocks(): Block[] {
  const definition = new BlockDef(slab(lamp(2))), inner = slab(definition.toBlock());
  return [lamp(3), slab(RED), inner, inner.rotate(TURN), definition.toBlock(), textured(8)];
}

Deno.test("other blocks are written in full", () => {
  const source = rowOf(...unnamedBlocks()), target = unlit(source.bounds);
  target.loadRegion(source.saveRegion(source.bounds));
  assertEquals(portrait(target), portrait(source));
  assert(target.get([5, 0, 0]).equals(textured(8)));
  assert(target.get([2, 0, 0]).rotate(TURN).equals(target.get([3, 0, 0])));
});

Deno.test("blocks written in full become those that the space or the program has", () => {
  const blocks = unnamedBlocks(), source = rowOf(...blocks);
  const bytes = source.saveRegion(source.bounds);
  source.loadRegion(bytes);
  assert(cubesOf(source, source.bounds).every((block, x) => block.equals(blocks[x])));

  const [named, target] = [Object.fromEntries(blocks.entries()), unlit(source.bounds)];
  target.loadRegion(bytes, { blocks: named });
  cubesOf(target, target.bounds).forEach((block, x) => assertStrictEquals(block, blocks[x]));
});

Deno.test("tiles with the same unnamed blocks share palette entries", () => {
  const [source, target] = [endless(), endless()], blocks = unnamedBlocks();
  for (let y = 0; y < 3; y++) {
    const tile = box([0, y, 0], [blocks.length, 1, 1]);
    source.fill(tile, ([x]) => blocks[(x + y) % blocks.length]);
    target.loadRegion(source.saveRegion(tile));
  }
  assertEquals(target.distinctBlocks().length, blocks.length + 1);
});

Deno.test("definitions that only look alike stay apart, and one that has changed is not taken", () => {
  const [a, b] = [new BlockDef(RED), new BlockDef(RED)];
  const space = rowOf(a.toBlock(), b.toBlock());
  const [second, both] = [box([1, 0, 0], [1, 1, 1]), space.bounds].map((r) => space.saveRegion(r));
  space.loadRegion(second);
  assertStrictEquals(space.get([1, 0, 0]), b.toBlock());
  b.block = BLUE;
  space.loadRegion(both);
  assertStrictEquals(space.get([0, 0, 0]), a.toBlock());
  assert(![a, b].some((definition) => space.get([1, 0, 0]).equals(definition.toBlock())));
  assertEquals(space.getEvaluated([1, 0, 0]).color, new Rgba(1, 0, 0, 1));
});

Deno.test("a voxel block that differs in one voxel is not taken", () => {
  const dotted = (z: number) =>
    Block.builder().voxelsFn(32, (v) => v.join() === `31,0,${z}` ? RED : STONE).build();
  const [source, target] = [rowOf(dotted(4)), rowOf(dotted(5))], before = target.get([0, 0, 0]);
  target.loadRegion(source.saveRegion(source.bounds));
  assert(!target.get([0, 0, 0]).equals(before));
  assertEquals(target.getEvaluated([0, 0, 0]).voxels, source.getEvaluated([0, 0, 0]).voxels);
});

Deno.test("loading is one event", () => {
  const [source, target] = [endless(), endless()], region = box([-20, 0, 0], [70, 40, 5]);
  source.fill(region, ([x, y]) => x > y ? STONE : x < 0 ? RED : AIR);
  const events: SpaceChange[] = [];
  target.listen((change) => change.type !== "palette" && events.push(change));
  target.loadRegion(source.saveRegion(region));
  assertEquals(events, [{ type: "blocks", region }]);
});

Deno.test("a huge region costs what it holds", () => {
  const [source, target] = [endless(), endless()];
  const cubes: Vec3[] = [[-(2 ** 31), 0, 5], [1e9, -1e9, 7], [2 ** 31 - 2, 2 ** 31 - 2, 0]];
  for (const cube of cubes) source.set(cube, STONE);
  target.set([4, 4, 4], RED);
  const bytes = source.saveRegion(GridAab.EVERYWHERE, { blocks: { STONE }, light: true });
  assertLessOrEqual(bytes.length, 128);
  assertEquals(target.loadRegion(bytes, { blocks: { STONE } }), GridAab.EVERYWHERE);
  assertEquals([...target.occupiedRegions()], cubes.map(GridAab.singleCube));
});

function litRoom(): Space {
  const space = Space.builder(box([-4, 0, 10], [10, 5, 10])).skyColor(new Rgb(0.2, 0.2, 0.4))
    .lightPhysics({ type: "rays", maximumDistance: 8 }).build();
  space.fillUniform(box([-4, 0, 10], [10, 1, 10]), STONE);
  space.set([0, 1, 15], lamp(8));
  space.evaluateLight(0);
  return space;
}

Deno.test("light is saved only when asked for, shows at once, and settles to its surroundings", () => {
  const source = litRoom(), fresh = () => Space.builder(source.bounds).physics(source.physics);
  const [dark, lit] = [false, true].map((light) => {
    const target = fresh().build();
    target.loadRegion(source.saveRegion(source.bounds, { light }));
    return target;
  });
  assertEquals(lightOf(lit), lightOf(source));
  assert(dark.getLighting([1, 1, 15]).status !== "visible");

  const night = fresh().skyColor(Rgb.ZERO).build(), far: Vec3 = [5, 1, 10];
  night.loadRegion(source.saveRegion(source.bounds, { light: true }));
  night.evaluateLight(0);
  assert(night.getLighting(far).value().b < 0.5 * source.getLighting(far).value().b);
});

Deno.test("light arrives even where the blocks are the same already", () => {
  const source = litRoom(), air = box([1, 1, 12], [3, 2, 3]);
  const target = Space.builder(source.bounds).physics(source.physics).build();
  target.loadRegion(source.saveRegion(source.bounds));
  const events: SpaceChange[] = [];
  target.listen((change) => events.push(change));
  target.loadRegion(source.saveRegion(air, { light: true }));
  assertEquals(target.readLight(air), source.readLight(air));
  assert(events.some(({ type }) => type === "light"));
});

function assertRefused(space: Space, bytes: Uint8Array, cause: string, options?: Doc): void {
  const before = space.saveRegion(space.bounds), events: SpaceChange[] = [];
  space.listen((change) => events.push(change));
  assertThrows(() => space.loadRegion(bytes, options), FormatError, cause);
  assertEquals([space.saveRegion(space.bounds), events], [before, []]);
}

Deno.test("an unknown name, a limit or the bounds refuse a region, and nothing changes", () => {
  const source = rowOf(STONE, RED, RED), target = rowOf(BLUE, BLUE, BLUE);
  const blocks = { stone: STONE, toString: RED },
    bytes = source.saveRegion(source.bounds, { blocks });
  assertRefused(target, bytes, '"stone"');
  assertRefused(target, bytes, '"toString"', { blocks: { stone: STONE } });
  assertRefused(target, bytes, "limit of 2", { blocks, maxVolume: 2 });
  assertRefused(rowOf(BLUE), bytes, "outside bounds", { blocks });
  assertRefused(target, bytes.with(2, 2), "version 2 is newer", { blocks });
  assertRefused(target, new TextEncoder().encode("{}"), "not a region");
  assertEquals(target.loadRegion(bytes, { blocks, maxVolume: 3 }), source.bounds);
});

Deno.test("the default limit counts what is stored", () => {
  const source = endless(), solid = box([0, 0, 0], [1024, 272, 1024]);
  source.fillUniform(solid, STONE);
  assertRefused(endless(), source.saveRegion(solid), "over the limit");
});

Deno.test("any changed bit, and any cut, is noticed", () => {
  const source = rowOf(STONE, AIR, RED), target = rowOf(BLUE, BLUE, BLUE);
  const bytes = source.saveRegion(source.bounds, { blocks: { STONE, RED } });
  const load = (bytes: Uint8Array) => () => target.loadRegion(bytes, { blocks: { STONE, RED } });
  for (let at = 0; at < bytes.length; at++) {
    assertThrows(load(bytes.subarray(0, at)), FormatError);
    assertThrows(load(bytes.with(at, bytes[at] ^ 1 << at % 8)), FormatError);
  }
  assertThrows(load(Uint8Array.of(...bytes, 0)), FormatError);
  assertEquals(target.distinctBlocks(), [BLUE]);
});

Deno.test("a region that would overfill the palette changes nothing", () => {
  const blocks = Array.from({ length: 65536 }, (_, i) => paint(i % 65535, 1, 1));
  const full = Space.builder(box([0, 0, 0], [1, 1, 65538])).lightPhysics({ type: "none" })
    .paletteAndContents(blocks, Uint16Array.from({ length: 65538 }, (_, i) => i % 65535)).build();
  const source = endless(), region = box([0, 0, 0], [1, 1, 2]);
  source.fill(region, ([, , z]) => z ? RED : BLUE);
  assertThrows(() => full.loadRegion(source.saveRegion(region)), SetCubeError, "kinds");
  assertEquals(full.get([0, 0, 1]), blocks[1]);
});

Deno.test("bad arguments are named", () => {
  const space = rowOf(STONE), { bounds } = space, bytes = space.saveRegion(bounds);
  assertThrows(() => space.saveRegion(bounds.expand(1)), RangeError, "outside bounds");
  assertThrows(() => space.saveRegion([0, 0, 0] as Doc), TypeError, "GridAab");
  assertThrows(() => space.saveRegion(bounds, { light: 1 as Doc }), TypeError, "light");
  assertThrows(() => space.saveRegion(bounds, { blocks: { a: 1 as Doc } }), TypeError, '"a"');
  assertThrows(() => space.saveRegion(bounds, { blocks: new Map() as Doc }), TypeError, "blocks");
  assertThrows(() => space.loadRegion("bytes" as Doc), TypeError, "Uint8Array");
  assertThrows(() => space.loadRegion(bytes, { maxVolume: -1 }), RangeError, "maxVolume");
  assertEquals(space.loadRegion(bytes.buffer), bounds);
  assertEquals(space.loadRegion(Uint8Array.of(9, ...bytes).subarray(1)), bounds);
});
