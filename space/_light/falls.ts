// Each bounce is rounded down, so light that falls stops above the level to which it would rise: by
// a unit in a pale room, and by dozens in a white one. Where edits have dimmed such a place, its
// light is therefore moved back towards the guess that a fresh bake starts from, and settled again.
import type { LightQueue } from "./queue.ts";

/** Below this sensitivity, which is that of a closed room of mid grey, both levels are the same. */
const LEAST_SENSITIVITY = 0.8;
/** A chunk's mean fall in packed units, times its sensitivity, from which it is worth the work. */
const LEAST_EFFECT = 0.5;

/** How far the light of each chunk has fallen because of edits. */
export class LightFalls {
  /** False while light falls only from a guess. */
  isWatching: boolean;
  /** Whether there are falls that `take` has not looked at. */
  hasNews = false;
  readonly #units = new Map<number, number>();

  constructor(isWatching: boolean) {
    this.isWatching = isWatching;
  }

  /** Notes that a chunk's cubes have fallen by so many packed units in all. */
  add(chunk: number, units: number): void {
    if (!this.isWatching) return;
    this.#units.set(chunk, (this.#units.get(chunk) ?? 0) + units);
    this.hasNews = true;
  }

  /**
   * Once light has settled: the chunks to settle again, each with the units by which to move it.
   * All the way is exact; if `isShown`, it is just far enough to come within about a unit, since
   * the room would flicker. Falls too small to act on are kept, so that errors cannot pile up.
   */
  take(
    { sensitivity, litCubes }: LightQueue,
    leniency: number,
    isShown: boolean,
  ): Map<number, number> {
    const moves = new Map<number, number>();
    let isDue = false;
    for (const [chunk, units] of this.#units) {
      const factor = sensitivity[chunk] * leniency;
      if (factor < LEAST_SENSITIVITY) {
        this.#units.delete(chunk);
        continue;
      }
      moves.set(chunk, isShown ? Math.ceil((1 + factor / 4) ** 2) : 255);
      isDue ||= factor * units >= LEAST_EFFECT * litCubes[chunk];
    }
    this.hasNews = this.isWatching = false;
    (isDue ? this.#units : moves).clear();
    return moves;
  }
}
