import type { Vec3 } from "../../math/mod.ts";
import type { Job } from "../../_internal/job.ts";
import type { Placed } from "../_store/mod.ts";
import type { Tile } from "./tile.ts";
import type { TileSet } from "./tile_set.ts";
import type { Tiling } from "./tiling.ts";

/** Only the nearest missing tiles are sorted, since the point may have moved before they are in. */
const MOST_LISTED = 256;
const TILES_PER_PIECE = 4096;

/** The tiles that belong in the space. */
export interface Reach {
  readonly point: Vec3;
  readonly radius: number;
}

/** What has to happen for the space to hold the tiles in reach, and no others. */
export interface Survey {
  /** Missing tiles that can be asked for, the nearest last. */
  readonly coming: Placed[];
  /** Whether more are missing than `coming` had room for. */
  readonly hasMore: boolean;
  readonly leaving: Tile[];
  /** How many tiles have yet to come or go, with those that are under way. */
  left: number;
}

/** A tile that is in or coming stays a little past the radius, lest it come and go with each step. */
export function isInReach(tile: Tile, tiling: Tiling, { point, radius }: Reach): boolean {
  const margin = tile.isLoaded || tile.isLoading ? Math.min(radius, tiling.shortestEdge) / 4 : 0;
  const limit = radius + margin;
  return tiling.squaredDistance(tile, point) <= limit * limit;
}

/** Tiles that have failed are left out, and so are those in `staying`, by key. */
export function* survey(tiles: TileSet, reach: Reach, staying: ReadonlySet<string>): Job<Survey> {
  const { tiling, known } = tiles, { point, radius } = reach;
  const leaving: Tile[] = [], coming: (Placed & { distance: number })[] = [];
  let left = 0, seen = 0, cutoff = Infinity;
  const keepNearest = (): void => {
    coming.sort((a, b) => a.distance - b.distance);
    if (coming.length > MOST_LISTED) cutoff = coming.splice(MOST_LISTED)[0].distance;
  };

  for (const tile of known.all()) {
    if (++seen % TILES_PER_PIECE === 0) yield 0;
    const isNear = isInReach(tile, tiling, reach);
    if (isNear && tile.isLoading) left++;
    if (isNear || tile.hasFailed || staying.has(tile.key)) continue;
    // A request that is no longer wanted is not waited for.
    if (!tile.task || tile.isLoaded || tile.isUnsaved) left++;
    if (!tile.task) leaving.push(tile);
  }

  const [[x0, x1], [y0, y1], [z0, z1]] = point.map((at, axis) => tiling.span(axis, at, radius));
  const gapsZ = Array.from({ length: z1 + 1 - z0 }, (_, i) => tiling.gap(2, z0 + i, point[2]));
  for (let x = x0; x <= x1; x++) {
    for (let y = y0; y <= y1; y++) {
      const across = tiling.gap(0, x, point[0]) + tiling.gap(1, y, point[1]);
      for (let z = z0; z <= z1; z++) {
        if (++seen % TILES_PER_PIECE === 0) yield 0;
        const distance = across + gapsZ[z - z0];
        if (distance > radius * radius) continue;
        const tile = known.get(x, y, z);
        if (tile && (tile.isLoaded || tile.isLoading || tile.hasFailed)) continue;
        left++;
        if (tile?.task || distance >= cutoff) continue;
        if (coming.push({ x, y, z, distance }) === 2 * MOST_LISTED) keepNearest();
      }
    }
  }
  keepNearest();
  return { coming: coming.reverse(), hasMore: cutoff < Infinity, leaving, left };
}
