import { GridAab } from "../../math/mod.ts";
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

/** Cuts a region into boxes of at most `volume` cubes that follow one another, z changing fastest. */
export function* slabsOf(region: GridAab, volume: number): Generator<GridAab> {
  if (region.isEmpty()) return;
  const [x1, y1, z1] = region.upper, [, height, depth] = region.size();
  const dz = Math.min(depth, volume), dy = Math.min(height, Math.floor(volume / dz));
  const dx = Math.floor(volume / dz / dy);
  for (let x = region.lower[0]; x < x1; x += dx) {
    for (let y = region.lower[1]; y < y1; y += dy) {
      for (let z = region.lower[2]; z < z1; z += dz) {
        const upper = [Math.min(x1, x + dx), Math.min(y1, y + dy), Math.min(z1, z + dz)] as const;
        yield GridAab.fromLowerUpper([x, y, z], upper);
      }
    }
  }
}
