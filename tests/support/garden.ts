import { Rgb, Rgba } from "../../math/mod.ts";
import { AIR, Block, type Picture, Space } from "../../space/mod.ts";
import { box, paint } from "./scenes.ts";

/** A square picture whose pixel in column x and row y has these sRGB bytes. */
export function pictureBy(width: number, pixel: (x: number, y: number) => number[]): Picture {
  const pixels = Array.from({ length: width ** 2 }, (_, i) => pixel(i % width, i / width | 0));
  return { width, height: width, data: Uint8Array.from(pixels.flat()) };
}

/** No turn or mirror of it looks the same. */
export const MOSAIC = Block.builder().faces({
  all: pictureBy(4, (x, y) => [60 + 50 * x, 60 + 50 * y, x === 0 && y < 2 ? 230 : 70, 255]),
}).build();

export const LEAVES = Block.builder().faces({
  all: pictureBy(4, (x, y) => [40, 120 + 20 * x, 40, (x + 2 * y) % 3 ? 255 : 0]),
}).build();

export const LANTERN = Block.builder().lightEmission(new Rgb(3, 3, 3)).faces({
  all: pictureBy(4, (x, y) => x % 3 && y % 3 ? [255, 190, 80, 255] : [40, 30, 20, 255]),
}).build();

/** A block of this resolution with every other voxel filled. */
export function checkerboard(resolution: number, block = paint(0.6, 0.5, 0.2)): Block {
  return Block.builder().displayName("Lattice")
    .voxelsFn(resolution, ([x, y, z]) => (x + y + z) % 2 ? block : AIR).build();
}

/** A sunlit scene across four chunks, with a block of every sort. Its light is not yet evaluated. */
export function garden(): Space {
  const space = Space.builder(box([-12, -2, -12], [24, 12, 24])).skyColor(new Rgb(0.45, 0.5, 0.7))
    .sun({ direction: [-0.5, 0.8, 0.45], color: new Rgb(1.1, 1, 0.8) }).build();
  const [red, white] = [paint(0.7, 0.15, 0.1), paint(0.8, 0.8, 0.75)];
  const stairs = Block.builder()
    .voxelsFn(4, ([x, y, z]) => y <= 3 - z ? (x % 2 ? red : white) : AIR).build();
  const slab = Block.builder().voxelsFn(2, ([, y]) => y === 0 ? white : AIR).build();
  space.fillUniform(box([-11, -2, -11], [22, 2, 22]), paint(0.25, 0.45, 0.15));
  space.fillUniform(box([0, -1, -9], [9, 1, 8]), MOSAIC);
  space.fillUniform(box([-8, -1, 4], [5, 1, 5]), paint(0.1, 0.3, 0.6, 0.5));
  space.fillUniform(box([-2, 0, -2], [3, 7, 3]), white);
  space.fillUniform(box([-4, 5, -1], [8, 1, 1]), red);
  space.fillUniform(box([-9, 0, -9], [1, 3, 8]), red);
  space.fillUniform(box([3, 0, 3], [3, 2, 1]), paint(0.9, 0.3, 0.2, 0.3));
  space.fillUniform(box([-1, 0, 1], [2, 1, 1]), stairs);
  space.fillUniform(box([-1, 0, 4], [2, 1, 5]), slab);
  space.fillUniform(box([7, 0, 6], [2, 2, 2]), LEAVES);
  space.fillUniform(box([7, 0, 0], [2, 2, 1]), MOSAIC);
  space.set([4, 0, 8], checkerboard(4));
  space.set([3, 0, 0], LANTERN);
  const lamp = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(4, 1.5, 0.5)).build();
  space.set([-6, 0, -4], lamp);
  return space;
}
