import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import {
  AIR,
  type Behavior,
  BlockDef,
  GridAab,
  Gridgid,
  PreconditionError,
  SetCubeError,
  type Space,
  SpaceTransaction,
  Universe,
  UniverseTransaction,
} from "../../mod.ts";
import {
  assertHolds,
  assertSameItems,
  BLUE,
  GREEN,
  ORIGIN,
  RED,
  TICK,
  unlit,
} from "../support/world.ts";

const { addBehavior, removeBehavior, setCube } = SpaceTransaction;
const { redefine } = UniverseTransaction;
const CUBE = GridAab.ORIGIN_CUBE;

function hosting(...behaviors: Behavior[]): Space {
  const space = unlit([1, 1, 1]);
  for (const behavior of behaviors) space.behaviors.add(CUBE, behavior);
  return space;
}

function assertOrder(space: Space, expected: Behavior[]): void {
  assertEquals(space.behaviors.size, expected.length);
  [...space.behaviors].forEach(({ behavior }, i) => assertStrictEquals(behavior, expected[i]));
}

function stepAlone(space: Space) {
  const universe = new Universe();
  universe.insert("world", space);
  return universe.step(TICK, 0);
}

Deno.test("undoing a removal restores the stepping order, in whatever order the undos come", () => {
  const stepped: Behavior[] = [];
  const [a, b, c, d] = [0, 1, 2, 3].map(() => ({
    step() {
      stepped.push(this);
    },
  }));
  const space = hosting(a, b, c);
  const undos = [a, b].map((behavior) => removeBehavior(CUBE, behavior).execute(space));
  space.behaviors.add(CUBE, d);
  for (const undo of undos) undo.execute(space);
  space.step(TICK, 0);
  assertSameItems(stepped, [a, b, c, d]);
});

Deno.test("redoing an addition restores its place too", () => {
  const [a, b] = [{}, {}], space = hosting();
  const redo = addBehavior(CUBE, a).execute(space).execute(space);
  space.behaviors.add(CUBE, b);
  redo.execute(space);
  assertOrder(space, [a, b]);
});

Deno.test("an undo of a removal fails, whole, if the behavior is back already", () => {
  const behavior = {};
  for (const bringBack of ["undo", "add"]) {
    const space = hosting(behavior);
    const undo = removeBehavior(CUBE, behavior).execute(space);
    assertThrows(() => undo.merge(undo).check(space), PreconditionError);
    if (bringBack === "undo") undo.execute(space);
    else space.behaviors.add(CUBE, behavior);
    const again = undo.merge(setCube(ORIGIN, AIR, RED));
    const error = assertThrows(
      () => again.execute(space),
      PreconditionError,
      `behavior at ${CUBE}`,
    );
    assertStrictEquals(error.attachment?.behavior, behavior);
    assertOrder(space, [behavior]);
    assertHolds(space, [AIR]);
  }
});

Deno.test("an undo of an addition takes off its own copy, and only once", () => {
  const [twice, other] = [{}, {}], space = hosting();
  const undo = addBehavior(CUBE, twice).execute(space);
  for (const behavior of [other, twice]) space.behaviors.add(CUBE, behavior);
  undo.execute(space);
  assertThrows(() => undo.execute(space), PreconditionError);
  assertOrder(space, [other, twice]);
});

Deno.test("an undo can be executed on a space that mirrors its own", () => {
  const behavior = {}, [space, twin] = [hosting(), hosting()], add = addBehavior(CUBE, behavior);
  add.execute(twin);
  const redo = add.execute(space).execute(twin);
  assertOrder(twin, []);
  redo.execute(twin);
  assertOrder(twin, [behavior]);
});

Deno.test("removing a behavior that is not there does nothing", () => {
  assert(removeBehavior(CUBE, {}).execute(hosting()).isEmpty());
});

Deno.test("a step that adds and removes a behavior is undone to what was before", () => {
  const guest = {}, adder = { step: () => addBehavior(CUBE, guest) };
  const remover = { step: () => removeBehavior(CUBE, guest) };
  for (
    const before of [
      [adder, remover],
      [remover, adder],
      [guest, remover, adder],
      [guest, adder, remover],
    ]
  ) {
    const space = hosting(...before), { undo } = stepAlone(space);
    const after = Array.from(space.behaviors, ({ behavior }) => behavior), redo = undo.execute();
    assertOrder(space, before);
    redo.execute();
    assertOrder(space, after);
  }
});

Deno.test("a behavior that is taken off during a step is not stepped in it", () => {
  let steps = 0;
  const victim = { step: () => void steps++ };
  const space = hosting({ step: (at) => void at.space.behaviors.delete(CUBE, victim) }, victim);
  assertEquals([space.step(TICK, 0).info.behaviorsStepped, steps], [1, 0]);
});

Deno.test("out of bounds, a non-conserved transaction skips writes but not preconditions", () => {
  const space = unlit([1, 1, 1]);
  for (const [old, next] of [[RED, undefined], [RED, BLUE], [AIR, BLUE]]) {
    const paint = setCube(ORIGIN, AIR, RED).set([9, 0, 0], old, next).nonconserved();
    assertThrows(() => paint.execute(space), SetCubeError, "[9, 0, 0]");
    const drawnOver = setCube([9, 0, 0], old).nonconserved();
    drawnOver.drawTarget(Gridgid.IDENTITY).line([0, 0], [9, 0], BLUE);
    assertThrows(() => drawnOver.execute(space), SetCubeError, "[9, 0, 0]");
  }
  assertHolds(space, [AIR]);
});

Deno.test("equal redefinitions merge, and are undone as one", () => {
  const definition = new BlockDef(RED);
  const undo = redefine(definition, RED, BLUE).merge(redefine(definition, undefined, BLUE))
    .execute();
  assertStrictEquals(definition.block, BLUE);
  undo.execute();
  assertStrictEquals(definition.block, RED);
});

Deno.test("behaviors whose equal edits merge do not conflict in a universe's step", () => {
  const definition = new BlockDef(RED), space = hosting();
  const edit = () =>
    setCube(ORIGIN, AIR, GREEN).nonconserved().bind(space).merge(redefine(definition, RED, BLUE));
  for (let i = 0; i < 2; i++) space.behaviors.add(CUBE, { step: edit });
  const { conflicts, undo } = stepAlone(space);
  assertEquals([conflicts, definition.block], [[], BLUE]);
  assertHolds(space, [GREEN]);
  undo.execute();
  assertStrictEquals(definition.block, RED);
  assertHolds(space, [AIR]);
});
