import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import fc from "fast-check";
import { Face6, GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { meshRegion } from "../../render/mod.ts";
import { AIR, type Block, Space } from "../../space/mod.ts";
import { BRICK, colorAt, LAMP, SLAB, STONE, trianglesOf } from "../support/meshes.ts";

const UP: Vec3 = [0, 1, 0];

/** A space whose light is given: byte 128 is 1, and each 16 double it. */
function litBy(size: Vec3, blockAt: (cube: Vec3) => Block, byteAt: (cube: Vec3) => number): Space {
  const bounds = GridAab.fromLowerSize([0, 0, 0], size), cubes = [...bounds.cubes()];
  const blocks = [...new Set(cubes.map(blockAt))];
  const indices = Uint8Array.from(cubes, (cube) => blocks.indexOf(blockAt(cube)));
  const light = Uint8Array.from(cubes.flatMap((cube) => [...Array(3).fill(byteAt(cube)), 3]));
  return Space.builder(bounds).paletteAndContents(blocks, indices, light).build();
}

function floorUnder(byteAt: (cube: Vec3) => number, block = STONE) {
  const space = litBy([8, 2, 8], ([, y]) => y === 0 ? block : AIR, byteAt);
  const { opaque } = meshRegion(space, space.bounds);
  return trianglesOf(opaque).filter(({ normal }) => normal[1] === 1);
}

Deno.test("even light multiplies the colour, and the floor stays one rectangle", () => {
  const floor = floorUnder(() => 144, BRICK);
  assertEquals(floor.length, 2);
  assertEquals(floor[0].colors[0], [1.5, 0.5, 0.25, 1]);
});

Deno.test("light that varies one way merges into strips the other way", () => {
  assertEquals(floorUnder(([x]) => 100 + 8 * x).length, 16);
  assertEquals(floorUnder(([, , z]) => 100 + 8 * z).length, 16);
});

Deno.test("a bright spot stays where it is", () => {
  const floor = floorUnder(([x, , z]) => x === 4 && z === 4 ? 160 : 128);
  assertAlmostEquals(colorAt(floor, [4.5, 1, 4.5], UP)![0], 0.5 * (4 + 1 + 1 + 1) / 4, 1e-6);
  assertAlmostEquals(colorAt(floor, [2.9, 1, 4.5], UP)![0], 0.5, 1e-6);
});

Deno.test("surfaces inside a voxel block take the light of their cube", () => {
  const floor = floorUnder(([x]) => x < 4 ? 112 : 144, SLAB);
  assertAlmostEquals(colorAt(floor, [1.5, 0.5, 4.5], UP)![0], 0.25, 1e-6);
  assertAlmostEquals(colorAt(floor, [6.5, 0.5, 4.5], UP)![0], 1, 1e-6);
});

Deno.test("merging changes no colour: every point looks as when its cube is meshed alone", () => {
  const boxes = fc.array(fc.tuple(fc.nat(5), fc.nat(3), fc.nat(5)), { maxLength: 5 });
  fc.assert(
    fc.property(boxes, boxes, fc.nat(2), (blocks, spots, axis) => {
      const has = (list: Vec3[], cube: Vec3) => list.some((other) => `${other}` === `${cube}`);
      const space = litBy(
        [6, 4, 6],
        (cube) => has(blocks, cube) ? BRICK : cube[1] === 0 || cube[0] === 0 ? STONE : AIR,
        (cube) => has(spots, cube) ? 150 : cube[axis] > 2 ? 128 : 110,
      );
      const merged = trianglesOf(meshRegion(space, space.bounds).opaque);
      for (const cube of space.bounds.cubes()) {
        const alone = trianglesOf(meshRegion(space, GridAab.singleCube(cube)).opaque);
        for (const normal of Face6.ALL.map((face) => face.normalVector())) {
          const point = cube.map((n, i) => n + (normal[i] ? (normal[i] + 1) / 2 : 0.25 + i / 8));
          const expected = colorAt(alone, point, normal), actual = colorAt(merged, point, normal);
          assertEquals(actual?.length, expected?.length);
          expected?.forEach((value, k) => assertAlmostEquals(actual![k], value, 1e-6));
        }
      }
    }),
    { seed: 3, numRuns: 15 },
  );
});

Deno.test("a sealed box is dark inside, lit with a lamp, and dark again without it", () => {
  const space = Space.builder(GridAab.forBlock(5).expand(1)).skyColor(new Rgb(9, 9, 9)).build();
  space.fillUniform(GridAab.forBlock(5), STONE);
  space.fillUniform(GridAab.forBlock(5).expand(-1), AIR);
  const brightnessAt = (point: number[]) => {
    space.evaluateLight(0);
    return colorAt(trianglesOf(meshRegion(space, space.bounds).opaque), point, UP)![0];
  };
  const innerCorner = [1.01, 1, 1.01];
  assertGreater(brightnessAt([2.5, 5, 2.5]), 2);
  assertLess(brightnessAt(innerCorner), 0.01);
  space.set([2, 2, 2], LAMP);
  assertGreater(brightnessAt(innerCorner), 0.1);
  space.set([2, 2, 2], AIR);
  assertLess(brightnessAt(innerCorner), 0.01);
});
