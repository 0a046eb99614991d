/**
 * Pictures and meshes of a space, with its baked light.
 *
 * @module
 */
export { type Chunk, ChunkTracker, type ChunkTrackerOptions } from "./chunk_tracker.ts";
export type { MeshData, RegionMesh } from "./mesh_data.ts";
export { type MeshOptions, meshRegion } from "./mesh_region.ts";
export type { Camera } from "./camera.ts";
export { type RenderedImage, renderImage, type RenderImageOptions } from "./render_image.ts";
