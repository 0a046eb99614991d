/**
 * A world of blocks with bounced coloured light, transactions, behaviors and saving.
 *
 * @module
 */
export { AIR, Block } from "./block.ts";
export type { BlockBuilder } from "./block_builder.ts";
export { BlockDef } from "./block_def.ts";
export type { Collision, Modifier, Primitive } from "./block_parts.ts";
export { EvalBlockError, type EvaluatedBlock, type Voxel, type Voxels } from "./evaluated_block.ts";
export type { ForeignData, ForeignMember, Member } from "./foreign_data.ts";
export { FormatError } from "./format_error.ts";
export type { LightOptions, LightUpdatesInfo } from "./light_options.ts";
export { type LightStatus, PackedLight } from "./packed_light.ts";
export { SetCubeError } from "./set_cube_error.ts";
export { Space } from "./space.ts";
export type { SpaceBuilder } from "./space_builder.ts";
export type { SpaceChange } from "./space_change.ts";
export { type LightPhysics, type Sky, SpacePhysics } from "./space_physics.ts";
export type { Extract, SpaceBlockData } from "./space_views.ts";
export type { Spawn } from "./spawn.ts";
export { type MemberName, Universe } from "./universe.ts";
