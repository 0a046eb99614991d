import { type Block, checkBlock, createBlock } from "./block.ts";
import type { Member } from "./foreign_data.ts";

/**
 * A block that can be redefined. Every space that holds its {@linkcode BlockDef.toBlock} follows by
 * its next `step` or light evaluation.
 *
 * @example
 * ```ts
 * import { Block, BlockDef, Rgba, Space } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const paint = new BlockDef(Block.fromColor(new Rgba(1, 0, 0, 1)));
 * const space = Space.emptyPositive(1, 1, 1);
 * space.set([0, 0, 0], paint.toBlock());
 *
 * paint.block = Block.fromColor(new Rgba(0, 0, 1, 1));
 * space.evaluateLight(0);
 * assertEquals(space.getEvaluated([0, 0, 0]).color, new Rgba(0, 0, 1, 1));
 * ```
 */
export class BlockDef {
  #block: Block;
  readonly #pointer: Block = createBlock({ type: "indirect", definition: this });

  /** Starts out defined as `block`. */
  constructor(block: Block) {
    this.#block = checkBlock(block, "define block");
  }

  /** The current definition. One that leads back here fails with `EvalBlockError` when evaluated. */
  get block(): Block {
    return this.#block;
  }

  set block(block: Block) {
    this.#block = checkBlock(block, "redefine block");
  }

  /** The block that always stands for the current definition. */
  toBlock(): Block {
    return this.#pointer;
  }

  /** Calls `visitor` once for each space or definition that the definition refers to directly. */
  visitRefs(visitor: (member: Member) => void): void {
    this.#block.visitRefs(visitor);
  }

  /** A short description, such as `BlockDef(AIR)`. */
  toString(): string {
    return `BlockDef(${this.#block})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
