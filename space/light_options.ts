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

/** Options of `Space.readLight`. */
export interface ReadLightOptions {
  /** `"lamps"` gives only the light that comes from blocks, and needs `separateLamps`. */
  readonly source?: "all" | "lamps" | undefined;
}

/** Options of `Space.keepLit`. */
export interface KeepLitOptions {
  /**
   * The calling thread and its workers; 2 by default, and up to 12 are used. With workers the
   * calling thread only keeps the books. With 1, or if they fail, it works in time slices.
   */
  readonly threads?: number | undefined;
  /** Stops it, as disposing of it does. */
  readonly signal?: AbortSignal | undefined;
  /** Gets the errors of listeners, of blocks and of the light. By default they are logged. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** Keeps a space's light up to date until it is disposed of. */
export interface LightKeeper extends AsyncDisposable {
  /** Resolves when no light is queued. Rejects if the keeper is stopped first. */
  settled(): Promise<void>;
}
