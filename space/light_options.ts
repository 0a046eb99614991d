/** Options of `Space.evaluateLightAsync`. */
export interface LightOptions {
  /**
   * How many threads trace light, the calling one included; 1 by default, and up to 12 are used.
   * Workers start only if light is queued, and end with the call. If one fails, others do its share.
   */
  readonly threads?: number | undefined;
}

/** How far light evaluation has come. */
export interface LightUpdatesInfo {
  /** Cube updates made by this call so far. */
  readonly updateCount: number;
  /** About how many cubes still wait; 0 when the light is settled. */
  readonly queueCount: number;
}
