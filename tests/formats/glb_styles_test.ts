import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertLessOrEqual,
} from "@std/assert";
import fc from "fast-check";
import { writeGlb, type WriteGlbOptions } from "../../formats/mod.ts";
import { GridAab, Rgb, Rgba, type Vec3 } from "../../math/mod.ts";
import { meshRegion } from "../../render/mod.ts";
import { AIR, Block, Space } from "../../space/mod.ts";
import { LANTERN, LEAVES, MOSAIC } from "../support/garden.ts";
import { assertValid, jsonOf, Model } from "../support/glb.ts";
import { areaOf, BRICK, GLASS, LAMP, SLAB, STONE, unlitSpace } from "../support/meshes.ts";
import { colorAt, trianglesOf } from "../support/meshes.ts";
import { box } from "../support/scenes.ts";

const STYLES = ["vertex", "lightmap", "plain"] as const, UP = 4;

async function modelOf(space: Space, options: WriteGlbOptions): Promise<Model> {
  const bytes = await writeGlb(space, options);
  await assertValid(bytes);
  return await Model.read(bytes);
}

function assertNear(actual: readonly number[] | undefined, expected: number[], tolerance: number) {
  expected.forEach((value, k) => assertAlmostEquals(actual![k], value, tolerance, `${actual}`));
}

/** A floor across two chunks, whose light brightens along x, with a sun and a pillar. */
function terrace(floor = STONE): Space {
  const bounds = box([24, 0, 0], [16, 5, 8]), cubes = [...bounds.cubes()];
  const blocks = cubes.map(([x, y, z]) => y === 0 ? 1 : x === 30 && z === 4 && y < 4 ? 2 : 0);
  const light = cubes.flatMap(([x]) => [2 * x + 40, 2 * x + 40, 2 * x + 40, 3]);
  return Space.builder(bounds).sun({ direction: [-1, 1, 0], color: new Rgb(0.6, 0.6, 0.6) })
    .paletteAndContents([AIR, floor, BRICK], Uint8Array.from(blocks), Uint8Array.from(light))
    .build();
}

Deno.test("a lightmap holds the baked light and the sun's shadows, on faces merged by colour", async () => {
  const space = terrace(), model = await modelOf(space, { style: "lightmap" });
  assertLess(model.triangles.length, 70);
  assertEquals(model.json.extensionsRequired, ["KHR_mesh_quantization"]);
  assert(model.json.materials!.every(({ extensions }) => extensions!.KHR_materials_unlit));
  space.physics = { ...space.physics, sun: undefined };
  const baked = trianglesOf(meshRegion(space, space.bounds).opaque), sun = 0.5 * 0.6 * Math.SQRT1_2;
  for (const [x, z, share] of [[26.5, 1.5, 1], [32.3, 4.5, 0], [33.7, 4.5, 0], [34.3, 4.5, 1]]) {
    const expected = colorAt(baked, [x, 1, z], [0, 1, 0])![0] + share * sun;
    assertNear(model.colorAt([x, 1, z], UP), [expected], 0.01);
  }
  for (let z = 0.25; z < 8; z += 0.5) {
    const [before, after] = [31.999, 32.001].map((x) => model.colorAt([x, 1, z], UP)!);
    assertNear(before, after, 0.008);
  }
});

Deno.test("textures take the same light and shadows, also where that is above 1", async () => {
  const pixel = Rgb.fromSrgb8([110, 110, 70]).r;
  const plain = await modelOf(terrace(Block.fromColor(new Rgba(pixel, pixel, pixel, 1))), {
    style: "lightmap",
    exposure: 2,
  });
  const textured = await modelOf(terrace(MOSAIC), { style: "lightmap", exposure: 2 });
  for (const x of [26, 32, 33, 38]) {
    const point = [x + 0.375, 1, 4.375];
    assertNear(textured.colorAt(point, UP), plain.colorAt(point, UP)!.slice(0, 2), 0.015);
  }
  assertGreater(textured.colorAt([38.375, 1, 4.375], UP)![0], 1.5 * pixel);
});

Deno.test("no corner lies on another triangle's edge, and every face is there once", async () => {
  const step = Block.builder().voxelsFn(4, ([x, y]) => x + y < 3 ? BRICK : AIR).build();
  const kinds = fc.constantFrom(AIR, AIR, STONE, STONE, BRICK, GLASS);
  const property = fc.asyncProperty(
    fc.array(kinds, { minLength: 5, maxLength: 40 }),
    fc.constantFrom("lightmap", "plain"),
    fc.constantFrom(AIR, step, MOSAIC),
    async (pattern, style, extra) => {
      const space = unlitSpace([5, 4, 4], [30, -2, -2]);
      let i = 0;
      space.fill(space.bounds, ([, y]) => y < 1 ? pattern[i++ % pattern.length] : AIR);
      space.set([31, 1, 0], extra);
      const { triangles, area } = await Model.read(await writeGlb(space, { style }));
      const { opaque, transparent } = meshRegion(space, space.bounds);
      assertEquals(area, areaOf(opaque) + areaOf(transparent));
      const points = new Map(
        triangles.flatMap(({ corners }) => corners.map(({ point }) => [`${point}`, point])),
      );
      for (const { corners, area } of triangles) {
        assertGreater(area, 0);
        corners.forEach(({ point: from }, i) => {
          const to = corners[(i + 1) % 3].point, axes = [0, 1, 2].filter((k) => from[k] !== to[k]);
          if (axes.length > 1) return;
          const [k] = axes, [low, high] = [Math.min(from[k], to[k]), Math.max(from[k], to[k])];
          for (let n = low + 0.25; n < high; n += 0.25) assert(!points.has(`${from.with(k, n)}`));
        });
      }
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 20 });
});

