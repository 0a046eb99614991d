// What this room must know of blocks, spaces and the other members of a universe.
import type { GridAab, Vec3 } from "../../math/mod.ts";
import type { Job } from "../../_internal/job.ts";
import type { Base, Change, Evaluation, Kept, Meter, Recipe } from "../_blocks/mod.ts";
import type { BlockStore, Piece } from "../_store/mod.ts";
import type { SpacePhysics } from "../space_physics.ts";

/** A space, a `Definition` or a `KeptMember`. */
export type Member = object;
export type Name = string | number;

export interface Definition {
  block: Recipe;
  toBlock(): Recipe;
}

/** A member that is not modelled. */
export interface KeptMember {
  readonly kind: string;
  data: Kept;
}

export interface SpawnParts {
  readonly bounds: GridAab;
  readonly eyePosition?: Vec3 | undefined;
  readonly lookDirection: Vec3;
  readonly inventory?: Kept | undefined;
}

export interface LightParts {
  prepareToSave(): Job;
  read(
    region: GridAab,
    target: Uint8Array,
    options: { source?: "all" | "lamps"; marksQueued?: boolean },
  ): Uint8Array;
  storedRegions(): Iterable<GridAab>;
  clear(): void;
  /** Tells listeners of what has been written. */
  announce(): void;
  write(region: GridAab, bytes: Uint8Array, lamps?: Uint8Array): void;
}

/** What lies behind a space. */
export interface SpaceParts {
  readonly store: BlockStore<Recipe, Evaluation>;
  readonly light: LightParts;
  readonly notifier: {
    listen(listener: (change: { readonly type: string }) => void, signal: AbortSignal): unknown;
  };
  readonly physics: SpacePhysics;
  spawn: SpawnParts;
  prepareBlocks(): Job;
  refreshBlocks(): unknown;
  load(blocks: readonly Recipe[], pieces: Piece[], evaluate: (block: Recipe) => Evaluation): Job;
  replace(
    region: GridAab,
    blocks: readonly Recipe[],
    pieces: Piece[],
    action: string,
    beforeEvents: () => void,
  ): void;
}

export interface Model {
  readonly air: Recipe;
  isBlock(value: unknown): boolean;
  block(primitive: Base, modifiers: readonly Change[]): Recipe;
  /** The string that equal blocks share. */
  keyOf(block: Recipe): string;
  /** The members that a block refers to directly, in the order of its parts. */
  refsOf(block: Recipe): readonly Member[];
  evaluate(block: Recipe, meter?: Meter): Job<Evaluation>;
  newDefinition(): Definition;
  newKeptMember(kind: string): KeptMember;
  newSpace(bounds: GridAab, physics: SpacePhysics): Member;
  /** `undefined` for a member that is not a space. */
  partsOf(member: Member): SpaceParts | undefined;
  /** How many of a space's behaviors have data to persist. */
  countPersistent(space: Member): number;
}

export function isDefinition(member: Member): member is Definition {
  return "toBlock" in member;
}

export function isKept(member: Member): member is KeptMember {
  return "kind" in member;
}

/** The `member_type` of a member. */
export function kindOf(member: Member): string {
  return isKept(member) ? member.kind : isDefinition(member) ? "Block" : "Space";
}

export function hasLamps({ light }: SpacePhysics): boolean {
  return light.type === "rays" && light.separateLamps === true;
}
