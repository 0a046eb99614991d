import { assertStrictEquals, assertThrows } from "@std/assert";
import { chooseSpace } from "../../cli/_spaces.ts";
import { Block, BlockDef, Space, Universe } from "../../mod.ts";
import { ForeignMember } from "../../space/foreign_data.ts";

Deno.test("the main space is a character's, lit, named or large, and never a block's", () => {
  const universe = new Universe();
  assertThrows(() => chooseSpace(universe, undefined), Error, "the file has none");
  const voxels = universe.insert("voxels", Space.emptyPositive(16, 16, 16));
  universe.insert("block", new BlockDef(Block.builder().voxels(16, voxels).build()));
  assertThrows(() => chooseSpace(universe, undefined), Error, '--space takes "voxels"');

  const rising = [
    ["unlit", Space.forBlock(8).build()],
    [7, Space.emptyPositive(4, 4, 4)],
    ["small", Space.emptyPositive(1, 1, 1)],
    ["larger", Space.emptyPositive(2, 2, 2)],
  ] as const;
  for (const [name, space] of rising) {
    universe.insert(name, space);
    assertStrictEquals(chooseSpace(universe, undefined), space);
  }
  const [[, home], [, anonymous]] = rising;
  universe.insert(
    "character",
    new ForeignMember("Character", { json: "{}", refs: [voxels, home] }),
  );
  assertStrictEquals(chooseSpace(universe, undefined), home);

  assertStrictEquals(chooseSpace(universe, "voxels"), voxels);
  assertStrictEquals(chooseSpace(universe, "7"), anonymous);
  assertThrows(() => chooseSpace(universe, "block"), Error, 'none is named "block"');
});
