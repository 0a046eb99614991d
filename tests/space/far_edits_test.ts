import { assert, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import {
  AIR,
  type DrawTarget,
  GridAab,
  Gridgid,
  Space,
  SpaceTransaction,
  type Vec3,
} from "../../mod.ts";
import { testProperty } from "../support/math_arbitraries.ts";
import { assertConsistent, box, record, RED, unlit } from "../support/world.ts";

const FAR = 2_000_000_000;

function regionsOf(changes: ReturnType<typeof record>): string[] {
  return changes.splice(0).flatMap((change) =>
    change.type === "blocks" ? [`${change.region}`] : []
  );
}

Deno.test("far-apart cubes of one transaction are announced and undone one by one", () => {
  const space = Space.empty(GridAab.EVERYWHERE), changes = record(space);
  const cubes: Vec3[] = [[-FAR, -FAR, -FAR], [FAR, FAR, FAR]];
  const expected = cubes.map((cube) => `${GridAab.singleCube(cube)}`);
  const seen: boolean[] = [];
  space.listen(() => seen.push(space.get(cubes[0]) === space.get(cubes[1])));
  const undo = new SpaceTransaction().set(cubes[0], AIR, RED).set(cubes[1], AIR, RED).execute(
    space,
  );
  assertEquals([regionsOf(changes), space.get(cubes[1])], [expected, RED]);
  undo.execute(space);
  assertEquals([regionsOf(changes), space.occupiedBounds()], [expected, undefined]);
  assert(seen.every(Boolean));
  assertConsistent(space);
});

Deno.test("a compact edit is one event in any space, and so is any edit up to 2^30 cubes", () => {
  const endless = unlit([FAR, FAR, FAR]), large = unlit([1024, 1024, 1024]);
  const changes = [record(endless), record(large)];
  endless.drawTarget(Gridgid.IDENTITY).fillRect([5, 5], [100, 100], RED);
  SpaceTransaction.setCube([0, 0, 0], AIR, RED).set([1023, 1023, 1023], AIR, RED).execute(large);
  assertEquals(changes.map(regionsOf), [[`${box([5, 5, 0], [100, 100, 1])}`], [`${large.bounds}`]]);
  endless.drawTarget(Gridgid.fromTranslation([0, 0, 1])).line([0, 0], [15999, 15999], RED);
  assertEquals(regionsOf(changes[0]).length, 1000);
});

Deno.test("a huge shape in an endless space is refused, and draws nothing", () => {
  const space = Space.empty(GridAab.EVERYWHERE), plane = space.drawTarget(Gridgid.IDENTITY);
  for (
    const draw of [
      () => plane.fillRect([-FAR, -FAR], [FAR, FAR], RED),
      () => plane.strokeRect([0, 0], [1, FAR], RED),
      () => plane.fillCircle([0, 0], FAR, RED),
      () => plane.line([-FAR, -FAR], [FAR, FAR], RED),
    ]
  ) assertThrows(draw, RangeError, "more than 8388608 cubes");
  assertEquals(space.occupiedBounds(), undefined);
});

Deno.test("a shape costs only what falls in a space that is long and thin", () => {
  const space = unlit([3, FAR, 1], [-1, -FAR / 2, 0]);
  space.drawTarget(Gridgid.IDENTITY)
    .strokeRect([-9, -FAR / 2], [99, FAR], RED)
    .strokeRect([9, -FAR / 2], [99, FAR], RED)
    .fillCircle([FAR, 0], FAR / 2, RED)
    .strokeCircle([0, 0], FAR / 4, RED)
    .line([-FAR / 2, -FAR / 2], [FAR / 2, FAR / 2], RED);
  assertEquals(space.blockData().find(({ block }) => block === RED)?.count, 6 + 6 + 3);
});

const arbPixel = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -9, max: 9 }));

testProperty(
  "a clipped shape is the part of the whole shape that lies in the clip",
  [fc.nat(4), arbPixel, arbPixel, arbPixel, fc.nat(6), fc.nat(6)],
  (kind, a, b, [x, y], width, height) => {
    const size = [Math.abs(b[0]), Math.abs(b[1])] as const;
    const draw = (plane: DrawTarget) =>
      kind === 0
        ? plane.line(a, b, RED)
        : kind < 3
        ? plane[kind === 1 ? "fillRect" : "strokeRect"](a, size, RED)
        : plane[kind === 3 ? "fillCircle" : "strokeCircle"](a, size[0], RED);
    const whole = unlit([40, 40, 1], [-20, -20, 0]), part = unlit([width, height, 1], [x, y, 0]);
    for (const space of [whole, part]) draw(space.drawTarget(Gridgid.IDENTITY));
    for (const cube of part.bounds.cubes()) assert(part.get(cube) === whole.get(cube), `${cube}`);
  },
  400,
);
