import { assert, assertEquals, assertGreater, assertStringIncludes } from "@std/assert";
import { GridAab, Rgb, Rgba } from "../../math/mod.ts";
import { AIR, Block, BlockDef, type LightScale, Space } from "../../space/mod.ts";
import {
  blob,
  type Doc,
  lightOf,
  litSpace,
  load,
  unblob,
  universe,
} from "../support/universe_json.ts";

const STONE = Block.fromColor(new Rgba(0.6, 0.5, 0.4, 1));
const GLASS = Block.fromColor(new Rgba(0.2, 0.4, 0.9, 0.3));
const LAMP = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(9, 6, 3)).build();

/** A lamp and a pane, in a sealed room or on open ground, with settled light. */
function scene(isSealed: boolean, wall = STONE): Space {
  const space = Space.builder(GridAab.forBlock(8)).filledWith(wall).build();
  const [lower, upper] = isSealed ? [1, 7] : [0, 8];
  space.fillUniform(GridAab.fromLowerUpper([lower, 1, lower], [upper, upper, upper]), AIR);
  space.set([2, 1, 2], LAMP);
  space.set([4, 1, 3], GLASS);
  space.evaluateLight(0);
  return space;
}

/** As another program would save it: with nothing to say which scale it has. */
function unlabelled(space: Space, lightScale: LightScale): Doc {
  return { ...space.toJSON({ lightScale }), cubespace: undefined };
}

function assertSameLight(actual: Space, expected: Space, tolerance: number): void {
  const bytes = lightOf(expected);
  assert(bytes.some((byte) => byte > 3));
  lightOf(actual).forEach((byte, at) => {
    assert(Math.abs(byte - bytes[at]) <= (at % 4 === 3 ? 0 : tolerance), `byte ${at} is ${byte}`);
  });
}

for (const isSealed of [true, false]) {
  Deno.test(`a sample tells the scales apart ${isSealed ? "indoors" : "outdoors"}`, () => {
    const space = scene(isSealed);
    for (const [scale, tolerance] of [["0.9", 0], ["0.10", 1]] as const) {
      const [loaded, warnings] = load(universe({ world: unlabelled(space, scale) }));
      assertEquals(warnings, []);
      assertSameLight(loaded.spaces()[0], space, tolerance);
      assertEquals(loaded.spaces()[0].evaluateLight(0), 0);
    }
  });
}

Deno.test("our own key decides the scale, and the option overrides it", () => {
  const world = { ...litSpace([154, 0, 255, 3]), cubespace: { version: 1, light_scale: "0.10" } };
  const packed = (options = {}) => Space.fromJSON(world, options).getLighting([0, 0, 0]).packed;
  assertEquals(packed(), [144, 0, 255]);
  assertEquals(packed({ lightScale: "0.9" }), [154, 0, 255]);
});

Deno.test("saving for 0.10 writes 1 as 144, and leaves the space alone", () => {
  const space = Space.fromJSON(litSpace([128, 144, 0, 3]), { lightScale: "0.9" });
  const saved = space.toJSON({ lightScale: "0.10" });
  assertEquals([...unblob(saved.light)], [144, 154, 0, 3, 0, 0, 0, 2]);
  assertEquals(saved.cubespace, { version: 1, light_scale: "0.10" });
  assertEquals(space.getLighting([0, 0, 0]).packed, [128, 144, 0]);
});

Deno.test("light that fits neither scale is computed again", () => {
  const space = scene(false);
  const light = blob(lightOf(space).map((byte, at) => at % 4 === 3 ? byte : byte * 0.75));
  const [loaded, warnings] = load(universe({ world: { ...unlabelled(space, "0.9"), light } }));
  assertStringIncludes(warnings.join(), "unclear");
  const [world] = loaded.spaces();
  assertEquals(world.getLighting([6, 1, 6]).status, "uninitialized");
  assertGreater(world.evaluateLight(0), 0);
  assertSameLight(world, space, 2);
});

Deno.test("a part that only later releases write settles an unclear scale", () => {
  const [loaded, warnings] = load(
    universe({ world: litSpace([104, 104, 104, 3]), tag: { type: "TagDefV1" } }),
  );
  assertEquals(warnings, []);
  assertEquals(loaded.spaces()[0].getLighting([0, 0, 0]).packed, [64, 64, 64]);
});

Deno.test("a file with rays but no light has all of it queued", () => {
  const space = scene(true);
  const loaded = Space.fromJSON({ ...space.toJSON(), light: null });
  assertGreater(loaded.evaluateLight(0), 0);
  assertSameLight(loaded, space, 2);
});

Deno.test("light that is queued at saving is queued at loading", () => {
  const space = scene(true);
  space.set([5, 5, 5], LAMP);
  const loaded = Space.fromJSON(JSON.parse(JSON.stringify(space)));
  assertGreater(loaded.evaluateLight(0), 0);
  assertGreater(space.evaluateLight(0), 0);
  assertSameLight(loaded, space, 2);
});

Deno.test("light that a changed definition has spoiled is queued too", () => {
  const wall = new BlockDef(STONE);
  const space = scene(true, wall.toBlock());
  wall.block = Block.fromColor(Rgba.BLACK);
  const loaded = Space.fromJSON(space.toJSON());
  loaded.evaluateLight(0);
  assertSameLight(loaded, scene(true, wall.block), 2);
});
