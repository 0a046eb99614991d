// Finds where a ray could hit something, so that the exact walk looks only there. The scout takes
// the axis on which the ray moves fastest, and goes through 16 layers across it at a time. In a layer
// the ray meets at most two lines of cubes each way, which it tests against the chunks' outlines.
import type { Vec3 } from "../../math/mod.ts";
import { findRayEntry, type RayEntry } from "../../_internal/ray_entry.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { searchChunks } from "../_store/mod.ts";
import { outlineOf } from "./outline.ts";
import { RayWalk, type Visit } from "./ray_walk.ts";
import type { Store } from "./store.ts";

/** More than the walk's rounding puts it off the true line, in cubes, within a million layers. */
const MARGIN = 2 ** -8;
/** A cube in the scout's integers, and the layers after which their rounding is set right. */
const ONE = 1 << 24, STRETCH = 4096;
/** After this many layers, of which the last `VOID` had no chunk, the ray starts afresh. */
const LONG_WAY = 2 ** 14, VOID = 64;

/** Visits the cubes on a ray whose blocks are selectable and visible, up to `lastT`. */
export function followRay<T extends object>(
  store: Store<unknown>,
  entry: RayEntry | undefined,
  direction: Vec3,
  lastT: number,
  visit: Visit<T>,
): T | undefined {
  while (entry && store.chunks.size > 0) {
    const end = scout(store, entry, direction, lastT, visit);
    if (typeof end !== "number") return end;
    entry = enterNextChunk(store, entry, direction, end);
  }
}

/** Where the ray first comes within a cube of a chunk, later than `after` from the entry. */
function enterNextChunk(
  store: Store<unknown>,
  { point, t }: RayEntry,
  direction: Vec3,
  after: number,
): RayEntry | undefined {
  const { bounds } = store;
  const around = (box: readonly number[]) => ({
    lower: perAxis((axis) => Math.max(box[axis] - 1, bounds.lower[axis])),
    upper: perAxis((axis) => Math.min(box[axis + 3] + 1, bounds.upper[axis])),
  });
  let next: RayEntry | undefined;
  searchChunks(store, {
    timeOf: (box) => findRayEntry(point, direction, around(box))?.t ?? Infinity,
    visit(box, time): number {
      if (time > after) next = findRayEntry(point, direction, around(box));
      return next?.t ?? Number.MAX_VALUE;
    },
  });
  return next && { ...next, t: t + next.t };
}

/** Whether an outline's `lines` has one from `from` to `from + width`, in the scout's integers. */
function meets(lines: number, from: number, width: number): number {
  // A shift that is out of range wraps round, which at worst gives a false alarm.
  return lines >>> (from >> 24) + 2 & (2 << ((from & 0xffffff) + width >> 24)) - 1;
}

