// Inputs on which asynchronous calls are most likely to hold up the event loop.
import { readVox } from "../formats/mod.ts";
import { AIR, Block, BlockDef, GridAab, GridRotation, Rgba, Space } from "../mod.ts";
import { seededRandom } from "./_measure.ts";
import { terrainScene, voxScene } from "./_scenes.ts";

function largePalette(): Space {
  const random = seededRandom(), count = 65_000;
  const blocks = Array.from(
    { length: count },
    (_, i) => Block.fromColor(new Rgba(i / count, random(), random(), 1)),
  );
  const space = Space.emptyPositive(128, 8, 128);
  let next = 0;
  space.fill(GridAab.fromLowerSize([0, 0, 0], [128, 4, 128]), () => blocks[next++ % count]);
  return space;
}

function fineBlocks(): Space {
  const random = seededRandom();
  const shades = [0.2, 0.4, 0.6].map((value) => Block.fromColor(new Rgba(value, 0.3, 0.2, 1)));
  const ball = Block.builder().voxelsFn(
    128,
    ([x, y, z]) => Math.hypot(x - 63.5, y - 63.5, z - 63.5) < 62 ? shades[(y >> 3) % 3] : AIR,
  ).build();
  const data = Uint8Array.from(
    { length: 4 * 128 ** 2 },
    (_, i) => i % 4 < 3 ? 256 * random() : 255,
  );
  const textured = Block.builder().faces({ all: { width: 128, height: 128, data } }).build();
  const turned = new BlockDef(ball).toBlock().rotate(GridRotation.fromName("RYZX"));
  const space = Space.emptyPositive(8, 4, 8);
  space.fillUniform(GridAab.fromLowerSize([0, 0, 0], [8, 1, 8]), shades[0]);
  [ball, turned, textured].forEach((block, i) => space.set([1 + 2 * i, 1, 3], block));
  return space;
}

/** Each makes a space whose light is still to be computed. */
export const STALL_SCENES: Record<string, () => Promise<{ name: string; space: Space }>> = {
  terrain: () => Promise.resolve(terrainScene()),
  large: async () => {
    const { name, bytes } = await voxScene("study.vox", 320);
    return { name, space: await readVox(bytes, { onWarning() {} }) };
  },
  palette: () => Promise.resolve({ name: "65,000 blocks", space: largePalette() }),
  fine: () => Promise.resolve({ name: "resolution 128", space: fineBlocks() }),
};
