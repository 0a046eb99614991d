// The cabin on the lake where a new player starts.
import { AIR, type Block, GridAab, type Space } from "@cubespace/core";
import { blocks } from "./blocks.ts";
import { SEA } from "./land.ts";

const DECK = SEA + 1;
export const CABIN = GridAab.fromLowerUpper([-6, 0, -6], [40, DECK + 12, 6]);

export function buildCabin(space: Space): void {
  /** Fills a box, both corners included, with heights from the deck. */
  const box = (block: Block, x: number, y: number, z: number, toX = x, toY = y, toZ = z) =>
    space.fillUniform(
      GridAab.fromLowerUpper([x, DECK + y, z], [toX + 1, DECK + toY + 1, toZ + 1]),
      block,
    );
  const { bricks, glass, lantern, log, planks, torch } = blocks;

  box(planks, -5, 0, -5, 6, 0, 5); // The deck, and the jetty to the shore.
  box(planks, 7, 0, -1, 36, 0, 1);
  for (const [x, z] of [[-5, 5], [6, 5], [15, 2], [24, 2]]) {
    for (const side of [-z, z]) {
      box(log, x, -12, side, x, 1);
      box(torch, x, 2, side);
    }
  }

  for (let step = 0; step <= 4; step++) {
    box(planks, -3, 4 + step, step - 4, 3, 4 + step, 4 - step); // The gables, and the roof on them.
    for (const z of [step - 4, 4 - step]) box(bricks, -4, 4 + step, z, 4);
  }
  box(planks, -3, 1, -3, 3, 3, 3);
  box(glass, -1, 2, -3, 1, 3, 3);
  box(glass, -3, 2, -1, -3, 3, 1);
  box(glass, 3, 5, 0);
  box(AIR, -2, 1, -2, 2, 5, 2);
  box(AIR, 3, 1, 0, 3, 2, 0);
  for (const x of [-3, 3]) for (const z of [-3, 3]) box(log, x, -12, z, x, 4);
  box(blocks.stone, -2, 6, -2, -2, 9);
  box(lantern, 0, 4, 0);
  box(planks, 0, 5, 0);
}
