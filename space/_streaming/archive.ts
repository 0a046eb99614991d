import type { GridAab, Vec3 } from "../../math/mod.ts";
import { assertFunction, wrongType } from "../../_internal/check.ts";
import { describe } from "../../_internal/describe.ts";
import type { Job } from "../../_internal/job.ts";
import { fill } from "../_edits/mod.ts";
import { type NamedBlocks, SAVED_MODEL } from "../_saved.ts";
import { loadRegion, regionOfBytes } from "../_saving/mod.ts";
import type { Block } from "../block.ts";
import { FormatError } from "../format_error.ts";
import { Space, stateOf } from "../space.ts";
import type { Tile } from "./tile.ts";
import type { TileSet } from "./tile_set.ts";

type Filler = (cube: Vec3) => Block | undefined;

/** The user's side of streaming. Any of its functions may return a promise, or throw. */
export interface TileSource {
  readonly generate: (region: GridAab) => Filler | PromiseLike<Filler>;
  readonly store: { get(key: string): unknown; set(key: string, bytes: Uint8Array): unknown };
  readonly blocks: NamedBlocks | undefined;
  /** Ends when the store may be used. It never rejects. */
  readonly ready: unknown;
}

/** Runs a job at someone's pace, with a pause before each piece. It may give up, and reject. */
export type Runner = <T>(job: Job<T>) => Promise<T>;

// deno-lint-ignore require-yield
function* inOnePiece<T>(work: () => T): Job<T> {
  return work();
}

/** Loads and saves single tiles. A tile is put together in a space of its own, where nobody sees. */
export class Archive {
  readonly #space: Space;
  readonly #tiles: TileSet;
  readonly #source: TileSource;
  /** Named blocks that may yet have to be evaluated, which loading a region does without a pause. */
  #unprepared: Block[];

  constructor(space: Space, tiles: TileSet, source: TileSource) {
    [this.#space, this.#tiles, this.#source] = [space, tiles, source];
    this.#unprepared = Object.values(source.blocks ?? {});
  }

  load(tile: Tile, run: Runner): Promise<void> {
    return this.#open(tile, run, (contents) => this.#tiles.arrive(tile, stateOf(contents)));
  }

  /** Hands an edited tile to the store. One that is not loaded does not enter the space for that. */
  async save(tile: Tile, run: Runner): Promise<void> {
    const { store, blocks } = this.#source;
    await this.#source.ready;
    const encode = (contents: Space): Uint8Array | undefined => {
      if (!tile.isLoaded) this.#tiles.overlay(tile, stateOf(contents));
      if (!tile.isEdited || !this.#tiles.isWatching) return;
      const bytes = (tile.isLoaded ? this.#space : contents).saveRegion(tile.region, { blocks });
      [tile.isEdited, tile.isBeingStored] = [false, true];
      return bytes;
    };
    const bytes =
      await (tile.isLoaded
        ? run(inOnePiece(() => encode(this.#space)))
        : this.#open(tile, run, encode));
    try {
      if (bytes) await store.set(tile.key, bytes);
    } catch (error) {
      tile.isEdited = true;
      throw error;
    } finally {
      tile.isBeingStored = false;
    }
  }

  /** Gives `use` the tile as it is stored, or else as it is generated. */
  async #open<T>(tile: Tile, run: Runner, use: (contents: Space) => T): Promise<T> {
    await this.#source.ready;
    const { store, generate } = this.#source, stored = await store.get(tile.key);
    const isStored = stored !== undefined && stored !== null;
    // A stored tile takes this turn too, or it would overtake nearer ones.
    const [promised] = await run(inOnePiece(() => {
      const promised = Promise.resolve(isStored ? undefined : generate(tile.region));
      // `run` may pause before it is awaited.
      promised.catch(() => {});
      return [promised];
    }));
    const filler = await promised;
    const make = isStored ? this.#decode(tile, stored) : this.#generate(tile, filler!);
    return run(function* (): Job<T> {
      const contents = yield* make;
      yield 1;
      return use(contents);
    }());
  }

  *#generate({ region }: Tile, filler: Filler): Job<Space> {
    assertFunction(filler, `fill tile ${region} with what generate returned`);
    const contents = spaceOf(region);
    yield* fill(stateOf(contents), region, filler, true);
    return contents;
  }

  *#decode({ region, key }: Tile, stored: unknown): Job<Space> {
    const contents = spaceOf(region), { blocks } = this.#source, state = stateOf(this.#space);
    for (const block of this.#unprepared) {
      yield* state.prepare(block);
      yield 0;
    }
    this.#unprepared = [];
    try {
      const bytes = stored instanceof ArrayBuffer ? new Uint8Array(stored) : stored;
      if (!(bytes instanceof Uint8Array)) throw wrongType(bytes, "a Uint8Array", "load a region");
      const found = regionOfBytes(bytes);
      if (!found.equals(region)) throw new Error(`It holds ${found}`);
      loadRegion(stateOf(contents), bytes, SAVED_MODEL, { blocks }, state.store.palette.blocks);
    } catch (cause) {
      const place = `the stored tile ${describe(key)}, which is ${region}`;
      throw new FormatError(`Cannot read ${place}. ${(cause as Error).message}`, { cause });
    }
    return contents;
  }
}

function spaceOf(region: GridAab): Space {
  return Space.builder(region).lightPhysics({ type: "none" }).build();
}
