import type { GridAab } from "../../math/mod.ts";
import { grouped } from "../../_internal/describe.ts";

/** The most cubes that one call may read or write one by one. */
export const MAX_DENSE_VOLUME = 2 ** 30;

/** Throws a `RangeError` that begins `Cannot ${action}` if `region` has too many cubes for that. */
export function checkDense(region: GridAab, action: string): void {
  if (region.volume() <= MAX_DENSE_VOLUME) return;
  throw new RangeError(
    `Cannot ${action} ${region}: volume ${region.volume()} is over the limit of 2^30 cubes ` +
      "for one call; take a part, such as one of occupiedRegions()",
  );
}

/**
 * Throws a `RangeError` if one call would write more chunks than memory can be expected to hold.
 * A space of at most 2^30 cubes can be filled whole, unless it is a thread of over 2^28.
 */
export function checkChunkCount(count: number, bounds: GridAab, action: () => string): void {
  if (count <= 2 ** 19) return;
  const limit = bounds.volume() <= MAX_DENSE_VOLUME ? 2 ** 24 + 1 : 2 ** 19;
  if (count <= limit) return;
  throw new RangeError(
    `Cannot ${action()}: it would take ${grouped(count)} chunks of 16³ cubes, ` +
      `over the limit of ${grouped(limit)} for one call`,
  );
}
