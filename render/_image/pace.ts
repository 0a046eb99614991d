/** Work between pauses. It starts small, because code is many times slower until it is compiled. */
const FIRST_PIECE = 100, LARGEST_PIECE = 10_000;

/** Says when to pause, from a running count of the steps that rays have taken. */
export class Pace {
  #pieceSize = FIRST_PIECE;
  #pausedAt = 0;

  isPauseDue(work: number): boolean {
    if (work - this.#pausedAt < this.#pieceSize) return false;
    this.#pieceSize = Math.min(LARGEST_PIECE, this.#pieceSize + FIRST_PIECE / 4);
    this.#pausedAt = work;
    return true;
  }
}
