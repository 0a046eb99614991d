/**
 * A world of blocks with bounced coloured light, transactions, behaviors and saving.
 *
 * @module
 */
export {
  ActivatableRegion,
  type Behavior,
  type BehaviorAttachment,
  type BehaviorContext,
} from "./behavior.ts";
export { BehaviorSet } from "./behavior_set.ts";
export { AIR, Block } from "./block.ts";
export type { BlockBuilder } from "./block_builder.ts";
export { BlockDef } from "./block_def.ts";
export type { Modifier, Primitive } from "./block_parts.ts";
export type { DrawTarget, Paint, Pixel } from "./draw_target.ts";
export {
  type Collision,
  EvalBlockError,
  type EvaluatedBlock,
  type Picture,
  type Voxel,
  type Voxels,
} from "./evaluated_block.ts";
export type { ForeignData, ForeignMember, Member } from "./foreign_data.ts";
export { FormatError } from "./format_error.ts";
export type {
  KeepLitOptions,
  LightKeeper,
  LightOptions,
  LightUpdatesInfo,
  ReadLightOptions,
} from "./light_options.ts";
export { type LightStatus, PackedLight } from "./packed_light.ts";
export type {
  CubespaceJson,
  Json,
  JsonObject,
  LightScale,
  MemberJson,
  NameJson,
  SaveOptions,
  SpaceJson,
  UniverseJson,
} from "./saved_json.ts";
export type { LoadOptions, NamedBlocks } from "./_saved.ts";
export { SetCubeError } from "./set_cube_error.ts";
export { Space } from "./space.ts";
export type { SpaceBuilder } from "./space_builder.ts";
export type { SpaceChange } from "./space_change.ts";
export { type LightPhysics, type Sky, SpacePhysics, type Sun } from "./space_physics.ts";
export { SpaceTransaction } from "./space_transaction.ts";
export type {
  Extract,
  RaycastHit,
  SpaceBlockData,
  SpaceRaycastOptions,
  SweepHit,
} from "./space_views.ts";
export type { Spawn } from "./spawn.ts";
export type { SpaceStepInfo, StepConflict, StepOptions, UniverseStepInfo } from "./step.ts";
export { type Filler, Streamer, type StreamerOptions, type TileStore } from "./streamer.ts";
export { Tick } from "./tick.ts";
export { PreconditionError, TransactionConflictError } from "./transaction_errors.ts";
export { type MemberName, Universe } from "./universe.ts";
export { type CommitCheck, UniverseTransaction } from "./universe_transaction.ts";
