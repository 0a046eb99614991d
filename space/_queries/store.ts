import type { BlockStore } from "../_store/mod.ts";
import type { Block } from "../block.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";

export type Store = BlockStore<Block, { readonly block: EvaluatedBlock }>;
