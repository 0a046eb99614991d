/**
 * Reads and writes `.vox`, universe and glTF files. Bytes go in and out, so it runs in a browser too.
 *
 * @module
 */
export { FormatError } from "../space/mod.ts";
export { readVox, type ReadVoxOptions } from "./read_vox.ts";
export { writeVox, type WriteVoxOptions } from "./write_vox.ts";
export { readUniverse, type ReadUniverseOptions } from "./read_universe.ts";
export { writeUniverse, type WriteUniverseOptions } from "./write_universe.ts";
export { writeGlb, type WriteGlbOptions } from "./write_glb.ts";
