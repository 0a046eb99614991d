// All that the GPU runs, and the formats of what it reads: vertices, pictures and light.
//
// It may import three, `math/`, `render/` and `space/`. It does not know when or why a chunk is
// built.
export { Atlas } from "./atlas.ts";
export { LightTexture } from "./light_texture.ts";
export { type ChunkUniforms, Materials, type Pass } from "./materials.ts";
export { QuadBuffer, UNITS_PER_CUBE } from "./quad_buffer.ts";
