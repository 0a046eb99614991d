// The light kernel, in AssemblyScript; `npm run build:kernel` compiles it into `space/`.
// Each command reads its data from the inbox, and returns how many bytes it left in the outbox.
import { layOutArena, sumBrick, traceBrick } from "./brick";
import {
  INBOX,
  MATERIAL_BYTES,
  MATERIALS,
  OUTBOX,
  REQUEST_BYTES,
  RESULT_BYTES,
  RESULT_LIT,
  RESULT_TEXELS,
} from "./layout";
import { storeLight, tabulateLight } from "./numbers";
import { cellAt, LANE_CELLS, layOutWindow, windowEnd } from "./window";

export { dropTraces } from "./brick";
export { setCutoff, setSky } from "./gather";
export { setTree } from "./tree";
export { clearMasks, loadBox } from "./window";

tabulateLight();

export function setMaterials(first: usize, count: usize): usize {
  memory.copy(
    MATERIALS + first * MATERIAL_BYTES,
    INBOX,
    count * MATERIAL_BYTES,
  );
  return 0;
}

/** Starts on another part of the space, whose masks must then be cleared and its cubes loaded. */
export function openWindow(arenaBytes: usize): usize {
  layOutWindow();
  layOutArena(windowEnd, arenaBytes);
  return 0;
}

/** Lights the bricks requested. A texel of 0 in a result means that the cube was not looked at. */
export function lightBricks(count: usize): usize {
  memory.fill(OUTBOX, 0, count * RESULT_BYTES);
  for (let i: usize = 0; i < count; i++) {
    const request = INBOX + i * REQUEST_BYTES,
      result = OUTBOX + i * RESULT_BYTES;
    const x = load<i32>(request),
      y = load<i32>(request, 4),
      z = load<i32>(request, 8);
    const trace = load<u32>(request, 12);
    memory.copy(result, request, 12);
    if (trace) sumBrick(x, y, z, trace, result);
    else traceBrick(x, y, z, result);
  }
  return count * RESULT_BYTES;
}

/** Takes in the results of other threads. */
export function applyResults(count: usize): usize {
  for (
    let result = INBOX;
    result < INBOX + count * RESULT_BYTES;
    result += RESULT_BYTES
  ) {
    if (load<u32>(result, RESULT_LIT) == 0) continue;
    const cell = cellAt(
      load<i32>(result),
      load<i32>(result, 4),
      load<i32>(result, 8),
    );
    for (let lane: usize = 0; lane < 64; lane++) {
      const texel = load<u32>(result + 4 * lane, RESULT_TEXELS);
      if (texel) storeLight(cell + load<i32>(LANE_CELLS + 4 * lane), texel);
    }
  }
  return 0;
}
