// Finds where a ray could hit something, so that the exact walk looks only there. The scout takes
// the axis on which the ray moves fastest, and goes through 16 layers across it at a time. In a layer
// the ray meets at most two lines of cubes each way, which it tests against the chunks' outlines.
import type { Vec3 } from "../../math/mod.ts";
import { findRayEntry, type RayEntry } from "../../_internal/ray_entry.ts";
import { perAxis } from "../../_internal/vec3.ts";
import { searchChunks } from "../_store/mod.ts";
import { linesOf, outlineOf } from "./outline.ts";
import { RayWalk, type Visit } from "./ray_walk.ts";
import type { Store } from "./store.ts";

/** More than the walk's rounding puts it off the true line, in cubes, within a million layers. */
const MARGIN = 2 ** -8;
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

/** The last layer in which a coordinate that is `at + slope * layer` can be from `low` to `high`. */
function lastLayerWithin(low: number, high: number, at: number, slope: number): number {
  if (slope === 0) return at < low - 1 || at > high + 1 ? -1 : Infinity;
  return ((slope > 0 ? high + 1 : low - 2) - at) / slope;
}

/** Whether `lines` has a bit set from `from` to `to`, which are at most a little over 1 apart. */
function meets(lines: number, from: number, to: number): number {
  // A shift that is out of range wraps round, which at worst gives a false alarm.
  const first = from + 34 | 0, last = to + 34 | 0;
  return lines << 2 >>> first & (2 << last - first) - 1;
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
  const lastLayer = Math.floor(Math.min(
    sign > 0 ? sides[a + 3] - start : start - sides[a],
    lastLayerWithin(sides[u], sides[u + 3], lowU, slopeU),
    lastLayerWithin(sides[v], sides[v + 3], lowV, slopeV),
    // The time of the entry may be so large that that of a step is lost in it.
    (lastT - entry.t + lastT * 2 ** -50) * speed + 2,
  ));

  let walk: RayWalk<T> | undefined, lastWithChunk = 0;
  for (let first = 0, slab = start >> 4; first <= lastLayer; slab += sign) {
    // Bit `i` of a set of layers stands for layer `zero + sign * i`.
    const zero = sign * (16 * slab - start),
      last = Math.min(lastLayer, sign > 0 ? zero + 15 : zero);
    const inRange = sign > 0
      ? (2 << last - zero) - (1 << first - zero)
      : (2 << zero - first) - (1 << zero - last);
    const fromU = lowU + slopeU * (slopeU < 0 ? last : first);
    const fromV = lowV + slopeV * (slopeV < 0 ? last : first);
    const lastI = Math.floor((lowU + slopeU * (slopeU < 0 ? first : last) + widthU) / 16) | 0;
    const lastJ = Math.floor((lowV + slopeV * (slopeV < 0 ? first : last) + widthV) / 16) | 0;
    const firstJ = Math.floor(fromV / 16) | 0;

    let suspects = 0;
    for (let i = Math.floor(fromU / 16) | 0; i <= lastI; i++) {
      for (let j = firstJ; j <= lastJ; j++) {
        const chunk = chunks.get(
          a === 0 ? slab : a === 1 ? j : i,
          a === 0 ? i : a === 1 ? slab : j,
          a === 0 ? j : a === 1 ? i : slab,
        );
        if (chunk === undefined) continue;
        lastWithChunk = last;
        const outline = outlineOf(store, chunk);
        const zeroU = lowU + slopeU * zero - 16 * i, zeroV = lowV + slopeV * zero - 16 * j;
        for (let layers = outline[a] & inRange; layers !== 0; layers &= layers - 1) {
          const bit = 31 - Math.clz32(layers & -layers), lines = linesOf(a, bit);
          const atU = zeroU + slopeU * (sign * bit), atV = zeroV + slopeV * (sign * bit);
          const both = meets(outline[lines], atU, atU + widthU) *
            meets(outline[lines + 1], atV, atV + widthV);
          if (both !== 0) suspects |= 1 << bit;
        }
      }
    }
    while (suspects !== 0) {
      const bit = 31 - Math.clz32(sign > 0 ? suspects & -suspects : suspects);
      suspects ^= 1 << bit;
      walk ??= new RayWalk(store, entry, direction, a, lastT, visit);
      const result = walk.through(zero + sign * bit);
      if (result) return result;
    }
    if (last > LONG_WAY && last - lastWithChunk >= VOID) return (last - VOID / 2) / speed;
    first = last + 1;
  }
}
