// The books that `ChunkTracker` keeps: which chunks wait for a mesh, and what each was last made of.
//
// It may import math/, _internal/, the public API of space/, and `_mesh/` for its boxes.
export { AllChunks } from "./all_chunks.ts";
export { blocksIn } from "./blocks_in.ts";
export { type DirtyChunks, EDITED, RELIT, type Shown } from "./dirty_chunks.ts";
export { OccupiedChunks } from "./occupied_chunks.ts";
export { Shadows } from "./shadows.ts";
