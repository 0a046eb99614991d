// The store: which block each cube of a space holds, in chunks, so that cost follows the content.
// A block is an opaque value here. It imports only `math/` and `_internal/`.
export { BlockStore, type Watcher } from "./block_store.ts";
export { CHUNK, Chunk, CHUNK_VOLUME, chunksOver, partIn } from "./chunk.ts";
export { ChunkGrid } from "./chunk_grid.ts";
export { ChunkMap, type Placed } from "./chunk_map.ts";
export { searchChunks } from "./chunk_tree.ts";
export { checkDense, MAX_DENSE_VOLUME } from "./limits.ts";
export { type BlockTraits, MAX_PALETTE_SIZE, Palette } from "./palette.ts";
export type { Piece } from "./paste.ts";
export type { Refusals } from "./replace.ts";
