import { GridRotation, Rgba } from "../math/mod.ts";
import { assertFunction, checkInstance } from "../_internal/check.ts";
import { describe } from "../_internal/describe.ts";
import { blockKey, blockRefs } from "./_blocks/block_key.ts";
import { evaluateBlock } from "./_blocks/evaluate.ts";
import { BlockBuilder } from "./block_builder.ts";
import type { Modifier, Primitive } from "./block_parts.ts";
import type { EvaluatedBlock } from "./evaluated_block.ts";
import type { Member } from "./foreign_data.ts";

/** What the rest of this folder may do with a block, and users may not. */
export const blockFriend = {} as {
  create(primitive: Primitive, modifiers?: readonly Modifier[]): Block;
  /** The string that equal blocks share. */
  key(block: Block): string;
  /** The palette index this block was last found at; a guess that spares a hash lookup. */
  hint(block: Block): number;
  setHint(block: Block, index: number): void;
};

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
    blockFriend.create = (primitive, modifiers = []) => new Block(primitive, modifiers);
    blockFriend.key = (block) => block.#key ??= blockKey(block.primitive, block.modifiers);
    blockFriend.hint = (block) => block instanceof Block ? block.#hint : 0;
    blockFriend.setHint = (block, index) => void (block.#hint = index);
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
    return Block.builder().color(checkInstance(color, Rgba, "make a block from a colour")).build();
  }

  /** Starts a block that has a name, emission, pictures or voxels. */
  static builder(): BlockBuilder {
    return new BlockBuilder(blockFriend.create);
  }

  /** Whether both are defined alike. Spaces and definitions they refer to must be the same ones. */
  equals(other: Block): boolean {
    return this === other ||
      (other instanceof Block && blockFriend.key(this) === blockFriend.key(other));
  }

  /**
   * This block turned about its centre. Successive rotations combine into one, and a block of one
   * colour, which looks the same from every side, is returned as it is.
   */
  rotate(rotation: GridRotation): Block {
    checkInstance(rotation, GridRotation, "rotate block");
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
    for (const member of new Set(blockRefs(this.primitive, this.modifiers))) visitor(member);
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
export const AIR: Block = blockFriend.create({ type: "air" });

/** Throws a `TypeError` that begins `Cannot ${action}` unless `value` is a block. */
export function checkBlock(value: Block, action: string): Block {
  return checkInstance(value, Block, action);
}
