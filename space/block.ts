import { GridRotation, Rgba } from "../math/mod.ts";
import { assertFunction, checkInstance } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import type { Job } from "../_internal/job.ts";
import {
  evaluateNow,
  evaluatePausing,
  type Evaluation,
  type Meter,
  recipeKey,
} from "./_blocks/mod.ts";
import type { SpaceState } from "./_state.ts";
import { BlockBuilder } from "./block_builder.ts";
import type { Modifier, Primitive } from "./block_parts.ts";
import type { EvaluatedBlock } from "./evaluated_block.ts";
import type { Member } from "./foreign_data.ts";
import { type Space, stateOf } from "./space.ts";

// These reach a block's private parts, for the rest of this folder. The class fills them in.
/** Makes a block of parts that have been checked. */
export let createBlock: (primitive: Primitive, modifiers?: readonly Modifier[]) => Block;
/** The string that equal blocks share. */
export let keyOfBlock: (block: Block) => string;
/** The palette index that a block was last found at: a guess that spares a hash lookup. */
export let hintOfBlock: (block: Block) => number;
export let setHintOfBlock: (block: Block, index: number) => void;

/**
 * What a cube of a space holds: a colour, pictures, voxels from another space, or a pointer to a
 * {@linkcode BlockDef}. Blocks are immutable and equal by value.
 *
 * @example
 * ```ts
 * import { Block, Rgb, Rgba } from "@cubespace/core";
 * import { assert } from "@std/assert";
 *
 * const red = new Rgba(1, 0, 0, 1);
 * assert(Block.fromColor(red).equals(Block.builder().color(red).build()));
 *
 * const lamp = Block.builder().color(red).lightEmission(new Rgb(8, 2, 2)).build();
 * assert(lamp.evaluate().lightEmission.r === 8);
 * ```
 */
export class Block {
  /** What the block is before its modifiers apply. */
  readonly primitive: Primitive;
  /** Rotations, attributes and other changes, applied first to last. */
  readonly modifiers: readonly Modifier[];
  #key: string | undefined;
  #hint = 0;

  static {
    createBlock = (primitive, modifiers = []) => new Block(primitive, modifiers);
    keyOfBlock = (block) => block.#key ??= recipeKey(block);
    hintOfBlock = (block) => block instanceof Block ? block.#hint : 0;
    setHintOfBlock = (block, index) => void (block.#hint = index);
  }

  private constructor(primitive: Primitive, modifiers: readonly Modifier[]) {
    if (!Array.isArray(modifiers)) {
      throw new TypeError(
        "Cannot construct a Block directly: use Block.fromColor or Block.builder",
      );
    }
    this.primitive = Object.freeze(primitive);
    this.modifiers = Object.freeze(modifiers.map((modifier) => Object.freeze(modifier)));
    Object.freeze(this);
  }

  /** A block of one colour, with hard collision and no emission. Alpha below 1 is translucent. */
  static fromColor(color: Rgba): Block {
    checkInstance(color, Rgba, "an Rgba", "make a block from a colour");
    return Block.builder().color(color).build();
  }

  /** Starts a block that has a name, emission, pictures or voxels. */
  static builder(): BlockBuilder {
    return new BlockBuilder(createBlock);
  }

  /** Whether both are defined alike. Spaces and definitions they refer to must be the same ones. */
  equals(other: Block): boolean {
    return this === other || (other instanceof Block && keyOfBlock(this) === keyOfBlock(other));
  }

  /**
   * This block turned about its centre. Successive rotations combine into one, and a block of one
   * colour, which looks the same from every side, is returned as it is.
   */
  rotate(rotation: GridRotation): Block {
    checkInstance(rotation, GridRotation, "a GridRotation", "rotate block");
    const { primitive } = this;
    const modifiers = [...this.modifiers];
    const isUniform = (primitive.type === "air" || primitive.type === "atom") &&
      modifiers.every((modifier) => modifier.type === "attributes" && !modifier.data);
    if (isUniform) return this;
    const last = modifiers.at(-1);
    if (last?.type === "rotate") {
      modifiers.pop();
      rotation = rotation.multiply(last.rotation);
    }
    if (rotation !== GridRotation.IDENTITY) modifiers.push({ type: "rotate", rotation });
    return new Block(primitive, modifiers);
  }

  /**
   * How the block looks and behaves now, with its definitions and voxel spaces followed.
   *
   * @throws {EvalBlockError} If the block is made of itself, or is nested too deeply.
   */
  evaluate(): EvaluatedBlock {
    return evaluateBlock(this).block;
  }

  /** Calls `visitor` once for each space or definition that this block refers to directly. */
  visitRefs(visitor: (member: Member) => void): void {
    assertFunction(visitor, "visit references");
    for (const member of new Set(refsOfBlock(this))) visitor(member);
  }

  /** A short description, such as `Block("brick", Rgba(0.6, 0.2, 0.1, 1))`. */
  toString(): string {
    const { primitive } = this;
    if (primitive.type === "air" && this.modifiers.length === 0) return "AIR";
    const parts: string[] = [primitive.type];
    if (primitive.type === "voxels") parts[0] = `${primitive.resolution}³ voxels`;
    if (primitive.type === "atom" || primitive.type === "faces") {
      parts[0] = primitive.type === "atom" ? `${primitive.color}` : "textured";
      if (!primitive.lightEmission.isZero()) parts.push(`emits ${primitive.lightEmission}`);
      if (primitive.collision === "none") parts.push("no collision");
    }
    for (const modifier of this.modifiers) {
      if (modifier.type === "rotate") parts.push(modifier.rotation.name);
      else if (modifier.type !== "attributes") parts.push(modifier.type);
      else if (modifier.displayName) parts.unshift(describe(modifier.displayName));
    }
    return `Block(${parts.join(", ")})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** The empty block: invisible, and never hit or collided with. Not equal to a transparent colour. */
export const AIR: Block = /* @__PURE__ */ createBlock({ type: "air" });

/** Throws a `TypeError` that begins `Cannot ${action}` unless `value` is a block. */
export function checkBlock(value: Block, action: string): Block {
  return checkInstance(value, Block, "a Block", action);
}

/** As `checkBlock`, but `undefined` passes. */
export function checkOptionalBlock(value: Block | undefined, action: string): Block | undefined {
  return value === undefined ? value : checkBlock(value, action);
}

function contentsOf(space: object): SpaceState["store"] {
  return stateOf(space as Space).store;
}

/** Evaluates a block, reusing earlier work that is still current. */
export function evaluateBlock(block: Block): Evaluation {
  return evaluateNow(block, contentsOf);
}

/** `evaluateBlock` as a job, which tells `meter` the cost of the work that it really does. */
export function evaluateInPieces(block: Block, meter?: Meter): Job<Evaluation> {
  return evaluatePausing(block, contentsOf, meter);
}

/** The members that a block refers to directly, perhaps with repeats. */
export function refsOfBlock({ primitive, modifiers }: Block): Member[] {
  return [primitive, ...modifiers].flatMap((part): readonly Member[] => {
    if (part.type === "voxels") return [part.space];
    if (part.type === "indirect") return [part.definition];
    if (part.type === "composite") return refsOfBlock(part.source);
    return "data" in part && part.data ? part.data.refs : [];
  });
}
