// Triangles with colour and light at their corners, for `meshRegion` and for glTF files, and the
// way from a space to the boxes and faces that they are made of.
//
// It may import math/, _internal/, the public API of space/, and render's other rooms and private
// files. Faces and their u and v axes are those of `_surfaces/`.
export { BoxMesh } from "./box_mesh.ts";
export { type BlockFaces, BoxScanner, type Scan, ScanMemory } from "./box_scanner.ts";
export { cellBox, cellsOver, denseParts, occupiedCells, SMALL_VOLUME } from "./boxes.ts";
export { FlatScanner } from "./flat_scanner.ts";
export { isVisible, keyOf, type Paint, paintOf } from "./paint.ts";
export { BYTES_PER_QUAD } from "./quad_writer.ts";
export { boundaryOf } from "./skin.ts";
