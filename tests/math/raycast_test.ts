import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { Face7, GridAab, raycast, type RaycastOptions, type Vec3 } from "../../math/mod.ts";
import { arbAnyNumber, arbGridAab, arbVec3, testProperty } from "../support/math_arbitraries.ts";

const CENTER: Vec3 = [0.5, 0.5, 0.5];
const bounds = GridAab.forBlock(4);

/** Each step as "x,y,z face t". */
function trace(origin: Vec3, direction: Vec3, options?: RaycastOptions): string[] {
  return [...raycast(origin, direction, options)].map(({ cube, face, t }) =>
    `${cube} ${face} ${t}`
  );
}

Deno.test("an axis-aligned ray is not upset by -0", () => {
  assertEquals(trace(CENTER, [1, -0, 0], { bounds }), [
    "0,0,0 Within 0",
    "1,0,0 NX 0.5",
    "2,0,0 NX 1.5",
    "3,0,0 NX 2.5",
  ]);
});

Deno.test("a ray along a face belongs to the cubes on its positive side", () => {
  assertEquals(trace([0.5, 0, 0.5], [1, -0, 0], { bounds }).at(-1), "3,0,0 NX 2.5");
  assertEquals(trace([0.5, 4, 0.5], [1, 0, 0], { bounds }), []);
});

Deno.test("a ray through a corner crosses Z, then Y, then X", () => {
  assertEquals(trace(CENTER, [1, 1, 1], { maxDistance: 1 }).slice(1), [
    "0,0,1 NZ 0.5",
    "0,1,1 NY 0.5",
    "1,1,1 NX 0.5",
  ]);
});

Deno.test("a ray leaving a grid plane crosses it at once only if it has bounds", () => {
  const origin: Vec3 = [1, 0.5, 0.5];
  assertEquals(trace(origin, [-1, 0, 0], { bounds }), ["1,0,0 Within 0", "0,0,0 PX 0"]);
  assertEquals(trace(origin, [-1, 0, 0], { maxDistance: 1 }), ["1,0,0 Within 0", "0,0,0 PX 1"]);
  assertEquals(trace([4, 0.5, 0.5], [-1, 0, 0], { bounds })[0], "3,0,0 PX 0");
});

Deno.test("maxDistance is in cubes, and t in multiples of the direction", () => {
  assertEquals(trace(CENTER, [0, 8, 0], { maxDistance: 1.5 }).at(-1), "0,2,0 NY 0.1875");
  assertEquals(trace(CENTER, [1e300, 0, 0], { maxDistance: 2 }).length, 3);
  assertEquals(trace(CENTER, [0, 0, 0], { maxDistance: 0 }), ["0,0,0 Within 0"]);
  assertEquals(trace([-9, 0.5, 0.5], [1, 0, 0], { bounds, maxDistance: 8 }), []);
});

Deno.test("awkward rays end", () => {
  const direction: Vec3 = [67, 17.25, -53.8125];
  const maxDistance = Math.hypot(...direction) - 1e-6;
  const steps = [...raycast([-41.75, -21.25, 4.8125], direction, { maxDistance })];
  assertEquals(steps.at(-1)?.cube, [25, -5, -49]);
  assertEquals(trace([1e-17, 0.5, 0.5], [-1, 0, 0], { maxDistance: 2.5 }).length, 4);
  for (const x of [0, NaN, Infinity]) assertEquals(trace(CENTER, [x, 0, 0]), ["0,0,0 Within 0"]);
  assertEquals(trace([NaN, 0, 0], [1, 0, 0]), []);
  assertEquals(trace([-1, 9, 0], [1, 0.1, 0], { bounds }), []);
  assertEquals(trace([2 ** 31 - 2.5, 0, 0], [1, 0, 0]).length, 2);
});

Deno.test("a ray jumps to far-off bounds", () => {
  assertEquals(trace([1e12, 0.5, 0.5], [-1, 0, 0], { bounds })[0], `3,0,0 PX ${1e12 - 4}`);
  assertEquals(trace([0.5, -1e30, 0.5], [0, 1, 0], { bounds }).length, 4);
});

Deno.test("raycast checks and copies its arguments at the call", () => {
  assertThrows(() => raycast([0, 0] as never, CENTER), TypeError, "[0, 0]");
  assertThrows(() => raycast(CENTER, CENTER, { maxDistance: NaN }), RangeError, "maxDistance");
  assertThrows(() => raycast(CENTER, CENTER, { bounds: {} as never }), TypeError, "GridAab");
  const origin: [number, number, number] = [0, 0, 0];
  const ray = raycast(origin, [0, 0, 0]);
  origin[0] = 9;
  assertEquals([...ray], [{ cube: [0, 0, 0], face: Face7.WITHIN, t: 0 }]);
});

// Halves and powers of two keep the arithmetic exact, and make edges and corners common.
const arbExactOrigin = arbVec3(fc.integer({ min: -8, max: 8 }).map((n) => n / 2));
const arbExactDirection = arbVec3(fc.constantFrom(-2, -1, -0.5, 0, 0.5, 1, 2));

testProperty("jumping to the bounds gives the same steps as walking there", [
  arbExactOrigin,
  arbExactDirection,
  arbGridAab,
], (origin, direction, box) => {
  const walked = [...raycast(origin, direction, { bounds: GridAab.ORIGIN_EMPTY.expand(13) })];
  const inside = walked.filter(({ cube }) => box.containsCube(cube));
  assertEquals([...raycast(origin, direction, { bounds: box })], inside);
}, 5000);

testProperty("each step enters by the face it names, at the point that t gives", [
  arbExactOrigin,
  arbVec3(fc.integer({ min: -99, max: 99 })),
], (origin, direction) => {
  const steps = [...raycast(origin, direction, { bounds: GridAab.ORIGIN_EMPTY.expand(5) })];
  steps.slice(1).forEach(({ cube, face, t }, i) => {
    assertEquals(face.adjacent(cube), steps[i].cube);
    const offset = origin.map((from, axis) => from + t * direction[axis] - cube[axis] - 0.5);
    assertAlmostEquals(face.dot([offset[0], offset[1], offset[2]]), 0.5, 1e-9);
    assertAlmostEquals(Math.max(...offset.map(Math.abs)), 0.5, 1e-9);
  });
});

testProperty("any ray with bounds ends, inside them, with t finite and in order", [
  arbVec3(arbAnyNumber),
  arbVec3(arbAnyNumber),
], (origin, direction) => {
  const box = GridAab.ORIGIN_EMPTY.expand(5);
  let previousT = 0;
  for (const { cube, t } of raycast(origin, direction, { bounds: box })) {
    assert(box.containsCube(cube) && t >= previousT && t < Infinity);
    previousT = t;
  }
}, 2000);
