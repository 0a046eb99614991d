// Keeps three.js meshes for the part of a space that is in view, in chunks of 32³ cubes: which
// chunks there are, which comes next, and how each is built and lit.
//
// It may import three, `_materials/`, `math/`, `render/` and `space/`. It knows nothing of cameras.
export { ChunkSet, type Viewpoint } from "./chunk_set.ts";
