/** The share of a job's time that its draft is taken to need. */
const DRAFT_SHARE = 0.3;

/** Counts the chunks that one call has lit, to estimate how far it has come. */
export class Tally {
  /** Chunks traced because of an edit, those of them that are lit, and visits after that. */
  edited = 0;
  lit = 0;
  revisited = 0;
  #stage: readonly [from: number, to: number] = [0, 0.99];
  #fraction = 0;

  /** Counts afresh, for the draft or for the full rays that follow it. */
  startStage(isDraft: boolean): void {
    const from = this.#fraction;
    this.#stage = [from, isDraft ? from + (0.99 - from) * DRAFT_SHARE : 0.99];
    this.edited = this.lit = this.revisited = 0;
  }

  /** An estimate that never falls. How long light takes to die down is not known beforehand. */
  fraction(untraced: number): number {
    const { edited, lit, revisited } = this;
    if (edited === 0) return this.#fraction;
    const traced = edited / (edited + untraced);
    const settled = 1 - Math.exp(-revisited / (4 * lit + 1));
    const [from, to] = this.#stage;
    const estimate = from + (to - from) * traced * (0.5 + 0.5 * settled);
    return this.#fraction = Math.max(this.#fraction, estimate);
  }
}
