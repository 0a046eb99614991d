/** Options of `Space.evaluateLightAsync`. */
export interface LightOptions {
  /**
   * How many threads trace light, the calling one included; 1 by default. Workers start only when
   * there is enough to do, and end with the call. If one fails, the others do its share.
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
