import { assertAlmostEquals, assertEquals } from "@std/assert";
import fc from "fast-check";
import { Face6, GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { ChunkTracker, meshRegion, type RegionMesh } from "../../render/mod.ts";
import { AIR, Block, BlockDef, Space } from "../../space/mod.ts";
import { LANTERN, LEAVES, MOSAIC, pictureBy } from "../support/garden.ts";
import { areaOf, colorAt, GLASS, SLAB, STONE, trianglesOf, unlitSpace } from "../support/meshes.ts";
import { box } from "../support/scenes.ts";

const UP: Vec3 = [0, 1, 0];

function sunlit(bounds: GridAab, direction: Vec3): Space {
  return Space.builder(bounds).lightPhysics({ type: "none" })
    .sun({ direction, color: new Rgb(2, 1, 0) }).build();
}

function follow(space: Space, size?: number) {
  const chunks = new ChunkTracker(space, { size }), meshes = new Map<string, RegionMesh>();
  const update = (limit = Infinity): string[] => {
    const keys: string[] = [];
    for (const { key, region } of chunks.takeDirty()) {
      const mesh = meshRegion(space, region);
      if (mesh.opaque.indices.length + mesh.transparent.indices.length > 0) meshes.set(key, mesh);
      else meshes.delete(key);
      if (keys.push(key) === limit) break;
    }
    return keys.sort();
  };
  return { meshes, update };
}

Deno.test("the sun adds its colour times the cosine, unless something at any distance hides it", () => {
  for (const height of [8, 4000]) {
    const space = sunlit(GridAab.EVERYWHERE, [3, 4, 0]), floor = box([0, -1, 0], [12, 1, 4]);
    space.fillUniform(floor, STONE);
    space.fillUniform(box([height * 3 / 4, height, 0], [4, 1, 4]), STONE);
    space.set([9, 0, 1], SLAB);
    const triangles = trianglesOf(meshRegion(space, floor.expand(1)).opaque);
    assertEquals(colorAt(triangles, [1.5, 0, 2], UP), [0.5, 0.5, 0.5, 1]);
    assertEquals(colorAt(triangles, [0, -0.5, 2], [-1, 0, 0]), [0.5, 0.5, 0.5, 1]);
    for (const point of [[6.5, 0, 2], [9.5, 0.5, 1.5]]) {
      [1.3, 0.9, 0.5].forEach((n, k) =>
        assertAlmostEquals(colorAt(triangles, point, UP)![k], n, 1e-6)
      );
    }
  }
});

Deno.test("an edit dirties the chunks in its shadow and no others, and another sun all", () => {
  const space = sunlit(GridAab.EVERYWHERE, [1, 1, 0]), { update } = follow(space);
  space.fillUniform(box([0, 0, 0], [64, 1, 32]), STONE);
  assertEquals(update().length, 8);
  space.set([1000 + 24, 1000, 8], STONE);
  assertEquals(update(), ["1,0,0", "2,0,0", "64,62,0"]);
  space.physics = { ...space.physics, sun: { direction: [0, 1, 0], color: Rgb.ONE } };
  assertEquals(update().length, 9);
  space.physics = { ...space.physics, gravity: [0, 0, 0] };
  assertEquals(update(), []);
});

Deno.test("with a sun, chunks kept up by events equal a fresh build, in any bounds", () => {
  const coordinate = fc.integer({ min: -5, max: 5 });
  const actions = ["set", "set", "fill", "redefine", "sun", "mesh", "mesh"] as const;
  const step = fc.tuple(
    fc.constantFrom(...actions),
    fc.tuple(coordinate, coordinate, coordinate),
    fc.nat(5),
  );
  fc.assert(
    fc.property(
      fc.array(step, { maxLength: 12, size: "max" }),
      fc.boolean(),
      (steps, isEndless) => {
        const space = sunlit(isEndless ? GridAab.EVERYWHERE : box([-6, -6, -6], [13, 13, 13]), [
          1,
          2,
          0.3,
        ]);
        const definition = new BlockDef(STONE),
          blocks = [AIR, STONE, GLASS, SLAB, definition.toBlock(), AIR];
        space.fillUniform(box([-6, -6, -6], [13, 1, 13]), STONE);
        space.set([4, 4, 0], blocks[4]);
        const view = follow(space, 4);
        for (const [action, cube, n] of steps) {
          if (action === "set") space.set(cube, blocks[n]);
          else if (action === "fill") {
            space.fillUniform(GridAab.singleCube(cube).expand(1), blocks[n]);
          } else if (action === "mesh") view.update(n < 3 ? 5 * n + 1 : Infinity);
          else if (action === "redefine") {
            definition.block = blocks[n % 4];
            space.evaluateLight(0);
          } else {
            const sun = n > 0
              ? { direction: [cube[0], n, cube[2]] as const, color: Rgb.ONE }
              : undefined;
            space.physics = { ...space.physics, sun };
          }
        }
        const fresh = follow(space, 4);
        view.update();
        fresh.update();
        assertEquals(view.meshes, fresh.meshes);
      },
    ),
    { seed: 14, numRuns: 20 },
  );
});

function meshOf(...blocks: Block[]): RegionMesh {
  const space = unlitSpace([blocks.length, 1, 1]);
  blocks.forEach((block, x) => space.set([x, 0, 0], block));
  return meshRegion(space, space.bounds);
}

Deno.test("a textured block shows every pixel upright on every face, edges included", () => {
  const triangles = trianglesOf(meshOf(MOSAIC).opaque);
  // Where a face's picture has its top left corner, and the ways that its columns and rows run.
  const frames = {
    NX: [[0, 1, 0], [0, 0, 1], [0, -1, 0]],
    PX: [[1, 1, 1], [0, 0, -1], [0, -1, 0]],
    NZ: [[1, 1, 0], [-1, 0, 0], [0, -1, 0]],
    PZ: [[0, 1, 1], [1, 0, 0], [0, -1, 0]],
    PY: [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
    NY: [[0, 0, 1], [1, 0, 0], [0, 0, -1]],
  };
  for (const face of Face6.ALL) {
    const [corner, right, down] = frames[face.name],
      { data } = MOSAIC.evaluate().pictures!.get(face);
    for (let i = 0; i < 16; i++) {
      const point = corner.map((n, k) =>
        n + (right[k] * (i % 4 + 0.5) + down[k] * ((i >> 2) + 0.5)) / 4
      );
      const { r, g, b } = Rgb.fromSrgb8([data[4 * i], data[4 * i + 1], data[4 * i + 2]]);
      const color = colorAt(triangles, point, face.normalVector())!;
      [r, g, b].forEach((n, k) => assertAlmostEquals(color[k], n, 1e-6));
    }
  }
});

Deno.test("textures turn with their block, have holes, blend and glow", () => {
  const turned = meshOf(MOSAIC.rotate(Face6.PY.clockwise())).opaque;
  const blueAt = (mesh: typeof turned, x: number, z: number) =>
    colorAt(trianglesOf(mesh), [x, 1, z], UP)![2] > 0.5;
  assertEquals([blueAt(meshOf(MOSAIC).opaque, 0.1, 0.4), blueAt(turned, 0.6, 0.1)], [true, true]);
  assertEquals(areaOf(meshOf(LEAVES).opaque), 6 * 10 / 16);
  assertEquals(areaOf(meshOf(LEAVES, LEAVES).opaque), 10 * 10 / 16);
  assertEquals(areaOf(meshOf(STONE, LEAVES).opaque), 6 + 5 * 10 / 16);
  assertEquals(areaOf(meshOf(STONE, MOSAIC).opaque), 10);
  const pane = Block.builder().faces({ all: pictureBy(1, () => [255, 0, 0, 51]) }).build();
  assertEquals(meshOf(pane).transparent.colors.subarray(0, 4), Float32Array.of(1, 0, 0, 0.2));
  assertAlmostEquals(colorAt(trianglesOf(meshOf(LANTERN).opaque), [0.5, 1, 0.5], UP)![0], 4, 1e-5);
});
