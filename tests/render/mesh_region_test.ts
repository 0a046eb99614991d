import { assert, assertAlmostEquals, assertEquals, assertGreater, assertThrows } from "@std/assert";
import fc from "fast-check";
import { Face6, GridAab, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { type MeshData, meshRegion } from "../../render/mod.ts";
import { AIR, Block, type Space } from "../../space/mod.ts";
import { areaOf, BRICK, GLASS, LAMP, SLAB, STONE, unlitSpace } from "../support/meshes.ts";

const WATER = Block.fromColor(new Rgba(0, 0.25, 0.5, 0.25));
const KINDS = [AIR, STONE, BRICK, GLASS, WATER];

function row(...blocks: Block[]) {
  const space = unlitSpace([blocks.length, 1, 1]);
  blocks.forEach((block, x) => space.set([x, 0, 0], block));
  return meshRegion(space, space.bounds);
}

function rowAreas(...blocks: Block[]): number[] {
  const { opaque, transparent } = row(...blocks);
  return [areaOf(opaque), areaOf(transparent)];
}

function firstColor({ colors }: MeshData): number[] {
  return [...colors.subarray(0, 4)];
}

function countExposed(space: Space, region: GridAab): number[] {
  const counts = [0, 0];
  for (const cube of region.cubes()) {
    const block = space.get(cube);
    for (const face of block === AIR ? [] : Face6.ALL) {
      const next = space.get(face.adjacent(cube));
      if (next !== block && next.evaluate().color.a < 1) {
        counts[block.evaluate().color.a < 1 ? 1 : 0]++;
      }
    }
  }
  return counts;
}

function vector(min: number, max: number): fc.Arbitrary<Vec3> {
  const component = fc.integer({ min, max });
  return fc.tuple(component, component, component);
}

const pattern = fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 90 });

