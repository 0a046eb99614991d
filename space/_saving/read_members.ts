// Members may refer to each other in any order, so loading goes in rounds: check every size, make
// every member empty, read the blocks, unpack the cubes, put the program's own blocks in, fill the
// spaces and evaluate, and last of all read the light.
import { describe } from "../../_internal/describe.ts";
import { type Job, runNow, within } from "../../_internal/job.ts";
import type { Evaluation, Recipe } from "../_blocks/mod.ts";
import type { Piece } from "../_store/mod.ts";
import { adoptOwnBlocks, type OwnBlocks } from "./adoption.ts";
import { ReadContext } from "./context.ts";
import type { Entry } from "./entries.ts";
import { StoredCubes, VoxelForecast, voxelLimit } from "./limits.ts";
import { isDefinition, isKept, type Member, type Model, type Name } from "./model.ts";
import type { JsonNode } from "./node.ts";
import type { LoadSettings } from "./options.ts";
import { pieceOf } from "./patches.ts";
import { BLOCK_READERS, readBlock } from "./read_block.ts";
import { readForeign } from "./read_foreign.ts";
import { readLight } from "./read_light.ts";
import {
  type LoadingSpace,
  readBounds,
  readContents,
  readHeader,
  readPaletteAndSpawn,
} from "./read_space.ts";
import { shareBy } from "./shares.ts";
import { readSkin, skinNodeOf } from "./skins.ts";
import { EvalBlockError } from "../evaluated_block.ts";

const BLOCKS_PER_PIECE = 64;

/** Loads the members of one document. */
export class MemberReader {
  readonly context: ReadContext;
  readonly #model: Model;
  readonly #settings: Omit<LoadSettings, "named">;
  readonly #own: OwnBlocks;
  #spaces: LoadingSpace[] = [];
  readonly #nodes = new Map<Member, JsonNode>();
  #spent = 0;

