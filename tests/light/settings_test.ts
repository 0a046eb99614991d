import { assert, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import { AIR, GridAab, type LightPhysics, Rgb, Space, type Sun, type Vec3 } from "../../mod.ts";
import { assertFreshLight, assertLightNear, lightOf, unlitCopy } from "../support/light.ts";
import { PlainLight } from "../support/plain_light.ts";
import { box, glowing, paint, sealedRoom, yard } from "../support/scenes.ts";
import { untyped } from "../support/world.ts";

const GREY = paint(0.5, 0.5, 0.5), BLACK = paint(0, 0, 0), WHITE = paint(1, 1, 1);
const FAR: LightPhysics = { type: "rays", maximumDistance: 30, farField: true };
const LAMPS: LightPhysics = { type: "rays", maximumDistance: 30, separateLamps: true };
const NIGHT = { type: "uniform", color: Rgb.ZERO } as const;
const SUN: Sun = { direction: [0.4, 1, 0.3], color: new Rgb(2, 1.5, 1) };

function red(space: Space, cube: Vec3): number {
  space.evaluateLight(0);
  return space.getLighting(cube).value().r;
}

function lampsOf(space: Space): Uint8Array {
  return space.readLight(space.bounds, undefined, { source: "lamps" });
}

function endless(light: LightPhysics, sky = Rgb.ONE): Space {
  return Space.builder(GridAab.EVERYWHERE).lightPhysics(light).skyColor(sky).build();
}

Deno.test("a sealed white room goes black when its lamp is taken, wherever it stands", () => {
  for (const corner of [[5, 0, 5], [3, 0, 14], [6, 1, 7]] as const) {
    const space = Space.emptyPositive(22, 8, 22), room = box(corner, [6, 6, 6]);
    const middle = [corner[0] + 2, corner[1] + 2, corner[2] + 2] as const;
    space.fillUniform(box([0, 0, 0], [22, 1, 22]), GREY);
    space.fillUniform(room, WHITE);
    space.fillUniform(room.expand(-1), AIR);
    space.set(middle, glowing(5, 5, 5));
    assertGreater(red(space, room.expand(-1).lower), 5);
    space.set(middle, AIR);
    space.evaluateLight(0);
    assert(space.readLight(room).every((byte, at) => at % 4 === 3 || byte === 0));
  }
});

Deno.test("closing one of two holes in a white shell gives the light of a fresh bake", () => {
  const space = Space.builder(box([0, 0, 0], [13, 9, 12])).skyColor(new Rgb(0.3, 0.3, 0.4)).build();
  space.fillUniform(box([7, 0, 1], [5, 4, 11]), WHITE);
  space.fillUniform(box([8, 1, 2], [3, 2, 9]), AIR);
  for (const hole of [[7, 2, 3], [11, 1, 2]] as const) space.set(hole, AIR);
  space.evaluateLight(0);
  space.set([11, 1, 2], WHITE);
  space.evaluateLight(0);
  assertFreshLight(space);
});

Deno.test("with the far field, a sealed hall on open ground is black, however thin its walls", () => {
  const space = endless(FAR, new Rgb(50, 50, 50)), hall = box([-21, 1, -22], [47, 39, 45]);
  space.fillUniform(box([-30, 1, -30], [64, 1, 64]), GREY);
  space.fillUniform(hall, paint(0.9, 0.9, 0.9));
  space.fillUniform(hall.expand(-1), AIR);
  assertGreater(red(space, [-22, 2, 0]), 10);
  assert(space.readLight(hall).every((byte, at) => at % 4 === 3 || byte === 0));
});

Deno.test("with the far field, a roof 60 cubes up shades the floor, and opening it relights it", () => {
  const space = endless(FAR), roof = box([-32, 60, -32], [64, 1, 64]);
  space.fillUniform(box([-8, 0, -8], [16, 1, 16]), BLACK);
  assertEquals(red(space, [0, 1, 0]), 1);
  space.fillUniform(roof, BLACK);
  const shaded = red(space, [0, 1, 0]);
  // The roof takes up a fifth of the model's rays.
  assert(shaded > 0.7 && shaded < 0.9, `${shaded}`);
  space.fillUniform(roof, AIR);
  assertEquals(red(space, [0, 1, 0]), 1);
});

Deno.test("a far surface brings its light, and stops when it goes dark", () => {
  const space = endless({ ...FAR, separateLamps: true }, Rgb.ZERO),
    floor = box([0, 1, 0], [4, 1, 4]);
  space.fillUniform(box([0, 0, 0], [4, 1, 4]), GREY);
  space.fillUniform(box([-20, 50, -20], [44, 1, 44]), WHITE);
  assertEquals(red(space, [1, 1, 1]), 0);
  const lamps = box([-8, 45, -8], [20, 1, 20]);
  space.fill(lamps, ([x, , z]) => (x | z) % 4 === 0 ? glowing(90, 0, 0) : undefined);
  assertGreater(red(space, [1, 1, 1]), 0.05);
  assertLightNear(space.readLight(floor, undefined, { source: "lamps" }), space.readLight(floor));
  space.fillUniform(lamps, AIR);
  assertEquals(red(space, [1, 1, 1]), 0);
});

Deno.test("the far field agrees with the plain method's unlimited rays", () => {
  const space = yard([16, 14, 14]);
  space.set([0, 1, 6], AIR);
  space.fillUniform(box([-3, 11, 2], [11, 1, 14]), GREY);
  space.physics = { ...space.physics, light: { ...FAR, maximumDistance: 8 } };
  space.evaluateLight(0);
  const ours = lightOf(space), plain = new PlainLight(space).settle(), errors = [];
  const valueOf = (byte: number) => byte && 2 ** ((byte - 128) / 16);
  for (let at = 0; at < ours.length; at += 4) {
    assertEquals(ours[at + 3], plain[at + 3]);
    if (ours[at + 3] === 3) errors.push(Math.abs(valueOf(ours[at + 2]) - valueOf(plain[at + 2])));
  }
  errors.sort((a, b) => a - b);
  assertLess(errors.reduce((sum, error) => sum + error) / errors.length, 0.02);
  assertLess(errors[Math.floor(0.99 * errors.length)], 0.1);
});

Deno.test("the sun's bounce agrees with the plain method", () => {
  for (const direction of [SUN.direction, [-1, 1, 0], [0, 3, 0]] as const) {
    const space = yard([14, 7, 13]);
    space.physics = { ...space.physics, sun: { ...SUN, direction } };
    space.evaluateLight(0);
    assertLightNear(lightOf(space), new PlainLight(space).settle());
  }
});

Deno.test("stored light has the sun's bounce, but not its direct part", () => {
  const space = endless({ type: "rays", maximumDistance: 30 }, Rgb.ZERO);
  space.physics = { ...space.physics, sun: { direction: [0, 4, 3], color: new Rgb(2, 2, 2) } };
  space.fillUniform(box([-40, 0, -40], [80, 1, 80]), GREY);
  space.set([0, 4, 0], BLACK);
  assertEquals(red(space, [20, 1, 20]), 0);
  // Under the block is a floor of albedo 0.5, lit by 2 at a cosine of 0.8.
  const bounce = red(space, [0, 3, 0]);
  assert(bounce > 0.72 && bounce <= 0.8, `${bounce}`);
});

Deno.test("a sunbeam lights a room, and a block a billion cubes up puts it out", () => {
  const space = endless({ type: "rays", maximumDistance: 30 }, Rgb.ZERO);
  space.physics = { ...space.physics, sun: { direction: [0, 1, 0], color: new Rgb(20, 20, 20) } };
  space.fillUniform(box([0, 0, 0], [9, 9, 9]), GREY);
  space.fillUniform(box([1, 1, 1], [7, 7, 7]), AIR);
  assertEquals(red(space, [1, 4, 1]), 0);
  space.set([4, 8, 4], AIR);
  const lit = red(space, [1, 4, 1]);
  assertGreater(lit, 0.03);
  space.set([4, 1e9, 4], BLACK);
  assertEquals(red(space, [1, 4, 1]), 0);
  space.set([4, 1e9, 4], AIR);
  assertLess(Math.abs(red(space, [1, 4, 1]) / lit - 1), 0.05);
});

Deno.test("the lamps' light is that of a bake under a black sky with no sun", () => {
  const space = yard(), night = yard();
  space.physics = { ...space.physics, light: LAMPS, sun: SUN };
  night.physics = { ...night.physics, sky: NIGHT };
  for (const each of [space, night]) each.evaluateLight(0);
  assertLightNear(lampsOf(space), lightOf(night));
  assertFreshLight(space);

  const before = lampsOf(space);
  space.physics = {
    ...space.physics,
    sky: { type: "uniform", color: new Rgb(3, 0, 0) },
    sun: undefined,
  };
  space.evaluateLight(0);
  assertEquals(lampsOf(space), before);
});

Deno.test("separate lamps cost work only where lamps reach", () => {
  const updates = (light: LightPhysics) => {
    const space = Space.builder(box([0, 0, 0], [400, 3, 48])).lightPhysics(light).build();
    space.fillUniform(box([0, 0, 0], [400, 1, 48]), GREY);
    space.set([5, 1, 5], glowing(9, 9, 9));
    return space.evaluateLight(0);
  };
  assertLess(updates(LAMPS), 1.3 * updates({ type: "rays", maximumDistance: 30 }));
});

Deno.test("the new settings and the lamps' light are saved, settled", () => {
  const space = yard();
  space.physics = { ...space.physics, light: { ...FAR, separateLamps: true }, sun: SUN };
  space.evaluateLight(0);
  const loaded = Space.fromJSON(JSON.parse(JSON.stringify(space)));
  assertEquals([loaded.physics, loaded.evaluateLight(0)], [space.physics, 0]);
  assertEquals([lightOf(loaded), lampsOf(loaded)], [lightOf(space), lampsOf(space)]);
  loaded.fillUniform(box([4, 7, 8], [9, 1, 9]), GREY);
  loaded.evaluateLight(0);
  assertFreshLight(loaded);
});

Deno.test("light is the same at the ends of the integer range as at the origin", () => {
  const [atOrigin, ...others] = [0, -(2 ** 31), 2 ** 31 - 32].map((at) => {
    const space = endless({ ...FAR, maximumDistance: 6 }), region = box([at, at, at], [31, 12, 31]);
    space.physics = { ...space.physics, sun: SUN };
    space.fillUniform(box([at + 1, at + 1, at + 1], [29, 1, 29]), GREY);
    space.fillUniform(box([at + 1, at + 9, at + 12], [29, 1, 18]), WHITE);
    space.evaluateLight(0);
    return space.readLight(region);
  });
  for (const light of others) assertLightNear(light, atOrigin);
});

Deno.test("bad settings are refused by value, and change nothing", () => {
  const space = sealedRoom(3, GREY), { physics, bounds } = space;
  const assign = (part: object) => () => space.physics = { ...physics, ...part };
  assertThrows(assign({ light: { ...FAR, farField: "yes" } }), TypeError, '"yes"');
  assertThrows(assign({ sun: { ...SUN, direction: [0, 0, 0] } }), RangeError, "[0, 0, 0]");
  assertThrows(assign({ sun: { ...SUN, color: [1, 1, 1] } }), TypeError, "Rgb");
  assertThrows(() => space.focus = [0, NaN, 0], RangeError, "NaN");
  assertThrows(
    () => space.readLight(bounds, undefined, untyped({ source: "sky" })),
    RangeError,
    '"sky"',
  );
  assertThrows(() => lampsOf(unlitCopy(space)), RangeError, "separateLamps");
  assertEquals([space.physics, space.focus], [physics, undefined]);
});
