import { evaluateBlock } from "../_blocks/evaluate.ts";
import { tallyIndices } from "./fill.ts";
import { CUBES_PER_PIECE, type Job } from "../../_internal/job.ts";
import { MAX_PALETTE_SIZE } from "../_store/palette.ts";
import type { SpaceState } from "../_state.ts";
import type { Block } from "../block.ts";
import type { Evaluation } from "../_blocks/evaluate.ts";

/**
 * Gives a state with an empty palette its blocks. `contents`, which may be the state's own, holds a
 * position in `blocks` for each cube. Equal blocks are merged and unused ones dropped.
 */
export function* loadBlocks(
  state: SpaceState,
  blocks: readonly Block[],
  contents: Uint8Array | Uint16Array,
  evaluate: (block: Block) => Evaluation = evaluateBlock,
): Job {
  const { palette, contents: own } = state;
  const uses = new Int32Array(MAX_PALETTE_SIZE);
  for (let start = 0; start < own.length; start += CUBES_PER_PIECE) {
    const end = Math.min(own.length, start + CUBES_PER_PIECE);
    if (contents !== own) own.set(contents.subarray(start, end), start);
    tallyIndices(own, start, end, uses);
    yield 0.7 * end / own.length;
  }
  if (uses.subarray(0, blocks.length).reduce((sum, count) => sum + count, 0) < own.length) {
    const stray = uses.subarray(blocks.length).findIndex((count) => count > 0);
    throw new RangeError(
      `Cannot build space: index ${
        blocks.length + stray
      } is past the ${blocks.length} blocks given`,
    );
  }

  const renumbered = new Uint16Array(blocks.length);
  let isRenumbered = false;
  for (const [position, block] of blocks.entries()) {
    if (uses[position] === 0) continue;
    let index = palette.find(block);
    if (index < 0) index = palette.add(block, evaluate(block));
    palette.counts[index] += uses[position];
    renumbered[position] = index;
    isRenumbered ||= index !== position;
    yield 0.7;
  }
  for (let start = 0; isRenumbered && start < own.length; start += CUBES_PER_PIECE) {
    renumber(own.subarray(start, start + CUBES_PER_PIECE), renumbered);
    yield 0.7 + 0.3 * start / own.length;
  }
  palette.changed.clear();
  state.touch();
  state.light.reset();
}

function renumber(contents: Uint16Array, table: Uint16Array): void {
  for (let i = 0; i < contents.length; i++) contents[i] = table[contents[i]];
}