Deno.test("plain has no light, needs no extension, and has emissive lamps", async () => {
  const space = terrace();
  space.set([25, 2, 1], LAMP);
  space.set([27, 2, 1], LANTERN);
  space.set([29, 2, 1], GLASS);
  const model = await modelOf(space, { style: "plain" }), { json } = model;
  assertEquals(json.extensionsRequired, undefined);
  assertEquals(json.extensionsUsed, ["KHR_materials_emissive_strength"]);
  assert(json.meshes![0].primitives.every(({ attributes }) => attributes.NORMAL !== undefined));
  assertNear(model.colorAt([32.5, 1, 4.5], UP), [0.5, 0.5, 0.5, 1], 1e-4);
  assertNear(model.colorAt([29.5, 3, 1.5], UP), [0.25, 0.5, 1, 0.5], 1e-4);
  assertNear(model.colorAt([25.5, 3, 1.5], UP, true), [1, 0.5, 0.25], 0);
  const strengths = json.materials!.flatMap(({ extensions }) => Object.values(extensions ?? {}));
  assertEquals(strengths, [{ emissiveStrength: 8 }, { emissiveStrength: 4 }]);
  const { r, g, b } = Rgb.fromSrgb8([255, 190, 80]);
  assertNear(model.colorAt([27.5, 3, 1.5], UP, true), [r, g, b].map((n) => n * 3 / 4), 0.005);
});

Deno.test("every pixel of a textured block is where meshRegion has it, alone or in a wall", async () => {
  for (const [block, length] of [[MOSAIC, 1], [MOSAIC, 9], [LEAVES, 2]] as const) {
    const space = unlitSpace([length, 1, 1]);
    space.fillUniform(space.bounds, block);
    const mesh = trianglesOf(meshRegion(space, space.bounds).opaque);
    for (const style of ["plain", "vertex"] as const) {
      const model = await modelOf(space, { style });
      assertLessOrEqual(model.triangles.length, 20);
      for (let i = 0; i < 6 * 16; i++) {
        const face = i >> 4, axis = face % 3, point = [0, 0, 0], normal: number[] = [0, 0, 0];
        point[axis] = face < 3 ? 0 : space.bounds.upper[axis];
        point[(axis + 1) % 3] = (i % 4 + 0.5) / 4;
        point[(axis + 2) % 3] = ((i >> 2) % 4 + 0.5) / 4;
        normal[axis] = face < 3 ? -1 : 1;
        const expected = colorAt(mesh, point, normal as unknown as Vec3);
        if (expected) assertNear(model.colorAt(point, face), expected, 1e-6);
        else assertEquals(model.colorAt(point, face), undefined);
      }
    }
  }
});

Deno.test("in a lightmap, deep water hides more than shallow, and clear glass can be seen", async () => {
  const space = unlitSpace([20, 4, 8]), water = Block.fromColor(new Rgba(0.1, 0.3, 0.6, 0.2));
  space.fillUniform(box([0, 3, 0], [8, 1, 8]), water);
  space.fillUniform(box([9, 0, 0], [8, 4, 8]), water);
  space.set([19, 3, 0], Block.fromColor(new Rgba(1, 1, 1, 0.001)));
  const model = await modelOf(space, { style: "lightmap" });
  const alphaAt = (x: number, z: number) => model.colorAt([x, 4, z], UP)![3];
  assertGreater(alphaAt(13, 4), 1.8 * alphaAt(4, 4));
  assertGreater(alphaAt(19.5, 0.5), 0.2);
});

Deno.test("every style scales, is empty for nothing, and follows far-apart content", async () => {
  for (const style of STYLES) {
    const empty = Space.empty(GridAab.EVERYWHERE);
    assertEquals((await modelOf(empty, { style })).triangles, []);
    for (const [near, far] of [[-3, 600], [1e9, 1e9 + 5], [-1e9, 2 ** 31 - 2]]) {
      const space = Space.empty(GridAab.EVERYWHERE);
      space.set([near, -7, near], STONE);
      space.set([far, 40, far], SLAB);
      const model = await modelOf(space, { style, scale: 0.5 });
      assertEquals(model.area, 10 / 4);
      const corners = [[near, -7, near], [far + 1, 40.5, far + 1]];
      assertEquals(model.box, corners.map((corner) => corner.map((n) => n / 2)));
    }
  }
});

Deno.test("extreme colours give valid files", async () => {
  const huge = new Rgb(3e38, 3e38, 0), space = unlitSpace([12, 1, 1]);
  [0, 1e-45, 1].forEach((alpha, i) => {
    const block = Block.builder().color(huge.withAlpha(alpha)).lightEmission(huge).build();
    space.set([4 * i, 0, 0], block);
    space.set([4 * i + 2, 0, 0], Block.builder().voxelsFn(2, ([x]) => x ? block : LAMP).build());
  });
  for (const style of STYLES) {
    const bytes = await writeGlb(space, { style, exposure: 1e30 });
    await assertValid(bytes);
    assert(!JSON.stringify(jsonOf(bytes)).includes("null"));
  }
});
