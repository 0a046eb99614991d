// Makes a tile of the world: which block each cube holds.
import { AIR, type Block, type Filler, GridAab, Space } from "@cubespace/core";
import { blocks } from "./blocks.ts";
import { buildCabin, CABIN } from "./cabin.ts";
import { groundAt, isCave, SEA } from "./land.ts";
import { chance, noise } from "./noise.ts";
import { plantTrees } from "./trees.ts";

const SNOW_LINE = SEA + 34;

interface Column {
  readonly x: number;
  readonly z: number;
  readonly ground: number;
  readonly surface: Block;
}

export function generate(region: GridAab): Filler {
  // What stands on the land is drawn in a space of its own, where it may stick out of the tile.
  const scenery = Space.builder(GridAab.EVERYWHERE).lightPhysics({ type: "none" }).build();
  plantTrees(scenery, region);
  if (region.intersection(CABIN)) buildCabin(scenery);

  const columns: Column[][] = [], [west, , north] = region.lower;
  return (cube) => {
    const [x, y, z] = cube, column = (columns[x - west] ??= [])[z - north] ??= columnAt(x, z);
    if (y <= column.ground) return underground(column, y);
    const block = scenery.get(cube);
    if (block !== AIR) return block;
    return y <= SEA ? blocks.water : y === column.ground + 1 ? undergrowth(column) : AIR;
  };
}

function columnAt(x: number, z: number): Column {
  const ground = groundAt(x, z), level = ground + 5 * noise(x / 9, 9.5, z / 9);
  const slope = Math.hypot(groundAt(x + 2, z) - ground, groundAt(x, z + 2) - ground) / 2;
  let surface = blocks.grass;
  if (ground <= SEA) surface = blocks.sand;
  else if (level > SNOW_LINE) surface = blocks.snow;
  else if (slope > 1.5 || level > SNOW_LINE - 6) surface = blocks.stone;
  return { x, z, ground, surface };
}

function underground({ x, z, ground, surface }: Column, y: number): Block {
  if (y === 0) return blocks.bedrock;
  if (isCave(x, y, z, ground)) {
    if (y > ground - 8 || chance(x, y, z) > 0.012 || isCave(x, y - 1, z, ground)) return AIR;
    return chance(x, z) < 0.6 ? blocks.crystal : blocks.amethyst;
  }
  if (y === ground) return surface;
  if (y > ground - 3 && surface === blocks.grass) return blocks.dirt;
  if (y > ground - 3 && surface === blocks.sand) return blocks.sand;
  return chance(x, y, z) < 0.01 ? blocks.ore : blocks.stone;
}

function undergrowth({ x, z, ground, surface }: Column): Block {
  const luck = chance(x, z, 7);
  if (luck > 0.06 || surface !== blocks.grass || isCave(x, ground, z, ground)) return AIR;
  return luck < 0.012 ? blocks.poppies : luck < 0.024 ? blocks.daisies : blocks.tuft;
}
