/**
 * Triangles in the form that a three.js `BufferGeometry` or a GPU buffer takes. They wind
 * anticlockwise as seen from outside. Each array fills a buffer of its own, so it can be transferred.
 */
export interface MeshData {
  /** x, y and z of each vertex, in the space's coordinates: cube `[0, 0, 0]` spans 0 to 1. */
  readonly positions: Float32Array<ArrayBuffer>;
  /** x, y and z of each vertex's unit normal. */
  readonly normals: Float32Array<ArrayBuffer>;
  /**
   * Four numbers a vertex: linear red, green and blue, which include light and emission and may
   * exceed 1, then alpha, which is not premultiplied.
   */
  readonly colors: Float32Array<ArrayBuffer>;
  /** Three vertex numbers for each triangle. */
  readonly indices: Uint32Array<ArrayBuffer>;
}

/** The surfaces of a region. Either mesh may be empty. */
export interface RegionMesh {
  /** The surfaces of blocks and voxels of alpha 1. */
  readonly opaque: MeshData;
  /** All other surfaces, to be blended after the opaque ones. They are not sorted by depth. */
  readonly transparent: MeshData;
}
