// Every kind of block. Saved tiles refer to them by these names.
import { Block, type BlockBuilder, Rgb, type Vec3 } from "@cubespace/core";
import { chance } from "./noise.ts";
import * as textures from "./textures.ts";

function cube(name: string, sides = textures.stone, top = sides, bottom = top): BlockBuilder {
  const { paint } = textures;
  return Block.builder().displayName(name)
    .faces({ sides: paint(sides), top: paint(top), bottom: paint(bottom) });
}

/** A voxel for small things, which the player walks through. */
function voxel(hex: number, glow = 0): Block {
  const color = Rgb.fromSrgb8([hex >> 16, hex >> 8 & 255, hex & 255]);
  return Block.builder().color(color.withAlpha(1)).lightEmission(color.scale(glow))
    .collision("none").build();
}

/** A block made of `size`³ smaller ones. */
function model(name: string, size: number, voxelAt: (voxel: Vec3) => Block | undefined): Block {
  return Block.builder().displayName(name).voxelsFn(size, voxelAt).build();
}

const STICK = voxel(0x4a3420), FLAME = voxel(0xffbc68, 190), STEM = voxel(0x6ca83c);

/** It stands on the floor, or with `onWall` hangs on the cube's -Z side. */
function torch(onWall: boolean): Block {
  return model("Torch", 16, ([x, y, z]) => {
    const height = onWall ? y - 2 : y, middle = onWall ? 1 + Math.min(2, height >> 2) : 8;
    const out = Math.max(Math.abs(x + 0.5 - 8), Math.abs(z + 0.5 - middle));
    if (height < 8) return height >= 0 && out < 1 ? STICK : undefined;
    return out < (height < 11 ? 2 : height < 13 ? 1 : 0) ? FLAME : undefined;
  });
}

/** A few upright stalks, each ending in `tip`. */
function stalks(name: string, count: number, stem: Block, tip = stem): Block {
  const stalks = [[2, 2, 4], [5, 4, 3], [3, 6, 2], [6, 1, 2], [0, 4, 1]].slice(0, count);
  return model(name, 8, ([x, y, z]) => {
    const height = stalks.find((stalk) => stalk[0] === x && stalk[1] === z)?.[2] ?? -1;
    return y < height ? stem : y === height ? tip : undefined;
  });
}

function crystal(hex: number): Block {
  const shards = [voxel(hex, 0.4), voxel(hex, 1), voxel(hex, 24)];
  return model("Crystal", 8, ([x, y, z]) => {
    const offCentre = Math.hypot((x >> 1) - 1.5, (z >> 1) - 1.5);
    const toTip = 12 * chance(x >> 1, z >> 1, 3) - 4 * offCentre - y;
    return toTip > 0 ? shards[toTip <= 2 ? 2 : (x >> 1) + (z >> 1) & 1] : undefined;
  });
}

const leaves = (hex: number) => cube("Leaves", textures.leaves(hex)).build();
const lantern = (name: string, hex: number) =>
  cube(name, textures.lantern(hex)).lightEmission(Rgb.ONE.scale(20)).build();

export const blocks = {
  grass: cube("Grass", textures.grassSide, textures.grass, textures.dirt).build(),
  dirt: cube("Dirt", textures.dirt).build(),
  sand: cube("Sand", textures.sand).build(),
  snow: cube("Snow", textures.snow).build(),
  stone: cube("Stone", textures.stone).build(),
  ore: cube("Ore", textures.ore).build(),
  bedrock: cube("Bedrock", textures.bedrock).selectable(false).build(),
  water: cube("Water", textures.water).collision("none").selectable(false).build(),
  log: cube("Log", textures.bark, textures.rings).build(),
  planks: cube("Planks", textures.planks).build(),
  bricks: cube("Bricks", textures.bricks).build(),
  glass: cube("Glass", textures.glass).build(),
  oak: leaves(0x4f9134),
  oakShade: leaves(0x468530),
  maple: leaves(0xe08a2c),
  mapleShade: leaves(0xd4742a),
  pine: leaves(0x2f6b42),
  pineShade: leaves(0x2a613e),
  tuft: stalks("Tuft", 5, STEM),
  poppies: stalks("Poppies", 3, STEM, voxel(0xe5402e)),
  daisies: stalks("Daisies", 3, STEM, voxel(0xfff4d0)),
  torch: torch(false),
  wallTorch: torch(true),
  lantern: lantern("Lantern", 0xffc880),
  blueLantern: lantern("Blue lantern", 0x70b8ff),
  crystal: crystal(0x50d0ff),
  amethyst: crystal(0xc070ff),
};
