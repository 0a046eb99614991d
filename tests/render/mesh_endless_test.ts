import { assertEquals, assertThrows } from "@std/assert";
import { GridAab, Rgb, type Vec3 } from "../../math/mod.ts";
import { ChunkTracker, meshRegion } from "../../render/mod.ts";
import { AIR, Space } from "../../space/mod.ts";
import { checkerboard } from "../support/garden.ts";
import { areaOf, SLAB, STONE, unlitSpace } from "../support/meshes.ts";
import { box } from "../support/scenes.ts";

function endless(): Space {
  return Space.builder(GridAab.EVERYWHERE).lightPhysics({ type: "none" }).build();
}

function keysOf(chunks: ChunkTracker): string[] {
  return [...chunks.takeDirty()].map(({ key }) => key).sort();
}

Deno.test("an endless space is meshed by what it holds, however far apart", () => {
  const space = endless();
  assertEquals(areaOf(meshRegion(space, space.bounds).opaque), 0);
  space.set([0, 0, 0], STONE);
  space.set([90_000, -40_000, 70_000], SLAB);
  space.fillUniform(box([-50_000, 15, 0], [40, 2, 1]), STONE);
  assertEquals(areaOf(meshRegion(space, space.bounds).opaque), 6 + 4 + 244);
  for (const corner of [2 ** 31 - 2, -(2 ** 31), 1e9]) {
    const origin: Vec3 = [corner, corner, corner];
    space.set(origin, SLAB);
    const { region } = [...new ChunkTracker(space).takeDirty()]
      .find(({ region }) => region.containsCube(origin))!;
    assertEquals(areaOf(meshRegion(space, region, { origin }).opaque), 4);
  }
});

Deno.test("a mesh that could not fit in memory is refused", () => {
  const lattices = unlitSpace([12, 12, 12]);
  lattices.fillUniform(lattices.bounds, checkerboard(32));
  assertThrows(() => meshRegion(lattices, lattices.bounds), RangeError, "mesh it in chunks");
});

Deno.test("an endless tracker gives chunks that hold something, and once those that no longer do", () => {
  const space = endless();
  space.set([1e9, 0, 0], STONE);
  const chunks = new ChunkTracker(space);
  assertEquals(keysOf(chunks), ["62500000,0,0"]);
  space.set([15, 15, 15], STONE);
  assertEquals(keysOf(chunks), ["0,0,0"]);
  space.set([16, 15, 15], STONE);
  assertEquals(keysOf(chunks), ["0,0,0", "1,0,0"]);
  space.set([16, 15, 15], AIR);
  assertEquals(keysOf(chunks), ["0,0,0", "1,0,0"]);
  space.physics = { ...space.physics, sky: { type: "uniform", color: Rgb.ZERO } };
  assertEquals(keysOf(chunks), ["0,0,0", "62500000,0,0"]);
  space.fillUniform(GridAab.EVERYWHERE, AIR);
  assertEquals(keysOf(chunks), ["0,0,0", "62500000,0,0"]);
  space.physics = { ...space.physics, sky: { type: "uniform", color: Rgb.ONE } };
  assertEquals(chunks.dirtyCount, 0);
});

Deno.test("a tracker that is not asked keeps nothing of what came and went", () => {
  const space = endless(),
    trackers = [3, 16, 100_000].map((size) => new ChunkTracker(space, { size }));
  for (let x = 0; x < 50 * 48; x += 48) {
    space.fillUniform(box([x, 0, 0], [6, 3, 3]), STONE);
    space.fillUniform(box([x - 48, 0, 0], [6, 3, 3]), AIR);
  }
  assertEquals(trackers.map(keysOf), [["784,0,0", "785,0,0"], ["147,0,0"], ["0,0,0"]]);
});

Deno.test("a tracker refuses more chunks than it could list", () => {
  const space = endless();
  space.fillUniform(box([0, 0, 0], [256, 80, 256]), STONE);
  assertThrows(() => new ChunkTracker(space, { size: 1 }), RangeError, "use a larger size");
});

Deno.test("thirty trackers on one signal add one listener to it, and all stop", () => {
  const space = unlitSpace([1, 1, 1]), controller = new AbortController(), { signal } = controller;
  const listen = signal.addEventListener.bind(signal);
  let listeners = 0;
  signal.addEventListener = (...args: Parameters<typeof listen>) => (listeners++, listen(...args));
  const trackers = Array.from({ length: 30 }, () => new ChunkTracker(space, { signal }));
  trackers.forEach(keysOf);
  controller.abort();
  space.set([0, 0, 0], STONE);
  assertEquals([listeners, trackers.flatMap(keysOf)], [1, []]);
});
