import { assertEquals, assertThrows } from "@std/assert";
import { Block, BlockDef, Face6, Space, Universe } from "../../mod.ts";
import { assertSameItems, ORIGIN, RED, refsOf, unlit, untyped } from "../support/world.ts";

Deno.test("a universe finds members by name and names by member", () => {
  const universe = new Universe();
  const world = universe.insert("0", unlit([1, 1, 1])),
    paint = universe.insert(0, new BlockDef(RED));
  const spare = unlit([1, 1, 1]);
  assertEquals(universe.insertAnonymous(spare), 1);
  assertSameItems(
    [universe.get("0"), universe.get(0), universe.get("x")],
    [world, paint, undefined],
  );
  assertSameItems(universe.spaces(), [world, spare]);
  assertEquals(universe.entries().map(([, member]) => universe.nameOf(member)), ["0", 0, 1]);

  assertEquals(
    [universe.delete("0"), universe.delete("0"), universe.has("0")],
    [true, false, false],
  );
  assertEquals(universe.nameOf(world), undefined);
  assertEquals(universe.insertAnonymous(world), 2);
});

Deno.test("a universe refuses a taken name, a second name, and what is no name or member", () => {
  const universe = new Universe(), world = universe.insert("world", unlit([1, 1, 1]));
  assertThrows(() => universe.insert("world", new BlockDef(RED)), RangeError, "taken");
  assertThrows(() => universe.insert("again", world), RangeError, 'as "world"');
  assertThrows(() => universe.insert(-1, new BlockDef(RED)), RangeError, "-1");
  assertThrows(() => universe.insert("red", untyped(RED)), TypeError, "a Space or a BlockDef");
  assertThrows(() => universe.get(untyped(undefined)), TypeError, "undefined");
  assertEquals(universe.entries().length, 1);
});

Deno.test("visitRefs finds direct dependencies, once each, while they are in use", () => {
  const voxels = Space.forBlock(2).build(), world = unlit([1, 1, 2]), universe = new Universe();
  const definition = new BlockDef(Block.builder().voxels(2, voxels).build());
  world.set(ORIGIN, definition.toBlock());
  world.set([0, 0, 1], definition.toBlock().rotate(Face6.PY.clockwise()));
  universe.insert("world", world);
  universe.insert("definition", definition);
  assertSameItems(refsOf(world), [definition]);
  assertSameItems(refsOf(universe), [definition, voxels]);
  world.fillUniform(world.bounds, RED);
  assertEquals(refsOf(world), []);
});
