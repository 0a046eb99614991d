import { assert, assertEquals, assertGreater } from "@std/assert";
import fc from "fast-check";
import { type Camera, type Material, OrthographicCamera, Raycaster, Vector2 } from "three";
import { AIR, Block, Rgba } from "../../mod.ts";
import { SpaceView } from "../../three/mod.ts";
import { box, paint } from "../support/scenes.ts";
import { ball, costOf, meshesOf, picture } from "../support/views.ts";
import { areaOf, builtView, cameraAt, texturesOf, unlitSpace } from "./_support.ts";

const STONE = paint(0.5, 0.5, 0.5);

Deno.test("textured blocks merge as plain ones do, with holes or without", () => {
  for (const alpha of [255, 0]) {
    const all = picture(16, (x, y) => [16 * x, 16 * y, 0, x === y ? alpha : 255]);
    const space = unlitSpace();
    space.fillUniform(box([0, 0, 0], [20, 9, 20]), Block.builder().faces({ all }).build());
    assertEquals(costOf(builtView(space)).triangles, 12);
  }
});

Deno.test("a voxel block's flat faces are one quad each, and hide those they touch", () => {
  const slab = Block.builder().voxelsFn(
    16,
    ([x, y, z]) => y < 8 ? paint(x / 16, y / 16, z / 16) : AIR,
  ).build();
  const space = unlitSpace();
  space.fillUniform(box([0, 0, 0], [3, 1, 1]), slab);
  const view = builtView(space);
  // The bottom merges; three tops, six long sides and two ends do not.
  assertEquals([costOf(view).triangles, areaOf(view)], [2 * 12, 3 + 3 + 3 + 1]);
});

Deno.test("cubes of a complex block share its geometry, across chunks", () => {
  const space = unlitSpace(), block = ball();
  space.fillUniform(box([0, 0, 0], [10, 1, 1]), block);
  const ten = costOf(builtView(space));
  space.fillUniform(box([-10, 0, -10], [20, 1, 20]), block);
  assertEquals(costOf(builtView(space)), {
    triangles: 40 * ten.triangles,
    bytes: ten.bytes + 390 * 64,
  });
});

Deno.test("a large checkerboard block is prepared over many updates, and stays small", () => {
  const space = unlitSpace(), view = new SpaceView(space), camera = cameraAt([0, 0, 0]);
  space.set(
    [0, 0, 0],
    Block.builder().voxelsFn(32, ([x, y, z]) => (x + y + z) % 2 ? STONE : AIR).build(),
  );
  let updates = 1;
  while (view.update(camera, 0).waiting > 0) updates++;
  assertGreater(updates, 20);
  assertEquals(costOf(view).triangles, 2 * 6 * 32);
});

Deno.test("thousands of colours fit, and the atlas reuses the room of blocks that are gone", () => {
  const space = unlitSpace(), view = builtView(space), camera = cameraAt([0, 0, 0]);
  space.set([40, 0, 0], STONE);
  const layers = [0, 1, 2, 3, 4].map((round) => {
    space.fill(
      box([0, 0, 0], [16, 16, 16]),
      ([x, y, z]) => Block.fromColor(new Rgba(x / 16, y / 16, z / 16 + round, 1)),
    );
    while (view.update(camera, 0).waiting > 0);
    return texturesOf(meshesOf(view)[0].material).atlas.image.depth;
  });
  assertEquals([layers, costOf(view).triangles], [[1, 1, 1, 1, 1], 12 + 12 * 256]);
});

Deno.test("a pool's top and bottom are fans that cover it exactly", () => {
  const space = unlitSpace();
  space.fillUniform(box([-3, 0, -20], [30, 2, 27]), paint(0, 0, 1, 0.5));
  const view = builtView(space);
  assertEquals(areaOf(view), 2 * (30 * 27 + 2 * 30 + 2 * 27));
  assertGreater(30 * 27, costOf(view).triangles / 2);
});

Deno.test("along any ray, blended surfaces are drawn from the farthest to the nearest", () => {
  const pane = Block.builder().voxelsFn(4, ([x]) => x === 1 ? paint(1, 1, 0, 0.5) : AIR).build();
  const blocks = [paint(0, 0, 1, 0.5), paint(1, 0, 0, 0.5), pane, AIR];
  const place = fc.integer({ min: -6, max: 3 }), side = fc.integer({ min: 1, max: 7 });
  const fill = fc.tuple(
    fc.tuple(place, place, place),
    fc.tuple(side, side, side),
    fc.constantFrom(...blocks),
  );
  const along = fc.integer({ min: -40, max: 40 }).map((n) => n / 3 + 0.01);
  let overlaps = 0;
  fc.assert(
    fc.property(
      fc.array(fill, { minLength: 6 }),
      fc.array(fc.tuple(along, along, along), { minLength: 2, maxLength: 2 }),
      fc.boolean(),
      (fills, eyes, isParallel) => {
        const space = unlitSpace(), view = new SpaceView(space), caster = new Raycaster();
        for (const [lower, size, block] of fills) {
          space.fillUniform(box(lower, size), block);
        }
        for (const eye of eyes) {
          const camera: Camera = isParallel ? new OrthographicCamera(-9, 9, 9, -9) : cameraAt(eye);
          camera.position.set(...eye);
          camera.lookAt(0.3, 0.2, 0.1);
          view.update(camera, Infinity);
          view.updateMatrixWorld();
          for (let i = 0; i < 12; i++) {
            caster.setFromCamera(
              new Vector2(Math.sin(5 * i), Math.cos(7 * i)).multiplyScalar(0.6),
              camera,
            );
            caster.intersectObject(view).reduce<{ order: number; face: number } | undefined>(
              (nearer, hit) => {
                const own = { order: hit.object.renderOrder, face: hit.faceIndex! };
                assert(((hit.object as { material?: Material }).material)!.transparent);
                if (nearer) {
                  overlaps++;
                  assert(
                    own.order < nearer.order ||
                      (own.order === nearer.order && own.face < nearer.face),
                  );
                }
                return own;
              },
              undefined,
            );
          }
        }
      },
    ),
    { seed: 15, numRuns: 25 },
  );
  assertGreater(overlaps, 100);
});
