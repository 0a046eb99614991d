// A row is a small sample of what a cube's rays hit. It tells, cheaply but roughly, how the cube's
// light follows a change of the light around it. So light can bounce back and forth through rows,
// and the rays are needed again only where the rows' error has grown large. The two halves of a
// row are separate estimates, and the gap between them measures that error.
//
// Rows are kept in a ring of memory, in which new ones push the oldest out.
import { ALBEDO, SUN_ON_FACES, sunnyFaces, withSun } from "./materials";
import { allocate } from "./memory";
import { COMPUTED, headerOf, ROWS, ROWS_ROOM, ROWS_SERIAL, storeColor } from "./records";
import { largest, lowest, scaled } from "./vectors";

/**
 * A row's header: the part of the cube's light that is not in the row; the gap between its halves
 * and its light, both as they were when it was traced. The last lane of each holds, in turn, the
 * weight of an entry, the bytes of the entries, and how much of the light its faces pass on.
 */
export const CONSTANT = 0, GAP = 16, TRACED = 32, ENTRIES = 48;
export const ENTRY_WEIGHT = 12, ENTRY_END = 28, SHINE = 44;
/** An entry is the address of a cube's light, then the face that reflects it. */
export const ENTRY_BYTES = 8;

/** Errors are shares of a cube's light, or of this if it is darker: that of byte 32. */
export const DARK: f32 = 1.0 / 64;
/** A little more than byte 255, the most that a bounce can read in the model. */
export const BRIGHTEST: f32 = 250;
/** The error that a change brings through a row even when its halves agree. */
const LEAST_NOISE: f32 = 0.03;
/** The gap between two halves of a sample overstates its error by about this much. */
const GAP_TO_NOISE: f32 = 0.7;

const SEGMENT = 1 << 20, SEGMENTS = <i32> memory.data(4 * 256);
let segmentCount = 0, serial = 0, next = 0, end = 0;
export let megabytesOfRows = 0;

/** The gap between the halves of the row that `sumRow` last summed. */
export const LAST_GAP = <i32> memory.data(16, 16);

export function openRows(megabytes: i32): void {
  segmentCount = megabytes;
  serial =
    next =
    end =
    megabytesOfRows =
      0;
}

export function hasRows(header: i32): bool {
  const own = load<i32>(header, ROWS_SERIAL);
  return own > 0 && own > serial - segmentCount;
}

/** Room for a brick's rows, in place of any that it has. */
export function allocateRows(header: i32, bytes: i32): i32 {
  const isYoung = hasRows(header) && load<i32>(header, ROWS_SERIAL) > serial - segmentCount / 2;
  if (isYoung && <i32> load<u16>(header, ROWS_ROOM) >= bytes) return load<i32>(header, ROWS);
  if (next + bytes > end) {
    const slot = SEGMENTS + 4 * (serial++ % segmentCount);
    if (serial <= segmentCount) store<i32>(slot, allocate(SEGMENT)), megabytesOfRows++;
    end = (next = load<i32>(slot)) + SEGMENT;
  }
  store<i32>(header, next, ROWS);
  store<u16>(header, bytes, ROWS_ROOM);
  store<i32>(header, serial, ROWS_SERIAL);
  next += bytes;
  return next - bytes;
}

export function endOfRow(row: i32): i32 {
  return row + <i32> load<u16>(row, ENTRY_END + 2);
}

/** The length of a row lies in the upper half of its word. */
export function setEndOfRow(row: i32, end: i32): void {
  store<i32>(row, (end - row) << 16, ENTRY_END);
}

function term(entry: i32): v128 {
  return f32x4.mul(v128.load(load<i32>(entry)), v128.load(load<i32>(entry, 4), ALBEDO));
}

function sunnyTerm(entry: i32): v128 {
  const face = load<i32>(entry, 4), sun = v128.load(SUN_ON_FACES + (face >> 2 & 0x70));
  return f32x4.mul(withSun(v128.load(load<i32>(entry)), sun), v128.load(face, ALBEDO));
}

/** The light that a row's entries, which end at `end`, bring now. */
export function sumRow(row: i32, end: i32): v128 {
  let even = f32x4.splat(0), odd = even, at = row + ENTRIES;
  if (sunnyFaces) {
    for (; at + ENTRY_BYTES < end; at += 2 * ENTRY_BYTES) {
      even = f32x4.add(even, sunnyTerm(at)), odd = f32x4.add(odd, sunnyTerm(at + ENTRY_BYTES));
    }
  } else {
    for (; at + ENTRY_BYTES < end; at += 2 * ENTRY_BYTES) {
      even = f32x4.add(even, term(at)), odd = f32x4.add(odd, term(at + ENTRY_BYTES));
    }
  }
  const weight = v128.load32_splat(row, ENTRY_WEIGHT);
  v128.store(LAST_GAP, f32x4.mul(weight, f32x4.sub(even, odd)));
  if (at < end) even = f32x4.add(even, sunnyTerm(at));
  return f32x4.mul(weight, f32x4.add(even, odd));
}

/** Brings a brick up to date from its rows. Returns the root of its mean squared error. */
export function relax(record: i32, overshoot: f32): f32 {
  const header = headerOf(record), computed = load<u64>(header, COMPUTED);
  const colorLanes = i32x4(-1, -1, -1, 0);
  let squares = f32x4.splat(0), row = load<i32>(header, ROWS);
  for (let lanes = computed; lanes; lanes &= lanes - 1) {
    const end = endOfRow(row), sum = f32x4.add(sumRow(row, end), v128.load(row, CONSTANT));
    const address = record + 16 * lowest(lanes);
    const further = f32x4.add(sum, scaled(f32x4.sub(sum, v128.load(address)), overshoot));
    const light = f32x4.pmin(f32x4.pmax(further, f32x4.splat(0)), f32x4.splat(BRIGHTEST));
    storeColor(address, light);
    const gap = f32x4.sub(v128.load(LAST_GAP), v128.and(v128.load(row, GAP), colorLanes));
    const drift = scaled(f32x4.sub(light, v128.load(row, TRACED)), LEAST_NOISE / GAP_TO_NOISE);
    const level = f32x4.pmax(light, f32x4.splat(DARK));
    const square = f32x4.add(f32x4.mul(gap, gap), f32x4.mul(drift, drift));
    squares = f32x4.add(squares, f32x4.div(square, f32x4.mul(level, level)));
    row = end;
  }
  return GAP_TO_NOISE * sqrt(largest(squares) / <f32> popcnt(computed));
}
