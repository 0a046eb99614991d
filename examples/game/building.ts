// Digging and building where the player looks. Light and meshes follow by themselves.
import { AIR, type Block, Face6, GridAab, type RaycastHit } from "@cubespace/core";
import { blocks } from "./blocks.ts";
import type { Player } from "./player.ts";
import { space, streamer } from "./world.ts";

const REACH = 7;
const GIVES_WAY = [AIR, blocks.water, blocks.tuft, blocks.poppies, blocks.daisies];

export function aim(player: Player): RaycastHit | undefined {
  return space.raycast(player.eye, player.gaze, { maxDistance: REACH });
}

export async function dig(player: Player): Promise<void> {
  const cube = aim(player)?.cube;
  if (!cube) return;
  const isFlooded = Face6.ALL.some((face) =>
    face !== Face6.NY && space.get(face.adjacent(cube)) === blocks.water
  );
  space.set(cube, isFlooded ? blocks.water : AIR);
  await streamer.flush();
}

export async function build(player: Player, block: Block): Promise<void> {
  const hit = aim(player), face = hit && Face6.fromFace7(hit.face);
  if (!face) return;
  const cube = face.adjacent(hit.cube);
  const isInPlayer = GridAab.singleCube(cube).toFree().intersects(player.box);
  const isFree = space.bounds.containsCube(cube) && GIVES_WAY.includes(space.get(cube));
  if (!isFree || isInPlayer && block !== blocks.torch) return;
  const placed = block === blocks.torch ? torchOn(face) : block;
  if (placed) space.set(cube, placed);
  await streamer.flush();
}

/** A torch stands on a floor or hangs on a wall, but not from a ceiling. */
function torchOn(face: Face6): Block | undefined {
  if (face === Face6.PY) return blocks.torch;
  const turn = Face6.PY.clockwise().iterate().find((turn) => turn.transform(Face6.PZ) === face);
  return turn && blocks.wallTorch.rotate(turn);
}
