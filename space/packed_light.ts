import { Rgb, type Vec3 } from "../math/mod.ts";
import { describe } from "../_internal/describe.ts";
import { checkCube } from "../_internal/vec3.ts";
import { checkInstance, checkInteger } from "../_internal/check.ts";

/**
 * What a cube's light means.
 *
 * - `uninitialized`: not computed yet; the value is a guess.
 * - `noRays`: open air with no surface beside it, so nothing is stored.
 * - `opaque`: inside a solid block; black.
 * - `visible`: the light that arrives at the surfaces in and around the cube.
 */
export type LightStatus = "uninitialized" | "noRays" | "opaque" | "visible";

/** Status bytes, as files and `Space.readLight` have them: positions in `PackedLight.STATUSES`. */
export const NO_RAYS = 1, VISIBLE = 3;

/** The byte for a linear value: rounded down, and clamped to 0 to 255. */
function packChannel(value: number): number {
  return Math.max(0, Math.min(255, Math.floor(16 * Math.log2(value) + 128)));
}

/** The linear value of a byte. */
function unpackChannel(byte: number): number {
  return byte === 0 ? 0 : Math.fround(2 ** ((byte - 128) / 16));
}

/**
 * The light in one cube: a byte for each channel on a logarithmic scale, and a status. Byte 128 is
 * 1, each 16 double it, and 0 is black.
 *
 * @example
 * ```ts
 * import { PackedLight, Rgb } from "@cubespace/core";
 * import { assertEquals } from "@std/assert";
 *
 * const light = PackedLight.fromRgb(new Rgb(2, 1, 0));
 * assertEquals(light.packed, [144, 128, 0]);
 * assertEquals(light.value(), new Rgb(2, 1, 0));
 * ```
 */
export class PackedLight {
  /** The statuses, each at the position of its byte in `Space.readLight` and in files. */
  static readonly STATUSES: readonly LightStatus[] = Object.freeze(
    ["uninitialized", "noRays", "opaque", "visible"] as const,
  );

  /** The red, green and blue bytes. */
  readonly packed: Vec3;
  /** What the bytes mean. */
  readonly status: LightStatus;

  /** Throws unless `packed` is three integers from 0 to 255 and `status` is one of the four. */
  constructor(packed: Vec3, status: LightStatus) {
    this.packed = checkCube(packed, "pack light");
    for (const byte of packed) checkInteger(byte, 0, 255, "pack light");
    if (!PackedLight.STATUSES.includes(status)) {
      throw new RangeError(`Cannot pack light: unknown status ${describe(status)}`);
    }
    this.status = status;
    Object.freeze(this);
  }

  /** Visible light of this colour, rounded down by up to 4.4 % and capped at about 245. */
  static fromRgb(color: Rgb): PackedLight {
    const { r, g, b } = checkInstance(color, Rgb, "an Rgb", "pack light");
    // Colours are 32-bit, so the value of a byte may lie just below that byte's exact threshold.
    const pack = (value: number): number => packChannel(value * (1 + 2 ** -23));
    return new PackedLight([pack(r), pack(g), pack(b)], "visible");
  }

  /** The linear colour. */
  value(): Rgb {
    const [r, g, b] = this.packed;
    return new Rgb(unpackChannel(r), unpackChannel(g), unpackChannel(b));
  }

  /** Whether the bytes and the status are the same. */
  equals(other: PackedLight): boolean {
    return other instanceof PackedLight && this.status === other.status &&
      this.packed.every((byte, channel) => byte === other.packed[channel]);
  }

  /** For example `PackedLight(128, 128, 128, visible)`. */
  toString(): string {
    return `PackedLight(${this.packed.join(", ")}, ${this.status})`;
  }

  /** Shows `toString()` in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
