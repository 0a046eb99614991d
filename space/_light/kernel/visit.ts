// A visit brings one chunk up to date, by its rays or by its rows, and ends in a report.
import {
  KEEPS_ROWS,
  MAY_DRAFT,
  OUTBOX,
  REPORT_BRIGHTEST,
  REPORT_DARKEST,
  REPORT_GAINS,
  REPORT_MEGABYTES,
  REPORT_NOISES,
  REPORT_SWING,
  REPORT_UPDATES,
  REPORT_VALUE_WORDS,
  REPORT_VALUES,
  SHADOWS_MOVED,
  SHADOWS_UNKNOWN,
  UNTOUCHED,
} from "../protocol";
import { HAZE, lookAround, POSITION } from "./chunks";
import { depositChanges, depositOnHaze, reportDeposits, takeSwing } from "./deposits";
import { findSun } from "./exposure";
import { megabytesUsed } from "./memory";
import {
  brightestValue,
  COMPUTED,
  darkestValue,
  EXPOSED,
  GAIN,
  headerOf,
  IS_DRAFT,
  RECORD_BYTES,
  recordIn,
  ROWS_SERIAL,
  saveValues,
} from "./records";
import { DARK, hasRows, megabytesOfRows, relax } from "./rows";
import { trace } from "./trace";
import { largest, lowest } from "./vectors";

/** The records of the chunk as they were. */
const FORMER = <i32> memory.data(64 * RECORD_BYTES, 16);
/** How often a visit goes over a chunk's rows, since its report costs more than a sweep. */
const SWEEPS = 2;
/** Where light bounces long, a sweep goes further than the rows say, by this times gain². */
const OVERSHOOT: f32 = 0.5;
/** A cube whose rows move it by a packed unit counts as updated. */
const ONE_UNIT: f32 = 0.044;
const DRAFT_ERROR: f32 = 0.1;

/** A brick whose light follows that around it by more than this share is in a pale hollow. */
const PALE_GAIN: f32 = 0.4;

let updates = 0;
/** That of the brick last traced in this visit, which foretells the next one's. */
let lastGain: f32 = 0;

export function startVisit(chunk: i32, flags: i32): void {
  lookAround(chunk);
  updates = 0, lastGain = 0;
  for (let brick = 0; brick < 64; brick++) {
    const record = recordIn(chunk, brick);
    if (record && !(flags & KEEPS_ROWS)) store<i32>(headerOf(record), 0, ROWS_SERIAL);
    const isDark = !record || load<u64>(headerOf(record), EXPOSED) == 0;
    note(brick, 0, isDark ? 0 : <f32> UNTOUCHED);
  }
}

function draftError(header: i32): f32 {
  return load<u8>(header, IS_DRAFT) ? DRAFT_ERROR : 0;
}

function note(brick: i32, gain: f32, noise: f32): void {
  store<f32>(OUTBOX + 4 * brick, gain, 4 * REPORT_GAINS);
  store<f32>(OUTBOX + 4 * brick, noise, 4 * REPORT_NOISES);
}

/** Traces a brick if it is wanted or its shadows have moved. Returns whether that took any time. */
export function traceBrick(
  chunk: i32,
  brick: i32,
  isWanted: bool,
  flags: i32,
  seesFar: bool,
): bool {
  const record = recordIn(chunk, brick), header = headerOf(record);
  if (!record || !(isWanted || flags & SHADOWS_MOVED)) return false;
  memory.copy(FORMER, record, RECORD_BYTES);
  if (flags & SHADOWS_MOVED && findSun(chunk, brick, load<u64>(header, EXPOSED))) isWanted = true;
  if (!isWanted) return true;
  if (flags & SHADOWS_UNKNOWN) {
    for (let at = 12; at < RECORD_BYTES; at += 16) {
      store<f32>(FORMER + at, load<f32>(record + at) - 1);
    }
  }
  // In haze and in pale hollows rays are needed twice, and a draft is a good enough start.
  const needsTwo = popcnt(load<u64>(chunk + 8 * brick, HAZE)) >= 16 || lastGain > PALE_GAIN;
  trace(chunk, brick, seesFar, needsTwo && (flags & MAY_DRAFT) != 0);
  if (load<u64>(header, COMPUTED)) lastGain = load<f32>(header, GAIN);
  depositChanges(record, FORMER);
  updates += <i32> popcnt(load<u64>(header, COMPUTED));
  note(brick, load<f32>(header, GAIN), draftError(header));
  return true;
}

export function relaxChunk(chunk: i32): void {
  for (let sweep = 1; sweep <= SWEEPS; sweep++) {
    for (let turn = 0; turn < 64; turn++) {
      const brick = sweep & 1 ? turn : 63 - turn;
      const record = recordIn(chunk, brick), header = headerOf(record);
      if (!record || !hasRows(header) || !load<u64>(header, COMPUTED)) continue;
      const former = FORMER + brick * RECORD_BYTES;
      if (sweep == 1) memory.copy(former, record, RECORD_BYTES);
      const noise = relax(record, OVERSHOOT * load<f32>(header, GAIN) * load<f32>(header, GAIN));
      if (sweep < SWEEPS) continue;
      // In a small pale room, errors bounce round with few others to cancel them.
      const gain = load<f32>(header, GAIN), count = <f32> popcnt(load<u64>(header, COMPUTED));
      note(
        brick,
        gain,
        draftError(header) + noise * sqrt<f32>(1 + 1 / (16 * count * (1 - gain) * (1 - gain))),
      );
      depositChanges(record, former);
      countUpdates(record, former);
    }
  }
}

function countUpdates(record: i32, former: i32): void {
  for (let lanes = load<u64>(headerOf(record), COMPUTED); lanes; lanes &= lanes - 1) {
    const light = v128.load(record + 16 * lowest(lanes));
    const change = f32x4.abs(f32x4.sub(light, v128.load(former + 16 * lowest(lanes))));
    updates += <i32> (largest(change) > ONE_UNIT * max(DARK, largest(light)));
  }
}

/** Returns the bytes of the report. */
export function finishVisit(chunk: i32): i32 {
  const values = OUTBOX + 4 * REPORT_VALUES, end = saveValues(chunk, values);
  store<i32>(OUTBOX, updates, 4 * REPORT_UPDATES);
  store<i32>(OUTBOX, megabytesUsed() - megabytesOfRows, 4 * REPORT_MEGABYTES);
  store<i32>(OUTBOX, (end - values) / 4, 4 * REPORT_VALUE_WORDS);
  store<f32>(OUTBOX, brightestValue, 4 * REPORT_BRIGHTEST);
  store<f32>(OUTBOX, max(DARK, darkestValue), 4 * REPORT_DARKEST);
  store<f32>(OUTBOX, takeSwing(), 4 * REPORT_SWING);
  depositOnHaze(v128.load(chunk, POSITION));
  return reportDeposits(end, false) - OUTBOX;
}
