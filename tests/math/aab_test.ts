import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import fc from "fast-check";
import { Aab, Face6, GridAab, type Vec3 } from "../../math/mod.ts";
import { arbAab, arbAnyNumber, arbVec3, testProperty } from "../support/math_arbitraries.ts";

const BOX = new Aab(1, 2, 3, 4, 5, 6);
const EVERYWHERE = Aab.ZERO.expand(Infinity);
const pointBox = (point: Vec3) => Aab.fromLowerUpper(point, point);

Deno.test("Aab has corners, a size and a centre", () => {
  assertEquals([BOX.lower, BOX.upper, BOX.size()], [[1, 3, 5], [2, 4, 6], [1, 1, 1]]);
  assertEquals(BOX.center(), [1.5, 3.5, 5.5]);
  assertEquals(EVERYWHERE.center(), [0, 0, 0]);
  assertEquals(pointBox([Infinity, 0, 0]).size(), [0, 0, 0]);
  assertEquals(pointBox([Number.MAX_VALUE, 0, 0]).center(), [Number.MAX_VALUE, 0, 0]);
});

Deno.test("Aab refuses inverted, NaN and non-numeric corners", () => {
  assertThrows(() => new Aab(2, 1, 0, 0, 0, 0), RangeError, "[2, 0, 0]..[1, 0, 0]");
  assertThrows(() => Aab.fromLowerUpper([0, 0, NaN], [1, 1, 1]), RangeError, "NaN");
  assertThrows(() => new Aab("0" as never, 1, 0, 1, 0, 1), TypeError, '["0", 0, 0]');
  assertThrows(() => Aab.fromJSON({ lower: [1, 0, 0], upper: [0, 0, 0] }), RangeError);
  assertThrows(() => Aab.fromJSON(JSON.parse(JSON.stringify(EVERYWHERE))), TypeError, "null");
  assertThrows(() => EVERYWHERE.translate([Infinity, 0, 0]), RangeError, "NaN");
  assertThrows(() => EVERYWHERE.scale(0), RangeError, "NaN");
});

Deno.test("Aab.faceCoordinate negates on negative faces", () => {
  assertEquals(Face6.ALL.map((face) => BOX.faceCoordinate(face)), [-1, -3, -5, 2, 4, 6]);
});

Deno.test("Aab.contains and intersects include the boundary", () => {
  assert(BOX.contains([1, 4, 5]));
  assertFalse(BOX.contains([1, 4.000001, 5]));
  assertFalse(EVERYWHERE.contains([NaN, 0, 0]));
  assert(BOX.intersects(BOX.translate([1, -1, 1])));
  assertFalse(BOX.intersects(BOX.translate([0, 0, 1.001])));
  assertFalse(BOX.intersects(BOX.translate([-1.001, 0, 0])));
});

Deno.test("Aab.unionPoint extends the box, except on a NaN axis", () => {
  assertEquals(Aab.ZERO.unionPoint([2, 5, 10]), Aab.fromLowerUpper([0, 0, 0], [2, 5, 10]));
  assertEquals(BOX.unionPoint([NaN, 0, 9]), new Aab(1, 2, 0, 4, 5, 9));
});

Deno.test("Aab.scale works about the origin, and mirrors when negative", () => {
  assertEquals(BOX.scale(2), new Aab(2, 4, 6, 8, 10, 12));
  assertEquals(BOX.scale(-1), new Aab(-2, -1, -4, -3, -6, -5));
});

Deno.test("Aab.expand moves every face, or collapses to the centre", () => {
  assertEquals(BOX.expand(0.25), new Aab(0.75, 2.25, 2.75, 4.25, 4.75, 6.25));
  assertEquals(BOX.expand(-0.25), new Aab(1.25, 1.75, 3.25, 3.75, 5.25, 5.75));
  for (const distance of [-0.6, -Infinity, NaN]) {
    assertEquals(BOX.expand(distance), pointBox([1.5, 3.5, 5.5]));
  }
  assertEquals(new Aab(0, 1, 0, 10, 0, 10).expand(-1), pointBox([0.5, 5, 5]));
  assertEquals(EVERYWHERE.expand(-Infinity), Aab.ZERO);
});

Deno.test("Aab.roundUpToGrid rounds outward and clamps", () => {
  const max = 2 ** 31 - 1;
  const grid = Aab.fromLowerUpper([3, 0.5, 0], [5, 1.5, 1]).roundUpToGrid();
  assertEquals(grid, GridAab.fromLowerUpper([3, 0, 0], [5, 2, 1]));
  assert(grid.containsCube([4, 1, 0]));
  assertFalse(grid.containsCube([5, 1, 0]));
  for (const far of [max * 10, Infinity]) {
    const clamped = Aab.fromLowerUpper([3, 0, 0], [far, 1, 1]).roundUpToGrid();
    assertEquals(clamped, GridAab.fromLowerUpper([3, 0, 0], [max, 1, 1]));
  }
  assertEquals(EVERYWHERE.roundUpToGrid().lower, [-max - 1, -max - 1, -max - 1]);
});

Deno.test("Aab.randomPoint reaches both ends and checks its source", () => {
  assertEquals(BOX.randomPoint(() => 0), BOX.lower);
  assertEquals(BOX.randomPoint(() => 1), BOX.upper);
  assert(BOX.contains(BOX.randomPoint()));
  assertThrows(() => BOX.randomPoint(() => NaN), RangeError, "NaN");
});

Deno.test("Aab.wireframePoints gives the twelve edges", () => {
  const points = BOX.wireframePoints();
  assertEquals(points.length, 24);
  const edges = new Set<string>();
  for (let i = 0; i < 24; i += 2) {
    const edge = Aab.fromLowerUpper(points[i], points[i + 1]);
    assertEquals([...edge.size()].sort(), [0, 0, 1]);
    assertEquals(BOX.union(edge), BOX);
    edges.add(`${edge}`);
  }
  assertEquals(edges.size, 12);
});

testProperty("Aab.union contains both boxes", [arbAab, arbAab], (a, b) => {
  const union = a.union(b);
  assert([a.lower, a.upper, b.lower, b.upper].every((corner) => union.contains(corner)));
  assert(union.equals(b.union(a)));
});

testProperty(
  "Aab.randomPoint stays inside",
  [arbAab, fc.double({ min: 0, max: 1, noNaN: true })],
  (box, fraction) => assert(box.contains(box.randomPoint(() => fraction))),
);

testProperty(
  "no operation gives an Aab that is inverted or NaN",
  [arbAab, arbAnyNumber, arbVec3(arbAnyNumber)],
  (box, number, vector) => {
    const results = [box.expand(number), box.unionPoint(vector), box.roundUpToGrid().toFree()];
    for (const mayRefuse of [() => box.scale(number), () => box.translate(vector)]) {
      try {
        results.push(mayRefuse());
      } catch (error) {
        assert(error instanceof RangeError && error.message.endsWith("NaN"));
      }
    }
    for (const { lower, upper } of results) assert(lower.every((low, axis) => low <= upper[axis]));
  },
);