  constructor(model: Model, settings: Omit<LoadSettings, "named">, own: OwnBlocks) {
    [this.#model, this.#settings, this.#own] = [model, settings, own];
    this.context = new ReadContext(model, BLOCK_READERS, settings.onWarning);
  }

  /** Loads members, and blocks that lie in none. Returns the members by name, and those blocks. */
  *read(entries: readonly Entry[], loose: JsonNode[] = []): Job<[Map<Name, Member>, Recipe[]]> {
    const { context } = this, model = this.#model, { maxVolume, lightScale } = this.#settings;
    yield* within(0, 0, this.#createMembers(entries));
    yield* this.#readBlocks();
    const looseBlocks = loose.map((node) => readBlock(node, context));
    const forecast = new VoxelForecast();
    const foresee = (block: Recipe, place: () => JsonNode): undefined => {
      forecast.add(block);
      this.#checkVoxels(forecast.voxels, place);
    };
    yield* within(0, 0, this.#eachBlock(looseBlocks, loose, foresee));

    const stored = new StoredCubes(maxVolume);
    const sizeOf = ({ contents }: LoadingSpace): number => contents.gzip.length;
    const unpack = (space: LoadingSpace) => readContents(space, model.air, stored);
    yield* within(0, 0.2, shareBy(this.#spaces, sizeOf, unpack));
    yield* within(0.2, 0.2, adoptOwnBlocks(context, this.#spaces, looseBlocks, this.#own));
    this.#spaces = this.#spaces.filter(({ name, member }) => context.members.get(name) === member);

    // Blocks can take voxels from any space, even their own, so those spaces are filled first, with
    // evaluations that are out of date from the start.
    const inner = this.#spaces.filter(({ member }) => context.referenced.has(member));
    const outer = this.#spaces.filter(({ member }) => !context.referenced.has(member));
    const evaluate = (block: Recipe, place: () => JsonNode) => this.#evaluate(block, place);
    const evaluatePlain = (block: Recipe, place: () => JsonNode) =>
      model.refsOf(block).length === 0 ? this.#evaluate(block, place) : undefined;
    yield* within(0.2, 0.2, this.#eachBlock([], [], evaluatePlain, inner));
    yield* within(0.2, 0.22, shareBy(inner, sizeOf, (space) => this.#fill(space, true)));
    yield* within(0.22, 0.3, this.#eachBlock(looseBlocks, loose, evaluate));
    for (const { parts } of inner) {
      parts.refreshBlocks();
      yield 0.3;
    }
    yield* within(0.3, 0.4, shareBy(outer, sizeOf, (space) => this.#fill(space, false)));

    const scale = lightScale === "auto" ? undefined : lightScale;
    yield* within(0.4, 1, readLight(this.#spaces, scale, maxVolume, context));
    return [context.members, looseBlocks];
  }

  /** Makes each member, still empty, so that handles can lead to it. */
  *#createMembers(entries: readonly Entry[]): Job {
    const { context } = this, model = this.#model, { maxVolume = Infinity } = this.#settings;
    let volume = 0;
    for (const { kind, node } of entries) {
      if (kind !== "Space" || skinNodeOf(node)) continue;
      if ((volume += readBounds(node).volume()) > maxVolume) {
        node.at("bounds").fail(
          `a volume of ${volume} cubes is over the limit of ${maxVolume}; raise maxVolume to load it`,
        );
      }
      yield 0;
    }
    for (const { name, kind, node } of entries) {
      const skin = kind === "Space" && skinNodeOf(node);
      if (skin) {
        const spend = (cost: number): void => this.#checkVoxels(this.#spent += cost, () => skin);
        context.skins.set(name, yield* readSkin(skin, context, spend));
        continue;
      }
      let member: Member;
      if (kind === "Space") {
        const header = yield* readHeader(node, context);
        member = model.newSpace(header.bounds, header.physics);
        const parts = model.partsOf(member)!;
        this.#spaces.push({ ...header, name, member, parts, blocks: [], patches: [] });
      } else member = kind === "Block" ? model.newDefinition() : model.newKeptMember(kind);
      if (isDefinition(member)) context.unread.set(member, node);
      context.members.set(name, member);
      this.#nodes.set(member, node);
      yield 0;
    }
  }

  *#readBlocks(): Job {
    const { context } = this;
    for (const [member, node] of this.#nodes) {
      if (isDefinition(member)) context.definedBlock(member);
      if (isKept(member)) {
        node.at("type").string();
        if (!["Character", "Sound", "Tag"].includes(member.kind)) {
          const kind = describe(member.kind);
          context.warn(node, `A member of the unknown kind ${kind} is kept but not used`);
        }
        member.data = readForeign(node, context);
      }
      yield 0;
    }
    for (const space of this.#spaces) {
      yield* readPaletteAndSpawn(space, context);
      yield 0;
    }
  }

  /** Visits the blocks of definitions, of palettes and of `loose`, each with a way to its place. */
  *#eachBlock(
    loose: readonly Recipe[],
    looseNodes: readonly JsonNode[],
    visit: (block: Recipe, place: () => JsonNode) => Job | undefined,
    spaces = this.#spaces,
  ): Job {
    const total = this.context.members.size + 1;
    let count = 0, done = 0;
    for (const [blocks, nodeAt] of this.#lists(spaces, loose, looseNodes)) {
      for (let index = 0; index < blocks.length; index++) {
        const spent = this.#spent;
        for (const _ of visit(blocks[index], () => nodeAt(index)) ?? []) yield done / total;
        const isDue = ++count % BLOCKS_PER_PIECE === 0 || this.#spent - spent > BLOCKS_PER_PIECE;
        if (isDue) yield done / total;
      }
      done++;
    }
  }

  *#lists(
    spaces: readonly LoadingSpace[],
    loose: readonly Recipe[],
    looseNodes: readonly JsonNode[],
  ): Generator<[readonly Recipe[], (index: number) => JsonNode]> {
    for (const member of this.context.members.values()) {
      const node = this.#nodes.get(member);
      if (node && isDefinition(member)) yield [[member.block], () => node];
    }
    for (const { blocks, node } of spaces) yield [blocks, (i) => node.at("blocks").item(i)];
    yield [loose, (index) => looseNodes[index]];
  }

  #checkVoxels(voxels: number, place: () => JsonNode): void {
    const limit = voxelLimit(this.#settings.maxVolume);
    if (voxels <= limit) return;
    place().fail(
      `the blocks take more than the limit of ${limit} voxels to evaluate; ` +
        "raise maxVolume to load them",
    );
  }

  /** Evaluates a block within the budget, so that later uses find the work done. */
  *#evaluate(block: Recipe, place: () => JsonNode): Job {
    try {
      yield* this.#model.evaluate(block, (cost) => this.#checkVoxels(this.#spent += cost, place));
    } catch (error) {
      if (!(error instanceof EvalBlockError)) throw error;
      place().fail(error.message.replace(/^Cannot/, "cannot"), error);
    }
  }

  *#fill(space: LoadingSpace, isEarly: boolean): Job {
    const model = this.#model, { parts, bounds, blocks } = space, pieces: Piece[] = [];
    for (const patch of space.patches.splice(0)) {
      if (pieces.push(pieceOf(patch, bounds)) % 256 === 0) yield 0;
    }
    const evaluated = (block: Recipe): Evaluation => runNow(model.evaluate(block));
    const stale: Evaluation = { ...evaluated(model.air), sources: new Map([[parts.store, NaN]]) };
    const evaluate = (block: Recipe): Evaluation =>
      isEarly && model.refsOf(block).length > 0 ? stale : evaluated(block);
    yield* parts.load(blocks, pieces, evaluate);
  }
}
