import { Face7, GridAab, raycast, type Vec3 } from "../../math/mod.ts";
import {
  assertFunction,
  assertNumber,
  checkObject,
  clamp,
  outOfRange,
} from "../../_internal/check.ts";
import { findRayEntry, type RayEntry } from "../../_internal/ray_entry.ts";
import { assertVec3, perAxis } from "../../_internal/vec3.ts";
import { followRay } from "./ray_scout.ts";
import type { Store } from "./store.ts";
import type { EvaluatedBlock } from "../evaluated_block.ts";

interface PickOptions<B> {
  readonly maxDistance?: number | undefined;
  readonly filter?: ((block: B, cube: Vec3) => boolean) | undefined;
}

interface Hit<B> extends Crossing {
  readonly cube: Vec3;
  readonly point: Vec3;
  readonly block: B;
}

/** Where a ray crosses into a cube or voxel. */
interface Crossing {
  readonly face: Face7;
  readonly t: number;
}

/** Whether a vector is finite. The usual one is spared `assertVec3`, which sees too many kinds. */
function checkFinite(v: Vec3, action: string): boolean {
  const isFinite = v?.length === 3 && Number.isFinite(v[0]) && Number.isFinite(v[1]) &&
    Number.isFinite(v[2]);
  if (!isFinite || !Array.isArray(v)) assertVec3(v, action);
  return isFinite;
}

/** `findRayEntry`, with a short cut for the usual ray, which starts inside. */
function enter(store: Store<unknown>, origin: Vec3, direction: Vec3): RayEntry | undefined {
  const cube: Vec3 = [Math.floor(origin[0]), Math.floor(origin[1]), Math.floor(origin[2])];
  if (store.holds(cube, "cast a ray")) return { cube, point: origin, t: 0, axis: -1 };
  return findRayEntry(origin, direction, store.bounds);
}

/** The first visible voxel of a block, for a ray whose origin is relative to the block's cube. */
function hitVoxel(
  { resolution, voxels }: EvaluatedBlock,
  origin: Vec3,
  direction: Vec3,
  entry: Crossing,
): Crossing | undefined {
  const shows = ([x, y, z]: Vec3): boolean => {
    const voxel = voxels.palette[voxels.indices[(x * resolution + y) * resolution + z]];
    return voxel.color.a > 0 || !voxel.lightEmission.isZero();
  };
  const start = perAxis((axis) => origin[axis] * resolution);
  let isFirst = true;
  for (
    const { cube, face, t } of raycast(start, direction, { bounds: GridAab.forBlock(resolution) })
  ) {
    if (shows(cube)) return isFirst ? entry : { face, t: Math.max(entry.t, t / resolution) };
    isFirst = false;
  }
  if (!isFirst) return;
  // The ray only grazes an edge, and rounding has it miss. It must not slip between two blocks.
  const grazed = (axis: number) => start[axis] + direction[axis] * entry.t * resolution;
  return shows(perAxis((axis) => clamp(Math.floor(grazed(axis)), 0, resolution - 1)))
    ? entry
    : undefined;
}

/** Spelt out, since reading the frozen `Face7.ALL` is slow. */
function faceEntered(axis: number, direction: Vec3): Face7 {
  if (axis === 0) return direction[0] > 0 ? Face7.NX : Face7.PX;
  if (axis === 1) return direction[1] > 0 ? Face7.NY : Face7.PY;
  return axis < 0 ? Face7.WITHIN : direction[2] > 0 ? Face7.NZ : Face7.PZ;
}

/** The point at a crossing, put exactly on the plane of its face. */
function pointAt(origin: Vec3, direction: Vec3, { face, t }: Crossing, resolution: number): Vec3 {
  const point: [number, number, number] = [
    origin[0] + direction[0] * t + 0,
    origin[1] + direction[1] * t + 0,
    origin[2] + direction[2] * t + 0,
  ];
  const axis = (face.discriminant - 1) % 3;
  if (axis >= 0) point[axis] = Math.round(point[axis] * resolution) / resolution + 0;
  return point;
}

/** See `Space.raycast`. */
export function pick<B>(
  store: Store<B>,
  origin: Vec3,
  direction: Vec3,
  options: PickOptions<B> = {},
): Hit<B> | undefined {
  const action = "cast a ray";
  const isAnywhere = checkFinite(origin, action), isHeading = checkFinite(direction, action);
  const { maxDistance = Infinity, filter } = checkObject(options, action) as PickOptions<B>;
  if (filter !== undefined) assertFunction(filter, "filter a ray");
  assertNumber(maxDistance, action);
  if (!(maxDistance >= 0)) throw outOfRange(maxDistance, "a maxDistance of 0 or more", action);

  const heading: Vec3 = isHeading ? direction : [0, 0, 0];
  const entry = isAnywhere && enter(store, origin, heading);
  if (!entry) return;
  const reach = maxDistance === Infinity
    ? Infinity
    : maxDistance / Math.hypot(heading[0], heading[1], heading[2]) || 0;
  const lastT = Math.min(reach, Number.MAX_VALUE);

  return followRay(store, entry, heading, lastT, (cube, index, axis, t) => {
    const block = store.palette.blocks[index], look = store.palette.evaluations[index].block;
    if (filter && !filter(block, cube)) return;
    const face = faceEntered(axis, heading);
    const resolution = look.pictures ? 1 : look.resolution;
    const hit = resolution === 1
      ? { face, t }
      : hitVoxel(look, perAxis((i) => origin[i] - cube[i]), heading, { face, t });
    if (!hit || hit.t > lastT) return;
    const point = pointAt(origin, heading, hit, resolution);
    return { cube, face: hit.face, point, t: hit.t, block };
  });
}
