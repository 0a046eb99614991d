import { assert, assertEquals, assertGreater, assertLess, assertRejects } from "@std/assert";
import fc from "fast-check";
import {
  AIR,
  Block,
  BlockDef,
  Rgb,
  Space,
  SpaceTransaction,
  Tick,
  YieldProgress,
} from "../../mod.ts";
import { budget } from "../../space/_light/mirror.ts";
import { assertFreshLight, assertLightNear, lightOf, unlitCopy } from "../support/light.ts";
import { box, glowing, paint, sealedRoom, terrain, yard } from "../support/scenes.ts";

const TICK = Tick.fromSeconds(1 / 60);

Deno.test("after random edits, light is that of a fresh bake", () => {
  const block = fc.constantFrom(
    AIR,
    AIR,
    paint(0.7, 0.6, 0.5),
    paint(0.2, 0.4, 0.8, 0.4),
    glowing(12, 8, 3),
  );
  const edit = fc.record({
    corner: fc.tuple(fc.integer({ min: -3, max: 40 }), fc.nat(4), fc.integer({ min: 2, max: 14 })),
    size: fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 1, max: 4 }))),
    block,
    how: fc.constantFrom("set", "fill", "uniform", "undone"),
    then: fc.constantFrom("nothing", "settle", "rough", "step"),
  });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 8 }), (edits) => {
      const space = yard([50, 10, 18]);
      space.evaluateLight(0);
      for (const { corner, size: [x, y, z], block, how, then } of edits) {
        if (how === "set") space.set(corner, block);
        if (how === "fill") space.fill(box(corner, [x, y, z]), () => block);
        if (how === "uniform") space.fillUniform(box(corner, [x, y, z]), block);
        const undo = how === "undone" &&
          SpaceTransaction.setCube(corner, undefined, block).execute(space);
        if (then === "settle") space.evaluateLight(0);
        if (then === "rough") space.evaluateLight(10);
        if (then === "step") space.step(TICK, performance.now() + 0.5);
        if (undo) undo.execute(space);
      }
      space.evaluateLight(0);
      assertFreshLight(space);
    }),
    { seed: 2, numRuns: 20 },
  );
});

Deno.test("a lamp lights, and then leaves, a floor as far off as its rays reach", () => {
  const space = Space.builder(box([0, 0, 0], [90, 3, 3])).skyColor(Rgb.ZERO)
    .build();
  space.fillUniform(box([0, 0, 0], [1, 3, 3]), paint(0.5, 0.5, 0.5));
  space.evaluateLight(0);
  space.set([31, 1, 1], glowing(200, 200, 200));
  space.evaluateLight(0);
  assertGreater(space.getLighting([1, 1, 1]).packed[0], 100);
  space.set([31, 1, 1], AIR);
  space.evaluateLight(0);
  assertEquals(space.getLighting([1, 1, 1]).packed, [0, 0, 0]);
});

Deno.test("light bounces down a corridor far beyond the reach of the edit", () => {
  const space = Space.builder(box([0, 0, 0], [60, 6, 6])).filledWith(paint(0.9, 0.9, 0.9))
    .skyColor(Rgb.ZERO).lightPhysics({ type: "rays", maximumDistance: 6 })
    .build();
  space.fillUniform(space.bounds.expand(-1), AIR);
  space.evaluateLight(0);
  space.set([1, 2, 2], glowing(240, 240, 240));
  space.evaluateLight(0);
  assertGreater(space.getLighting([20, 1, 1]).packed[0], 0);
  assertFreshLight(space);
});

Deno.test("errors do not pile up over many small edits", () => {
  const space = sealedRoom(14, paint(0.7, 0.7, 0.7));
  space.set([6, 12, 6], glowing(30, 30, 30));
  for (let i = 0; i < 60; i++) {
    space.set([1 + i % 12, 0, 1 + Math.floor(i / 12)], paint(0.2, 0.7, 0.7));
    space.evaluateLight(0);
  }
  assertFreshLight(space);
});

Deno.test("a pale or white room that is dimmed has the light of a fresh bake", async () => {
  for (const albedo of [0.7, 0.9, 1]) {
    const room = sealedRoom(8, paint(albedo, albedo, albedo));
    room.set([1, 6, 1], glowing(5, 4, 2));
    for (const settle of [() => room.evaluateLight(0), () => room.evaluateLightAsync(0)]) {
      for (const block of [glowing(20, 16, 10), AIR]) {
        room.set([6, 1, 6], block);
        await settle();
        assertFreshLight(room);
      }
    }
    for (const cube of [[2, 7, 2], [1, 6, 1]] as const) {
      room.set(cube, AIR);
      room.evaluateLight(0);
      assertFreshLight(room);
    }
  }
});

