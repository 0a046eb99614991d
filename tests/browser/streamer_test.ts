import { assertEquals } from "@std/assert";
import { bundle } from "../progress/_bundle.ts";
import { withPage } from "./_chromium.ts";

const site = {
  "/core.js": await bundle("mod.ts"),
  "/idb-keyval.js": await bundle("node_modules/idb-keyval/dist/index.js"),
};

/** Visits two places, moving in every frame. It says what is at each, and then digs and builds. */
const VISIT = `(async () => {
  const { AIR, Block, GridAab, Rgba, Space, Streamer } = await import("/core.js");
  const store = await import("/idb-keyval.js");
  const blocks = {
    stone: Block.fromColor(new Rgba(0.4, 0.4, 0.4, 1)),
    slab: Block.builder().voxelsFn(2, ([, y]) => y ? AIR : Block.fromColor(Rgba.WHITE)).build(),
  };
  const space = Space.empty(GridAab.EVERYWHERE), found = [];
  const generate = () => ([, y]) => y < 0 ? blocks.stone : undefined;
  const nameAt = (cube) => Object.keys(blocks).find((name) => blocks[name] === space.get(cube));
  await using streamer = new Streamer(space, { radius: 20, generate, blocks, store });
  for (const x of [0, 1e9]) {
    for (let frame = 0; frame < 5; frame++) {
      streamer.moveTo([x - 50 + 10 * frame, 0, 0]);
      await new Promise(requestAnimationFrame);
    }
    await streamer.moveTo([x, 0, 0]);
    found.push([-2, -1, 0].map((y) => nameAt([x, y, 0]) ?? "air").join());
    space.set([x, -1, 0], AIR);
    space.set([x, 0, 0], blocks.slab);
  }
  return { found, keys: await store.keys(), hasLeft: space.occupiedBounds().lower[0] > 0 };
})()`;

Deno.test("IndexedDB keeps a streamed world from one visit of the page to the next", () =>
  withPage(site, async (page) => {
    const keys = ["tile_0_-32_0", "tile_0_0_0"], hasLeft = true;
    const [fresh, edited] = ["stone,stone,air", "stone,air,slab"];
    assertEquals(await page.evaluate(VISIT), { found: [fresh, fresh], keys, hasLeft });
    await page.reload();
    keys.push("tile_1000000000_-32_0", "tile_1000000000_0_0");
    assertEquals(await page.evaluate(VISIT), { found: [edited, edited], keys, hasLeft });
  }));
