import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import {
  AIR,
  Block,
  Face7,
  GridAab,
  raycast,
  Rgba,
  type Space,
  SpaceTransaction,
  type Vec3,
} from "../../mod.ts";
import { arbVec3, testProperty } from "../support/math_arbitraries.ts";
import { BLUE, box, ORIGIN, RED, SLAB, unlit, untyped } from "../support/world.ts";

const CENTER: Vec3 = [0.5, 0.5, 0.5];

function corridor(block: Block): Space {
  const space = unlit([8, 2, 2]);
  space.set([3, 0, 0], block);
  return space;
}

Deno.test("an axis-aligned ray hits, also with -0 in its direction", () => {
  assertEquals(corridor(RED).raycast(CENTER, [1, -0, 0]), {
    cube: [3, 0, 0],
    face: Face7.NX,
    point: [3, 0.5, 0.5],
    t: 2.5,
    block: RED,
  });
});

Deno.test("a ray along a grid plane belongs to the cubes on its positive side", () => {
  assertEquals(corridor(RED).raycast([0.5, 0, 0.5], [1, 0, 0])?.point, [3, 0, 0.5]);
  assertEquals(corridor(RED).raycast([0.5, 1, 0.5], [1, 0, 0]), undefined);
});

Deno.test("t counts directions, and maxDistance counts cubes", () => {
  const space = corridor(RED);
  assertEquals(space.raycast(CENTER, [10, 0, 0], { maxDistance: 2.5 })?.t, 0.25);
  assertEquals(space.raycast(CENTER, [10, 0, 0], { maxDistance: 2.49 }), undefined);
});

Deno.test("a ray may start far outside, or inside a block", () => {
  const far = corridor(RED).raycast([1e12, 0.5, 0.5], [-1, 0, 0]);
  assertEquals([far?.face, far?.point], [Face7.PX, [4, 0.5, 0.5]]);
  for (const direction of [[1, 0, 0], ORIGIN, [NaN, 0, 0]] as const) {
    const inside = corridor(RED).raycast([3.5, 0.5, 0.5], direction);
    assertEquals([inside?.face, inside?.t, inside?.point], [Face7.WITHIN, 0, [3.5, 0.5, 0.5]]);
  }
});

Deno.test("awkward rays end", () => {
  const space = unlit([100, 100, 100], [-50, -50, -50]);
  const rays: [Vec3, Vec3][] = [
    [[-41.75, -21.25, 4.8125], [67, 17.25, -53.8125]],
    [[1e-17, 0.5, 0.5], [-1, 0, 0]],
    [CENTER, ORIGIN],
    [CENTER, [NaN, 1, 0]],
    [CENTER, [Infinity, 1, 0]],
    [CENTER, [5e-324, 0, -5e-324]],
    [CENTER, [1e308, 1e308, 1e-308]],
    [[NaN, 0, 0], [1, 0, 0]],
    [[0, 500, 0], [1, 0, 0]],
  ];
  for (const ray of rays) assertEquals(space.raycast(...ray), undefined);
  assertEquals(unlit([0, 4, 4]).raycast(ORIGIN, [1, 1, 1]), undefined);
});

Deno.test("a ray passes blocks that are unselectable, invisible or filtered out", () => {
  const space = corridor(RED);
  space.set([1, 0, 0], Block.builder().color(Rgba.WHITE).selectable(false).build());
  space.set([2, 0, 0], Block.fromColor(Rgba.TRANSPARENT));
  space.set([5, 0, 0], Block.fromColor(new Rgba(1, 1, 1, 0.1)));
  assertEquals(space.raycast(CENTER, [1, 0, 0])?.cube, [3, 0, 0]);
  const filter = (block: Block) => !block.equals(RED);
  assertEquals(space.raycast(CENTER, [1, 0, 0], { filter })?.cube, [5, 0, 0]);
});