Deno.test("an edit is followed near itself, not across the world", () => {
  const space = Space.emptyPositive(200, 4, 200);
  space.fillUniform(box([0, 0, 0], [200, 1, 200]), paint(0.3, 0.3, 0.3));
  const whole = space.evaluateLight(0);
  space.set([100, 1, 100], paint(1, 0, 0));
  assertEquals(space.getLighting([100, 1, 100]).status, "opaque");
  assertLess(space.evaluateLight(0), whole / 4);
});

Deno.test("an edit in a sealed room is not followed outside it", () => {
  const space = Space.emptyPositive(64, 8, 64);
  space.fillUniform(box([0, 0, 0], [64, 1, 64]), paint(0.3, 0.3, 0.3));
  space.fillUniform(box([32, 0, 32], [8, 8, 8]), paint(0.3, 0.3, 0.3));
  space.fillUniform(box([33, 1, 33], [6, 6, 6]), AIR);
  const whole = space.evaluateLight(0);
  space.set([35, 3, 35], paint(1, 0, 0));
  assertLess(space.evaluateLight(0), whole / 20);
  space.set([32, 3, 35], AIR);
  space.set([34, 3, 35], glowing(200, 200, 200));
  space.evaluateLight(0);
  assertFreshLight(space);
});

Deno.test("redefining a block or editing its voxels relights its uses", () => {
  const voxels = Space.forBlock(2).filledWith(paint(0.5, 0.5, 0.5)).build();
  const definition = new BlockDef(paint(0.5, 0.5, 0.5));
  const space = sealedRoom(7, paint(0.5, 0.5, 0.5));
  space.set([3, 3, 3], definition.toBlock());
  const cornerAfterSettling = () => {
    space.evaluateLight(0);
    assertFreshLight(space);
    return space.getLighting([1, 1, 1]).packed.map((byte) => byte > 0);
  };
  assertEquals(cornerAfterSettling(), [false, false, false]);
  definition.block = glowing(9, 0, 0);
  assertEquals(cornerAfterSettling(), [true, false, false]);
  definition.block = Block.builder().voxels(2, voxels).build();
  assertEquals(cornerAfterSettling(), [false, false, false]);
  voxels.set([0, 0, 0], glowing(0, 0, 50));
  assertEquals(cornerAfterSettling(), [false, false, true]);
});

Deno.test("changing the sky, the distance or whether there is light relights", () => {
  const space = yard();
  space.evaluateLight(0);
  const changes = [
    { sky: { type: "uniform", color: new Rgb(0.1, 0.3, 2) } },
    { light: { type: "rays", maximumDistance: 3 } },
    { light: { type: "none" } },
    { light: { type: "rays", maximumDistance: 30 } },
  ] as const;
  for (const change of changes) {
    const before = lightOf(space);
    space.physics = { ...space.physics, ...change };
    space.evaluateLight(0);
    assert(lightOf(space).some((byte, at) => byte !== before[at]));
    assertFreshLight(space);
  }
  space.physics = { ...space.physics, gravity: [0, 1, 0] };
  assertEquals(space.evaluateLight(0), 0);
});

Deno.test("a copy kept up by light events alone stays equal", () => {
  const space = yard();
  const mirror = space.extract(space.bounds, ({ light }) => `${light}`);
  space.listen((change) => {
    if (change.type !== "light") return;
    for (const cube of change.region.cubes()) {
      mirror.set(cube, `${space.getLighting(cube)}`);
    }
  });
  const actions = [
    () => space.step(TICK, performance.now() + 1),
    () => space.evaluateLight(0),
    () => space.set([5, 2, 5], paint(1, 1, 1)),
    () => space.fillUniform(box([-3, -1, 2], [3, 3, 3]), AIR),
    () => space.evaluateLight(0),
    () => space.fastEvaluateLight(),
    () => space.physics = { ...space.physics, light: { type: "none" } },
    () => space.physics = { ...space.physics, light: { type: "rays", maximumDistance: 5 } },
    () => space.fillUniform(space.bounds, paint(1, 1, 1)),
  ];
  for (const action of actions) {
    action();
    assertEquals(
      mirror.asLinear(),
      space.extract(space.bounds, ({ light }) => `${light}`).asLinear(),
    );
  }
});

Deno.test("light that a listener's edit queues is settled by the same call", () => {
  const space = yard();
  space.listen(({ type }) => type === "light" && space.set([12, 3, 12], glowing(5, 5, 5)));
  space.evaluateLight(0);
  assertEquals(space.getLighting([12, 3, 12]).status, "visible");
  assertFreshLight(space);
});

