import type { GridAab } from "../../math/mod.ts";
import {
  ChunkMap,
  chunksOver,
  partIn,
  type Piece,
  type Placed,
  type Watcher,
} from "../_store/mod.ts";
import type { SpaceState } from "../_state.ts";
import type { Block } from "../block.ts";
import { Marks } from "./marks.ts";
import { Tile } from "./tile.ts";
import type { Tiling } from "./tiling.ts";

/** A fill of more tiles than this, such as of all space with `AIR`, leaves absent tiles alone. */
const MOST_TILES_IN_AN_EDIT = 2 ** 16;

/**
 * The tiles of a space, and what was done to them. It watches the store and not the events, which
 * come late, give only a box, and say nothing of a write that changes no cube.
 */
export class TileSet implements Watcher {
  readonly tiling: Tiling;
  readonly known = new ChunkMap<Tile>();
  readonly #state: SpaceState;
  /** Set while the next write is one of ours. The writes of listeners come after it. */
  #afterOwnWrite: (() => void) | undefined;

  /** Takes over the store's watch. What the space holds already counts as edits. */
  constructor(state: SpaceState, tiling: Tiling) {
    this.#state = state;
    this.tiling = tiling;
    this.#adoptContent(state.bounds);
    state.store.watcher = this;
  }

  get isWatching(): boolean {
    return this.#state.store.watcher === this;
  }

  get hasUnsaved(): boolean {
    return this.known.all().some((tile) => tile.isUnsaved);
  }

  /** Takes on the edits that another set has not stored, and ends when its store is left alone. */
  inherit(former: TileSet): Promise<unknown> {
    const unsaved = former.known.all().filter((tile) => tile.isUnsaved);
    for (const { isLoaded, region, marks } of unsaved) {
      if (isLoaded) this.regionWritten(region, true);
      let at = 0;
      for (const [x, y, z] of marks ? region.cubes() : []) {
        if (marks!.has(at++)) this.cubeWritten(x, y, z, true);
      }
    }
    former.stopWatching();
    return Promise.all(unsaved.map((tile) => tile.isBeingStored && tile.task));
  }

  stopWatching(): void {
    if (this.isWatching) this.#state.store.watcher = undefined;
    this.known.clear();
  }

  at(place: Placed): Tile {
    return this.known.get(place.x, place.y, place.z) ??
      this.known.add(new Tile(place, this.tiling.regionOf(place)));
  }

  cubeWritten(x: number, y: number, z: number, hasChanged: boolean): void {
    const { tiling } = this;
    const tile = this.at({
      x: tiling.positionOf(0, x),
      y: tiling.positionOf(1, y),
      z: tiling.positionOf(2, z),
    });
    if (!tile.isLoaded) (tile.marks ??= new Marks(tile.region)).addCube(x, y, z);
    if (hasChanged || !tile.isLoaded) tile.isEdited = true;
  }

  regionWritten(region: GridAab, hasChanged: boolean): void {
    const afterOwnWrite = this.#afterOwnWrite;
    this.#afterOwnWrite = undefined;
    if (afterOwnWrite) return afterOwnWrite();
    const places = this.tiling.over(region);
    if (places.volume() <= MOST_TILES_IN_AN_EDIT) this.#know(places);
    else this.#adoptContent(region);
    for (const tile of this.known.within(places)) {
      if (hasChanged || !tile.isLoaded) tile.isEdited = true;
      if (tile.isLoaded) continue;
      if (region.containsBox(tile.region)) tile.complete();
      else (tile.marks ??= new Marks(tile.region)).addBox(region);
    }
  }

  /** Copies the edits of a tile that is not loaded onto `contents`, a space of the tile alone. */
  overlay(tile: Tile, contents: SpaceState): void {
    if (!tile.isEdited) return;
    const { store } = this.#state, { region, marks } = tile, { revision } = contents.store;
    const indices = store.read(region, new Uint16Array(region.volume()));
    const [x0, y0, z0] = region.lower, [x1, y1, z1] = region.upper;
    for (let x = x0, at = 0; x < x1; x++) {
      for (let y = y0; y < y1; y++) {
        for (let z = z0; z < z1; z++, at++) {
          if (indices[at] === store.empty && !marks?.has(at)) continue;
          contents.store.put(x, y, z, store.palette.blocks[indices[at]]);
        }
      }
    }
    // What an earlier streamer left in the space is no edit.
    if (!marks && contents.store.revision === revision) tile.isEdited = false;
  }

  /** Puts a tile in the space in one edit, under the edits that were made to it meanwhile. */
  arrive(tile: Tile, contents: SpaceState): void {
    this.overlay(tile, contents);
    const { store } = contents;
    const pieces = store.chunks.within(chunksOver(tile.region)).map((chunk): Piece => {
      const box = partIn(chunk, tile.region);
      const indices = chunk.cells ? store.read(box, new Uint16Array(box.volume())) : chunk.index;
      return { box, indices };
    });
    this.#write(tile, store.palette.blocks, pieces, () => tile.complete());
  }

  /** Takes a tile that has nothing unsaved out of the space. */
  drop(tile: Tile): void {
    this.#write(tile, [], [], () => this.known.delete(tile));
  }

  #write({ region }: Tile, blocks: readonly Block[], pieces: Piece[], after: () => void): void {
    this.#afterOwnWrite = after;
    try {
      this.#state.replace(region, blocks, pieces, `load tile ${region}`);
    } finally {
      this.#afterOwnWrite = undefined;
    }
  }

  #know(places: GridAab): Tile[] {
    return Array.from(places.cubes(), ([x, y, z]) => this.at({ x, y, z }));
  }

  #adoptContent(region: GridAab): void {
    const { store } = this.#state;
    for (const chunk of store.chunks.within(chunksOver(region))) {
      const content = store.occupiedIn(chunk).intersection(region);
      if (content) this.#know(this.tiling.over(content)).forEach((tile) => tile.isEdited = true);
    }
  }
}
