import {
  assert,
  assertEquals,
  assertGreater,
  assertLess,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { AIR, GridAab, Rgb, Space, Streamer, type Vec3 } from "../../mod.ts";
import { Solver } from "../../space/_light/solver.ts";
import { SETTLED } from "../../space/_light/queue.ts";
import { stateOf } from "../../space/space.ts";
import { assertFreshLight, assertLightNear, lightOf } from "../support/light.ts";
import { box, glowing, paint, sealedRoom, terrain, yard } from "../support/scenes.ts";
import { TICK, untyped } from "../support/world.ts";

const GREY = paint(0.5, 0.5, 0.5);

/** A frame's share of light, counted in pieces so that the machine's speed does not matter. */
function frame(space: Space, pieces: number): boolean {
  const { light } = stateOf(space);
  const status = Solver.of(light).work({ tolerance: SETTLED, isBlocking: false }, Infinity, pieces);
  light.announce();
  return status !== "settled";
}

function floor(width: number, depth = width): Space {
  const space = Space.emptyPositive(width, 8, depth);
  space.fillUniform(box([0, 0, 0], [width, 1, depth]), GREY);
  return space;
}

function lightEvents(space: Space): GridAab[] {
  const regions: GridAab[] = [];
  space.listen((change) => change.type === "light" && regions.push(change.region));
  return regions;
}

Deno.test("light follows a sky that is assigned every frame, everywhere", () => {
  const space = floor(128), surface = box([0, 1, 0], [128, 1, 128]);
  for (const level of [0.5, 4]) {
    for (let n = 0; n < 60; n++) {
      space.physics = {
        ...space.physics,
        sky: { type: "uniform", color: new Rgb(level + n / 1e4, 0, 0) },
      };
      frame(space, 40);
    }
    const wanted = 128 + 16 * Math.log2(level);
    assert(space.readLight(surface).every((byte, at) => at % 4 > 0 || byte === wanted));
  }
});

Deno.test("an edit in every frame, beside the focus, does not keep the rest of a world dark", () => {
  for (const size of [[1, 1, 1], [5, 5, 5]] as const) {
    const space = floor(160, 48);
    space.focus = [4, 2, 4];
    const rest = box([8, 1, 0], [152, 1, 48]);
    for (let n = 0; space.readLight(rest).some((byte, at) => at % 4 === 3 && byte !== 3); n++) {
      assertLess(n, 1000);
      space.fillUniform(box([2, 1, 2], size), n % 2 ? AIR : GREY);
      frame(space, 30);
    }
  }
});

Deno.test("light near the focus comes first", () => {
  const space = floor(256), near = box([184, 1, 56], [16, 1, 16]);
  space.focus = [192, 2, 64];
  let frames = 0, framesForNear = 0;
  for (; frame(space, 20); frames++) {
    if (space.readLight(near).some((byte, at) => at % 4 === 3 && byte !== 3)) {
      framesForNear = frames + 1;
    }
  }
  assertLess(framesForNear, frames / 10);
});

Deno.test("light does not flicker while it settles", () => {
  const space = sealedRoom(14, paint(0.9, 0.9, 0.9));
  space.set([3, 11, 3], glowing(4, 4, 4));
  space.evaluateLight(0);
  for (const [block, sign] of [[glowing(60, 60, 60), 1], [paint(0.9, 0.9, 0.9), -1]] as const) {
    space.set([9, 0, 9], block);
    const furthest = lightOf(space);
    for (let isBusy = true; isBusy;) {
      isBusy = frame(space, 3);
      lightOf(space).forEach((byte, at) => {
        assertGreater(sign * (byte - furthest[at]), -2);
        if (sign * (byte - furthest[at]) > 0) furthest[at] = byte;
      });
    }
  }
});

Deno.test("light events name the chunks that changed, and few cover a whole bake", () => {
  const space = terrain(80), events = lightEvents(space);
  space.evaluateLight(0);
  assertLess(events.length, 75);

  events.length = 0;
  const before = lightOf(space), chunkOf = (cube: Vec3) => cube.map((at) => at >> 4).join();
  space.set([40, 30, 40], GREY);
  space.evaluateLight(0);
  const after = lightOf(space), changed = new Set<string>();
  let at = 0;
  for (const cube of space.bounds.cubes()) {
    const differs = [0, 1, 2, 3].some((k) => before[at + k] !== after[at + k]);
    at += 4;
    if (!differs) continue;
    changed.add(chunkOf(cube));
    assert(events.some((region) => region.containsCube(cube)));
  }
  assertEquals(new Set(events.flatMap((region) => Array.from(region.cubes(), chunkOf))), changed);
});

Deno.test("any number of spaces can have unfinished light", () => {
  const spaces = Array.from({ length: 160 }, () => sealedRoom(8, GREY));
  for (const space of spaces) {
    space.set([3, 3, 3], glowing(5, 5, 5));
    frame(space, 8);
  }
  for (const space of spaces) space.evaluateLight(0);
  assertFreshLight(spaces[0]);
  for (const space of spaces) assertLightNear(lightOf(space), lightOf(spaces[0]));
});

Deno.test("light at the joins of streamed tiles is that of a world built at once", async () => {
  const blockAt = ([x, y, z]: Vec3) =>
    y < 4 + 3 * Math.sin(x / 5) || y === 12 && z % 9 < 5 ? GREY : undefined;
  const bounds = box([-32, 0, -16], [64, 16, 32]),
    [streamed, whole] = [0, 1].map(() => Space.empty(bounds));
  whole.fill(bounds, blockAt);
  whole.evaluateLight(0);
  const streamer = new Streamer(streamed, {
    radius: 20,
    tileSize: [16, 16, 16],
    generate: () => blockAt,
  });
  for (const x of [-60, -30, 30]) {
    await streamer.moveTo([x, 8, 0]);
    streamed.evaluateLight(0);
  }
  streamer.radius = 100;
  await streamer.moveTo([0, 8, 0]);
  streamed.evaluateLight(0);
  assertLightNear(lightOf(streamed), lightOf(whole));
});

Deno.test("light is let go with the blocks, whether or not it was computed", () => {
  for (const isLit of [false, true]) {
    const space = Space.empty(GridAab.EVERYWHERE);
    for (let x = 0; x < 640; x += 32) {
      space.fillUniform(box([x, 15, 0], [32, 1, 16]), GREY);
      if (isLit) space.evaluateLight(0);
      space.fillUniform(box([x, 0, 0], [32, 32, 32]), AIR);
    }
    if (isLit) space.evaluateLight(0);
    assertEquals([...stateOf(space).light.storedRegions()], []);
  }
});

for (const threads of [1, 2]) {
  Deno.test(`keepLit with ${threads} thread(s) follows edits until it is disposed of`, async () => {
    const space = yard();
    {
      await using keeper = space.keepLit({ threads });
      await keeper.settled();
      assertFreshLight(space);
      const lit = Promise.withResolvers<void>();
      space.set([12, 3, 12], glowing(9, 0, 0));
      using _ = space.listen(() =>
        space.getLighting([12, 2, 12]).status === "visible" && lit.resolve()
      );
      await lit.promise;
      space.set([12, 4, 12], GREY);
      space.evaluateLight(0);
      space.physics = { ...space.physics, sun: { direction: [1, 2, 0], color: Rgb.ONE } };
      space.step(TICK, performance.now() + 1);
      await keeper.settled();
      assertFreshLight(space);
    }
    space.set([12, 3, 12], AIR);
    assertGreater(space.evaluateLight(0), 0);
  });
}

Deno.test("keepLit reports a listener's error and goes on, and an abort stops it", async () => {
  const space = yard(),
    controller = new AbortController(),
    errors: unknown[] = [],
    error = new Error("Deaf");
  const keeper = space.keepLit({
    threads: 1,
    signal: controller.signal,
    onError: (e) => errors.push(e),
  });
  const listening = space.listen(() => {
    listening[Symbol.dispose]();
    throw error;
  });
  await keeper.settled();
  assertStrictEquals(errors[0], error);
  assertFreshLight(space);

  space.set([12, 3, 12], GREY);
  const waiting = keeper.settled();
  controller.abort(new Error("Stop"));
  await assertRejects(() => waiting, Error, "Stop");
  await keeper[Symbol.asyncDispose]();
  assertGreater(space.evaluateLight(0), 0);
  assertThrows(() => space.keepLit({ threads: 0 }), RangeError, "got 0");
  assertThrows(() => space.keepLit(untyped({ onError: 1 })), TypeError, "got 1");
});

Deno.test("keepLit goes on by itself when its worker is lost", async () => {
  const space = terrain(32);
  await using keeper = space.keepLit();
  space.listen(() => Solver.of(stateOf(space).light).workers.forEach((worker) => worker.stop()));
  await keeper.settled();
  assertFreshLight(space);
});
