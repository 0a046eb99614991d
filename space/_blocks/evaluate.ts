// Evaluations remember what they were made from and are checked when used. Nothing points from a
// definition or voxel space back to its users, so a dropped space can always be collected.
import { appearanceOf } from "./appearance.ts";
import { rotatePictures } from "./pictures.ts";
import { appearanceOfSkin, resolutionOfSkin, type Skin, voxelsOfSkin } from "./skin.ts";
import { stateOf } from "../_friend.ts";
import type { SpaceState } from "../_state.ts";
import { AIR_VOXEL, readVoxels, rotateVoxels, singleVoxel, type VoxelGrid } from "./voxel_grid.ts";
import { compositeVoxels } from "./voxel_composite.ts";
import { moveVoxels, withEmission, withoutEmission, zoomVoxels } from "./voxel_modifiers.ts";
import type { Block } from "../block.ts";
import type { BlockDef } from "../block_def.ts";
import type { Modifier, Primitive } from "../block_parts.ts";
import { EvalBlockError, type EvaluatedBlock, type Voxel } from "../evaluated_block.ts";

/** How many definitions and voxel spaces may lie inside one another. */
export const MAX_BLOCK_DEPTH = 100;

/** Something that a block is made from, and that can change. */
type Source = SpaceState | BlockDef;

/** A block part way through its modifiers. */
interface Draft {
  readonly grid: VoxelGrid;
  readonly skin?: Skin | undefined;
  readonly displayName: string;
  readonly selectable: boolean;
  readonly animatedShape: boolean;
}

export interface Evaluation {
  readonly block: EvaluatedBlock;
  readonly draft: Draft;
  /** Everything it was made from, however indirectly, with the version each had. */
  readonly sources: ReadonlyMap<Source, unknown>;
  /** How many blocks lie inside one another below this one. */
  readonly depth: number;
  /** Whether it is opaque on all sides and gives off nothing, so that its cube holds no light. */
  readonly isDark: boolean;
  /** How much of the cube stops moving boxes. */
  readonly hardness: "all" | "some" | "none";
}

/** The evaluation in progress of one block. */
interface Context {
  readonly sources: Map<Source, unknown>;
  /** Evaluates a block that this one is made of. */
  readonly inner: (block: Block) => Evaluation;
}

/** Watches the work of an evaluation, and may stop it by throwing. */
export interface Meter {
  /** A primitive or a modifier has made these voxels. */
  made(grid: VoxelGrid): void;
  /** One block has used another. */
  used(inner: Evaluation): void;
}

const NO_ATTRIBUTES = { displayName: "", selectable: true, animatedShape: false };
const NO_SOURCES: Evaluation["sources"] = new Map();

const cache = new WeakMap<Block, Evaluation>();

function versionOf(source: Source): unknown {
  return "revision" in source ? source.revision : source.block;
}

/** Whether nothing that this evaluation was made from has changed since. */
export function isCurrent({ sources }: Evaluation): boolean {
  for (const [source, version] of sources) if (versionOf(source) !== version) return false;
  return true;
}

/** A block used as a voxel: a voxel block is averaged, and is hard if any of it is. */
function asVoxel({ block, hardness }: Evaluation): Voxel {
  const isHard = hardness !== "none";
  const { color, lightEmission } = block;
  return Object.freeze({ color, lightEmission, collision: isHard ? "hard" : "none" });
}

function textured(skin: Skin): Pick<Draft, "skin" | "grid"> {
  const resolution = resolutionOfSkin(skin);
  let made: VoxelGrid | undefined;
  const grid = {
    resolution,
    get palette() {
      return Object.freeze((made ??= voxelsOfSkin(skin, resolution)).palette);
    },
    get indices() {
      return (made ??= voxelsOfSkin(skin, resolution)).indices;
    },
  };
  return { skin, grid: Object.freeze(grid) };
}

function hardnessOf({ skin, grid }: Draft): Evaluation["hardness"] {
  const parts = skin ? [skin] : grid.palette;
  const hard = parts.filter(({ collision }) => collision === "hard").length;
  return hard === 0 ? "none" : hard === parts.length ? "all" : "some";
}

