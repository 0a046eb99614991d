// Drawing: turns shapes, images and text on a plane into marks on cubes. A block is an opaque value
// here. It imports only `math/` and `_internal/`.
export { type Mark, Plane } from "./plane.ts";
