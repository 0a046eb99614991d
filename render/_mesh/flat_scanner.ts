import type { Job } from "../../_internal/job.ts";
import type { EvaluatedBlock, Space } from "../../space/mod.ts";
import { type BlockFaces, BoxScanner, type ScanMemory } from "./box_scanner.ts";
import { PaintTable } from "./paint.ts";

/** A scanner whose quads are the faces of one-colour blocks. All other blocks are parts. */
export class FlatScanner extends BoxScanner {
  readonly paints: PaintTable;

  constructor(space: Space, memory?: ScanMemory) {
    const paints = new PaintTable();
    // deno-lint-ignore require-yield
    super(space, function* (block: EvaluatedBlock): Job<BlockFaces> {
      if (block.resolution > 1) return { paints: [], body: 0, hasParts: true };
      const paint = paints.numberOf(block.voxels.palette[block.voxels.indices[0]], 1);
      return { paints: new Array(6).fill(paint), body: paint, hasParts: false };
    }, memory);
    this.paints = paints;
  }
}
