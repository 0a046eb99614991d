import { assert, assertEquals, assertGreater } from "@std/assert";
import { GridAab, Rgb } from "../../math/mod.ts";
import { AIR, Space, type SpacePhysics, Tick } from "../../space/mod.ts";
import { assertOpensIn09 } from "../support/dialect_0_9.ts";
import { lamp, paint } from "../support/saved_blocks.ts";
import { load, save } from "../support/universe_json.ts";

const box = GridAab.fromLowerSize;
const YARD = box([10, 0, 0], [12, 40, 6]), ROOF = box([10, 38, 0], [12, 1, 6]);
const RAYS = { type: "rays", maximumDistance: 6 } as const;
const SUN = { direction: [0.01, 2, -1e-3], color: new Rgb(2, 1.5, 1) } as const;
const EVERYTHING = { sun: SUN, light: { ...RAYS, farField: true, separateLamps: true } };

function yard(settings: Partial<SpacePhysics>, bounds = YARD): Space {
  const space = Space.empty(bounds);
  space.physics = { ...space.physics, light: RAYS, ...settings };
  space.fillUniform(box([10, 0, 0], [12, 1, 6]), paint(0.5));
  space.fillUniform(box([20, 1, 0], [1, 3, 6]), paint(0.8));
  space.set([12, 1, 2], lamp(8));
  space.evaluateLight(0);
  return space;
}

function layersOf(space: Space): Uint8Array[] {
  const { light } = space.physics;
  const hasLamps = light.type === "rays" && light.separateLamps;
  return (hasLamps ? ["all", "lamps"] as const : ["all"] as const)
    .map((source) => space.readLight(YARD, undefined, { source }));
}

/** Statuses are equal, and colours within two units above the floor of the scale. */
function assertSameLight(actual: Space, expected: Space): void {
  const layers = layersOf(actual);
  layersOf(expected).forEach((bytes, layer) =>
    bytes.forEach((byte, at) => {
      const [got, [floor, most]] = [layers[layer][at], at % 4 === 3 ? [0, 0] : [32, 2]];
      assert(Math.abs(Math.max(floor, got) - Math.max(floor, byte)) <= most, `${got} for ${byte}`);
    })
  );
}

const SETTINGS: [string, Partial<SpacePhysics>, version: number][] = [
  ["no setting", {}, 1],
  ["a sun", { sun: SUN }, 2],
  ["a sun with light off", { sun: SUN, light: { type: "none" } }, 2],
  ["the far field", { light: { ...RAYS, farField: true } }, 2],
  ["separate lamps", { light: { ...RAYS, separateLamps: true } }, 2],
  ["every setting", EVERYTHING, 2],
];

for (const [name, settings, version] of SETTINGS) {
  Deno.test(`a space with ${name} is version ${version}, opens in 0.9, and keeps its light`, () => {
    const world = yard(settings), [saved, warnings] = save({ world });
    assertEquals([saved.cubespace.version, world.toJSON().cubespace.version], [version, version]);
    assertEquals(warnings, []);
    assertOpensIn09(saved);
    for (const loaded of [load(saved)[0].spaces()[0], Space.fromJSON(world.toJSON())]) {
      assertEquals(loaded.physics, world.physics);
      assertEquals(layersOf(loaded), layersOf(world));
      assertEquals(loaded.evaluateLight(0), 0);
    }
  });
}

Deno.test("an endless space keeps both kinds of light, on either scale", () => {
  const world = yard(EVERYTHING, GridAab.EVERYWHERE), loaded = Space.fromJSON(world.toJSON());
  assertEquals([layersOf(loaded), loaded.evaluateLight(0)], [layersOf(world), 0]);
  assertSameLight(Space.fromJSON(world.toJSON({ lightScale: "0.10" })), world);
});

Deno.test("the lamps' light is computed again if a file lacks it", () => {
  const world = yard(EVERYTHING), saved = world.toJSON();
  const loaded = Space.fromJSON({ ...saved, cubespace: { ...saved.cubespace, lamp_light: null } });
  assertGreater(loaded.evaluateLight(0), 0);
  assertSameLight(loaded, world);
});

Deno.test("a save part way through relighting ends with the same light", () => {
  for (const bounds of [YARD, GridAab.EVERYWHERE]) {
    const world = yard(EVERYTHING, bounds);
    for (const block of [paint(0.2), AIR]) {
      world.fillUniform(ROOF, block);
      const saves = [world.toJSON()];
      for (const milliseconds of [0.1, 0.3, 1]) {
        world.step(Tick.fromSeconds(0), performance.now() + milliseconds);
        saves.push(world.toJSON());
      }
      world.evaluateLight(0);
      for (const saved of saves) {
        const loaded = Space.fromJSON(saved);
        loaded.evaluateLight(0);
        assertSameLight(loaded, world);
      }
    }
  }
});

Deno.test("a region carries the lamps' light, and leaves none that does not belong", () => {
  const world = yard(EVERYTHING), fresh = () => Space.builder(YARD).physics(world.physics).build();
  const whole = fresh();
  whole.loadRegion(world.saveRegion(YARD, { light: true }));
  assertEquals(layersOf(whole), layersOf(world));
  // The floor that lit this air stays behind, and in the first box the wall does too.
  for (const part of [box([14, 1, 0], [4, 39, 6]), box([10, 1, 0], [12, 39, 6])]) {
    const [lit, plain] = [true, false].map((light) => {
      const space = fresh();
      space.loadRegion(world.saveRegion(part, { light }));
      space.evaluateLight(0);
      return space;
    });
    assertSameLight(lit, plain);
  }
});
