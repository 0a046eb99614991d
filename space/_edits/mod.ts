// Changing spaces: fills, and the merging, checking, committing and undoing of transactions. Blocks,
// spaces and behaviors are opaque here, and reached through an `EditHost`. It imports only `math/`,
// `_internal/`, `_store/`, `_blocks/` and `set_cube_error.ts`.
export { BehaviorList } from "./behavior_list.ts";
export { Commit, execute } from "./commit.ts";
export { cubeKey, SpaceEdits, UniverseEdits } from "./edits.ts";
export { checkFillRegion, fill } from "./fill.ts";
export { fillUniform } from "./fill_uniform.ts";
export type { EditHost } from "./host.ts";
export { plan } from "./plan.ts";
export { boxAround } from "./regions.ts";