Deno.test("a ray sees voxels", () => {
  const space = corridor(SLAB);
  assertEquals(space.raycast([0.5, 0.75, 0.5], [1, 0, 0]), undefined);
  assertEquals(space.raycast([0.5, 0.25, 0.5], [1, 0, 0])?.t, 2.5);
  const top = space.raycast([3.5, 1.5, 0.5], [0, -2, 0]);
  assertEquals(
    [top?.cube, top?.face, top?.point, top?.t],
    [[3, 0, 0], Face7.PY, [3.5, 0.5, 0.5], 0.5],
  );
  assertEquals(space.raycast([3.5, 1.5, 0.5], [0, -1, 0], { maxDistance: 0.9 }), undefined);
  assertEquals(space.raycast([3.5, 0.25, 0.5], [0, 1, 0])?.face, Face7.WITHIN);
});

Deno.test("a ray sees every kind of edit to air that it has crossed before", () => {
  const space = unlit([70, 20, 40], [-5, -5, -5]);
  const reach = () => space.raycast([-4.5, 12.5, 30.5], [1, 0, 0])?.cube[0];
  const at = (x: number): Vec3 => [x, 12, 30];
  assertEquals(reach(), undefined);
  space.set(at(60), RED);
  assertEquals(reach(), 60);
  space.fill(box(at(45), [1, 1, 1]), () => RED);
  assertEquals(reach(), 45);
  space.fillUniform(box(at(26), [2, 1, 1]), RED);
  assertEquals(reach(), 26);
  const undo = SpaceTransaction.setCube(at(3), AIR, RED).execute(space);
  assertEquals(reach(), 3);
  undo.execute(space);
  assertEquals(reach(), 26);
  space.fillUniform(space.bounds, BLUE);
  assertEquals(reach(), -5);
});

Deno.test("raycast refuses bad arguments", () => {
  const space = corridor(RED);
  assertThrows(() => space.raycast(untyped([0, 0]), CENTER), TypeError, "[0, 0]");
  assertThrows(() => space.raycast(CENTER, CENTER, { maxDistance: -1 }), RangeError, "-1");
  assertThrows(() => space.raycast(CENTER, CENTER, { filter: untyped(1) }), TypeError, "function");
});

const BOUNDS = box([-20, -7, -30], [67, 35, 50]);
const arbOrigin = arbVec3(fc.oneof(
  fc.integer({ min: -70, max: 70 }).map((n) => n / 2),
  fc.integer({ min: -3e6, max: 3e6 }).map((n) => n / 99991),
));
const arbDirection = arbVec3(fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.constantFrom(0.1, -0.3, 0.7, 1e-17),
  fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 99991),
));

const scratch = unlit(BOUNDS.size(), BOUNDS.lower);

testProperty(
  "Space.raycast hits exactly where the plain traversal first meets a block",
  [arbOrigin, arbDirection, fc.nat(), fc.constantFrom(Infinity, 30)],
  (origin, direction, choice, maxDistance) => {
    const steps = [...raycast(origin, direction, { bounds: BOUNDS, maxDistance })];
    assertEquals(scratch.raycast(origin, direction, { maxDistance }), undefined);
    if (steps.length === 0) return;
    // One block on the path, and all those beside it, which a wrong turn at a tie would hit.
    const target = steps[choice % steps.length];
    const path = new Set(steps.map(({ cube }) => cube.join()));
    const around = GridAab.singleCube(target.cube).expand(choice % 3).intersection(BOUNDS)!;
    scratch.fill(around, (cube) => path.has(cube.join()) ? AIR : BLUE);
    scratch.set(target.cube, RED);
    const hit = scratch.raycast(origin, direction, { maxDistance });
    scratch.fillUniform(around, AIR);
    assertEquals({ cube: hit?.cube, face: hit?.face, t: hit?.t }, target);
  },
  3000,
);

const SOLID_VOXELS = Block.builder().voxelsFn(4, () => RED).build();

testProperty(
  "a block full of voxels is hit like a plain one",
  [arbOrigin, arbDirection, fc.nat()],
  (origin, direction, choice) => {
    const steps = [...raycast(origin, direction, { bounds: BOUNDS })];
    if (steps.length === 0) return;
    const target = steps[choice % steps.length];
    scratch.set(target.cube, SOLID_VOXELS);
    const hit = scratch.raycast(origin, direction);
    scratch.set(target.cube, AIR);
    assertEquals({ cube: hit?.cube, face: hit?.face, t: hit?.t }, target);
  },
  1000,
);
