// The fixtures are a file of format version 2 and a region of version 1, which every release must
// read. Never regenerate them.
import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { readUniverse } from "../../formats/mod.ts";
import { Face6, GridAab, GridRotation, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { AIR, type BlockDef, Space } from "../../space/mod.ts";
import { fixtureBlocks, lamp, textured } from "../support/saved_blocks.ts";

const fixture = (name: string) =>
  Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const blocks = fixtureBlocks();
const YARD = GridAab.fromLowerSize([-4, -1, 0], [8, 3, 3]);

function lightAt(space: Space, cube: Vec3): number[][] {
  return (["all", "lamps"] as const)
    .map((source) => [...space.readLight(GridAab.singleCube(cube), undefined, { source })]);
}

function assertIsYard(space: Space): void {
  const at = (x: number) => space.get([x, 0, 1]);
  assertStrictEquals(space.get([3, -1, 2]), blocks.stone);
  const turned = blocks.slab.rotate(GridRotation.fromName("RXyz"));
  [lamp(8), AIR, blocks.slab, turned, textured(2)]
    .forEach((block, index) => assert(at(index - 4).equals(block), `${block}`));
  assertEquals([at(1).primitive.type, at(1).evaluate().color], ["indirect", new Rgba(1, 0, 0, 1)]);
  assertEquals(at(2).evaluate().faceColors.get(Face6.PX), new Rgba(0, 0, 1, 0.5));
  assertEquals(lightAt(space, [-3, 0, 1]), [[146, 133, 110, 3], [142, 126, 0, 3]]);
  assertEquals(lightAt(space, [3, 0, 0]), [[95, 95, 112, 3], [0, 0, 0, 3]]);
}

Deno.test("version 2 has its settings, blocks and light", async () => {
  const universe = await readUniverse(fixture("version_2.alliscubesjson"), { blocks });
  const [endless, yard] = ["endless", "yard"].map((name) => universe.get(name) as Space);
  assertEquals([endless.bounds, yard.bounds], [GridAab.EVERYWHERE, YARD]);
  for (const space of [endless, yard]) {
    const { sun, light } = space.physics;
    assertEquals(sun, { direction: [1, 2, -0.5], color: new Rgb(1, 0.75, 0.5) });
    assertEquals(light, { type: "rays", maximumDistance: 6, farField: true, separateLamps: true });
    assertIsYard(space);
    assertStrictEquals(space.get([1, 0, 1]), (universe.get("paint") as BlockDef).toBlock());
    assertEquals(space.evaluateLight(0), 0);
  }
  const stones = endless.blockData().find(({ block }) => block === blocks.stone)!.count;
  assertEquals([stones, endless.get([1e9, -2e9, 5])], [24 + 4096 + 1, blocks.stone]);
  assertEquals(endless.getLighting([1e9, -2e9 + 1, 5]).packed, [96, 96, 112]);
});

Deno.test("a region of version 1 has its blocks and light", () => {
  const space = Space.builder(GridAab.EVERYWHERE)
    .lightPhysics({ type: "rays", maximumDistance: 6, separateLamps: true }).build();
  assertEquals(space.loadRegion(fixture("region_1.bin"), { blocks }), YARD);
  assertIsYard(space);
});
