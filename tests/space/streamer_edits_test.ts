// Whatever happens, and whenever, a streamer loses no edit.
import { assert, assertEquals, assertRejects } from "@std/assert";
import { delay } from "@std/async";
import fc from "fast-check";
import { AIR, type Block, FormatError, GridAab, SpaceTransaction } from "../../mod.ts";
import { type Space, Streamer, type Vec3, YieldProgress } from "../../mod.ts";
import { AWAY, endless, groundAt, HOME, World } from "../support/streaming.ts";
import { assertConsistent, BLUE, box, record, throwing } from "../support/world.ts";

const CUBE: Vec3 = [1, -1, 1], BESIDE: Vec3 = [2, -1, 1], BROKEN = new Error("Broken");

const WAYS: Record<string, (space: Space, cube: Vec3, block: Block) => unknown> = {
  set: (space, cube, block) => space.set(cube, block),
  fill: (space, cube, block) => space.fill(GridAab.singleCube(cube), () => block),
  fillUniform: (space, cube, block) => space.fillUniform(GridAab.singleCube(cube), block),
  transaction: (space, cube, block) =>
    SpaceTransaction.setCube(cube, undefined, block).execute(space),
  loadRegion(space, cube, block) {
    const other = endless();
    other.set(cube, block);
    space.loadRegion(other.saveRegion(GridAab.singleCube(cube)));
  },
};

function assertEdited(space: Space, block: Block): void {
  assertEquals([`${space.get(CUBE)}`, `${space.get(BESIDE)}`], [`${block}`, `${groundAt(BESIDE)}`]);
}

for (const [name, edit] of Object.entries(WAYS)) {
  Deno.test(`${name} is kept in a tile that is still to arrive, or far off, even of AIR`, async () => {
    for (const block of [BLUE, AIR]) {
      const { space, streamer, gates } = new World();
      gates.generate.isShut = true;
      const moving = streamer.moveTo(HOME);
      await gates.generate.untilReached();
      edit(space, CUBE, block);
      gates.generate.open();
      await moving;
      assertEdited(space, block);

      const far = new World();
      edit(far.space, CUBE, block);
      await far.streamer.moveTo(AWAY);
      assertEquals([far.space.occupiedBounds()?.lower[0], far.writes], [1000, 1]);
      await far.streamer.moveTo(HOME);
      assertEdited(far.space, block);
    }
  });
}

Deno.test("what the space held before is kept, over the generated world", async () => {
  const space = endless();
  space.set(CUBE, BLUE);
  const { streamer } = new World({}, space);
  await streamer.moveTo(AWAY);
  assert(space.get(CUBE) === AIR);
  await streamer.moveTo(HOME);
  assertEdited(space, BLUE);
});

Deno.test("an edit is of its cubes, and not of the box in its event", async () => {
  const world = new World({ radius: 12 }), { space, streamer } = world;
  await streamer.moveTo(HOME);
  new SpaceTransaction().set([-5, -5, -5], undefined, BLUE).set([2e9, 2e9, 2e9], undefined, BLUE)
    .execute(space);
  space.fill(
    box([-20, -9, 0], [60, 20, 1]),
    ([x, y]) => x - 3 * y === 9 && !(y % 9) ? BLUE : undefined,
  );
  await streamer.moveTo(AWAY);
  assertEquals(world.stored.size, 5);
  assert(await world.reopenedAt([2e9, 2e9, 2e9]) === BLUE);
});

Deno.test("clearing all of space clears the tiles that are there", async () => {
  const world = new World();
  await world.streamer.moveTo(HOME);
  world.space.fillUniform(GridAab.EVERYWHERE, AIR);
  await world.streamer.moveTo(AWAY);
  assert(await world.reopenedAt(CUBE) === AIR && world.space.get([1001, -1, 1]) !== AIR);
});

Deno.test("a tile stays until the store has it, and an edit meanwhile is stored too", async () => {
  const world = new World(), { space, streamer, gates } = world;
  await streamer.moveTo(HOME);
  space.set(CUBE, BLUE);
  gates.set.isShut = true;
  const leaving = streamer.moveTo(AWAY);
  await gates.set.untilReached();
  assertEdited(space, BLUE);
  space.set(CUBE, AIR);
  gates.set.open();
  await leaving;
  assertEquals([world.writes, space.get(BESIDE)], [2, AIR]);
  assert(await world.reopenedAt(CUBE) === AIR);
});

Deno.test("turning back waits neither for a tile left behind nor for the store", async () => {
  const { space, streamer, gates, generated } = new World();
  await streamer.moveTo(HOME);
  space.set(CUBE, BLUE);
  gates.set.isShut = gates.generate.isShut = true;
  streamer.moveTo(AWAY);
  await Promise.all([gates.set.untilReached(), gates.generate.untilReached()]);
  const events = record(space);
  // The tile of air above has been dropped, and needs the generator.
  await streamer.moveTo([4, -4, 4]);
  gates.set.open();
  gates.generate.open();
  await streamer.flush();
  await streamer.moveTo([4, -4, 4]);
  assertEdited(space, BLUE);
  assertEquals([events, generated.length], [[], 4]);
});

