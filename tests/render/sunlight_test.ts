import { assert, assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import fc from "fast-check";
import { runNow } from "../../_internal/job.ts";
import { AIR, Block, raycast, Rgb, Rgba, Space, type Vec3 } from "../../mod.ts";
import { prepareSunlight, sunlightOf } from "../../render/_sunlight/mod.ts";
import { box, GREY } from "./image_support.ts";

const UP = 4;

function sunny(direction: Vec3, bounds = box([-40, 0, -40], [80, 60, 80])): Space {
  return Space.builder(bounds).lightPhysics({ type: "none" })
    .sun({ direction, color: Rgb.ONE }).build();
}

/** A function for the light on the floor, at y = 0. */
function onFloor(space: Space, form: "soft" | "hard" = "soft") {
  const sunlight = sunlightOf(space)!;
  return (x: number, z: number) => {
    const out = [0, 0, 0];
    sunlight[form](x, 0, z, UP, out);
    return out;
  };
}

Deno.test("an open face gets the sun's colour times the cosine, whatever the direction's length", () => {
  assertEquals(sunlightOf(Space.emptyPositive(1, 1, 1)), undefined);
  for (const length of [1e-200, 1, 1e200]) {
    const space = Space.emptyPositive(1, 1, 1), out = [0, 0, 0];
    const direction = [-3 * length, 4 * length, 0] as const;
    space.physics = { ...space.physics, sun: { direction, color: new Rgb(1, 2, 4) } };
    space.set([0, 0, 0], GREY);
    const points: Vec3[] = [[0, .5, .5], [.5, 0, .5], [.5, .5, 0], [1, .5, .5], [.5, 1, .5]];
    [0.6, 0, 0, 0, 0.8].forEach((cosine, face) => {
      sunlightOf(space)!.soft(...points[face], face, out);
      out.forEach((value, k) => assertAlmostEquals(value, cosine * 2 ** k, 1e-12));
    });
  }
});

Deno.test("a sharp shadow lies where a plain walk of the grid meets a block", () => {
  const place = fc.integer({ min: -20, max: 19 }), side = fc.integer({ min: 1, max: 19 });
  const slab = fc.tuple(fc.tuple(place, side, place), fc.tuple(side, side, side));
  fc.assert(
    fc.property(fc.array(slab), fc.tuple(place, side, place), (slabs, direction) => {
      const space = sunny(direction);
      slabs.forEach(([lower, size], i) => space.fillUniform(box(lower, size), i % 3 ? GREY : AIR));
      const light = onFloor(space, "hard");
      for (let i = 0; i < 40; i++) {
        const x = 20 * Math.sin(i + 1), z = 20 * Math.sin(7 * i + 2);
        const isHidden = [...raycast([x, 1 / 4096, z], direction, { bounds: space.bounds })]
          .some(({ cube }) => space.get(cube) !== AIR);
        assertEquals(light(x, z)[0] === 0, isHidden);
      }
    }),
    { seed: 1, numRuns: 25 },
  );
});

Deno.test("a shadow's edge widens with distance, and rises steadily in small steps", () => {
  for (const direction of [[0, 1, 0], [0, 2, 1], [1e-3, 3, -1]] as const) {
    const widths = [5, 50].map((height) => {
      const space = sunny(direction);
      space.fillUniform(box([-40, height, -40], [40, 1, 80]), GREY);
      const light = onFloor(space), full = light(9, 0)[0];
      const shares = Array.from({ length: 801 }, (_, i) => light(i / 200 - 2, 0)[0] / full);
      assertEquals([shares[0], shares[800]], [0, 1]);
      assert(shares.slice(1).every((share, i) => share >= shares[i] && share - shares[i] < 0.1));
      assertAlmostEquals(light(0, 0)[0] / full, 0.5, 0.08);
      return shares.filter((share) => share > 0 && share < 1).length;
    });
    assertGreater(widths[1], 7 * widths[0]);
  }
});

Deno.test("no light slips between blocks, even those that touch only along an edge", () => {
  const space = sunny([0.3, 1, 0.2]);
  space.fill(box([-40, 30, -40], [80, 2, 80]), ([x, y, z]) => (x + y + z) & 1 ? GREY : AIR);
  space.fill(box([-40, 31, -40], [80, 1, 80]), () => GREY);
  const stairs = sunny([1, 1, 0]);
  for (let y = 0; y < 40; y++) stairs.fillUniform(box([20 - y, y, -40], [1, 1, 80]), GREY);
  for (const light of [onFloor(space), onFloor(stairs), onFloor(stairs, "hard")]) {
    for (let x = -8; x < 8; x += 0.25) assertEquals(light(x, x / 2), [0, 0, 0]);
  }
});

Deno.test("glass tints the light by its thickness, and grey glass only dims it", () => {
  const through = (color: Rgba, thickness: number) => {
    const space = sunny([0, 1, 0]);
    space.fillUniform(box([-20, 15, -20], [40, thickness, 40]), Block.fromColor(color));
    return onFloor(space)(0, 0);
  };
  for (const value of through(new Rgba(0.5, 0.5, 0.5, 0.5), 3)) assertAlmostEquals(value, 1 / 8);
  const [red, green] = through(new Rgba(0.8, 0, 0, 0.5), 1);
  assertAlmostEquals(red, 0.5);
  assertAlmostEquals(green, 0.125);
  assertAlmostEquals(through(new Rgba(0.8, 0, 0, 0.5), 2)[1], green ** 2);
  const clear = through(new Rgba(0.8, 0, 0, 0.001), 1);
  assertGreater(clear[0], 0.99);
  assertLess(clear[1], 0.7);
});

Deno.test("a voxel block casts the shadow of its voxels", () => {
  const space = sunny([0, 1, 0]), glass = Block.fromColor(new Rgba(1, 1, 1, 0.75));
  const voxelAt = ([x, y, z]: Vec3) => x === 20 && z > 3 ? GREY : x < 8 && y < 16 ? glass : AIR;
  space.fillUniform(box([0, 0, 0], [2, 1, 1]), Block.builder().voxelsFn(32, voxelAt).build());
  const light = onFloor(space, "hard");
  for (const x of [0, 1]) {
    assertEquals([light(x + 20.5 / 32, 0.5)[0], light(x + 20.5 / 32, 0.1)[0]], [0, 1]);
    assertEquals(light(x + 21.5 / 32, 0.5)[0], 1);
    assertAlmostEquals(light(x + 0.1, 0.5)[0], 0.5, 1e-3);
  }
});

Deno.test("once prepared for a region, it no longer reads the space", () => {
  const space = sunny([1, 1, 0]), out = [0, 0, 0];
  space.fillUniform(box([30, 28, -3], [2, 6, 6]), GREY);
  const sunlight = runNow(prepareSunlight(space, box([0, 0, 0], [1, 1, 1])))!;
  space.fillUniform(space.bounds, AIR);
  sunlight.soft(0.5, 1, 0.5, UP, out);
  assertEquals(out, [0, 0, 0]);
});
