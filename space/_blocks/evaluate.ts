// Follows a block through its definitions and voxel spaces, and applies its changes.
import { type Job, runNow } from "../../_internal/job.ts";
import { Body } from "./body.ts";
import {
  type Dependent,
  type Draft,
  type Evaluation,
  isCurrent,
  type Source,
  versionOf,
} from "./evaluation.ts";
import type { Base, Change, Recipe, VoxelsBase, VoxelSource } from "./recipe.ts";
import { baseKey } from "./recipe_key.ts";
import { compositeVoxels } from "./voxel_composite.ts";
import { AIR_VOXEL, singleVoxel } from "./voxel_grid.ts";
import { withEmission } from "./voxel_modifiers.ts";
import { readVoxels } from "./voxel_source.ts";
import { DEPENDENCY_COST, type Work } from "./work.ts";
import { EvalBlockError, type Voxel } from "../evaluated_block.ts";

/** How many definitions and voxel spaces may lie inside one another. */
export const MAX_BLOCK_DEPTH = 100;

/** Told the cost of each piece of work, in voxels, before it is done. It may throw to stop it. */
export type Meter = (cost: number) => void;

/** Finds the contents of the space that a recipe names. */
type SourceOf = (space: object) => VoxelSource;

/** A block whose evaluation has begun. */
interface Frame extends Dependent {
  readonly block: Recipe;
  readonly sources: Map<Source, unknown>;
  depth: number;
}

const NO_ATTRIBUTES = { displayName: "", selectable: true, animatedShape: false };
const NO_SOURCES: Dependent["sources"] = /* @__PURE__ */ new Map();
const READINGS_KEPT = 64, PIECE_MILLISECONDS = 0.5;

const evaluations = /* @__PURE__ */ new WeakMap<Recipe, Evaluation>();
/** The latest parts read from each space, for blocks that differ only in their changes. */
const readings = /* @__PURE__ */ new WeakMap<object, Map<string, Dependent & { body: Body }>>();

function currentEvaluation(block: Recipe): Evaluation | undefined {
  const known = evaluations.get(block);
  return known && isCurrent(known) ? known : undefined;
}

/** A block used as a voxel: it is averaged, and is hard if any of it is. */
function asVoxel({ block: { color, lightEmission }, hardness }: Evaluation): Voxel {
  return Object.freeze({ color, lightEmission, collision: hardness === "none" ? "none" : "hard" });
}

function* finish(draft: Draft, { sources, depth }: Dependent): Work<Evaluation> {
  const { body, displayName, selectable, animatedShape } = draft;
  const { color, faceColors, lightEmission, opaque, visible, hardness } = yield* body.appearance();
  const block = Object.freeze({
    color,
    faceColors,
    lightEmission,
    opaque,
    visible: visible || animatedShape,
    displayName,
    selectable,
    resolution: body.resolution,
    voxels: body.voxels,
    ...body.skin && { pictures: body.skin.pictures },
  });
  const isDark = lightEmission.isZero() && opaque.values().every(Boolean);
  return { block, draft, sources: sources.size ? sources : NO_SOURCES, depth, isDark, hardness };
}

/** The evaluation of one block and of those that it is made of. */
class Evaluator {
  /** Outermost first. */
  readonly path: Frame[] = [];
  readonly #sourceOf: SourceOf;

  constructor(sourceOf: SourceOf) {
    this.#sourceOf = sourceOf;
  }

  *evaluate(block: Recipe): Work<Evaluation> {
    const { path } = this, frame: Frame = { block, sources: new Map(), depth: 0 };
    if (path.some((outer) => outer.block === block)) {
      throw this.#failure(`a cycle makes ${block} part of itself`);
    }
    path.push(frame);
    this.#checkDepth(0);
    let draft = yield* this.#draftOf(block.primitive, frame);
    for (const change of block.modifiers) draft = yield* this.#apply(change, draft, frame);
    if (frame.sources.size > 0) yield DEPENDENCY_COST * frame.sources.size;
    const evaluation = yield* finish(draft, frame);
    evaluations.set(block, evaluation);
    path.pop();
    return evaluation;
  }

