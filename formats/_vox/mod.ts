// MagicaVoxel files, for `readVox`, `writeVox` and the command. It imports `math/`, `_internal/`,
// the files beside it, fflate and the public API of `space/`.
//
// Reading: chunks → parse (models, nodes) → scene → canvas → build. Writing: scan → palette → encode.
// `material.ts` and `kept.ts` say what a swatch means, in both directions.
export { originOf } from "./kept.ts";
export { isPartlyClear } from "./looks.ts";
export { type ReadSettings, readSpace } from "./read.ts";
export { writeSpace } from "./write.ts";
