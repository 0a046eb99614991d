// A record is the light of one brick: for each lane red, green, blue and its share of the sun. It
// never moves, so rows can point into it, and its address leads to a header.
import {
  FULL_SUN,
  LIT,
  LOWEST_EXPONENT,
  MANTISSA_BITS,
  UNKNOWN_SUN,
  VALUE_HEADER,
  VALUE_STARTS,
} from "../protocol";
import { NOTHING, RECORDS } from "./chunks";
import { allocate } from "./memory";
import { bit, largest, least, lowest } from "./vectors";

export const RECORD_BYTES = 1024;
const HEADER_BYTES = 64;
/** A page begins with the headers of its records. */
const PAGE = 1 << 16, FIRST_RECORD = 4 * RECORD_BYTES, PAGES_AT_ONCE = 4;

/** What has been deposited on the brick and not reported, for each channel. */
export const FLUX = 0;
/** The lanes that are beside or in something visible; those with light; those with a sun. */
export const EXPOSED = 16, COMPUTED = 24, SUNNED = 32;
export const CHUNK = 40, BRICK = 44, IS_LISTED = 45, IS_DRAFT = 54;
/** How many faces its cubes gather for, in all. */
export const AREA = 46;
/** See `rows.ts`. */
export const ROWS = 48, ROWS_ROOM = 52, ROWS_SERIAL = 56, GAIN = 60;

const EXPONENT_BIAS = (127 + LOWEST_EXPONENT) << 23, DROPPED_BITS = 23 - MANTISSA_BITS;

let next = 0, end = 0;
/** Stands for the light of cubes that have none. */
export let blackRecord = 0;
/** The brightest and the darkest channel that `saveValues` last met. */
export let brightestValue: f32 = 0, darkestValue: f32 = 0;

export function openRecords(): void {
  next = end = 0;
  blackRecord = addRecord(NOTHING, 0);
}

/** The header of the record that holds an address. */
export function headerOf(address: i32): i32 {
  return address & -PAGE | address >> 4 & 0xfc0;
}

export function recordIn(chunk: i32, brick: i32): i32 {
  return load<i32>(chunk + 4 * brick, RECORDS);
}

export function ensureRecord(chunk: i32, brick: i32): i32 {
  if (!recordIn(chunk, brick)) store<i32>(chunk + 4 * brick, addRecord(chunk, brick), RECORDS);
  return recordIn(chunk, brick);
}

function addRecord(chunk: i32, brick: i32): i32 {
  if (next == end) end = (next = allocate(PAGES_AT_ONCE * PAGE, PAGE)) + PAGES_AT_ONCE * PAGE;
  if (next % PAGE == 0) next += FIRST_RECORD;
  const record = next, header = headerOf(record);
  next += RECORD_BYTES;
  memory.fill(record, 0, RECORD_BYTES);
  memory.fill(header, 0, HEADER_BYTES);
  store<i32>(header, chunk, CHUNK);
  store<u8>(header, brick, BRICK);
  return record;
}

/** Sets a lane's colour and leaves its sun. */
export function storeColor(address: i32, color: v128): void {
  v128.store(address, f32x4.shuffle(color, v128.load(address), 0, 1, 2, 7));
}

/** Makes `lanes` the ones that have light, and the others black. */
export function setComputed(record: i32, lanes: u64): void {
  const header = headerOf(record);
  for (let gone = load<u64>(header, COMPUTED) & ~lanes; gone; gone &= gone - 1) {
    storeColor(record + 16 * lowest(gone), f32x4.splat(0));
  }
  store<u64>(header, lanes, COMPUTED);
}

/** Takes a chunk's light from its values. Its rows no longer go with it. */
export function loadValues(chunk: i32, values: i32): void {
  let at = values + 2 * VALUE_HEADER;
  for (let brick = 0; brick < 64; brick++) {
    let lanes = load<u64>(values + 8 * brick);
    if (!lanes && !recordIn(chunk, brick)) continue;
    const record = ensureRecord(chunk, brick), header = headerOf(record);
    setComputed(record, lanes);
    store<i32>(header, 0, ROWS_SERIAL);
    for (; lanes; lanes &= lanes - 1, at += 8) {
      const words = v128.load16x4_u(at), lane = lowest(lanes), sun = <i32> load<u8>(at, 6);
      const floats = i32x4.add(i32x4.shl(words, DROPPED_BITS), i32x4.splat(EXPONENT_BIAS));
      storeColor(record + 16 * lane, v128.andnot(floats, i32x4.eq(words, i32x4.splat(0))));
      if (sun == UNKNOWN_SUN) continue;
      store<f32>(record + 16 * lane, <f32> sun / <f32> FULL_SUN, 12);
      store<u64>(header, load<u64>(header, SUNNED) | bit(lane), SUNNED);
    }
  }
}

/** Writes a chunk's values, and returns their end. */
export function saveValues(chunk: i32, values: i32): i32 {
  const rounding = i32x4.splat((1 << DROPPED_BITS - 1) - EXPONENT_BIAS);
  let count = 0, brightest = f32x4.splat(0), darkest = f32x4.splat(Infinity);
  for (let brick = 0; brick < 64; brick++) {
    const record = recordIn(chunk, brick);
    let lanes = record ? load<u64>(headerOf(record), COMPUTED) : 0;
    store<u64>(values + 8 * brick, lanes);
    store<u16>(values + 2 * brick, count, 2 * VALUE_STARTS);
    for (; lanes; lanes &= lanes - 1) {
      const light = v128.load(record + 16 * lowest(lanes)), at = values + 8 * count++;
      const words = i32x4.shr_s(i32x4.add(light, rounding), DROPPED_BITS);
      v128.store64_lane(at, i16x8.narrow_i32x4_u(words, words), 0, 2 * VALUE_HEADER);
      const sun = f32x4.extract_lane(light, 3) * <f32> FULL_SUN + <f32> (1 << 23);
      store<u16>(at, LIT | reinterpret<i32>(sun) & 255, 2 * VALUE_HEADER + 6);
      brightest = f32x4.pmax(brightest, light);
      darkest = f32x4.pmin(darkest, light);
    }
  }
  brightestValue = largest(brightest);
  darkestValue = f32x4.extract_lane(least(darkest), 0);
  return values + 2 * VALUE_HEADER + 8 * count;
}
