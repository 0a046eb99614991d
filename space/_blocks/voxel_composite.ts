import { buildVoxels, type VoxelGrid } from "./voxel_grid.ts";
import { clampedRgb, samplerOf } from "./voxel_modifiers.ts";
import type { Work } from "./work.ts";
import type { Voxel } from "../evaluated_block.ts";

export type Operator = "Over" | "In" | "Out" | "Atop";

/** Porter and Duff's shares of the source and of the destination, given the alpha of each. */
const SHARES: Record<Operator, (source: number, destination: number) => [number, number]> = {
  Over: (source) => [1, 1 - source],
  In: (_, destination) => [destination, 0],
  Out: (_, destination) => [1 - destination, 0],
  Atop: (source, destination) => [destination, 1 - source],
};

function blend(source: Voxel, destination: Voxel, operator: Operator): Voxel {
  const [s, d] = SHARES[operator](source.color.a, destination.color.a);
  const [sourceAlpha, destinationAlpha] = [s * source.color.a, d * destination.color.a];
  const alpha = sourceAlpha + destinationAlpha;
  const color = clampedRgb((c) =>
    alpha && (sourceAlpha * source.color[c] + destinationAlpha * destination.color[c]) / alpha
  );
  // Collision is blended in the same way, as an alpha of 0 or 1.
  const [sourceHard, destinationHard] = [source, destination].map((v) => +(v.collision === "hard"));
  const [hardS, hardD] = SHARES[operator](sourceHard, destinationHard);
  return Object.freeze({
    color: color.withAlpha(Math.min(1, alpha)),
    lightEmission: clampedRgb((c) =>
      s * source.lightEmission[c] + d * destination.lightEmission[c]
    ),
    collision: hardS * sourceHard + hardD * destinationHard > 0 ? "hard" : "none",
  });
}

/** Blends two blocks voxel by voxel, at the finer of their resolutions. */
export function compositeVoxels(
  source: VoxelGrid,
  destination: VoxelGrid,
  operator: Operator,
): Work<VoxelGrid> {
  const resolution = Math.max(source.resolution, destination.resolution);
  const [sourceAt, destinationAt] = [source, destination].map((g) => samplerOf(g, resolution));
  return buildVoxels(
    resolution,
    (x, y, z) => sourceAt(x, y, z) << 16 | destinationAt(x, y, z),
    (pair) => blend(source.palette[pair >>> 16], destination.palette[pair & 0xffff], operator),
  );
}
