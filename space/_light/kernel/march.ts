// Follows one ray to any distance, for the sun and the far field. It crosses an empty brick, chunk
// or larger cell in one step, but always into a cube that shares a face, so it jumps no wall.
import {
  cellAt,
  chunkAt,
  CONTENT,
  materialIn,
  NOTHING,
  OCCUPIED,
  TOP_LEVEL,
  VISIBLE,
} from "./chunks";
import {
  BLOCKED,
  EMISSION,
  FACE_BYTES,
  faintestRay,
  INTERIOR,
  SUN_ON_FACES,
  SURFACE,
  withSun,
} from "./materials";
import { blackRecord, recordIn } from "./records";
import { anyOf, brickOf, laneOf, largest, least, scaled } from "./vectors";

/** What the last ray that gathered has brought, then the share of it that was blocked. */
export const GATHERED = <i32> memory.data(16, 16);
/** The light in front of the face that blocked most of it, and that face; or 0. */
export let mainSource = 0, mainFace = 0;

const AXES = <i32> memory.data<i32>([-1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0], 16);
const FURTHEST = 1 << 30;

function lightAt(cube: v128): i32 {
  const x = i32x4.extract_lane(cube, 0), y = i32x4.extract_lane(cube, 1);
  const z = i32x4.extract_lane(cube, 2);
  const record = recordIn(chunkAt(i32x4.shr_s(cube, 4)), brickOf(x, y, z));
  return record ? record + 16 * laneOf(x, y, z) : blackRecord;
}

/** How many cubes lie ahead of `origin` on each axis before all content is passed; -1 if it is. */
function roomAhead(origin: v128, isNegative: v128): v128 {
  const near = v128.bitselect(v128.load(CONTENT), origin, isNegative);
  const far = v128.bitselect(origin, v128.load(CONTENT, 16), isNegative);
  return v128.or(i32x4.min_u(i32x4.sub(far, near), i32x4.splat(FURTHEST)), i32x4.lt_s(far, near));
}

/**
 * Goes on with a ray from the centre of `origin` that has come `steps` cubes along each axis, and
 * returns the share of it that reaches the sky.
 */
export function march(origin: v128, steps: v128, direction: v128, gathers: bool): f32 {
  const room = roomAhead(origin, f32x4.lt(direction, f32x4.splat(0)));
  return anyOf(i32x4.gt_s(steps, room))
    ? clearGathered()
    : marchWithin(origin, steps, direction, room, gathers);
}

/** The share of a ray from the centre of `origin` that gets `gaps` cubes far along all axes. */
export function marchTo(origin: v128, direction: v128, gaps: v128): f32 {
  const speeds = f32x4.pmax(f32x4.abs(direction), f32x4.splat(1e-20)), half = f32x4.splat(0.5);
  const time = largest(f32x4.div(f32x4.sub(f32x4.convert_i32x4_s(gaps), half), speeds)) - 0.01;
  const room = i32x4.trunc_sat_f32x4_s(f32x4.add(scaled(speeds, max<f32>(0, time)), half));
  return marchWithin(
    origin,
    i32x4.splat(0),
    direction,
    i32x4.min_s(room, i32x4.splat(FURTHEST)),
    false,
  );
}

function clearGathered(): f32 {
  v128.store(GATHERED, f32x4.splat(0));
  mainSource = 0;
  return 1;
}

function marchWithin(origin: v128, steps: v128, direction: v128, room: v128, gathers: bool): f32 {
  const isNegative = f32x4.lt(direction, f32x4.splat(0)), speeds = f32x4.abs(direction);
  const periods = f32x4.div(f32x4.splat(1), f32x4.pmax(speeds, f32x4.splat(1e-20)));
  // A ray through an edge takes z first and then y, whatever the size of the cell it crosses.
  const headStart = f32x4(0, 0.001, 0.002, 0), half = f32x4.splat(0.5);
  const faintest = faintestRay;
  let cube = i32x4.add(origin, i32x4.sub(v128.xor(steps, isNegative), isNegative));
  let position = i32x4.splat(i32.MIN_VALUE), chunk = NOTHING, cellBits = 0;
  let passed: f32 = 1, mostBlocked: f32 = 0;
  if (gathers) clearGathered();
  while (true) {
    const toEdge = v128.andnot(i32x4.splat((1 << cellBits) - 1), v128.xor(cube, isNegative));
    const edge = i32x4.add(steps, toEdge);
    const crossings = f32x4.mul(f32x4.add(f32x4.convert_i32x4_s(edge), half), periods);
    const times = f32x4.sub(crossings, headStart), time = least(times);
    const axis = 31 - clz(i32x4.bitmask(f32x4.eq(times, time)) & 7);
    const isAxis = v128.load(AXES + 16 * axis);
    if (cellBits > 0) {
      const along = f32x4.add(f32x4.mul(f32x4.add(time, headStart), speeds), half);
      const within = i32x4.min_s(edge, i32x4.max_s(steps, i32x4.trunc_sat_f32x4_s(along)));
      steps = v128.bitselect(edge, within, isAxis);
    }
    steps = i32x4.sub(steps, isAxis);
    if (anyOf(i32x4.gt_s(steps, room))) return passed;
    cube = i32x4.add(origin, i32x4.sub(v128.xor(steps, isNegative), isNegative));
    if (v128.any_true(v128.xor(position, i32x4.shr_s(cube, 4)))) {
      chunk = chunkAt(position = i32x4.shr_s(cube, 4));
    }
    if (load<u64>(chunk, OCCUPIED) == 0) {
      let level = 1;
      while (level <= TOP_LEVEL && chunkAt(cellAt(position, level)) == NOTHING) level++;
      cellBits = 2 + 2 * level;
      continue;
    }
    const x = i32x4.extract_lane(cube, 0), y = i32x4.extract_lane(cube, 1);
    const z = i32x4.extract_lane(cube, 2);
    const visible = load<u64>(chunk + 8 * brickOf(x, y, z), VISIBLE);
    cellBits = visible ? 0 : 2;
    if (!(visible >> laneOf(x, y, z) & 1)) continue;

    const side = i32x4.bitmask(isNegative) >> axis & 1 ? axis + 3 : axis;
    const face = materialIn(chunk, x, y, z) + side * FACE_BYTES;
    const blocked = passed * load<f32>(face, BLOCKED), isLast = passed - blocked < faintest;
    if (gathers) {
      const front = lightAt(i32x4.add(cube, i32x4.sub(v128.xor(isAxis, isNegative), isNegative)));
      const falling = withSun(v128.load(front), v128.load(SUN_ON_FACES + 16 * side));
      let light = f32x4.add(
        f32x4.mul(v128.load(face, SURFACE), falling),
        v128.load(face, EMISSION),
      );
      if (blocked < passed) {
        light = f32x4.add(light, f32x4.mul(v128.load(face, INTERIOR), v128.load(lightAt(cube))));
      }
      v128.store(
        GATHERED,
        f32x4.add(v128.load(GATHERED), scaled(light, isLast ? passed * passed / blocked : passed)),
      );
      if (blocked > mostBlocked && front != blackRecord) {
        mostBlocked = blocked, mainSource = front, mainFace = face;
      }
    }
    if (isLast) return 0;
    passed -= blocked;
  }
}
