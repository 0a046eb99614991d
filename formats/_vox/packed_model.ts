// Teardown's `TDCZ` chunk: a colour index for every cell, under zlib. A few kilobytes can stand for
// millions of voxels, so they are unpacked as they are needed and not kept.
import { Unzlib } from "fflate/browser";
import type { Vec3 } from "../../math/mod.ts";
import type { Cursor } from "./cursor.ts";
import { readSize, type Records, type VoxModel } from "./model.ts";

const MAX_SIDE = 0xffff;
/** Deflate unpacks a byte to at most this many. */
const MAX_RATIO = 1032;
/** Pieces start small, since fflate is many times slower until the runtime has compiled it. */
const FIRST_PACKED_PIECE = 16, PACKED_PIECE = 128;
/** The longest stretch of a stream that can give nothing: a header and a stored block. */
const LONGEST_SILENCE = 2 ** 17;
const CELLS_PER_PIECE = 4096, VOXELS_PER_PIECE = 512;

/** Reads the chunk's header. `size` is that of the `SIZE` chunk before it, which sets the pivot. */
export function readPackedModel(chunk: Cursor, size?: Vec3): VoxModel & { cells: number } {
  const grid = readSize(chunk), cells = grid[0] * grid[1] * grid[2];
  const packed = chunk.bytes(chunk.remaining), name = `${chunk.name} of ${grid.join("x")} cells`;
  if (grid.some((side) => side > MAX_SIDE)) {
    throw chunk.error(`${name} is over the limit of ${MAX_SIDE} on an axis`);
  }
  if (cells > packed.length * MAX_RATIO) {
    throw chunk.error(`${name} is cut short: ${packed.length} bytes cannot hold them`);
  }
  let isSurplusNoted = false;
  return {
    offset: chunk.span.start,
    size: size ?? grid,
    cells,
    *pieces() {
      let done = 0;
      for (const colors of unpack(packed, chunk)) {
        const wanted = colors.subarray(0, cells - done);
        yield* recordsOf(wanted, done, grid);
        done += wanted.length;
        if (wanted.length === colors.length) continue;
        if (!isSurplusNoted) chunk.note(`${name} unpacks to more`, "the rest is skipped");
        isSurplusNoted = true;
        break;
      }
      if (done < cells) throw chunk.error(`${name} is cut short: it unpacks to ${done}`);
    },
  };
}

/** The stream is never told that it ends, since real ones stop at a flush with no last block. */
function* unpack(packed: Uint8Array, chunk: Cursor): Generator<Uint8Array> {
  let output: Uint8Array | undefined;
  const stream = new Unzlib((bytes) => output = bytes);
  for (let at = 0, heard = 0; at < packed.length && at - heard < LONGEST_SILENCE;) {
    output = undefined;
    try {
      stream.push(packed.subarray(at, at += Math.min(FIRST_PACKED_PIECE + at, PACKED_PIECE)));
    } catch (error) {
      throw chunk.error(`the zlib data of ${chunk.name} is damaged (${(error as Error).message})`);
    }
    const bytes = output ?? new Uint8Array();
    if (bytes.length > 0) heard = at;
    yield bytes;
  }
}

/** The voxels among `colors`, which begin at cell number `first`. X changes fastest. */
function* recordsOf(colors: Uint8Array, first: number, [width, depth]: Vec3): Generator<Records> {
  const records = new Uint16Array(4 * VOXELS_PER_PIECE);
  let at = 0;
  do {
    const end = Math.min(at + CELLS_PER_PIECE, colors.length);
    let length = 0;
    for (; at < end && length < records.length; at++) {
      if (colors[at] === 0) continue;
      const row = Math.floor((first + at) / width);
      records[length++] = first + at - row * width;
      records[length++] = row % depth;
      records[length++] = row / depth;
      records[length++] = colors[at];
    }
    yield records.slice(0, length);
  } while (at < colors.length);
}
