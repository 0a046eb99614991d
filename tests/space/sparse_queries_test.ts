import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import fc from "fast-check";
import { perAxis } from "../../_internal/vec3.ts";
import { Aab, AIR, Block, Face6, Face7, GridAab, raycast, Space, type Vec3 } from "../../mod.ts";
import { arbVec3 } from "../support/math_arbitraries.ts";
import { box, GREEN, RED, SLAB } from "../support/world.ts";

const MIN = -(2 ** 31), MAX = 2 ** 31 - 1;

function spaceWith(cubes: Vec3[], bounds = GridAab.EVERYWHERE) {
  const space = Space.builder(bounds).lightPhysics({ type: "none" }).build();
  for (const cube of cubes) space.set(cube, RED);
  return space;
}

const plus = (a: Vec3, b: Vec3) => perAxis((axis) => a[axis] + b[axis]);

Deno.test("a ray meets the cubes that the plain walk does, at the same times", () => {
  const quarter = fc.integer({ min: -40, max: 200 }).map((n) => n / 4);
  const part = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.integer({ min: -999, max: 999 }).map((n) => n / 777),
  );
  const corners: Vec3[] = [[-21, -5, 3], [MIN, MAX - 40, 1e9]];
  const scenes = corners.flatMap((corner) =>
    [3, 60].flatMap((rarity) => {
      const region = box(corner, [40, 40, 40]);
      return [region, GridAab.EVERYWHERE].map((bounds) => {
        const space = spaceWith([], bounds);
        let seed = 1;
        space.fill(region, () => (seed = seed * 48271 % MAX) % rarity === 0 ? RED : undefined);
        space.fillUniform(box(plus(corner, [5, 5, 5]), [32, 16, 2]), GREEN);
        return { space, corner };
      });
    })
  );
  const scene = fc.nat(scenes.length - 1);
  fc.assert(
    fc.property(scene, arbVec3(quarter), arbVec3(part), (scene, offset, direction) => {
      const { space, corner } = scenes[scene], origin = plus(corner, offset), { bounds } = space;
      const solid = [...raycast(origin, direction, { bounds, maxDistance: 110 })]
        .filter(({ cube }) => space.get(cube) !== AIR);
      const seen: Vec3[] = [];
      space.raycast(origin, direction, { filter: (_, cube) => !seen.push(cube) });
      assertEquals(seen, solid.map(({ cube }) => cube));
      const last = space.raycast(origin, direction, {
        filter: () => !!seen.shift() && !seen.length,
      });
      assertEquals([last?.t, last?.face.name], [solid.at(-1)?.t, solid.at(-1)?.face.name]);
    }),
    { seed: 13, numRuns: 1500 },
  );
});

Deno.test("a ray finds what is billions of cubes away, and passes what it misses", () => {
  const corners: Vec3[] = [[MIN, MIN, MIN], [MAX - 1, MAX - 1, MAX - 1], [1e9, 3e8, -7e8], [
    0,
    0,
    0,
  ]];
  const space = spaceWith([...corners, [5e8, 1, 0], [1e9, 0, 0]]);
  for (const from of corners) {
    for (const to of corners.filter((other) => other !== from)) {
      const direction = perAxis((axis) => to[axis] - from[axis]);
      const filter = (_: Block, cube: Vec3) => `${cube}` === `${to}`;
      const hit = space.raycast(plus(from, [0.3, 0.5, 0.6]), direction, { filter })!;
      assertEquals(hit.cube, to);
      assertAlmostEquals(hit.t, 1, 1e-8);
    }
  }
  const along = (options = {}) => space.raycast([1.5, 0.5, 0.5], [1, 0, 0], options)!;
  assertEquals([along().cube, along().t, along().point], [[1e9, 0, 0], 1e9 - 1.5, [1e9, 0.5, 0.5]]);
  assert(along().face === Face7.NX);
  assertEquals(along({ maxDistance: 1e9 - 2 }), undefined);
  assertEquals(along({ filter: () => false }), undefined);
  assertEquals(space.raycast([1.5, 0.5, 0.5], [0.3, 1, 0.1]), undefined);
  assertEquals(space.raycast([1e12, 0.5, 0.5], [-2, 0, 0])?.cube, [1e9, 0, 0]);

  space.set([7e8, 0, 0], GREEN);
  assertEquals(along().cube, [7e8, 0, 0]);
  space.set([7e8, 0, 0], AIR);
  assertEquals(along().cube, [1e9, 0, 0]);
});

