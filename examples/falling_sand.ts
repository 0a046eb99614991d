// A game loop in which a behavior makes sand fall, and which then runs backwards by undoing each
// step. Run it with `deno run examples/falling_sand.ts`.
import {
  AIR,
  type Behavior,
  Block,
  GridMatrix,
  Rgba,
  Space,
  SpaceTransaction,
  Tick,
  Universe,
  type UniverseTransaction,
  type Vec3,
} from "../mod.ts";

const SAND = Block.fromColor(new Rgba(0.8, 0.6, 0.25, 1));
const STONE = Block.fromColor(new Rgba(0.3, 0.3, 0.3, 1));
const LIGHT_MILLISECONDS = 4;

/** Moves each grain straight down if it can, or else down a slope. */
const gravity: Behavior = {
  step({ space, bounds }) {
    const moves = new SpaceTransaction();
    // Two grains that chose the same cube would conflict, so the first one claims it.
    const claimed = new Set<string>();
    const isFree = (cube: Vec3) =>
      bounds.containsCube(cube) && space.get(cube).equals(AIR) && !claimed.has(cube.join());
    for (const [x, y, z] of bounds.cubes()) {
      if (!space.get([x, y, z]).equals(SAND)) continue;
      const target = [0, -1, 1].map((dx): Vec3 => [x + dx, y - 1, z]).find(isFree);
      if (!target) continue;
      claimed.add(target.join());
      moves.set([x, y, z], SAND, AIR).set(target, AIR, SAND);
    }
    return moves;
  },
};

function sideView(space: Space): string {
  const [width, height] = space.bounds.size();
  const symbol = (block: Block) => block.equals(SAND) ? "o" : block.equals(STONE) ? "#" : ".";
  const row = (y: number) => Array.from({ length: width }, (_, x) => symbol(space.get([x, y, 0])));
  return Array.from({ length: height }, (_, i) => row(height - 1 - i).join("")).join("\n");
}

/** Each frame, as text: the sand falls until it rests, then goes back to where it began. */
export function* fallingSand(): Generator<string> {
  const universe = new Universe();
  const space = universe.insert("world", Space.emptyPositive(21, 14, 1));
  space.drawTarget(GridMatrix.IDENTITY).fillCircle([10, 10], 3, SAND).line([8, 4], [12, 4], STONE);
  space.behaviors.add(space.bounds, gravity);
  yield sideView(space);

  const history: UniverseTransaction[] = [];
  for (;;) {
    const { undo } = universe.step(Tick.fromSeconds(0.05), performance.now() + LIGHT_MILLISECONDS);
    if (undo.isEmpty()) break;
    history.push(undo);
    yield sideView(space);
  }
  for (const undo of history.reverse()) {
    undo.execute();
    yield sideView(space);
  }
}

if (import.meta.main) {
  for (const frame of fallingSand()) {
    console.clear();
    console.log(frame);
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}
