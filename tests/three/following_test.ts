import { assert, assertEquals, assertGreater, assertThrows } from "@std/assert";
import fc from "fast-check";
import { Group, type InstancedMesh, OrthographicCamera, RGIntegerFormat } from "three";
import { AIR, Block, BlockDef, GridAab, Rgb, Space, type Vec3 } from "../../mod.ts";
import { SpaceView } from "../../three/mod.ts";
import { box, glowing, paint } from "../support/scenes.ts";
import { ball, meshesOf, picture, yard } from "../support/views.ts";
import { builtView, cameraAt, drawnChunks, texturesOf, unlitSpace } from "./_support.ts";

const STONE = paint(0.5, 0.5, 0.5), ORIGIN = cameraAt([0, 0, 0]);

/** All that a view would hand to the GPU, but for where in the atlas its pictures happen to lie. */
function contentsOf(view: SpaceView): string[] {
  return meshesOf(view).map((mesh) => {
    const { position, picture } = mesh.geometry.attributes;
    const { lightTexture, atlas } = texturesOf(mesh.material);
    const paints = Array.from(
      picture.array,
      (at) => atlas.image.data!.subarray(4 * at, 4 * at + 12),
    );
    // A texture keeps its words for lamps once they have gone out, and guesses in unlit cubes.
    const words = lightTexture.image.data!,
      stride = lightTexture.format === RGIntegerFormat ? 2 : 1;
    const light = [];
    for (let at = 0; at < words.length; at += stride) {
      light.push(
        words[at] >> 30 & 1 ? [words[at], stride === 2 ? words[at + 1] : 0] : words[at] >>> 24,
      );
    }
    const instances = (mesh as InstancedMesh).instanceMatrix?.array;
    return [mesh.position.toArray(), position.array, paints, light, instances].join(" ");
  }).sort();
}

Deno.test("a view that follows edits, light and the camera equals a fresh one", () => {
  const leaves = Block.builder().faces({ all: picture(2, (x) => [0, 200, 0, 255 * x]) }).build();
  const slab = Block.builder().voxelsFn(2, ([, y]) => y ? AIR : STONE).build();
  const blocks = [AIR, AIR, STONE, paint(0, 0, 1, 0.5), glowing(4, 2, 1), leaves, slab];
  const near = fc.integer({ min: -2, max: 1 }), side = fc.integer({ min: 1, max: 2 });
  const step = fc.record({
    region: fc.tuple(fc.tuple(near, near, near), fc.tuple(side, side, side)),
    block: fc.constantFrom(...blocks),
    next: fc.constantFrom("edit", "frame", "frame", "light", "leave", "physics"),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 4, maxLength: 12 }), (steps) => {
      const space = Space.builder(box([-3, -3, -3], [6, 6, 6])).lightPhysics({
        type: "rays",
        maximumDistance: 2,
        separateLamps: true,
      }).build();
      const view = builtView(space, [0, 0, 0], { viewDistance: 20 }), { light } = space.physics;
      for (const { region, block, next } of steps) {
        space.fillUniform(box(...region), block);
        if (next === "frame") view.update(ORIGIN, 0);
        if (next === "light") space.evaluateLight(8);
        if (next === "leave") view.update(cameraAt([29, 9, 9]), Infinity);
        if (next === "physics") {
          const isOff = space.physics.light.type === "none";
          space.physics = { ...space.physics, light: isOff ? light : { type: "none" } };
        }
      }
      assertEquals(view.update(ORIGIN, Infinity).waiting, 0);
      assert(contentsOf(view).join() === contentsOf(builtView(space)).join());
    }),
    { seed: 15, numRuns: 40 },
  );
});

Deno.test("an edit meshes at most four chunks, in one update however late it is", () => {
  const space = unlitSpace();
  space.fillUniform(box([-4, -4, -4], [8, 8, 8]), STONE);
  const view = builtView(space);
  for (
    const [cube, meshed] of [[[2, 2, 2], 1], [[0, 4, 0], 1], [[0, 2, 2], 2], [
      [-1, 0, -1],
      4,
    ]] as const
  ) {
    space.set(cube, paint(1, 0, meshed / 4));
    assertEquals(view.update(ORIGIN, 0), { meshed, waiting: 0 });
  }
  assertEquals(view.update(ORIGIN, 0), { meshed: 0, waiting: 0 });
});

Deno.test("a change of light uploads texels and keeps every mesh", () => {
  const space = yard([16, 4, 16]), view = builtView(space), meshes = meshesOf(view);
  const texels = () => texturesOf(meshes[0].material).lightTexture.image.data!.join();
  const before = texels();
  space.evaluateLight(16);
  assertEquals(view.update(ORIGIN, Infinity), { meshed: 0, waiting: 0 });
  assert(texels() !== before);
  assert(meshesOf(view).every((mesh, i) => mesh === meshes[i]));
});

Deno.test("edits come first, then the nearest chunks, one at a time when time is short", () => {
  const space = unlitSpace(), view = new SpaceView(space), order: string[] = [];
  for (const x of [200, -100, 40, 300]) space.set([x, 5, 5], STONE);
  const late = new SpaceView(space);
  for (let waiting = 3; waiting >= 0; waiting--) {
    if (waiting === 2) space.set([301, 5, 5], STONE);
    assertEquals(late.update(ORIGIN, 0), { meshed: 1, waiting });
    order.push(...drawnChunks(late).filter((corner) => !order.includes(corner)));
  }
  assertEquals(order, ["32,0,0", "288,0,0", "-128,0,0", "192,0,0"]);
  assertEquals(view.update(ORIGIN, Infinity), { meshed: 4, waiting: 0 });
});

