// Cuts a space into boxes that follow its content. A cell is a cube of a grid that starts at the
// origin, known by its position counted in cells.
import type { Job } from "../../_internal/job.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { GridAab, type Vec3 } from "../../math/mod.ts";
import type { Space } from "../../space/mod.ts";

/** A box of up to this many cubes is read more quickly than a space's content can be listed. */
export const SMALL_VOLUME = 2 ** 18;
/** A box is worth reading whole if the chunks that hold something make up this share of it. */
const LEAST_DENSITY = 1 / 64, CHUNK_VOLUME = 16 ** 3;
const REGIONS_PER_PIECE = 256;

/** The cells that a box, which is not empty, reaches into. */
export function cellsOver({ lower, upper }: GridAab, size: number): GridAab {
  return GridAab.fromLowerUpper(
    perAxis((axis) => Math.floor(lower[axis] / size)),
    perAxis((axis) => Math.ceil(upper[axis] / size)),
  );
}

/** The cubes of a cell that lie within `bounds`. There must be some. */
export function cellBox(cell: Vec3, size: number, { lower, upper }: GridAab): GridAab {
  return GridAab.fromLowerUpper(
    perAxis((axis) => Math.max(lower[axis], cell[axis] * size)),
    perAxis((axis) => Math.min(upper[axis], (cell[axis] + 1) * size)),
  );
}

/** For each cell that holds something, the box round that. `size` is a multiple of 16. */
export function* occupiedCells(space: Space, size: number): Job<GridAab[]> {
  const boxes = new Map<string, GridAab>();
  let count = 0;
  for (const region of space.occupiedRegions()) {
    const key = region.lower.map((n) => Math.floor(n / size)).join();
    boxes.set(key, boxes.get(key)?.union(region) ?? region);
    if (++count % REGIONS_PER_PIECE === 0) yield 0;
  }
  return [...boxes.values()];
}

/** Disjoint boxes that hold all there is in `region`. It is one, unless that would be nearly empty. */
export function denseParts(space: Space, region: GridAab): GridAab[] {
  let box = region.intersection(space.bounds);
  if (box && box.volume() > SMALL_VOLUME) box = space.occupiedBounds()?.intersection(box);
  if (!box) return [];
  if (box.volume() <= SMALL_VOLUME / LEAST_DENSITY) return [box];
  return divide([...space.occupiedRegions()].flatMap((part) => part.intersection(box) ?? []));
}

function divide(regions: readonly GridAab[]): GridAab[] {
  if (regions.length === 0) return [];
  const box = regions.reduce((sum, region) => sum.union(region)), size = box.size();
  if (box.volume() * LEAST_DENSITY <= regions.length * CHUNK_VOLUME) return [box];
  const axis = size.indexOf(Math.max(...size));
  const plane = 16 * Math.round((box.lower[axis] + size[axis] / 2) / 16);
  return [
    ...divide(regions.filter(({ lower }) => lower[axis] < plane)),
    ...divide(regions.filter(({ lower }) => lower[axis] >= plane)),
  ];
}
