import type { GridAab } from "../../math/mod.ts";
import type { Placed } from "../_store/mod.ts";
import type { Marks } from "./marks.ts";

/** A tile that is in the space, is on its way there, or was edited before it came. */
export class Tile implements Placed {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly region: GridAab;
  /** Whether the space has all of it. Until then the space has only the edits made to it. */
  isLoaded = false;
  /** Whether its task is to load it. */
  isLoading = false;
  /** Whether it has edits that were not handed to the store. */
  isEdited = false;
  /** Whether the store has yet to say that it took the edits handed to it. */
  isBeingStored = false;
  /** Whether its last load or save failed, and is not to be tried again yet. */
  hasFailed = false;
  /** What was written while it was not loaded, if anything. */
  marks: Marks | undefined;
  /** Its load or save, of which there is one at a time. This promise never rejects. */
  task: Promise<unknown> | undefined;

  constructor({ x, y, z }: Placed, region: GridAab) {
    [this.x, this.y, this.z, this.region] = [x, y, z, region];
  }

  /** Its name in a store: safe as a file name, also where letter case is ignored. */
  get key(): string {
    return `tile_${this.region.lower.join("_")}`;
  }

  get isUnsaved(): boolean {
    return this.isEdited || this.isBeingStored;
  }

  /** Notes that the space has all of it. */
  complete(): void {
    this.isLoaded = true;
    this.marks = undefined;
  }
}