  #failure(cause: string): EvalBlockError {
    return new EvalBlockError(`Cannot evaluate ${this.path[0].block}: ${cause}`);
  }

  #checkDepth(below: number): void {
    if (this.path.length - 1 + below <= MAX_BLOCK_DEPTH) return;
    throw this.#failure(`blocks are nested more than ${MAX_BLOCK_DEPTH} deep`);
  }

  #inherit(frame: Frame, sources: Dependent["sources"], depth: number): void {
    this.#checkDepth(depth);
    frame.depth = Math.max(frame.depth, depth);
    for (const [source, version] of sources) frame.sources.set(source, version);
  }

  /** Evaluates a block that the one of `frame` is made of. */
  *#part(block: Recipe, frame: Frame): Work<Evaluation> {
    const part = currentEvaluation(block) ?? (yield* this.evaluate(block));
    this.#inherit(frame, part.sources, part.depth + 1);
    yield part.sources.size + 1;
    return part;
  }

  *#draftOf(base: Base, frame: Frame): Work<Draft> {
    switch (base.type) {
      case "air":
      case "foreign": {
        const body = new Body(singleVoxel(AIR_VOXEL));
        return { ...NO_ATTRIBUTES, selectable: base.type !== "air", body };
      }
      case "atom": {
        const { color, lightEmission, collision } = base;
        const voxel = Object.freeze({ color, lightEmission, collision });
        return { ...NO_ATTRIBUTES, body: new Body(singleVoxel(voxel)) };
      }
      case "faces":
        return { ...NO_ATTRIBUTES, body: new Body(base) };
      case "indirect":
        frame.sources.set(base.definition, versionOf(base.definition));
        return (yield* this.#part(base.definition.block, frame)).draft;
      case "voxels":
        return { ...NO_ATTRIBUTES, body: yield* this.#read(base, frame) };
    }
  }

  *#read(base: VoxelsBase, frame: Frame): Work<Body> {
    const source = this.#sourceOf(base.space), key = baseKey(base);
    if (!readings.has(source)) readings.set(source, new Map());
    const recent = readings.get(source)!, known = recent.get(key);
    if (known && isCurrent(known)) {
      this.#inherit(frame, known.sources, known.depth);
      return known.body;
    }
    frame.sources.set(source, versionOf(source));
    const voxelOf = (block: Recipe): Work<Voxel> => this.#voxelOf(block, frame);
    const grid = yield* readVoxels(source, base.offset, base.resolution, voxelOf);
    const body = new Body(
      base.lightEmission ? yield* withEmission(grid, base.lightEmission) : grid,
    );
    recent.set(key, { body, sources: new Map(frame.sources), depth: frame.depth });
    if (recent.size > READINGS_KEPT) recent.delete(recent.keys().next().value!);
    return body;
  }

  *#voxelOf(block: Recipe, frame: Frame): Work<Voxel> {
    return asVoxel(yield* this.#part(block, frame));
  }

  *#apply(change: Change, draft: Draft, frame: Frame): Work<Draft> {
    switch (change.type) {
      case "attributes": {
        const { displayName, selectable, animatedShape } = change;
        return { body: draft.body, displayName, selectable, animatedShape };
      }
      case "composite": {
        const other = (yield* this.#part(change.source, frame)).draft;
        const [source, destination] = change.reverse ? [draft, other] : [other, draft];
        const above = yield* source.body.grid(), below = yield* destination.body.grid();
        return {
          body: new Body(yield* compositeVoxels(above, below, change.operator)),
          displayName: destination.displayName || source.displayName,
          selectable: source.selectable || destination.selectable,
          animatedShape: source.animatedShape || destination.animatedShape,
        };
      }
      case "foreign":
        return draft;
      default:
        return { ...draft, body: yield* draft.body.reshaped(change) };
    }
  }
}

/** Evaluates `block`, reusing earlier work that is still current. */
export function evaluateNow(block: Recipe, sourceOf: SourceOf): Evaluation {
  return currentEvaluation(block) ?? runNow(new Evaluator(sourceOf).evaluate(block));
}

/**
 * `evaluateNow` in pieces. If what the block is made of changes during a pause, it starts again and
 * pauses no more, so that the result is of one moment and does arrive.
 */
export function* evaluatePausing(
  block: Recipe,
  sourceOf: SourceOf,
  meter?: Meter,
): Job<Evaluation> {
  for (let mayPause = true;; mayPause = false) {
    const known = currentEvaluation(block);
    if (known) return known;
    const evaluator = new Evaluator(sourceOf), work = evaluator.evaluate(block);
    for (let start = performance.now();;) {
      const step = work.next();
      if (step.done) return step.value;
      meter?.(step.value);
      if (!mayPause || performance.now() - start < PIECE_MILLISECONDS) continue;
      yield 0;
      if (!evaluator.path.every(isCurrent)) break;
      start = performance.now();
    }
  }
}
