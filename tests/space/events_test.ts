import { getEventListeners } from "node:events";
import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { AIR, GridAab, Space, SpaceTransaction, YieldProgress } from "../../mod.ts";
import {
  assertHolds,
  assertSameItems,
  BLUE,
  GREEN,
  ORIGIN,
  record,
  RED,
  throwing,
  unlit,
  untyped,
} from "../support/world.ts";

/** Calls `listener` with the z of each edited cube of a space that is a row along z. */
function onEdit(space: Space, listener: (z: number) => unknown, signal?: AbortSignal): Disposable {
  return space.listen((change) => change.type === "blocks" && listener(change.region.lower[2]), {
    signal,
  });
}

Deno.test("a new kind of block is announced before the cube that holds it", () => {
  const space = unlit([1, 1, 3]), changes = record(space);
  for (const z of [0, 1, 1]) space.set([0, 0, z], RED);
  assertEquals(changes, [
    { type: "palette", index: 1 },
    { type: "blocks", region: GridAab.singleCube(ORIGIN) },
    { type: "blocks", region: GridAab.singleCube([0, 0, 1]) },
  ]);
});

Deno.test("a listener hears nothing of what came before it", () => {
  const space = unlit([1, 1, 3]);
  space.set(ORIGIN, RED);
  const changes = record(space);
  space.set([0, 0, 1], RED);
  assertEquals(changes.map(({ type }) => type), ["blocks"]);
});

Deno.test("listening ends with `using` or with a signal", () => {
  const space = unlit([1, 1, 3]), controller = new AbortController(), heard: string[] = [];
  onEdit(space, (z) => heard.push(`signal ${z}`), controller.signal);
  onEdit(space, (z) => heard.push(`aborted ${z}`), AbortSignal.abort());
  {
    using _listening = onEdit(space, (z) => heard.push(`using ${z}`));
    space.set(ORIGIN, RED);
  }
  space.set([0, 0, 1], RED);
  controller.abort();
  space.set([0, 0, 2], RED);
  assertEquals(heard, ["signal 0", "using 0", "signal 1"]);
});

Deno.test("a listener's error comes out after the others have heard, and the edit stands", () => {
  const space = unlit([1, 1, 2]), errors = [new Error("first"), new Error("second")];
  const heard: number[] = [];
  onEdit(space, throwing(errors[0]));
  onEdit(space, (z) => heard.push(z));
  assertStrictEquals(assertThrows(() => space.set(ORIGIN, RED)), errors[0]);
  onEdit(space, throwing(errors[1]));
  assertSameItems(assertThrows(() => space.set([0, 0, 1], RED), AggregateError).errors, errors);
  assertEquals(heard, [0, 1]);
  assertHolds(space, [RED, RED]);
});

Deno.test("edits made by a listener reach everyone in one order", () => {
  const space = unlit([1, 1, 3]), heard: number[] = [];
  onEdit(space, (z) => {
    if (z === 0) space.set([0, 0, 1], GREEN);
    if (z === 1) SpaceTransaction.setCube([0, 0, 2], AIR, BLUE).execute(space);
  });
  onEdit(space, (z) => heard.push(z));
  space.set(ORIGIN, RED);
  assertEquals(heard, [0, 1, 2]);
  assertHolds(space, [RED, GREEN, BLUE]);
});

Deno.test("listeners may come and go during delivery", () => {
  const space = unlit([1, 1, 2]), controller = new AbortController(), heard: string[] = [];
  onEdit(space, (z) => {
    heard.push(`first ${z}`);
    controller.abort();
    onEdit(space, (z) => heard.push(`new ${z}`));
  }, controller.signal);
  onEdit(space, (z) => heard.push(`removed ${z}`), controller.signal);
  onEdit(space, (z) => heard.push(`last ${z}`));
  space.set(ORIGIN, RED);
  space.set([0, 0, 1], RED);
  assertEquals(heard, ["first 0", "last 0", "last 1", "new 1"]);
});

Deno.test("listen refuses bad arguments", () => {
  const space = unlit([1, 1, 1]);
  assertThrows(() => space.listen(untyped({})), TypeError, "a function");
  assertThrows(() => onEdit(space, () => {}, untyped(true)), TypeError, "an AbortSignal");
});

Deno.test("any number of listeners on one signal are one listener of the signal's", () => {
  const space = unlit([1, 1, 1]), controller = new AbortController(), { signal } = controller;
  let heard = 0;
  const handles = Array.from({ length: 30 }, () => space.listen(() => heard++, { signal }));
  assertEquals(getEventListeners(signal, "abort").length, 1);
  for (const handle of handles) handle[Symbol.dispose]();
  assertEquals(getEventListeners(signal, "abort").length, 0);
  for (let i = 0; i < 30; i++) space.listen(() => heard++, { signal });
  controller.abort();
  space.set(ORIGIN, RED);
  assertEquals(heard, 0);
});

Deno.test("a set elsewhere during fillAsync does not swallow the fill's light event", async () => {
  const space = Space.emptyPositive(40, 4, 4), region = GridAab.forBlock(4), lit: GridAab[] = [];
  space.evaluateLight(0);
  space.listen((change) => change.type === "light" && lit.push(change.region));
  const yielder = () => void (space.get([3, 3, 3]) === RED && space.set([39, 0, 0], BLUE));
  await space.fillAsync(
    GridAab.fromLowerSize(ORIGIN, [20, 4, 4]),
    ([x]) => x < 4 ? RED : undefined,
    new YieldProgress({ yielder }),
  );
  assertStrictEquals(space.get([39, 0, 0]), BLUE);
  for (const cube of region.cubes()) {
    assertEquals(space.getLighting(cube).status, "opaque");
    assertEquals(lit.some((box) => box.containsCube(cube)), true, `${cube}`);
  }
});
