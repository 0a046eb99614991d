import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import {
  ActivatableRegion,
  AIR,
  type Behavior,
  Block,
  BlockDef,
  EvalBlockError,
  PreconditionError,
  Space,
  SpaceTransaction,
  type StepOptions,
  Tick,
  TransactionConflictError,
  Universe,
  UniverseTransaction,
  type Vec3,
} from "../../mod.ts";
import {
  assertHolds,
  assertSameItems,
  BLUE,
  box,
  GREEN,
  ORIGIN,
  RED,
  refsOf,
  throwing,
  TICK,
  unlit,
  untyped,
} from "../support/world.ts";

/** A behavior that writes `block` to each of `cubes`. */
function writer(block: Block, ...cubes: Vec3[]): Behavior {
  return {
    step: () =>
      cubes.reduce((all, cube) => all.set(cube, undefined, block), new SpaceTransaction()),
  };
}

function universeOf(...spaces: Space[]): Universe {
  const universe = new Universe();
  for (const space of spaces) universe.insertAnonymous(space);
  return universe;
}

Deno.test("a tick has a length, and pausing copies it", () => {
  assertEquals(
    [TICK.deltaT, TICK.seconds, TICK.pause().paused, TICK.paused],
    [50, 0.05, true, false],
  );
  assert(TICK.equals(Tick.fromSeconds(0.05)) && !TICK.equals(TICK.pause()));
  for (const dt of [-1, NaN, Infinity]) {
    assertThrows(() => Tick.fromSeconds(dt), RangeError, `${dt}`);
  }
});

