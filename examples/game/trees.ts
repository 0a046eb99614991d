// Where trees grow, and what they look like.
import { type Block, GridAab, type Space, type Vec3 } from "@cubespace/core";
import { blocks } from "./blocks.ts";
import { groundAt, isCave, SEA } from "./land.ts";
import { chance, noise } from "./noise.ts";

/** A plot of this size has at most one tree, which reaches less than one plot beyond it. */
const PLOT = 6;
const PINE_LINE = SEA + 14, TREE_LINE = SEA + 28;

/** Draws every tree that may reach into `region`, so that neighbouring tiles agree. */
export function plantTrees(space: Space, { lower, upper }: GridAab): void {
  for (let i = Math.floor(lower[0] / PLOT) - 1; i <= upper[0] / PLOT + 1; i++) {
    for (let k = Math.floor(lower[2] / PLOT) - 1; k <= upper[2] / PLOT + 1; k++) {
      if (chance(i, k, 1) > 0.36 + 0.8 * noise(i / 7, 11.5, k / 7)) continue;
      const x = PLOT * i + Math.floor(4 * chance(i, k, 2));
      const z = PLOT * k + Math.floor(4 * chance(i, k, 3)), y = groundAt(x, z);
      if (y > SEA + 1 && y < TREE_LINE && !isCave(x, y, z, y)) plant(space, [x, y + 1, z]);
    }
  }
}

function plant(space: Space, foot: Vec3): void {
  const [x, y, z] = foot, isPine = y + 6 * chance(x, z, 4) > PINE_LINE;
  const height = (isPine ? 7 : 4) + Math.floor(3 * chance(x, z, 5));
  // No face is drawn between equal blocks, so a chequer of two makes a crown dense.
  const leaves: Block[] = isPine
    ? [blocks.pine, blocks.pineShade]
    : chance(x, z, 6) < 0.22
    ? [blocks.maple, blocks.mapleShade]
    : [blocks.oak, blocks.oakShade];

  space.fill(
    GridAab.fromLowerSize([x - 3, y + 2, z - 3], [7, height + (isPine ? 0 : 1), 7]),
    ([cx, cy, cz]) => {
      const out = Math.hypot(cx - x, cz - z), up = cy - y - height;
      const isLeaf = isPine
        ? out <= 1 - up / 3.2 - 0.6 * (up & 1)
        : Math.hypot(out, 1.3 * up) < 2.6 + 0.8 * chance(cx, cy, cz);
      return isLeaf ? leaves[cx + cy + cz & 1] : undefined;
    },
  );
  space.fillUniform(GridAab.fromLowerSize(foot, [1, height - 1, 1]), blocks.log);
}
