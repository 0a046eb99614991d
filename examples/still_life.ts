// A stained window, a tree, clear glass and two lamps in the sun: what light does to each of them.
import { AIR, Block, GridAab, type Picture, Rgb, Rgba, Space, type Vec3 } from "../mod.ts";

/** A picture of 16×16 pixels, whose sRGB colours are written as 0xRRGGBBAA. */
function picture(colorAt: (x: number, y: number) => number): Picture {
  const data = new Uint8Array(4 * 16 * 16), view = new DataView(data.buffer);
  for (let i = 0; i < 16 * 16; i++) view.setUint32(4 * i, colorAt(i % 16, i >> 4));
  return { width: 16, height: 16, data };
}

/** One of `choices`, which looks random but is always the same for the same place. */
function pick<T>(choices: T[], x: number, y: number): T {
  const mixed = Math.imul(x * 7919 ^ y * 104729, 0x9e3779b1);
  return choices[(Math.imul(mixed ^ mixed >>> 15, 0x85ebca6b) >>> 16) % choices.length];
}

const textured = (colorAt: (x: number, y: number) => number): Block =>
  Block.builder().faces({ all: picture(colorAt) }).build();
const glass = (r: number, g: number, b: number, alpha: number): Block =>
  Block.fromColor(new Rgba(r, g, b, alpha));
const lamp = (r: number, g: number, b: number): Block =>
  Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(r, g, b)).build();

const stone = Block.fromColor(new Rgba(0.56, 0.54, 0.5, 1));
const iron = Block.fromColor(new Rgba(0.04, 0.04, 0.05, 1));
const bricks = textured((x, y) => {
  const along = x + (y & 8);
  return y % 8 === 7 || along % 16 === 15 ? 0xcfc4b4ff : y & 8 ? 0xb05a3cff : 0xa04c34ff;
});
const bark = textured((x, y) => pick([0x6b4630ff, 0x5a3a28ff, 0x7a5238ff], x >> 1, y >> 3));
const leaves = [0, 4, 8].map((shift) =>
  textured((x, y) => pick([0x4f9a3cff, 0x6aae42ff, 0, 0, 0], (x >> 2) + shift, y >> 2))
);
const railing = Block.builder()
  .voxelsFn(8, ([x, y, z]) => z === 4 && (y === 7 || x % 4 === 1) ? iron : AIR).build();
const panes = [glass(0.9, 0.1, 0.1, 0.3), glass(0.95, 0.7, 0.05, 0.3), glass(0.1, 0.35, 0.95, 0.3)];

/** Builds the scene. Its light is queued, and has yet to be evaluated. */
export function buildStillLife(): Space {
  const space = Space.builder(GridAab.fromLowerUpper([-1, -2, -1], [25, 11, 17]))
    .skyColor(new Rgb(0.36, 0.44, 0.62))
    .sun({ direction: [-0.8, 0.75, -0.4], color: new Rgb(1.7, 1.5, 1.2) })
    .build();
  const put = (lower: Vec3, size: Vec3, block: Block) =>
    space.fillUniform(GridAab.fromLowerSize(lower, size), block);

  put([0, -1, 0], [24, 1, 16], stone);
  put([0, 0, 1], [1, 9, 11], bricks);
  panes.forEach((pane, i) => put([0, 2, 2 + 3 * i], [1, 6, 2], pane));
  put([15, 0, 3], [1, 6, 1], bark);
  space.fill(GridAab.fromLowerSize([12, 5, 0], [7, 5, 7]), ([x, y, z]) => {
    return Math.hypot(x - 15, 1.3 * (y - 7), z - 3) < 3.1 ? leaves[(x + y + z) % 3] : undefined;
  });
  put([12, 0, 10], [3, 3, 3], glass(1, 1, 1, 0.001));
  put([13, 0, 11], [1, 1, 1], lamp(9, 3, 0.2));
  put([19, 0, 12], [1, 1, 1], lamp(0.3, 7, 5));
  put([2, 0, 14], [8, 1, 1], railing);
  return space;
}