Deno.test("Space.step returns what behaviors want without doing it", () => {
  const space = unlit([1, 1, 2]), other = unlit([1, 1, 1]), region = box([0, 0, 1], [1, 1, 1]);
  class Courier implements Behavior {
    readonly #cargo = BLUE;
    step() {
      return SpaceTransaction.setCube(ORIGIN, AIR, this.#cargo).bind(other);
    }
  }
  const seen: unknown[] = [];
  space.behaviors.add(region, { step: (at, tick) => void seen.push(at.space, at.bounds, tick) });
  for (const behavior of [writer(RED, ORIGIN), new Courier(), {}]) {
    space.behaviors.add(region, behavior);
  }

  const { info, transaction } = space.step(TICK, 0);
  assertSameItems(seen, [space, region, TICK]);
  assertEquals([info.behaviorsStepped, info.conflicts], [4, []]);
  assertHolds(space, [AIR, AIR]);
  transaction.execute();
  assertHolds(space, [RED, AIR]);
  assertHolds(other, [BLUE]);
});

Deno.test("a paused step follows definitions and leaves behaviors alone", () => {
  const space = unlit([1, 1, 1]), definition = new BlockDef(RED);
  space.set(ORIGIN, definition.toBlock());
  space.behaviors.add(space.bounds, { alive: throwing("asked"), step: throwing("stepped") });
  definition.block = BLUE;
  const { info, transaction } = space.step(TICK.pause(), 0);
  assertEquals(
    [info.blocksReevaluated, info.behaviorsStepped, transaction.isEmpty()],
    [1, 0, true],
  );
  assertEquals(space.getEvaluated(ORIGIN).color, BLUE.evaluate().color);
});

Deno.test("a behavior that is no longer alive is dropped without a step", () => {
  const space = unlit([1, 1, 1]);
  let steps = 0;
  space.behaviors.add(space.bounds, { alive: () => steps < 2, step: () => void steps++ });
  for (let i = 0; i < 4; i++) space.step(TICK, 0);
  assertEquals([steps, space.behaviors.size], [2, 0]);
});

Deno.test("of two behaviors that conflict, the later is dropped whole and reported", () => {
  const space = unlit([1, 1, 3]), loser = writer(GREEN, [0, 0, 1], ORIGIN);
  for (const behavior of [writer(RED, ORIGIN), loser, writer(BLUE, [0, 0, 2])]) {
    space.behaviors.add(space.bounds, behavior);
  }
  const { info, transaction } = space.step(TICK, 0);
  transaction.execute();
  assertHolds(space, [RED, AIR, BLUE]);
  assertSameItems(info.conflicts.map(({ behavior }) => behavior), [loser]);
  assertInstanceOf(info.conflicts[0].error, TransactionConflictError);
});

Deno.test("Universe.step applies in order, reports what it drops, and can be undone", () => {
  const [first, second] = [unlit([1, 1, 2]), unlit([1, 1, 1])];
  let seen: Block | undefined;
  second.behaviors.add(second.bounds, {
    step() {
      seen = first.get(ORIGIN);
      return SpaceTransaction.setCube(ORIGIN, AIR, GREEN).bind(first);
    },
  });
  second.behaviors.add(second.bounds, { step: () => SpaceTransaction.setCube(ORIGIN, RED, RED) });
  second.behaviors.add(second.bounds, writer(BLUE, ORIGIN));
  first.behaviors.add(first.bounds, writer(RED, ORIGIN));

  const { spaces, conflicts, undo } = universeOf(first, second).step(TICK, 0);
  assertStrictEquals(seen, AIR);
  assertHolds(first, [RED, AIR]);
  assertHolds(second, [BLUE]);
  assertEquals(conflicts.map(({ error }) => error.name), [
    "TransactionConflictError",
    "PreconditionError",
  ]);
  assertEquals([first, second].map((space) => spaces.get(space)?.conflicts.length), [0, 2]);
  undo.execute();
  assertHolds(first, [AIR, AIR]);
  assertHolds(second, [AIR]);
});

Deno.test("a behavior's edit of a voxel space shows in the same Universe.step", () => {
  const world = unlit([1, 1, 1]), voxels = Space.forBlock(1).build();
  world.set(ORIGIN, Block.builder().voxels(1, voxels).build());
  voxels.behaviors.add(voxels.bounds, writer(RED, ORIGIN));
  universeOf(world, voxels).step(TICK, 0);
  assertEquals(world.getEvaluated(ORIGIN).color, RED.evaluate().color);
});

Deno.test("a behavior that throws does not stop the others, and its error comes out", () => {
  const space = unlit([1, 1, 1]), failure = new Error("behavior");
  space.behaviors.add(space.bounds, { step: throwing(failure) });
  space.behaviors.add(space.bounds, writer(RED, ORIGIN));
  assertStrictEquals(assertThrows(() => universeOf(space).step(TICK, 0)), failure);
  assertHolds(space, [RED]);
  assertStrictEquals(assertThrows(() => space.step(TICK, 0)), failure);
});

Deno.test("a step computes light until its deadline, paused or not, in every space", () => {
  const spaces = [Space.emptyPositive(3, 3, 3), Space.emptyPositive(3, 3, 3)];
  for (const space of spaces) space.behaviors.add(space.bounds, writer(RED, [1, 1, 1]));
  const universe = universeOf(...spaces);
  for (const { light } of universe.step(TICK, 0).spaces.values()) {
    assert(light.updateCount === 0 && light.queueCount > 0);
  }
  for (const [space, { light }] of universe.step(TICK.pause(), Infinity).spaces) {
    assert(light.updateCount > 0 && light.queueCount === 0);
    assertEquals(space.getLighting([1, 2, 1]).status, "visible");
  }
  spaces[0].set(ORIGIN, RED);
  assertEquals(spaces[0].step(TICK, 0).info.light.updateCount, 0);
  assertEquals(spaces[0].step(TICK, Infinity).info.light.queueCount, 0);
  assertEquals(spaces[0].getLighting([1, 0, 0]).status, "visible");
});

Deno.test("adding a behavior can be undone and redone, even after it has died", () => {
  const space = unlit([2, 2, 2]), behavior = { alive: () => false };
  const redo = SpaceTransaction.addBehavior(space.bounds, behavior).execute(space).execute(space);
  assertEquals(space.behaviors.size, 0);
  const undo = redo.execute(space);
  assertEquals([...space.behaviors], [{ bounds: space.bounds, behavior }]);
  space.step(TICK, 0);
  assert(undo.execute(space).isEmpty());
});

Deno.test("a behavior set is searched by region, and lists what is worth saving", () => {
  const space = unlit([4, 1, 1]), { behaviors } = space, definition = new BlockDef(RED);
  const [left, right] = [box(ORIGIN, [2, 1, 1]), box([2, 0, 0], [2, 1, 1])];
  const fire: Behavior = { persistence: () => "fire", visitRefs: (visit) => visit(definition) };
  behaviors.add(left, fire);
  behaviors.add(right, fire);
  behaviors.add(right, new ActivatableRegion(() => {}));
  assertEquals([left, right].map((region) => behaviors.query(region).length), [1, 2]);
  assertEquals([behaviors.delete(left, fire), behaviors.delete(left, fire)], [true, false]);
  assertEquals(behaviors.persistent(), [{ bounds: right, data: "fire" }]);
  assertSameItems(refsOf(space), [definition]);
});

Deno.test("an activatable region runs for its own cubes, after the transaction succeeds", () => {
  const space = unlit([4, 1, 1]), calls: [Vec3, Block][] = [];
  const button = new ActivatableRegion((cube, at) => calls.push([cube, at.space.get(ORIGIN)]));
  SpaceTransaction.addBehavior(box([1, 0, 0], [2, 1, 1]), button).execute(space);
  space.step(TICK, 0);
  for (const x of [0, 3, 99]) SpaceTransaction.activate([x, 0, 0]).execute(space);
  const press = SpaceTransaction.activate([2, 0, 0]).set(ORIGIN, AIR, RED);
  const undo = press.execute(space);
  assertThrows(() => press.execute(space), PreconditionError);
  undo.execute(space);
  assertEquals(calls, [[[2, 0, 0], RED]]);
});

Deno.test("stepping and behaviors refuse bad arguments", () => {
  const space = unlit([1, 1, 1]), { behaviors, bounds } = space;
  assertThrows(() => space.step(untyped(0.05), 0), TypeError, "a Tick");
  assertThrows(() => space.step(TICK, NaN), RangeError, "deadline");
  assertThrows(() => new Universe().step(TICK, untyped(undefined)), TypeError, "deadline");
  assertThrows(() => behaviors.add(bounds, untyped(() => {})), TypeError, "an object");
  assertThrows(() => behaviors.add(bounds, { step: untyped(1) }), TypeError, "step");
  assertThrows(() => new ActivatableRegion(untyped({})), TypeError, "a function");
  const sticksOut = SpaceTransaction.addBehavior(bounds.expand(1), {}).set(ORIGIN, AIR, RED);
  assertThrows(() => sticksOut.execute(space), RangeError, "outside bounds");
  assertHolds(space, [AIR]);
  behaviors.add(bounds, { step: () => untyped(true) });
  assertThrows(() => space.step(TICK, 0), TypeError, "a transaction or nothing, got true");
});

Deno.test("with onError, a step throws nothing and loses nothing", () => {
  for (const inUniverse of [false, true]) {
    const space = unlit([1, 1, 2]), heard: unknown[][] = [], failure = new Error("behavior");
    const faulty = [{ step: throwing(failure) }, { alive: throwing(undefined) }];
    for (const behavior of [writer(RED, ORIGIN), ...faulty, writer(BLUE, [0, 0, 1])]) {
      space.behaviors.add(space.bounds, behavior);
    }
    const options: StepOptions = { onError: (error, at) => heard.push([error, at?.behavior]) };
    const undo = inUniverse
      ? universeOf(space).step(TICK, 0, options).undo
      : space.step(TICK, 0, options).transaction.execute();
    assertHolds(space, [RED, BLUE]);
    assertSameItems(heard.flat(), [failure, faulty[0], undefined, faulty[1]]);
    undo.execute();
    assertHolds(space, [AIR, AIR]);
  }
});

Deno.test("onError hears once of each broken block, listener and effect", () => {
  const [broken, sound] = [Space.emptyPositive(1, 1, 1), unlit([1, 1, 1])];
  const [loop, paint] = [new BlockDef(RED), new BlockDef(RED)];
  broken.set(ORIGIN, loop.toBlock());
  loop.block = loop.toBlock();
  sound.behaviors.add(sound.bounds, new ActivatableRegion(throwing("effect")));
  sound.behaviors.add(sound.bounds, writer(paint.toBlock(), ORIGIN));
  sound.behaviors.add(sound.bounds, { step: () => SpaceTransaction.activate(ORIGIN) });
  sound.behaviors.add(sound.bounds, { step: () => UniverseTransaction.redefine(paint, RED, BLUE) });
  for (const name of ["first", "second"]) {
    sound.listen(({ type }) => type === "blocks" && throwing(name)());
  }
  const errors: unknown[] = [];
  universeOf(broken, sound).step(TICK, Infinity, { onError: (error) => errors.push(error) });
  assertInstanceOf(errors[0], EvalBlockError);
  assertEquals(errors.slice(1), ["first", "second", "effect"]);
  assertEquals(sound.getEvaluated(ORIGIN).color, BLUE.evaluate().color);
});

Deno.test("an error of onError itself comes out, and a bad one is refused before the step", () => {
  const space = unlit([1, 1, 1]), failure = new Error("onError");
  space.behaviors.add(space.bounds, { step: throwing("behavior") });
  assertStrictEquals(
    assertThrows(() => space.step(TICK, 0, { onError: throwing(failure) })),
    failure,
  );
  assertThrows(() => space.step(TICK, 0, { onError: untyped(1) }), TypeError, "onError");
  assertThrows(() => new Universe().step(TICK, 0, untyped(null)), TypeError, "an object");
});
