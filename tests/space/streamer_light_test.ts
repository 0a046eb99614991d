import { assert } from "@std/assert";
import { AIR, Block, GridAab, Rgb, Rgba, Space, Streamer, type Vec3 } from "../../mod.ts";
import { assertLightNear } from "../support/light.ts";
import { paint } from "../support/scenes.ts";

const stone = paint(0.6, 0.6, 0.6);
const lamp = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(8, 4, 1)).build();

/** A floor under a roof with gaps, which lie in different tiles, and lamps between the two. */
function blockAt([x, y, z]: Vec3): Block {
  if (y === -2 || (y === 3 && x % 10 !== 0)) return stone;
  return y === 0 && x % 16 === 0 && z % 16 === 0 ? lamp : AIR;
}

const VARIANTS = {
  "near the origin": [0, false],
  "far out, with a sun and the far field": [1e9, true],
} as const;

for (const [name, [start, isSunny]] of Object.entries(VARIANTS)) {
  Deno.test(`streamed light ends as if the world had been built at once, ${name}`, async () => {
    const builder = Space.builder(GridAab.EVERYWHERE)
      .lightPhysics({ type: "rays", maximumDistance: 12, farField: isSunny })
      .sun(isSunny ? { direction: [1, 1, 0.3], color: new Rgb(1, 1, 1) } : undefined);
    const space = builder.build();
    const streamer = new Streamer(space, {
      radius: 9,
      tileSize: [8, 8, 8],
      generate: () => blockAt,
    });
    for (const x of [0, 9, 18, 27, 18]) {
      await streamer.moveTo([start + x, 0, 0]);
      if (x === 9) space.set([start + 8, 3, 0], AIR);
      space.evaluateLight(0);
    }
    const region = space.occupiedBounds()!, whole = builder.build(), around = region.expand(14);
    assert(region.lower[0] > start - 8);
    whole.fill(region, (cube) => space.get(cube));
    whole.evaluateLight(0);
    assertLightNear(space.readLight(around), whole.readLight(around));
  });
}
