import { WebIO } from "@gltf-transform/core";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { Box3, type Mesh, type MeshBasicMaterial } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { writeGlb, type WriteGlbOptions } from "../../formats/mod.ts";
import { GridAab, Rgba } from "../../math/mod.ts";
import { YieldProgress } from "../../progress/mod.ts";
import { type MeshData, meshRegion } from "../../render/mod.ts";
import { Block, Space } from "../../space/mod.ts";
import { assertValid } from "../support/glb.ts";
import { areaOf, GLASS, LAMP, SLAB, STONE, unlitSpace } from "../support/meshes.ts";

/** Writes a space, has the Khronos validator pass it, and reads it back with three.js. */
async function roundTrip(space: Space, options?: WriteGlbOptions) {
  const bytes = await writeGlb(space, options);
  await assertValid(bytes);
  const { scene } = await new GLTFLoader().parseAsync(bytes.buffer, "");
  const meshes = scene.getObjectsByProperty("isMesh", true) as Mesh[];
  const data = meshes.map(({ geometry: { attributes, index } }) => ({
    positions: attributes.position.array,
    normals: attributes.normal.array,
    colors: attributes.color.array,
    indices: index!.array,
  } as MeshData));
  const materials = meshes.map(({ material }) => material as MeshBasicMaterial);
  const { min, max } = new Box3().setFromObject(scene);
  return { bytes, data, materials, box: [min.toArray(), max.toArray()] };
}

function single(block: Block): Space {
  const space = unlitSpace([1, 1, 1]);
  space.set([0, 0, 0], block);
  return space;
}

Deno.test("a lit scene of many chunks is valid, unlit by viewers, and has every face", async () => {
  const space = Space.empty(GridAab.fromLowerUpper([-20, -1, -4], [20, 4, 4]));
  space.fillUniform(GridAab.fromLowerUpper([-19, 0, -3], [19, 1, 3]), STONE);
  [LAMP, GLASS, GLASS, SLAB].forEach((block, i) => space.set([i - 2, 1, 0], block));
  space.evaluateLight(0);
  const { data, materials, box } = await roundTrip(space);
  const { opaque, transparent } = meshRegion(space, space.bounds);
  assertEquals(data.map(areaOf), [areaOf(opaque), areaOf(transparent)]);
  assertEquals(box, [[-19, 0, -3], [19, 2, 3]]);
  assertEquals(materials.map(({ type, transparent }) => [type, transparent]), [
    ["MeshBasicMaterial", false],
    ["MeshBasicMaterial", true],
  ]);
  assert(data.every(({ colors }) => colors.every((value) => value >= 0 && value <= 1)));
  assertGreater(new Set(data[0].colors).size, 20);
});

Deno.test("a space with nothing to see gives a valid file with an empty scene", async () => {
  for (const space of [Space.emptyPositive(0, 0, 0), Space.emptyPositive(4, 4, 4)]) {
    const { bytes, data } = await roundTrip(space);
    assertEquals(data, []);
    assertEquals((await new WebIO().readBinary(bytes)).getRoot().listScenes().length, 1);
  }
});

Deno.test("with light off, colours are linear and left for the viewer to light", async () => {
  const grey = single(Block.fromColor(Rgba.fromSrgb8([128, 128, 128, 255])));
  const { data, materials } = await roundTrip(grey);
  assertAlmostEquals(data[0].colors[0], 0.2159, 5e-5);
  assertEquals(materials[0].type, "MeshStandardMaterial");
  assertAlmostEquals((await roundTrip(grey, { exposure: 2 })).data[0].colors[0], 0.4317, 5e-5);
});

Deno.test("a lamp keeps its hue, and glass its alpha", async () => {
  const firstColor = async (block: Block) =>
    (await roundTrip(single(block))).data[0].colors.subarray(0, 4);
  assertEquals(await firstColor(LAMP), Float32Array.of(1, 5 / 9, 3 / 9, 1));
  assertEquals(await firstColor(GLASS), Float32Array.of(0.25, 0.5, 1, 0.5));
});

Deno.test("a space far from the origin keeps its shape and its place", async () => {
  const space = unlitSpace([1, 1, 1], [1e9 + 1, -1e9, 0]);
  space.fillUniform(space.bounds, SLAB);
  const { data, box } = await roundTrip(space);
  assertEquals(areaOf(data[0]), 4);
  assertEquals(box, [[1e9 + 1, -1e9, 0], [1e9 + 2, -1e9 + 0.5, 1]]);
});

Deno.test("progress rises to 1, and an abort rejects with its reason", async () => {
  const space = unlitSpace([100, 1, 1]), fractions: number[] = [];
  space.fillUniform(space.bounds, STONE);
  const onProgress = ({ fraction }: { fraction: number }) => void fractions.push(fraction);
  await writeGlb(space, { progress: new YieldProgress({ onProgress }) });
  assertGreater(fractions.length, 4);
  assertEquals(fractions, fractions.toSorted((a, b) => a - b));
  assertEquals([fractions[0], fractions.at(-1)], [0, 1]);

  const controller = new AbortController(), reason = new Error("Stop");
  const progress = new YieldProgress({
    signal: controller.signal,
    onProgress: ({ fraction }) => fraction > 0.3 && controller.abort(reason),
  });
  assertStrictEquals(await assertRejects(() => writeGlb(space, { progress })), reason);
});

Deno.test("writeGlb names a wrong argument", async () => {
  const space = single(STONE);
  await assertRejects(() => writeGlb(null as never), TypeError, "expected a Space, got null");
  await assertRejects(() => writeGlb(space, { exposure: 0 }), RangeError, "above 0, got 0");
  await assertRejects(() => writeGlb(space, { exposure: "2" as never }), TypeError, 'got "2"');
  await assertRejects(() => writeGlb(space, { progress: {} as never }), TypeError, "YieldProgress");
  await assertRejects(() => writeGlb(space, { scale: -1 }), RangeError, "scale to be a number");
  await assertRejects(() => writeGlb(space, { style: "flat" as never }), RangeError, 'got "flat"');
  await assertRejects(() => writeGlb(space, { onWarning: 1 as never }), TypeError, "onWarning");
});
