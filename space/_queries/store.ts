import type { ChunkGrid } from "../_store/mod.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";

/** What queries need to know of a block. */
export interface Look {
  readonly block: EvaluatedBlock;
  /** How much of it stops moving boxes. */
  readonly hardness: "all" | "some" | "none";
}

export type Store<B> = ChunkGrid<B, Look>;