/** What `visit` gave; or a time from the entry around which there is nothing, on a long way. */
function scout<T extends object>(
  store: Store<unknown>,
  entry: RayEntry,
  direction: Vec3,
  lastT: number,
  visit: Visit<T>,
): T | number | undefined {
  const speedX = Math.abs(direction[0]), speedY = Math.abs(direction[1]);
  const speed = Math.max(speedX, speedY, Math.abs(direction[2]));
  const a = speed === speedX ? 0 : speed === speedY ? 1 : 2, u = (a + 1) % 3, v = (a + 2) % 3;
  if (speed === 0) return new RayWalk(store, entry, direction, 2, lastT, visit).through(0);

  const { chunks } = store, sides = store.extent.sides(), { point } = entry;
  const start = entry.cube[a] | 0, sign = direction[a] > 0 ? 1 : -1;
  const lead = sign > 0 ? point[a] - start : start + 1 - point[a];
  // In a layer the ray stays from `low + slope * layer` to `width` above that.
  const slopeU = direction[u] / speed, widthU = Math.abs(slopeU) + 2 * MARGIN;
  const slopeV = direction[v] / speed, widthV = Math.abs(slopeV) + 2 * MARGIN;
  const lowU = point[u] - slopeU * lead + Math.min(0, slopeU) - MARGIN;
  const lowV = point[v] - slopeV * lead + Math.min(0, slopeV) - MARGIN;
  // A slope of 0 gives an infinity with the right sign.
  const leavesU = ((slopeU < 0 ? sides[u] - 2 : sides[u + 3] + 1.5) - lowU) / (slopeU + 0);
  const leavesV = ((slopeV < 0 ? sides[v] - 2 : sides[v + 3] + 1.5) - lowV) / (slopeV + 0);
  const leavesA = sign > 0 ? sides[a + 3] - start : start - sides[a];
  // The time of the entry may be so large that that of a step is lost in it.
  const ends = (lastT - entry.t + lastT * 2 ** -50) * speed + 2;
  const lastLayer = Math.max(-1, Math.min(2 ** 29, leavesU, leavesV, leavesA, ends)) | 0;
  // From here on a cube is 2^24 and a chunk 2^28. A step is one layer up the axis.
  const stepU = sign * slopeU * ONE | 0, spreadU = widthU * ONE | 0;
  const stepV = sign * slopeV * ONE | 0, spreadV = widthV * ONE | 0;
  const belowU = Math.min(0, 15 * stepU) | 0, aboveU = Math.max(0, 15 * stepU) + spreadU | 0;
  const belowV = Math.min(0, 15 * stepV) | 0, aboveV = Math.max(0, 15 * stepV) + spreadV | 0;
  const strideU = 16 * sign * stepU | 0, strideV = 16 * sign * stepV | 0;

  let walk: RayWalk<T> | undefined, lastWithChunk = 0;
  let baseI = 0, baseJ = 0, zeroU = 0, zeroV = 0, exactAt = -16;
  // A slab has the 16 layers from `first`, of which `zero` is the lowest on the axis.
  let first = sign > 0 ? -(start & 15) | 0 : (start & 15) - 15;
  for (let slab = start >> 4; first <= lastLayer; slab += sign, first += 16) {
    const zero = sign > 0 ? first : first + 15;
    if (first >= exactAt) {
      const atU = lowU + slopeU * zero, atV = lowV + slopeV * zero;
      baseI = Math.floor(atU / 16) | 0, zeroU = (atU - 16 * baseI) * ONE | 0;
      baseJ = Math.floor(atV / 16) | 0, zeroV = (atV - 16 * baseJ) * ONE | 0;
      exactAt = first + STRETCH;
    } else {
      zeroU = zeroU + strideU | 0, baseI = baseI + (zeroU >> 28) | 0, zeroU &= 0xfffffff;
      zeroV = zeroV + strideV | 0, baseJ = baseJ + (zeroV >> 28) | 0, zeroV &= 0xfffffff;
    }

    let suspects = 0;
    for (let i = zeroU + belowU >> 28; i <= zeroU + aboveU >> 28; i++) {
      for (let j = zeroV + belowV >> 28; j <= zeroV + aboveV >> 28; j++) {
        const onU = baseI + i | 0, onV = baseJ + j | 0;
        const chunk = chunks.get(
          a === 0 ? slab : a === 1 ? onV : onU,
          a === 0 ? onU : a === 1 ? slab : onV,
          a === 0 ? onV : a === 1 ? onU : slab,
        );
        if (chunk === undefined) continue;
        lastWithChunk = first + 16;
        const outline = outlineOf(store, chunk, a);
        const ownU = zeroU - (i << 28) | 0, ownV = zeroV - (j << 28) | 0;
        for (let at = 0; at < outline.length; at += 2) {
          const lines = outline[at], bit = lines >> 20;
          const alongU = meets(lines & 0xfffff, ownU + Math.imul(stepU, bit) | 0, spreadU);
          const alongV = meets(outline[at + 1 | 0], ownV + Math.imul(stepV, bit) | 0, spreadV);
          if (Math.imul(alongU, alongV) !== 0) suspects |= 1 << bit;
        }
      }
    }
    while (suspects !== 0) {
      const bit = 31 - Math.clz32(sign > 0 ? suspects & -suspects : suspects);
      const layer = sign > 0 ? zero + bit : zero - bit;
      suspects ^= 1 << bit;
      if (layer < 0 || layer > lastLayer) continue;
      walk ??= new RayWalk(store, entry, direction, a, lastT, visit);
      const result = walk.through(layer);
      if (result) return result;
    }
    if (first > LONG_WAY && first - lastWithChunk >= VOID) return (first - VOID / 2) / speed;
  }
}