Deno.test("if the store fails the tile stays, the rest is done, and the next call tries again", async () => {
  const world = new World(), { space, streamer, failures } = world;
  await streamer.moveTo(HOME);
  space.set(CUBE, BLUE);
  failures.set = BROKEN;
  const calls = [() => streamer.moveTo(AWAY), () => streamer.flush(), () => streamer.moveTo(AWAY)];
  for (const call of [...calls, () => streamer[Symbol.asyncDispose]()]) {
    assert(await assertRejects(call) === BROKEN);
    assertEdited(space, BLUE);
    assert(space.get([1001, -1, 1]) !== AIR);
  }
  delete failures.set;
  await streamer[Symbol.asyncDispose]();
  assert(await world.reopenedAt(CUBE) === BLUE);
});

Deno.test("a tile that cannot be made stays out, with its edits kept for the next try", async () => {
  for (const what of ["generate", "get", "filler"] as const) {
    let isBroken = true;
    const filler = (cube: Vec3) =>
      isBroken && cube[0] % 8 === 5 ? throwing(BROKEN)() : groundAt(cube);
    const world = new World(what === "filler" ? { generate: () => filler } : {});
    const { space, streamer, failures } = world;
    if (what !== "filler") failures[what] = BROKEN;
    space.set(CUBE, BLUE);
    for (const point of [HOME, AWAY, HOME]) {
      assert(await assertRejects(() => streamer.moveTo(point)) === BROKEN);
      assertEquals([space.occupiedBounds()?.volume(), world.writes], [1, 0]);
    }
    isBroken = false;
    if (what !== "filler") delete failures[what];
    await streamer.moveTo(HOME);
    assertEdited(space, BLUE);
  }
});

Deno.test("a damaged tile is reported by its key, and never written over", async () => {
  const sound = endless().saveRegion(box([0, -8, 0], [8, 8, 8]));
  const misplaced = endless().saveRegion(box([0, -8, 0], [8, 4, 8]));
  for (const damaged of [sound.slice(0, -1), new Uint8Array(), misplaced, "text" as never]) {
    const { space, streamer, stored, generated } = new World();
    stored.set("tile_0_-8_0", damaged);
    await assertRejects(() => streamer.moveTo(HOME), FormatError, '"tile_0_-8_0"');
    assertEquals([space.occupiedBounds(), generated.length], [undefined, 1]);
    space.set(CUBE, BLUE);
    await assertRejects(() => streamer.moveTo(AWAY), FormatError);
    await assertRejects(() => streamer.flush(), FormatError);
    assert(stored.get("tile_0_-8_0") === damaged && space.get(CUBE) === BLUE);
    stored.set("tile_0_-8_0", sound);
    await streamer.moveTo(HOME);
    assert(space.get(CUBE) === BLUE && space.get(BESIDE) === AIR);
  }
});

Deno.test("calls that nobody awaits report an error once, and do not try again at once", async () => {
  const { error } = console, { now } = performance, heard: unknown[] = [];
  let clock = now.call(performance);
  performance.now = () => clock;
  console.error = (error) => heard.push(error);
  try {
    for (const onError of [undefined, (error: unknown) => heard.push(error)]) {
      const { space, streamer, failures, generated } = new World({ onError });
      const frames = async () => {
        for (let frame = 0; frame < 5; frame++) streamer.moveTo([4, -4, 4]), await delay(0);
      };
      failures.generate = BROKEN;
      await frames();
      assertEquals([heard.splice(0), generated.length], [[BROKEN], 1]);
      delete failures.generate;
      clock += 1001;
      await frames();
      assert(space.get(CUBE) === groundAt(CUBE));
    }
  } finally {
    [console.error, performance.now] = [error, now];
  }
});

Deno.test("with onError a call does not reject, and each tile's error is heard", async () => {
  const heard: unknown[] = [], world = new World({ onError: (error) => heard.push(error) });
  world.failures.get = BROKEN;
  await world.streamer.moveTo(HOME);
  assertEquals(heard, [BROKEN, BROKEN]);
});