Deno.test("a block that a listener redefines is lit by the same call", () => {
  const definition = new BlockDef(paint(1, 1, 1)), lamp = glowing(5, 5, 5), space = yard();
  space.set([12, 3, 12], definition.toBlock());
  space.listen(({ type }) => {
    if (type === "light" && definition.block !== lamp) definition.block = lamp;
  });
  space.evaluateLight(0);
  assertEquals(space.getLighting([12, 3, 12]).status, "visible");
  assertFreshLight(space);
});

Deno.test("steps settle the light of spaces that take turns", () => {
  const spaces = [yard(), terrain(24)];
  for (let waiting = true; waiting;) {
    const infos = spaces.map((space) => space.step(TICK, performance.now() + 1).info.light);
    waiting = infos.some(({ queueCount }) => queueCount > 0);
  }
  spaces.forEach(assertFreshLight);
});

Deno.test("light that is saved part way is finished after loading", () => {
  const space = yard([70, 10, 18]);
  space.evaluateLight(0);
  space.set([0, 1, 6], AIR);
  space.set([60, 0, 10], paint(0.1, 0.1, 0.1));
  const loaded = Space.fromJSON(JSON.parse(JSON.stringify(space)));
  loaded.evaluateLight(0);
  assertFreshLight(loaded);
});

Deno.test("solid cubes redefined as clear just before saving are lit after loading", () => {
  const definition = new BlockDef(paint(1, 1, 1));
  const space = Space.builder(box([0, 0, 0], [4, 4, 4])).filledWith(definition.toBlock()).build();
  space.evaluateLight(0);
  definition.block = paint(1, 1, 1, 0.2);
  const loaded = Space.fromJSON(space.toJSON());
  loaded.evaluateLight(0);
  assertEquals(loaded.getLighting([1, 1, 1]).status, "visible");
  assertFreshLight(loaded);
});

Deno.test("a block redefined while it is being saved has the right light after loading", async () => {
  for (const checkpoint of [1, 2, 4, 6]) {
    const definition = new BlockDef(paint(1, 1, 1)), space = yard();
    space.set([5, 2, 5], definition.toBlock());
    space.evaluateLight(0);
    let reports = 0;
    const onProgress = () => ++reports === checkpoint && (definition.block = glowing(90, 90, 90));
    const loaded = Space.fromJSON(await space.toJSONAsync(new YieldProgress({ onProgress })));
    loaded.evaluateLight(0);
    assertGreater(loaded.getEvaluated([5, 2, 5]).lightEmission.r, 0);
    assertFreshLight(loaded);
  }
});

Deno.test("a large body of fog, drafted first, has the light of one that was not", async () => {
  const fog = paint(0.7, 0.8, 0.9, 0.02);
  const edited = Space.emptyPositive(24, 24, 24);
  edited.set([0, 0, 0], glowing(9, 9, 9));
  edited.evaluateLight(0);
  edited.fillUniform(box([1, 1, 1], [22, 22, 22]), fog);
  edited.evaluateLight(0);

  // Stopped during the draft, and saved: neither may let the draft pass for the result.
  const drafted = unlitCopy(edited), controller = new AbortController();
  const onProgress = ({ fraction }: { fraction: number }) => fraction > 0.15 && controller.abort();
  const progress = new YieldProgress({ onProgress, signal: controller.signal });
  await assertRejects(() => drafted.evaluateLightAsync(0, progress, { threads: 2 }));
  for (const space of [Space.fromJSON(drafted.toJSON()), drafted]) {
    space.evaluateLight(0);
    assertLightNear(lightOf(space), lightOf(edited));
  }
});

for (const threads of [1, 2]) {
  Deno.test(`with too little memory for one window, ${threads} thread(s) give the same light`, async () => {
    const roomy = terrain(72);
    const cramped = unlitCopy(roomy);
    roomy.physics = cramped.physics = {
      ...roomy.physics,
      light: { type: "rays", maximumDistance: 12 },
    };
    roomy.evaluateLight(0);
    const usual = { ...budget };
    Object.assign(budget, { rows: 1, chunks: 1 });
    try {
      await cramped.evaluateLightAsync(0, undefined, { threads });
      assertLightNear(lightOf(cramped), lightOf(roomy));
      cramped.set([36, 30, 36], glowing(50, 10, 10));
      cramped.set([70, 28, 2], glowing(10, 10, 50));
      await cramped.evaluateLightAsync(0, undefined, { threads });
    } finally {
      Object.assign(budget, usual);
    }
    assertFreshLight(cramped);
  });
}
