// Blocks as data: comparing them, and evaluating them to voxels, pictures and mean colours. A block
// is a `Recipe` here, and a space a `VoxelSource`. It imports only `math/`, `_internal/` and
// `evaluated_block.ts`.
export { MAX_FLOAT32 } from "./appearance.ts";
export { evaluateNow, evaluatePausing, MAX_BLOCK_DEPTH, type Meter } from "./evaluate.ts";
export { type Evaluation, isCurrent } from "./evaluation.ts";
export { copyFaces, RESOLUTIONS } from "./pictures.ts";
export type { Base, Change, Kept, Recipe } from "./recipe.ts";
export { recipeKey } from "./recipe_key.ts";
export { type Skin, voxelsOfSkin } from "./skin.ts";
export type { VoxelGrid } from "./voxel_grid.ts";
export { MOVED_RESOLUTION } from "./voxel_modifiers.ts";
export { DEPENDENCY_COST, KIND_COST } from "./work.ts";
