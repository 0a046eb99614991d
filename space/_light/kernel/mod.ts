// The light kernel, in AssemblyScript; `npm run build:kernel` compiles it into `../wasm.ts`.
// It holds a copy of part of a space, and obeys the commands of `../protocol.ts` a piece at a time.
import {
  BLOCKS,
  FAR_FIELD,
  FIND_FAR_VIEWERS,
  FIND_VIEWERS,
  INBOX,
  MATERIALS,
  OPEN,
  OUTBOX,
  RELAX,
  SKY,
  UNFINISHED,
  VALUES,
} from "../protocol";
import {
  chunkInSlot,
  ensureChunk,
  loadBlocks,
  NOTHING,
  openChunks,
  POSITION,
  slotCount,
  takeWaiting,
} from "./chunks";
import { openDeposits, reportDeposits } from "./deposits";
import { expose } from "./exposure";
import { findFarViewer, startFarViewers } from "./far_viewers";
import { openMaterials, setMaterials, setSky, sunnyFaces } from "./materials";
import { freeAll } from "./memory";
import { buildTree } from "./ray_tree";
import { loadValues, openRecords } from "./records";
import { openRows } from "./rows";
import { findViewers } from "./viewers";
import { finishVisit, relaxChunk, startVisit, traceBrick } from "./visit";
import { aimAt, copyWanted, openWindow, outdate } from "./window";

/** The stages of a command that needs rays. From `TRACING` on, the stage counts bricks. */
const AIMING = 0, COPYING = 1, TRACING = 2;

const SLOTS_PER_PIECE = 512, OUTBOX_BYTES = 2 << 20;

let seesFar = false, stage = AIMING, written = 0;
/** The chunk whose lit cubes are being found, and its next brick. */
let exposing = NOTHING, exposingBrick = 0;

function word(index: i32): i32 {
  return load<i32>(INBOX + 4 * index);
}

function vector(index: i32): v128 {
  return i32x4.replace_lane(v128.load(INBOX + 4 * index), 3, 0);
}

function open(): void {
  seesFar = (word(3) & FAR_FIELD) != 0;
  stage = AIMING;
  exposing = NOTHING;
  freeAll();
  openMaterials(word(4));
  buildTree(word(1), word(2));
  openWindow(vector(6), vector(9));
  openChunks(vector(6), vector(9));
  openRecords();
  openRows(word(5));
  openDeposits();
}

/** Does a piece of what new blocks call for. Returns false if there was none. */
function followBlocks(): bool {
  if (exposing == NOTHING) exposing = takeWaiting(), exposingBrick = 0;
  if (exposing == NOTHING) return false;
  const end = exposingBrick + (sunnyFaces ? 8 : 64);
  while (exposingBrick < end) expose(exposing, exposingBrick++);
  outdate(v128.load(exposing, POSITION));
  if (exposingBrick == 64) exposing = NOTHING;
  return true;
}

/** Brings the surroundings of a chunk into the window. Returns false once they are there. */
function bringIntoView(position: v128, isAllInView: bool): bool {
  if (stage == AIMING) aimAt(position, isAllInView), stage = COPYING;
  if (stage == COPYING && !copyWanted()) stage = TRACING;
  return stage == COPYING;
}

function continueTrace(): i32 {
  const chunk = ensureChunk(vector(1)), wanted = load<u64>(INBOX, 20);
  if (bringIntoView(vector(1), false)) return UNFINISHED;
  if (stage == TRACING) startVisit(chunk, word(4));
  while (stage < TRACING + 64) {
    const brick = stage++ - TRACING;
    if (traceBrick(chunk, brick, (wanted >> brick & 1) != 0, word(4), seesFar)) return UNFINISHED;
  }
  return finishVisit(chunk);
}

function continueFarViewers(): i32 {
  if (stage == AIMING) {
    startFarViewers(vector(1), vector(4), load<f32>(INBOX, 28)), written = OUTBOX;
  }
  for (const end = stage + SLOTS_PER_PIECE; stage < end; stage++) {
    if (written < OUTBOX + OUTBOX_BYTES) written = findFarViewer(chunkInSlot(stage), written);
  }
  return stage < slotCount() ? UNFINISHED : written - OUTBOX;
}

function continueWork(command: i32): i32 {
  if (followBlocks()) return UNFINISHED;
  if (command == RELAX) {
    const chunk = ensureChunk(vector(1));
    startVisit(chunk, word(4));
    relaxChunk(chunk);
    return finishVisit(chunk);
  }
  if (command == FIND_VIEWERS) {
    if (bringIntoView(i32x4.shr_s(vector(1), 4), true)) return UNFINISHED;
    findViewers(vector(1), load<f32>(INBOX, 28));
    return reportDeposits(OUTBOX, true) - OUTBOX;
  }
  if (command == FIND_FAR_VIEWERS) return continueFarViewers();
  return continueTrace();
}

/** Does a piece of the command in the inbox. Only `OPEN` may replace one that is unfinished. */
export function step(): i32 {
  const command = word(0);
  if (command == OPEN) open();
  else if (command == SKY) setSky(INBOX + 16);
  else if (command == MATERIALS) setMaterials(word(1), word(2), INBOX + 16);
  else if (command == BLOCKS) loadBlocks(vector(1), word(4), INBOX + 20);
  else if (command == VALUES) {
    loadValues(ensureChunk(vector(1)), INBOX + 16);
  } else {
    const result = continueWork(command);
    if (result != UNFINISHED) stage = AIMING;
    return result;
  }
  return 0;
}
