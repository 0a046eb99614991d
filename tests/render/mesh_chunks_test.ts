import { assertEquals, assertThrows } from "@std/assert";
import fc from "fast-check";
import { GridAab, Rgb } from "../../math/mod.ts";
import { ChunkTracker, meshRegion, type RegionMesh } from "../../render/mod.ts";
import { AIR, BlockDef, Space } from "../../space/mod.ts";
import { areaOf, BRICK, GLASS, LAMP, SLAB, STONE, unlitSpace } from "../support/meshes.ts";

/** Meshes that are kept up only by a tracker. */
class View {
  readonly meshes = new Map<string, RegionMesh>();
  readonly chunks: ChunkTracker;

  constructor(readonly space: Space, size?: number) {
    this.chunks = new ChunkTracker(space, { size });
    this.update();
  }

  /** Meshes up to `limit` chunks, and returns their keys. */
  update(limit = Infinity): string[] {
    const keys: string[] = [];
    for (const { key, region } of this.chunks.takeDirty()) {
      this.meshes.set(key, meshRegion(this.space, region));
      if (keys.push(key) === limit) break;
    }
    return keys;
  }

  area(): number {
    this.update();
    return [...this.meshes.values()].reduce((sum, { opaque }) => sum + areaOf(opaque), 0);
  }
}

Deno.test("faces at a chunk's edge come and go with the block beyond it", () => {
  const space = unlitSpace([32, 32, 32]), view = new View(space);
  space.set([15, 0, 0], STONE);
  space.set([16, 0, 0], STONE);
  assertEquals(view.area(), 10);
  space.set([16, 0, 0], AIR);
  assertEquals(view.area(), 6);
  space.set([15, 0, 0], AIR);
  assertEquals(view.area(), 0);
  space.set([15, 15, 15], STONE);
  assertEquals(view.update().length, 8);
  assertEquals(view.meshes, new View(space).meshes);
});

Deno.test("chunks kept up by events equal a fresh build", () => {
  const coordinate = fc.integer({ min: -3, max: 3 });
  const cube = fc.tuple(coordinate, coordinate, coordinate);
  const actions = ["set", "set", "fill", "redefine", "light", "sky", "toggle", "mesh"] as const;
  const step = fc.tuple(fc.constantFrom(...actions), cube, fc.nat(6));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 14, size: "max" }), (steps) => {
      const definition = new BlockDef(STONE);
      const blocks = [AIR, STONE, BRICK, GLASS, LAMP, SLAB, definition.toBlock()];
      const space = Space.empty(GridAab.fromLowerUpper([-3, -3, -3], [4, 4, 4]));
      space.fillUniform(GridAab.fromLowerSize([-3, -1, -3], [3, 1, 7]), blocks[6]);
      const view = new View(space, 3);
      for (const [action, cube, n] of steps) {
        const box = GridAab.singleCube(cube).expand(1).intersection(space.bounds)!;
        const { physics } = space;
        if (action === "set") space.set(cube, blocks[n]);
        else if (action === "fill") space.fillUniform(box, blocks[n]);
        else if (action === "redefine") definition.block = blocks[n % 6];
        else if (action === "light") n % 3 ? space.evaluateLight(0) : space.fastEvaluateLight();
        else if (action === "mesh") view.update(n < 3 ? 5 * n + 1 : Infinity);
        else if (action === "sky") {
          space.physics = { ...physics, sky: { type: "uniform", color: new Rgb(n, 1, 1) } };
        } else {
          const light = { type: n % 2 ? "none" : "rays", maximumDistance: 5 } as const;
          space.physics = { ...physics, light };
        }
      }
      view.update();
      assertEquals(view.meshes, new View(space, 3).meshes);
    }),
    { seed: 4, numRuns: 40 },
  );
});

Deno.test("chunks lie on a grid from the origin, and cover the bounds once", () => {
  const chunks = new ChunkTracker(unlitSpace([20, 1, 1], [-3, 16, -1]));
  assertEquals([...chunks.takeDirty()].map(({ key, region }) => `${key} ${region}`), [
    "-1,1,-1 [-3, 16, -1]..[0, 17, 0]",
    "0,1,-1 [0, 16, -1]..[16, 17, 0]",
    "1,1,-1 [16, 16, -1]..[17, 17, 0]",
  ]);
  assertEquals(new ChunkTracker(unlitSpace([0, 4, 4], [1, 1, 1])).dirtyCount, 0);
  const edge = unlitSpace([1, 1, 1], [2 ** 31 - 2, -(2 ** 31), 0]);
  assertEquals([...new ChunkTracker(edge).takeDirty()].map(({ region }) => region), [edge.bounds]);
});

Deno.test("a new kind of block, or a new definition, dirties only where it is", () => {
  const space = unlitSpace([64, 1, 1]), view = new View(space), definition = new BlockDef(STONE);
  space.set([40, 0, 0], definition.toBlock());
  assertEquals(view.update(), ["2,0,0"]);
  definition.block = GLASS;
  space.evaluateLight(0);
  assertEquals(view.update(), ["2,0,0"]);
  space.physics = { ...space.physics, gravity: [0, 0, 0] };
  assertEquals(view.update(), []);
});

Deno.test("leaving the loop keeps the rest dirty, and edits come before light", () => {
  const space = unlitSpace([64, 1, 1]), view = new View(space);
  space.physics = { ...space.physics, sky: { type: "uniform", color: Rgb.ONE } };
  space.set([40, 0, 0], STONE);
  assertEquals(view.update(2), ["2,0,0", "0,0,0"]);
  assertEquals(view.chunks.dirtyCount, 2);
  space.physics = { ...space.physics, sky: { type: "uniform", color: Rgb.ZERO } };
  assertEquals(view.update(), ["1,0,0", "2,0,0", "3,0,0", "0,0,0"]);
});

Deno.test("a tracker stops when it is disposed or its signal aborts", () => {
  const space = unlitSpace([1, 1, 1]), controller = new AbortController();
  const trackers = [undefined, controller.signal, AbortSignal.abort(), undefined]
    .map((signal) => new ChunkTracker(space, { signal }));
  for (const tracker of trackers) assertEquals([...tracker.takeDirty()].length, 1);
  trackers[0].dispose();
  controller.abort();
  space.set([0, 0, 0], STONE);
  assertEquals(trackers.map((tracker) => tracker.dirtyCount), [0, 0, 0, 1]);
});

Deno.test("ChunkTracker names a wrong argument", () => {
  const space = unlitSpace([1, 1, 1]);
  for (const size of [0, -1, 1.5, NaN]) {
    assertThrows(() => new ChunkTracker(space, { size }), RangeError, `integer, got ${size}`);
  }
  assertThrows(() => new ChunkTracker(null as never), TypeError, "expected a Space, got null");
  assertThrows(() => new ChunkTracker(space, 16 as never), TypeError, "options object, got 16");
  assertThrows(() => new ChunkTracker(space, { signal: 1 as never }), TypeError, "AbortSignal");
});