Deno.test("an abort ends the call at once, and the edits can still be stored", async () => {
  for (const isOwn of [true, false]) {
    const controller = new AbortController(), { signal } = controller;
    const world = new World(isOwn ? { signal } : {}), { space, streamer, gates } = world;
    const progress = isOwn ? undefined : new YieldProgress({ signal });
    gates.generate.isShut = true;
    const moving = streamer.moveTo(HOME, progress);
    await gates.generate.untilReached();
    controller.abort(BROKEN);
    assert(await assertRejects(() => moving) === BROKEN);
    streamer.moveTo(HOME, progress);
    assert(await assertRejects(() => streamer.moveTo(HOME, progress)) === BROKEN);
    space.set(CUBE, AIR);
    gates.generate.open();
    await streamer.flush();
    assertEquals(space.occupiedBounds(), undefined);
    assert(await world.reopenedAt(CUBE) === AIR && await world.reopenedAt(BESIDE) !== AIR);
    if (!isOwn) await streamer.moveTo(HOME), assertEdited(space, AIR);
  }
});

Deno.test("a cube dug out after an abort is kept by the next streamer", async () => {
  const controller = new AbortController(), first = new World({ signal: controller.signal });
  await first.streamer.moveTo(HOME);
  controller.abort();
  first.space.set(CUBE, AIR);
  const next = new World({}, first.space, first.stored);
  await next.streamer.moveTo(AWAY);
  assertEquals([await next.reopenedAt(CUBE), await next.reopenedAt(BESIDE)], [
    AIR,
    groundAt(BESIDE),
  ]);
});

Deno.test("what a listener does as a tile comes or goes is an edit", async () => {
  const world = new World(), { space, streamer } = world;
  let block = AIR;
  const listening = space.listen((change) => {
    if (change.type === "blocks" && change.region.volume() > 1) space.set(CUBE, block);
  });
  await streamer.moveTo(HOME);
  await streamer.flush();
  assert(await world.reopenedAt(CUBE) === AIR);
  block = BLUE;
  await streamer.moveTo(AWAY);
  listening[Symbol.dispose]();
  await streamer.moveTo(HOME);
  assertEdited(space, BLUE);
});

Deno.test("a listener's error is reported, and the tiles still come and go", async () => {
  const { space, streamer } = new World();
  space.listen(throwing(BROKEN));
  for (const point of [HOME, AWAY]) {
    await assertRejects(() => streamer.moveTo(point));
    assertEquals(`${space.occupiedBounds()}`, `${box([point[0] - 4, -8, 0], [8, 8, 8])}`);
  }
});

Deno.test("no order of moves, edits, delays, failures and aborts loses an edit", async () => {
  const what = fc.constantFrom("generate", "get", "set"), x = fc.nat(39);
  const step = fc.record({
    kind: fc.constantFrom(..."move move edit edit box flush gate fail abort replace".split(" ")),
    what,
    x,
    way: fc.constantFrom(...Object.values(WAYS)),
    block: fc.constantFrom(AIR, BLUE),
    ticks: fc.constantFrom(0, 1, 3, 10, 30, 300),
  });
  const steps = fc.array(step, { minLength: 10, maxLength: 40, size: "max" });
  const bounds = box([0, -1, 0], [40, 1, 2]), ignore = () => {};
  const property = fc.asyncProperty(steps, async (steps) => {
    const world = new World({ onError: ignore }, endless(bounds)), model = new Map<string, Block>();
    const { space, gates, failures } = world;
    let { streamer } = world, controller = new AbortController();
    for (const { kind, what, x, way, block, ticks } of steps) {
      const { signal } = controller, region = box([x, -1, 0], [Math.min(40 - x, 11), 1, 2]);
      if (kind === "move") streamer.moveTo([x, 0, 0], new YieldProgress({ signal, yielder() {} }));
      else if (kind === "flush") streamer.flush().catch(ignore);
      else if (kind === "replace") streamer = new Streamer(space, world.options);
      else if (kind === "gate") gates[what].isShut ? gates[what].open() : gates[what].isShut = true;
      else if (kind === "fail") failures[what] = failures[what] ? undefined : BROKEN;
      else if (kind === "abort") controller.abort(), controller = new AbortController();
      else if (kind === "edit") {
        way(space, region.lower, block), model.set(`${region.lower}`, block);
      } else {
        space.fillUniform(region, block);
        for (const cube of region.cubes()) model.set(`${cube}`, block);
      }
      for (let tick = 0; tick < ticks; tick++) await undefined;
    }
    failures.generate = failures.get = failures.set = undefined;
    for (const gate of Object.values(gates)) gate.open();
    await streamer.moveTo([0, 100, 0]);
    await streamer.moveTo([0, 100, 0]);
    assertEquals(space.occupiedBounds(), undefined);
    assertConsistent(space);
    const next = new World({ radius: 50 }, endless(bounds), world.stored);
    await next.streamer.moveTo(HOME);
    for (const cube of bounds.cubes()) {
      assert(next.space.get(cube).equals(model.get(`${cube}`) ?? groundAt(cube)), `At ${cube}`);
    }
  });
  await fc.assert(property, { seed: 13, numRuns: 80 });
});
