import { runNow } from "../../_internal/job.ts";
import { MAX_BLOCK_DEPTH, MOVED_RESOLUTION } from "../_blocks/mod.ts";
import type { JsonNode } from "./node.ts";
import { type Block, evaluateInPieces } from "../block.ts";
import { EvalBlockError } from "../evaluated_block.ts";

/**
 * Evaluates loaded blocks within a budget. A few bytes can ask for 128³ voxels, so the work
 * is added up for all blocks before any of it is done. What depends on the contents of spaces is
 * added as it happens.
 */
export class EvaluationBudget {
  readonly #limit: number;
  /** The resolution of each block that has been charged for; 0 while it is being worked out. */
  readonly #resolutions = new Map<Block, number>();
  readonly #evaluated = new Set<Block>();
  #spent = 0;
  #done = 0;

  constructor(maxVolume: number) {
    this.#limit = Math.max(2 ** 20, Math.floor(0.75 * maxVolume));
  }

  /** Charges for the voxels that evaluating `block` makes, and returns its resolution. */
  charge(block: Block, node: JsonNode, depth = 0): number {
    const known = this.#resolutions.get(block);
    if (known === 0) {
      node.fail("a cycle of definitions makes a block part of itself");
    }
    if (known) return known;
    if (depth > MAX_BLOCK_DEPTH) {
      node.fail(`blocks are nested more than ${MAX_BLOCK_DEPTH} deep`);
    }
    this.#resolutions.set(block, 0);
    const { primitive } = block;
    let resolution = primitive.type === "voxels" ? primitive.resolution : 1;
    if (resolution > 1) this.#spend(resolution ** 3, node);
    // A use of a definition shares its voxels.
    if (primitive.type === "indirect") {
      resolution = this.charge(primitive.definition.block, node, depth + 1);
    }
    for (const modifier of block.modifiers) {
      if (modifier.type === "attributes" || modifier.type === "foreign") {
        continue;
      }
      if (modifier.type === "composite") {
        resolution = Math.max(
          resolution,
          this.charge(modifier.source, node, depth + 1),
        );
      }
      if (modifier.type === "zoom") {
        resolution = Math.max(1, resolution / modifier.scale);
      }
      if (modifier.type === "move" && resolution === 1) {
        resolution = MOVED_RESOLUTION;
      }
      this.#spend(resolution ** 3, node);
    }
    this.#resolutions.set(block, resolution);
    return resolution;
  }

  /** Evaluates a block that has been charged for, so that later uses find the work done. */
  evaluate(block: Block, node: JsonNode): void {
    if (this.#evaluated.has(block)) return;
    this.#evaluated.add(block);
    try {
      runNow(
        evaluateInPieces(
          block,
          (cost) => this.#check(this.#done += cost, node),
        ),
      );
    } catch (error) {
      if (!(error instanceof EvalBlockError)) throw error;
      node.fail(error.message.replace(/^Cannot/, "cannot"), error);
    }
  }

  #spend(voxels: number, node: JsonNode): void {
    this.#check(this.#spent += voxels, node);
  }

  #check(total: number, node: JsonNode): void {
    if (total <= this.#limit) return;
    node.fail(
      `the blocks take more than the limit of ${this.#limit} voxels to evaluate; ` +
        "raise maxVolume to load them",
    );
  }
}
