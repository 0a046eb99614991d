// Blocks for the tests of saving. Each call makes new spaces, as another run of a program would.
import { GridAab, Rgb, Rgba } from "../../math/mod.ts";
import { AIR, Block, type Picture, Space } from "../../space/mod.ts";

export function paint(r: number, g = r, b = r): Block {
  return Block.fromColor(new Rgba(r, g, b, 1));
}

export function lamp(strength: number): Block {
  return Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(strength, strength / 2, 0))
    .displayName("lamp").build();
}

export function slab(material: Block): Block {
  return Block.builder().displayName("slab").voxelsFn(4, ([, y]) => y < 2 ? material : AIR).build();
}

/** Noise, with some holes. */
export function picture(size: number, seed: number): Picture {
  const data = Uint8Array.from({ length: 4 * size * size }, (_, at) => {
    seed = Math.imul(seed, 1664525) + 1013904223;
    return at % 4 < 3 ? seed >>> 24 : seed >>> 29 ? 255 : 0;
  });
  return { width: size, height: size, data };
}

export function textured(size: number): Block {
  return Block.builder().displayName("grass").lightEmission(new Rgb(0, 0.25, 0)).collision("none")
    .faces({ sides: picture(size, 1), top: picture(size, 2), bottom: picture(1, 3) }).build();
}

export function unlit(bounds: GridAab): Space {
  return Space.builder(bounds).lightPhysics({ type: "none" }).build();
}

/** A space with each block once, along x. */
export function rowOf(...blocks: Block[]): Space {
  const space = unlit(GridAab.fromLowerSize([0, 0, 0], [blocks.length, 1, 1]));
  space.fill(space.bounds, ([x]) => blocks[x]);
  return space;
}

/** The blocks that the region fixture has by name. */
export function fixtureBlocks(): { stone: Block; slab: Block } {
  return { stone: paint(0.5), slab: slab(paint(0.25)) };
}
