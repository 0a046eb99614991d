import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import { Aab, GridAab, Gridgid } from "../../math/mod.ts";
import { arbCube, arbGridAab, arbGridgid, testProperty } from "../support/math_arbitraries.ts";

const MAX = 2 ** 31 - 1, MIN = -(2 ** 31);
const BOX = GridAab.forBlock(4);
const WHOLE_GRID = GridAab.fromLowerUpper([MIN, MIN, MIN], [MAX, MAX, MAX]);

Deno.test("GridAab constructors agree", () => {
  assertEquals(GridAab.fromLowerSize([1, 2, 3], [1, 1, 1]), GridAab.singleCube([1, 2, 3]));
  assertEquals(GridAab.fromLowerUpper([0, 0, 0], [4, 4, 4]), BOX);
  assertEquals(GridAab.fromLowerSize(WHOLE_GRID.lower, WHOLE_GRID.size()), WHOLE_GRID);
  assertEquals([GridAab.ORIGIN_EMPTY.volume(), GridAab.ORIGIN_CUBE.volume()], [0, 1]);
  assertEquals(BOX.toFree(), new Aab(0, 4, 0, 4, 0, 4));
});

Deno.test("GridAab refuses fractions, inversion and overflow", () => {
  assertThrows(() => GridAab.fromLowerSize([0.5, 0, 0], [1, 1, 1]), RangeError, "[0.5, 0, 0]");
  assertThrows(() => GridAab.fromLowerSize([0, 0, 0], [1, -1, 1]), RangeError, "[1, -1, 1]");
  assertThrows(() => GridAab.fromLowerUpper([1, 0, 0], [0, 0, 0]), RangeError, "above the upper");
  assertThrows(() => GridAab.forBlock(0), RangeError, "resolution");
  assertThrows(() => GridAab.singleCube([MAX, 0, 0]), RangeError, "overflows");
  assertThrows(() => BOX.translate([MAX, 0, 0]), RangeError, "overflows");
  assertThrows(() => BOX.transform(Gridgid.fromTranslation([MAX, 0, 0])), RangeError, "overflows");
  assertThrows(() => BOX.union(Aab.ZERO as never), TypeError, "expected a GridAab");
});

Deno.test("GridAab.containsCube is half-open and exact out to the grid's edges", () => {
  assert(BOX.containsCube([0, 3, -0]));
  for (const x of [4, -1, 0.5, NaN, 2 ** 32, MIN]) assertFalse(BOX.containsCube([x, 0, 0]));
  assert(WHOLE_GRID.containsCube([MIN, MAX - 1, 0]));
  assertFalse(WHOLE_GRID.containsCube([MAX, 0, 0]));
  assertFalse(GridAab.singleCube([MAX - 1, 0, 0]).containsCube([MIN, 0, 0]));
});

Deno.test("GridAab.union ignores empty boxes, and touching boxes do not intersect", () => {
  const empty = GridAab.ORIGIN_EMPTY.translate([99, 0, 0]);
  assertEquals([BOX.union(empty), empty.union(BOX)], [BOX, BOX]);
  assertEquals(BOX.intersection(BOX.translate([4, 0, 0])), undefined);
  assertFalse(BOX.containsBox(empty));
});

Deno.test("GridAab.expand stops at the grid's edge and at the middle", () => {
  assertEquals(BOX.expand(1), GridAab.fromLowerUpper([-1, -1, -1], [5, 5, 5]));
  assertEquals(BOX.expand(-1), GridAab.fromLowerUpper([1, 1, 1], [3, 3, 3]));
  assertEquals(BOX.expand(-9), GridAab.fromLowerUpper([2, 2, 2], [2, 2, 2]));
  assertEquals(WHOLE_GRID.expand(1), WHOLE_GRID);
});

Deno.test("GridAab.cubes ends at once on a long empty box", () => {
  assertEquals([...GridAab.fromLowerSize([0, 0, 0], [MAX, MAX, 0]).cubes()], []);
});

testProperty("GridAab set operations agree with the cubes", [arbGridAab, arbGridAab], (a, b) => {
  const shared = [...a.cubes()].filter((cube) => b.containsCube(cube));
  assertEquals([...a.intersection(b)?.cubes() ?? []], shared);
  const union = a.union(b);
  assert([a, b].every((box) => box.isEmpty() || union.containsBox(box)));
});

testProperty(
  "GridAab.transform moves exactly the box's cubes",
  [arbGridAab, arbGridgid, arbCube],
  (box, motion, cube) => {
    const moved = box.transform(motion);
    assertEquals(moved.volume(), box.volume());
    assertEquals(moved.containsCube(motion.transformCube(cube)), box.containsCube(cube));
    assertEquals(moved.transform(motion.inverse()), box);
  },
);
