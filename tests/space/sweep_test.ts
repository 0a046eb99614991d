import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertFalse,
  assertLessOrEqual,
  assertThrows,
} from "@std/assert";
import fc from "fast-check";
import { Aab, AIR, Block, Face6, Rgba, type Space, type Vec3 } from "../../mod.ts";
import { arbVec3, testProperty } from "../support/math_arbitraries.ts";
import { box, ORIGIN, RED, SLAB, unlit, untyped } from "../support/world.ts";

function cubeAt([x, y, z]: Vec3, size: number): Aab {
  return new Aab(x, x + size, y, y + size, z, z + size);
}

function scaled([x, y, z]: Vec3, t: number): Vec3 {
  return [x * t, y * t, z * t];
}

/** Moves as far as possible, then slides along whatever was hit. */
function slide(space: Space, body: Aab, motion: Vec3): Aab {
  for (let tries = 0; tries < 3; tries++) {
    const hit = space.sweep(body, motion);
    body = body.translate(scaled(motion, hit?.t ?? 1));
    if (!hit) break;
    const rest: [number, number, number] = [...scaled(motion, 1 - hit.t)];
    rest["xyz".indexOf(hit.face.axis())] = 0;
    motion = rest;
  }
  return body;
}

function floorOf(block: Block): Space {
  const space = unlit([8, 4, 8]);
  space.fillUniform(box(ORIGIN, [8, 1, 8]), block);
  return space;
}

Deno.test("a box stops at each face of a block", () => {
  const space = unlit([1, 1, 1]);
  space.set(ORIGIN, RED);
  for (const face of Face6.ALL) {
    const body = cubeAt([0.25, 0.25, 0.25], 0.5).translate(face.vector(2.75));
    assertEquals(space.sweep(body, face.vector(-4)), { t: 0.5, face, cube: ORIGIN });
    assertEquals(space.sweep(body, face.vector(-2)), undefined);
    assertEquals(space.sweep(body, face.vector(4)), undefined);
    assertAlmostEquals(space.sweep(body, face.vector(-1e15))!.t * 1e15, 2);
  }
});

Deno.test("a box that rests on a floor slides over its seams, leaves it, and cannot sink", () => {
  const space = floorOf(RED), body = cubeAt([1, 1, 1], 1);
  assertEquals(space.sweep(body, [5, 0, 3]), undefined);
  assertEquals(space.sweep(body, [1, 1, 0]), undefined);
  assertEquals(space.sweep(body, ORIGIN), undefined);
  for (const motion of [[1, -1, 1], [-1, -1e-9, -1], [0, -1, 0]] as const) {
    assertEquals(space.sweep(body, motion), { t: 0, face: Face6.PY, cube: [1, 0, 1] });
  }
});

Deno.test("a box fits a gap of its own width", () => {
  const space = floorOf(RED);
  space.set([3, 0, 3], AIR);
  assertEquals(space.sweep(cubeAt([3, 2, 3], 1), [0, -9, 0]), undefined);
});

Deno.test("collision, not colour, decides what stops a box", () => {
  const ghost = Block.builder().color(Rgba.WHITE).collision("none").build();
  const fall = (block: Block) => floorOf(block).sweep(cubeAt([1, 2, 1], 1), [0, -4, 0])?.t;
  assertEquals(fall(ghost), undefined);
  assertEquals(fall(Block.fromColor(Rgba.TRANSPARENT)), 0.25);
  assertEquals(fall(SLAB), 0.375);
  assertEquals(fall(Block.builder().voxelsFn(4, ([, y]) => y ? ghost : RED).build()), 0.4375);
  assertEquals(floorOf(SLAB).sweep(cubeAt([1, 0.5, 1], 1), [5, 0, 2]), undefined);
});

Deno.test("a point does not slip between two blocks", () => {
  for (const motion of [[0, -4, 0], [2, -4, 2]] as const) {
    assertEquals(floorOf(RED).sweep(cubeAt([2, 3, 2], 0), motion)?.t, 0.5);
  }
});