Deno.test("a long ray meets each cube once, however they are spaced", () => {
  const xs = [16300, 16383, 16384, 16449, 16470, 40000, 40001, 56385, 56500, 1e6];
  const space = spaceWith(xs.map((x) => [x, 0, 0])), seen: number[] = [];
  space.raycast([0.5, 0.5, 0.5], [3, 0, 0], { filter: (_, [x]) => !seen.push(x) });
  assertEquals(seen, xs);
});

Deno.test("a box is stopped billions of cubes away, however wide it is", () => {
  const space = spaceWith([[-2e9, -2e9, -2e9], [1e9, 0, 0], [2e9, 2e9, 2e9], [5, -1e9, 7]]);
  const body = new Aab(0, 1, 0, 1, 0, 1), hit = space.sweep(body, [2e9, 0, 0])!;
  assertEquals([hit.cube, hit.t], [[1e9, 0, 0], (1e9 - 1) / 2e9]);
  assert(hit.face === Face6.NX);
  assertEquals(space.sweep(body, [4e9, 4e9, 4e9])?.cube, [2e9, 2e9, 2e9]);
  assertEquals(space.sweep(body, [0, 4e9, 0]), undefined);
  assertEquals(space.sweep(new Aab(-9e8, 9e8, 0, 1, -9e8, 9e8), [0, -4e9, 0])?.cube, [5, -1e9, 7]);
});

Deno.test("what is far off does not change where a box stops, nor on which cube", () => {
  const near = spaceWith([]), far = spaceWith([[-1e9, -1e9, -1e9], [1e9, 1e9, 1e9]]);
  for (const space of [near, far]) {
    space.fillUniform(box([-20, -1, -20], [40, 1, 40]), RED);
    space.fill(box([-20, 0, -20], [40, 18, 40]), ([x, y, z]) => {
      return (x * x + 5 * y + z * z * z) % 97 === 0 ? y % 2 ? SLAB : RED : undefined;
    });
  }
  const half = fc.integer({ min: -40, max: 40 }).map((n) => n / 2),
    size = fc.constantFrom(0.5, 2, 5);
  fc.assert(
    fc.property(
      arbVec3(half),
      arbVec3(size),
      arbVec3(fc.integer({ min: -4, max: 4 })),
      (at, size, way) => {
        const body = Aab.fromLowerUpper(at, plus(at, size)),
          motion = perAxis((axis) => way[axis] * 2 ** 14);
        const [a, b] = [near, far].map((space) => space.sweep(body, motion));
        assertEquals([a?.t, a?.cube, a?.face.name], [b?.t, b?.cube, b?.face.name]);
      },
    ),
    { seed: 13, numRuns: 200 },
  );
});

Deno.test("a textured block is picked and met as a whole cube", () => {
  const all = { width: 2, height: 2, data: new Uint8Array(16).fill(255, 0, 4) };
  const space = spaceWith([]);
  space.set([0, 0, 0], Block.builder().faces({ all }).build());
  for (const at of [0.25, 0.75]) assertEquals(space.raycast([at, at, 3], [0, 0, -1])?.t, 2);
  assertEquals(space.sweep(new Aab(0.6, 0.9, 2, 3, 0.6, 0.9), [0, -2, 0])?.t, 0.5);
});
