// Streaming: which tiles of an endless world are in a space, and their way in from a generator or a
// store and out again. It works on a whole `Space`, so nothing that `Space` imports may import it.
export { Archive } from "./archive.ts";
export { Calls, quietRejection } from "./calls.ts";
export { Scheduler } from "./scheduler.ts";
export { TileSet } from "./tile_set.ts";
export { Tiling } from "./tiling.ts";