Deno.test("a mesh's area equals the count of exposed faces, in any region", () => {
  fc.assert(
    fc.property(
      pattern,
      vector(1, 7),
      vector(-5, 0),
      vector(0, 9),
      (blocks, size, from, extent) => {
        const space = unlitSpace(size, [-3, -2, -4]);
        let i = 0;
        space.fill(space.bounds, () => blocks[i++ % blocks.length]);
        for (const region of [space.bounds, GridAab.fromLowerSize(from, extent)]) {
          const { opaque, transparent } = meshRegion(space, region);
          assertEquals([areaOf(opaque), areaOf(transparent)], countExposed(space, region));
        }
      },
    ),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("voxel blocks have the area of the same voxels as cubes, across blocks too", () => {
  fc.assert(
    fc.property(pattern, (blocks) => {
      const fine = unlitSpace([8, 8, 8]), coarse = unlitSpace([2, 2, 2]);
      let i = 0;
      fine.fill(fine.bounds, () => blocks[i++ % blocks.length]);
      coarse.fill(
        coarse.bounds,
        ([x, y, z]) => Block.builder().voxels(4, fine, [4 * x, 4 * y, 4 * z]).build(),
      );
      const { opaque, transparent } = meshRegion(coarse, coarse.bounds);
      assertEquals(
        [16 * areaOf(opaque), 16 * areaOf(transparent)],
        countExposed(fine, fine.bounds),
      );
    }),
    { seed: 2, numRuns: 40 },
  );
});

Deno.test("a box is 12 triangles at its own coordinates, even of blocks with other names", () => {
  const space = unlitSpace([5, 3, 4], [-7, 2, 10]);
  const named = Block.builder().color(STONE.evaluate().color).displayName("Granite").build();
  space.fill(space.bounds, ([x]) => x % 2 ? STONE : named);
  const { positions, normals, colors, indices } = meshRegion(space, space.bounds).opaque;
  assertEquals([positions, normals, colors, indices].map((a) => a.length), [72, 72, 96, 36]);
  const values = (axis: number) => new Set(positions.filter((_, i) => i % 3 === axis));
  assertEquals([0, 1, 2].map(values), [new Set([-7, -2]), new Set([2, 5]), new Set([10, 14])]);
});

Deno.test("a cross is cut into three rectangles, and an I into three too", () => {
  for (const rows of [[".#.", "###", ".#."], ["###", ".#.", "###"], ["#.#", "###", "#.#"]]) {
    const space = unlitSpace([3, 1, 3]);
    space.fill(space.bounds, ([x, , z]) => rows[x][z] === "#" ? STONE : AIR);
    const { normals } = meshRegion(space, space.bounds).opaque;
    assertEquals(normals.filter((n, i) => i % 3 === 1 && n === 1).length, 3 * 4);
  }
});

Deno.test("stone beside glass keeps its six faces, and only the same glass joins", () => {
  assertEquals(rowAreas(STONE, GLASS), [6, 5]);
  assertEquals(rowAreas(GLASS, GLASS), [0, 10]);
  assertEquals(rowAreas(GLASS, WATER), [0, 12]);
  assertEquals(firstColor(row(GLASS).transparent), [0.25, 0.5, 1, 0.5]);
});

Deno.test("a voxel block hides only what it covers", () => {
  assertEquals(rowAreas(SLAB), [4, 0]);
  assertEquals(row(SLAB).opaque.indices.length, 36);
  assertEquals(rowAreas(SLAB, SLAB), [7, 0]);
  assertEquals(rowAreas(SLAB, STONE), [9.5, 0]);
  const quarter = Block.builder().voxelsFn(8, ([, y]) => y < 2 ? BRICK : AIR).build();
  assertEquals(rowAreas(SLAB, quarter), [4 - 0.25 + 3 - 0.25, 0]);
});

Deno.test("a voxel block that is walled in has no faces", () => {
  const space = unlitSpace([3, 3, 3]);
  space.fillUniform(space.bounds, STONE);
  space.set([1, 1, 1], SLAB);
  assertEquals(areaOf(meshRegion(space, GridAab.singleCube([1, 1, 1])).opaque), 0);
});

Deno.test("transparent voxels are as clear as their thickness makes them", () => {
  const pane = Block.builder().voxelsFn(4, ([x]) => x === 0 ? GLASS : AIR).build();
  const { normals, colors } = row(pane).transparent;
  for (let vertex = 0; vertex < colors.length / 4; vertex++) {
    const expected = normals[3 * vertex] === 0 ? 0.5 : 1 - 0.5 ** 0.25;
    assertAlmostEquals(colors[4 * vertex + 3], expected, 1e-6);
  }
});

Deno.test("palette grey 128 is vertex colour 0.2159 on every face", () => {
  const { colors } = row(Block.fromColor(Rgba.fromSrgb8([128, 128, 128, 255]))).opaque;
  assertEquals(colors.length, 96);
  colors.forEach((value, i) => assertAlmostEquals(value, i % 4 === 3 ? 1 : 0.2159, 5e-5));
});

Deno.test("emission is added, and a block that only emits can be seen", () => {
  assertEquals(firstColor(row(LAMP).opaque), [9, 5, 3, 1]);
  const glow = Block.builder().color(Rgba.TRANSPARENT).lightEmission(new Rgb(1, 0.5, 0)).build();
  assertEquals(rowAreas(glow), [0, 6]);
  const [r, g, b, a] = firstColor(row(glow).transparent);
  assertGreater(a, 0);
  assertEquals([r * a, g * a, b * a], [1, 0.5, 0]);
  assertEquals(rowAreas(Block.fromColor(new Rgba(1, 1, 1, 0))), [0, 0]);
});

Deno.test("extreme colours stay finite", () => {
  const huge = new Rgb(3e38, 3e38, 3e38);
  for (const alpha of [0, 1e-45, 1]) {
    const block = Block.builder().color(huge.withAlpha(alpha)).lightEmission(huge).build();
    const { opaque, transparent } = row(block, Block.builder().voxelsFn(2, () => block).build());
    assert([...opaque.colors, ...transparent.colors].every(Number.isFinite));
  }
});

Deno.test("an origin keeps cubes apart at the edge of the grid", () => {
  const lower: Vec3 = [2 ** 31 - 2, -(2 ** 31), 0];
  const space = unlitSpace([1, 1, 1], lower);
  space.set(lower, SLAB);
  assertEquals(meshRegion(space, space.bounds, { origin: lower }), row(SLAB));
});

Deno.test("meshRegion names a wrong argument", () => {
  const space = unlitSpace([1, 1, 1]), call = meshRegion as (...args: unknown[]) => unknown;
  assertThrows(() => call(undefined, space.bounds), TypeError, "expected a Space, got undefined");
  assertThrows(() => call(space, [0, 0, 0]), TypeError, "expected a GridAab, got [0, 0, 0]");
  assertThrows(() => call(space, space.bounds, null), TypeError, "options object, got null");
  assertThrows(() => call(space, space.bounds, { origin: [0, NaN, 0] }), TypeError, "[0, NaN, 0]");
  assertThrows(() => call(space, space.bounds, { origin: { length: 3 } }), TypeError, "an origin");
});
