// Seeing is mutual, so the cubes in a row are a fair sample of those that see its cube. A change of
// light is deposited on their bricks, and tells the solver where to look next.
import { DEPOSIT_WORDS } from "../protocol";
import { chunkAt, cornerOf, FAINT, hasFaintBricks } from "./chunks";
import { SUN_COLOR, withSun } from "./materials";
import {
  AREA,
  BRICK,
  CHUNK,
  COMPUTED,
  EXPOSED,
  FLUX,
  GAIN,
  headerOf,
  IS_LISTED,
  recordIn,
  ROWS,
} from "./records";
import { DARK, endOfRow, ENTRIES, ENTRY_BYTES, ENTRY_WEIGHT, hasRows, SHINE } from "./rows";
import { intsAt, largest, lowest, scaled } from "./vectors";
import { chunksInReach } from "./window";
import { DEPOSIT_LIST } from "./memory";

/** Less than this, once it has finished bouncing, stays on its brick until more comes. */
const LEAST_REPORTED: f32 = 1e-3;
/** A cube's change of less than this share is not passed on. */
const LEAST_CHANGE: f32 = 2e-6;
const MOST_LISTED = 1 << 17, LIST = DEPOSIT_LIST;

let listEnd = LIST;
/** The sum of the changes since the last report, times the faces that pass them on. */
const TOTAL = <i32> memory.data(16, 16);

let swing: f32 = 0;

/** The largest change of a cube since the last call. */
export function takeSwing(): f32 {
  const largest = swing;
  swing = 0;
  return largest;
}

export function openDeposits(): void {
  listEnd = LIST;
}

/** Adds an amount of light to the brick of the light at `target`, as a share of that light. */
export function deposit(target: i32, amount: v128): void {
  const header = headerOf(target), level = f32x4.pmax(v128.load(target), f32x4.splat(DARK));
  v128.store(header, f32x4.add(v128.load(header, FLUX), f32x4.div(amount, level)), FLUX);
  if (load<u8>(header, IS_LISTED) || listEnd == LIST + 4 * MOST_LISTED) return;
  store<u8>(header, 1, IS_LISTED);
  store<i32>(listEnd, header);
  listEnd += 4;
}

/** Deposits the change of a brick, which has rows, from a copy of its record as it was. */
export function depositChanges(record: i32, former: i32): void {
  const header = headerOf(record), sun = v128.load(SUN_COLOR);
  let row = load<i32>(header, ROWS);
  for (let lanes = load<u64>(header, COMPUTED); lanes; lanes &= lanes - 1) {
    const lane = 16 * lowest(lanes), end = endOfRow(row), light = v128.load(record + lane);
    const change = withSun(f32x4.sub(light, v128.load(former + lane)), sun);
    const size = largest(f32x4.abs(change));
    swing = select(size, swing, size > swing);
    if (size > LEAST_CHANGE * (DARK + largest(light))) {
      const passedOn = f32x4.replace_lane(scaled(change, load<f32>(row, SHINE)), 3, 0);
      const amount = scaled(passedOn, load<f32>(row, ENTRY_WEIGHT));
      v128.store(TOTAL, f32x4.add(v128.load(TOTAL), passedOn));
      for (let at = row + ENTRIES; at < end; at += ENTRY_BYTES) deposit(load<i32>(at), amount);
    }
    row = end;
  }
}

/** Rays hardly notice haze, so it gets a share of a chunk's changes by its distance alone. */
export function depositOnHaze(position: v128): void {
  const radius = chunksInReach(), total = v128.load(TOTAL);
  v128.store(TOTAL, f32x4.splat(0));
  for (let x = -radius; x <= radius && hasFaintBricks; x++) {
    for (let y = -radius; y <= radius; y++) {
      for (let z = -radius; z <= radius; z++) {
        const chunk = chunkAt(i32x4.add(position, intsAt(x, y, z)));
        const squared = 64 + 256 * (x * x + y * y + z * z), share = <f32> 1 / <f32> (squared * 12);
        for (let bricks = load<u64>(chunk, FAINT); bricks; bricks &= bricks - 1) {
          const record = recordIn(chunk, lowest(bricks)), header = headerOf(record);
          const amount = scaled(total, share * <f32> load<u16>(header, AREA));
          deposit(record + 16 * lowest(load<u64>(header, EXPOSED)), amount);
        }
      }
    }
  }
}

export function writeDeposit(out: i32, header: i32, amount: f32): i32 {
  const corner = cornerOf(load<i32>(header, CHUNK), load<u8>(header, BRICK));
  v128.store(out, i32x4.shr_s(corner, 2));
  store<f32>(out, amount, 12);
  return out + 4 * DEPOSIT_WORDS;
}

/** Writes what has been deposited at `out`, or all that is worth it, and returns its end. */
export function reportDeposits(out: i32, isAll: bool): i32 {
  for (let at = LIST; at < listEnd; at += 4) {
    const header = load<i32>(at), area = <f32> max(1, <i32> load<u16>(header, AREA));
    const amount = largest(f32x4.abs(v128.load(header, FLUX))) / area;
    store<u8>(header, 0, IS_LISTED);
    const kept: f32 = hasRows(header) ? <f32> 1 - load<f32>(header, GAIN) : 0.1;
    if (!isAll && amount < LEAST_REPORTED * kept) continue;
    v128.store(header, f32x4.splat(0), FLUX);
    out = writeDeposit(out, header, amount);
  }
  listEnd = LIST;
  return out;
}
