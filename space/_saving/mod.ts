// Saving and loading: universe JSON and region bytes. Blocks are `Recipe`s here and members are
// opaque; a `Model` makes and opens them. It imports `math/`, `_internal/`, fflate, the doors
// of the store and of blocks, and the public modules that are plain data.
export type { Member, Model, SpaceParts } from "./model.ts";
export { loadSpace, loadUniverse } from "./read.ts";
export { loadRegion, regionOfBytes } from "./read_region.ts";
export { saveSpace, saveUniverse } from "./write.ts";
export { saveRegion } from "./write_region.ts";