function draftOf(primitive: Primitive, { sources, inner }: Context): Draft {
  switch (primitive.type) {
    case "air":
      return { ...NO_ATTRIBUTES, selectable: false, grid: singleVoxel(AIR_VOXEL) };
    case "foreign":
      return { ...NO_ATTRIBUTES, grid: singleVoxel(AIR_VOXEL) };
    case "atom": {
      const { color, lightEmission, collision } = primitive;
      const voxel = Object.freeze({ color, lightEmission, collision });
      return { ...NO_ATTRIBUTES, grid: singleVoxel(voxel) };
    }
    case "faces":
      return { ...NO_ATTRIBUTES, ...textured(primitive) };
    case "indirect":
      sources.set(primitive.definition, versionOf(primitive.definition));
      return inner(primitive.definition.block).draft;
    case "voxels": {
      const state = stateOf(primitive.space);
      sources.set(state, versionOf(state));
      const { offset, resolution, lightEmission } = primitive;
      const grid = readVoxels(state, offset, resolution, (block) => asVoxel(inner(block)));
      return { ...NO_ATTRIBUTES, grid: lightEmission ? withEmission(grid, lightEmission) : grid };
    }
  }
}

function modify(draft: Draft, modifier: Modifier, { inner }: Context): Draft {
  const { skin } = draft;
  if (skin && modifier.type === "rotate") {
    const pictures = rotatePictures(skin.pictures, modifier.rotation);
    return { ...draft, ...textured({ ...skin, pictures }) };
  }
  if (skin && ["zoom", "move", "composite", "quote"].includes(modifier.type)) {
    draft = { ...draft, skin: undefined };
  }
  switch (modifier.type) {
    case "attributes": {
      const { displayName, selectable, animatedShape } = modifier;
      return { ...draft, displayName, selectable, animatedShape };
    }
    case "rotate":
      return { ...draft, grid: rotateVoxels(draft.grid, modifier.rotation) };
    case "quote":
      return modifier.suppressAmbient ? { ...draft, grid: withoutEmission(draft.grid) } : draft;
    case "zoom":
      return { ...draft, grid: zoomVoxels(draft.grid, modifier.scale, modifier.offset) };
    case "move":
      return { ...draft, grid: moveVoxels(draft.grid, modifier.direction, modifier.distance) };
    case "composite": {
      const other = inner(modifier.source).draft;
      const [source, destination] = modifier.reverse ? [draft, other] : [other, draft];
      return {
        grid: compositeVoxels(source.grid, destination.grid, modifier.operator),
        displayName: destination.displayName || source.displayName,
        selectable: source.selectable || destination.selectable,
        animatedShape: source.animatedShape || destination.animatedShape,
      };
    }
    case "foreign":
      return draft;
  }
}

function finish({ grid, skin, displayName, selectable, animatedShape }: Draft): EvaluatedBlock {
  const appearance = skin ? appearanceOfSkin(skin) : appearanceOf(grid);
  return Object.freeze({
    ...appearance,
    visible: appearance.visible || animatedShape,
    displayName,
    selectable,
    resolution: grid.resolution,
    ...skin && { pictures: skin.pictures },
    voxels: skin
      ? grid
      : Object.freeze({ palette: Object.freeze(grid.palette), indices: grid.indices }),
  });
}

/** Evaluates `block`, reusing earlier work that is still current. `path` is the blocks around it. */
export function evaluateBlock(
  block: Block,
  path: readonly Block[] = [],
  meter?: Meter,
): Evaluation {
  let evaluation = cache.get(block);
  if (evaluation && !isCurrent(evaluation)) evaluation = undefined;
  if (path.includes(block)) {
    throw new EvalBlockError(`Cannot evaluate ${path[0]}: a cycle makes ${block} part of itself`);
  }
  if (path.length + (evaluation?.depth ?? 0) > MAX_BLOCK_DEPTH) {
    throw new EvalBlockError(
      `Cannot evaluate ${path[0]}: blocks are nested more than ${MAX_BLOCK_DEPTH} deep`,
    );
  }
  if (evaluation) return evaluation;

  const sources = new Map<Source, unknown>();
  let depth = 0;
  const inner = (part: Block): Evaluation => {
    const result = evaluateBlock(part, [...path, block], meter);
    meter?.used(result);
    for (const [source, version] of result.sources) sources.set(source, version);
    depth = Math.max(depth, result.depth + 1);
    return result;
  };
  const context = { sources, inner };
  let draft = draftOf(block.primitive, context);
  meter?.made(draft.grid);
  for (const modifier of block.modifiers) {
    const { grid } = draft;
    draft = modify(draft, modifier, context);
    if (!draft.skin && draft.grid.palette !== grid.palette) meter?.made(draft.grid);
  }
  const look = finish(draft);
  const isDark = look.lightEmission.isZero() && look.opaque.values().every(Boolean);
  evaluation = {
    block: look,
    draft,
    sources: sources.size ? sources : NO_SOURCES,
    depth,
    isDark,
    hardness: hardnessOf(draft),
  };
  cache.set(block, evaluation);
  return evaluation;
}
