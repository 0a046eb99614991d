/** One line of a benchmark table. Figures are text, with their units. */
export interface Row {
  /** What was measured. */
  work: string;
  ours: string;
  baseline: string;
  ratio: string;
  target: string;
  /** Whether the target was met; `undefined` for a row that has none. */
  met: boolean | undefined;
}
