import { describe } from "../_internal/describe.ts";

/**
 * How much time one step simulates.
 *
 * @example
 * ```ts
 * import { Tick } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const tick = Tick.fromSeconds(0.05);
 * assertEquals([tick.deltaT, tick.paused, tick.pause().paused], [50, false, true]);
 * ```
 */
export class Tick {
  /** Its length in milliseconds. */
  readonly deltaT: number;
  /** Its length in seconds. */
  readonly seconds: number;
  /** Whether behaviors stand still. Blocks and light are brought up to date all the same. */
  readonly paused: boolean;

  private constructor(seconds: number, paused: boolean) {
    if (!(Number.isFinite(seconds) && seconds >= 0)) {
      throw new (typeof seconds === "number" ? RangeError : TypeError)(
        `Cannot make tick: expected finite seconds, 0 or more, got ${describe(seconds)}`,
      );
    }
    this.seconds = seconds + 0;
    this.deltaT = this.seconds * 1000;
    this.paused = paused;
    Object.freeze(this);
  }

  /** A tick of `dt` seconds, which must be finite and not negative. */
  static fromSeconds(dt: number): Tick {
    return new Tick(dt, false);
  }

  /** A paused tick of the same length. */
  pause(): Tick {
    return new Tick(this.seconds, true);
  }

  /** Whether both have the same length, and both or neither are paused. */
  equals(other: Tick): boolean {
    return other instanceof Tick && this.seconds === other.seconds && this.paused === other.paused;
  }

  /** For example `Tick(50 ms)` or `Tick(50 ms, paused)`. */
  toString(): string {
    return `Tick(${this.deltaT} ms${this.paused ? ", paused" : ""})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
