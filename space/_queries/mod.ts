// Questions to a space that change nothing: picking, sweeping, and copying regions out. It reads the
// store, and knows a block only by its look. It imports no `Space` and no `Block`.
export { pick } from "./pick.ts";
export { extract, readBlockIndices, readLight } from "./read.ts";
export { sweep } from "./sweep.ts";
