// A model, and the plain form of its voxels: the records of an `XYZI` chunk.
import { GridAab, type Vec3 } from "../../math/mod.ts";
import type { Cursor } from "./cursor.ts";
import type { Steps } from "./steps.ts";

/** The most cells that a record's bytes can address on one axis. */
export const MAX_MODEL_SIZE = 256;

const VOXELS_PER_PIECE = 512;

/** Four numbers a voxel: x, y, z and colour index. */
export type Records = Uint8Array | Uint16Array;

export interface VoxModel {
  /** Where its chunk's content is in the file. */
  readonly offset: number;
  /** Absent if the file does not give it. */
  readonly size: Vec3 | undefined;
  /** Its voxels, in pieces that each take a step. */
  pieces(): Iterable<Records>;
}

/** What the voxels of a model add up to. */
export interface Extent {
  readonly count: number;
  /** The box round them, if there are any. */
  readonly box: GridAab | undefined;
}

export function readSize(chunk: Cursor): Vec3 {
  const size: Vec3 = [chunk.int(), chunk.int(), chunk.int()];
  if (size.some((side) => side < 0)) throw chunk.error(`model size ${size.join("x")} is negative`);
  return size;
}

/** The model of a `SIZE` chunk that no voxels follow. */
export function emptyModel(offset: number): VoxModel {
  return { offset, size: undefined, pieces: () => [] };
}

export function readPlainModel(chunk: Cursor, size: Vec3 | undefined): VoxModel {
  if (size?.some((side) => side > MAX_MODEL_SIZE)) {
    const fault = `model size ${size.join("x")} is over ${MAX_MODEL_SIZE}`;
    chunk.note(fault, `its voxels lie in the first ${MAX_MODEL_SIZE} cells`);
  }
  const stated = chunk.intOr(0), start = chunk.offset, held = Math.floor(chunk.remaining / 4);
  const isWhole = chunk.remaining % 4 === 0;
  let count = stated >= 0 && stated <= held ? stated : held;
  chunk.offset += 4 * count;
  if (isWhole && !chunk.isSpent() && areInside(chunk.sample(), size)) count = held;
  chunk.offset = start;
  // An exporter that miscounts its voxels may work the chunk's length out from that count.
  if (!isWhole || chunk.span.isLengthRight) chunk.checkCount("voxel count", stated, count);
  const voxels = chunk.bytes(4 * count);
  chunk.finish();
  return {
    offset: chunk.span.start,
    size,
    *pieces() {
      for (let at = 0; at < voxels.length;) yield voxels.subarray(at, at += 4 * VOXELS_PER_PIECE);
    },
  };
}

function areInside(records: Uint8Array, size: Vec3 | undefined): boolean {
  return !size || records.every((value, at) => at % 4 === 3 || value < size[at % 4]);
}

export function* measureModel(model: VoxModel): Steps<Extent> {
  const least = Int32Array.of(0xffff, 0xffff, 0xffff), greatest = Int32Array.of(-1, -1, -1);
  let count = 0;
  for (const piece of model.pieces()) {
    include(piece, least, greatest);
    count += piece.length / 4;
    yield;
  }
  const [x, y, z] = greatest, lower: Vec3 = [least[0], least[1], least[2]];
  return { count, box: x < 0 ? undefined : GridAab.fromLowerUpper(lower, [x + 1, y + 1, z + 1]) };
}

function include(voxels: Records, least: Int32Array, greatest: Int32Array): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = least[axis], high = greatest[axis];
    for (let at = 0; at < voxels.length; at += 4) {
      const value = voxels[at + axis];
      if (value < low && voxels[at + 3] !== 0) low = value;
      if (value > high && voxels[at + 3] !== 0) high = value;
    }
    least[axis] = low;
    greatest[axis] = high;
  }
}
