// The surfaces of blocks as few rectangles, for any renderer or file format: `BoxMesher` for a box
// of cubes, and `shapeOf` for the inside of one voxel block or textured block.
//
// It may import `math/`, `_internal/` and the types of `space/`. It knows nothing of light.
//
// Faces are numbered as in `Face6.ALL`. A face's axis is `face % 3`, and its u and v axes are the
// next two in the cycle x, y, z. So u, v and the normal of a positive face are right-handed.
export { BoxMesher, type BoxSurfaces } from "./box_mesher.ts";
export type { FaceTable } from "./face_table.ts";
export { IntList } from "./int_list.ts";
export { type LayerPicture, pictureOf } from "./layer_picture.ts";
export { type Layer, type Shape, shapeOf } from "./shape.ts";
export { QUAD_LENGTH, Sheet } from "./sheet.ts";
export { spread } from "./spread.ts";