Deno.test("a chunk that changes in every frame keeps no other from following", () => {
  const space = unlitSpace(), view = builtView(space);
  for (let frame = 1; frame <= 4; frame++) {
    space.fillUniform(box([1, 1, 1], [126, 9, 9]), paint(frame / 4, 0, 0));
    assertEquals(view.update(ORIGIN, 0).meshed, 1);
  }
  assertEquals(drawnChunks(view), ["0,0,0", "32,0,0", "64,0,0", "96,0,0"]);
});

Deno.test("only what is within the view's distance is kept, measured in the space's own cubes", () => {
  const space = unlitSpace();
  for (const x of [0, 100, 1e9]) space.set([x, 0, 0], STONE);
  const view = builtView(space, [0, 0, 0], { viewDistance: 50 });
  assertEquals(drawnChunks(view), ["0,0,0"]);
  const parent = new Group().add(view);
  parent.scale.setScalar(0.1);
  view.update(cameraAt([10, 0, 0]), Infinity);
  assertEquals(drawnChunks(view), ["96,0,0"]);
  parent.position.x = -1e8;
  view.update(new OrthographicCamera(), Infinity);
  assertEquals(drawnChunks(view), ["1000000000,0,0"]);
  // With no distance given, it is the camera's.
  assertEquals(drawnChunks(builtView(space)), ["0,0,0", "96,0,0"]);
});

Deno.test("the last cubes of the grid are drawn and lit", () => {
  const { lower, upper } = GridAab.EVERYWHERE;
  for (const cube of [lower, upper.map((n) => n - 1) as unknown as Vec3]) {
    const space = Space.empty(GridAab.EVERYWHERE);
    space.set(cube, STONE);
    space.evaluateLight(0);
    assertEquals(meshesOf(builtView(space, cube))[0].geometry.index!.count, 36);
  }
});

Deno.test("a large fill and its removal are followed", () => {
  const space = unlitSpace(), view = builtView(space, [0, 0, 0], { viewDistance: 10 });
  const floor = box([-400, -1, -400], [800, 1, 800]);
  space.fillUniform(floor, STONE);
  assertEquals(view.update(ORIGIN, Infinity), { meshed: 4, waiting: 0 });
  space.fillUniform(floor, AIR);
  view.update(ORIGIN, Infinity);
  assertEquals(view.children, []);
});

Deno.test("a redefined block is meshed again where it is, and only there", () => {
  const space = unlitSpace(), def = new BlockDef(AIR);
  space.set([5, 5, 5], def.toBlock());
  space.set([50, 5, 5], STONE);
  const view = builtView(space);
  def.block = ball();
  space.evaluateLight(0);
  assertEquals(view.update(ORIGIN, Infinity), { meshed: 1, waiting: 0 });
  assertGreater(meshesOf(view).at(-1)!.geometry.index!.count, 100);
});

Deno.test("dispose and the signal free all that was made, and stop the view", () => {
  const space = yard(), stop = new AbortController();
  space.physics = { ...space.physics, sun: { direction: [1, 2, 3], color: Rgb.ONE } };
  const view = builtView(space, [0, 0, 0], { signal: stop.signal });
  const held = new Set<unknown>(
    meshesOf(view).flatMap((
      mesh,
    ) => [
      mesh.geometry,
      mesh.material,
      mesh.customDepthMaterial,
      ...Object.values(texturesOf(mesh.material)),
    ]),
  );
  assertGreater(held.size, 20);
  for (const thing of held) {
    (thing as Group).addEventListener("dispose", () => held.delete(thing));
  }
  stop.abort();
  view.dispose();
  space.set([0, 5, 0], STONE);
  assertEquals([held.size, view.update(ORIGIN), view.children], [0, { meshed: 0, waiting: 0 }, []]);
  assertEquals(builtView(space, [0, 0, 0], { signal: stop.signal }).children, []);
});

Deno.test("meshes take the view's layers and shadow settings, and a clone is another view", () => {
  const view = builtView(yard());
  view.layers.set(3);
  view.castShadow = false;
  view.update(ORIGIN);
  assert(
    meshesOf(view).every((mesh) =>
      mesh.layers.mask === 8 && !mesh.castShadow && mesh.receiveShadow
    ),
  );
  const twin = view.clone();
  twin.update(ORIGIN, Infinity);
  assertEquals([drawnChunks(twin), twin.layers.mask], [drawnChunks(view), 8]);
});

Deno.test("SpaceView names a wrong argument", () => {
  const space = unlitSpace(), view = new SpaceView(space);
  assertThrows(() => new SpaceView({} as never), TypeError, "expected a Space");
  assertThrows(
    () => new SpaceView(space, null as never),
    TypeError,
    "expected an object, got null",
  );
  assertThrows(() => new SpaceView(space, { viewDistance: NaN }), RangeError, "above 0, got NaN");
  assertThrows(
    () => new SpaceView(space, { viewDistance: "9" as never }),
    TypeError,
    "viewDistance",
  );
  assertThrows(() => new SpaceView(space, { signal: 1 as never }), TypeError, "an AbortSignal");
  assertThrows(() => view.update([0, 0, 0] as never), TypeError, "a three.js camera");
  assertThrows(() => view.update(ORIGIN, NaN), RangeError, "got NaN");
});
