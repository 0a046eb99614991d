// The store: which block each cube of a space holds, in chunks, so that cost follows the content.
// A block is an opaque value here. It imports only `math/` and `_internal/`.
export { CHUNK, Chunk, CHUNK_VOLUME, chunksOver, cubesOfChunk } from "./chunk.ts";
export { ChunkMap, type Placed } from "./chunk_map.ts";
export { checkDense, ChunkGrid, MAX_DENSE_VOLUME, slabsOf } from "./chunk_grid.ts";
export { type BlockTraits, MAX_PALETTE_SIZE, Palette } from "./palette.ts";
export { BlockStore, type Piece, type Refusals } from "./block_store.ts";