Deno.test("a box that starts in a block may come out but not go deeper", () => {
  const space = floorOf(RED), body = cubeAt([1.2, 0.99, 1.2], 0.6);
  assertEquals(space.sweep(body, [0, 1, 0]), undefined);
  assertEquals(space.sweep(body, [0, -5, 0]), { t: 0, face: Face6.PY, cube: [1, 0, 1] });
});

for (const shift of [0, -24, 1e6]) {
  Deno.test(`a box never creeps into a wall, and still slides, ${shift} from the origin`, () => {
    const space = unlit([12, 320, 120], [shift, shift, shift]);
    space.fillUniform(box([shift + 10, shift, shift], [1, 320, 120]), RED);
    let body = cubeAt([shift + 0.1, shift + 0.2, shift + 0.3], 0.6);
    for (let i = 0; i < 1000; i++) {
      body = slide(space, body, [50, 0.3, 0.1]);
      assertLessOrEqual(body.upper[0], shift + 10);
    }
    assertAlmostEquals(body.upper[0] - shift, 10, 1e-8);
    assertAlmostEquals(body.lower[1] - shift, 300.2, 1e-6);
    assertAlmostEquals(body.lower[2] - shift, 100.3, 1e-6);
  });
}

const arbFraction = fc.integer({ min: 1, max: 9972 }).map((n) => n / 9973);

testProperty("a box that is rebuilt around its centre each time stays out of a wall", [
  arbFraction,
  arbFraction,
  fc.constantFrom(0, -24, -10, 1e6),
], (start, radius, shift) => {
  const space = unlit([1, 4, 4], [shift + 10, 0, 0]);
  space.fillUniform(space.bounds, RED);
  let x = shift + start;
  for (let i = 0; i < 3; i++) {
    x += 50 * space.sweep(new Aab(x - radius, x + radius, 1, 2, 1, 2), [50, 0, 0])!.t;
    assertLessOrEqual(x + radius, shift + 10);
  }
}, 1000);

const arbMotion = arbVec3(
  fc.oneof(fc.integer({ min: -9, max: 9 }), arbFraction.map((f) => 9 - 18 * f)),
);

testProperty(
  "a box that slides around a cluttered room is stopped by what it touches, and overlaps nothing",
  [
    fc.array(fc.tuple(arbVec3(fc.integer({ min: 1, max: 6 })), fc.boolean()), { minLength: 30 }),
    fc.array(arbMotion, { minLength: 20 }),
    fc.oneof(arbFraction, fc.constantFrom(0.5, 1)),
  ],
  (clutter, motions, size) => {
    const space = unlit([8, 8, 8]);
    space.fillUniform(space.bounds, RED);
    space.fillUniform(space.bounds.expand(-1), AIR);
    for (const [cube, isSlab] of clutter) space.set(cube, isSlab ? SLAB : RED);
    space.set([3, 3, 3], AIR);
    const solidAt = ([x, y, z]: Vec3) =>
      new Aab(x, x + 1, y, y + (space.get([x, y, z]) === SLAB ? 0.5 : 1), z, z + 1);
    const solids = [...space.bounds.cubes()].filter((cube) => space.get(cube) !== AIR).map(solidAt);

    let body = cubeAt([3, 3, 3], size);
    for (const motion of motions) {
      const hit = space.sweep(body, motion);
      for (const share of [0.25, 0.5, 0.75, 1]) {
        const core = body.translate(scaled(motion, share * (hit?.t ?? 1))).expand(-1e-8);
        assertFalse(solids.some((solid) => solid.intersects(core)));
      }
      if (hit) {
        assert(body.translate(scaled(motion, hit.t)).expand(1e-8).intersects(solidAt(hit.cube)));
      }
      body = slide(space, body, motion);
      assert(space.bounds.toFree().contains(body.center()));
    }
  },
  60,
);

Deno.test("sweep refuses bad arguments", () => {
  const space = floorOf(RED);
  assertThrows(() => space.sweep(untyped(space.bounds), ORIGIN), TypeError, "an Aab");
  assertThrows(() => space.sweep(Aab.ZERO, [NaN, 0, 0]), RangeError, "NaN");
  assertThrows(() => space.sweep(new Aab(0, Infinity, 0, 1, 0, 1), ORIGIN), RangeError, "Infinity");
});
