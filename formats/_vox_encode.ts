// Lays models, their scene graph and a palette out as the bytes of a file.
import { GridAab } from "../math/mod.ts";
import type { Dict } from "./_vox_cursor.ts";
import { defaultColor, type Swatch } from "./_vox_material.ts";
import type { VoxPalette } from "./_vox_quantize.ts";
import type { Piece, Tile } from "./_vox_scan.ts";
import { pivotOf, voxToWorld } from "./_vox_scene.ts";
import type { Steps } from "./_vox_steps.ts";

const VERSION = 150;
const CHUNK_HEADER_BYTES = 12;
const FILE_HEADER_BYTES = 8 + CHUNK_HEADER_BYTES;
const MAX_CHUNK_BYTES = 2 ** 31 - 1;
const [ROOT, GROUP, LAYER, NONE] = [0, 1, 0, -1];
const NO_ATTRIBUTES: Dict = new Map();

/** What a file is made of: 32-bit integers, ASCII, bytes, and voxel records still to be encoded. */
type Part = number | string | Uint8Array | { readonly piece: Piece; readonly box: GridAab };

function lengthOf(parts: readonly Part[]): number {
  let length = 0;
  for (const part of parts) {
    if (typeof part === "number") length += 4;
    else if (typeof part === "string" || part instanceof Uint8Array) length += part.length;
    else length += 4 * part.piece.looks.length;
  }
  return length;
}

function chunk(id: string, content: readonly Part[]): Part[] {
  return [id, lengthOf(content), 0, ...content];
}

function dict(pairs: Dict): Part[] {
  return [pairs.size, ...[...pairs].flat().flatMap((text) => [text.length, text])];
}

function transformNode(id: number, child: number, layer: number, frame: Dict): Part[] {
  return chunk("nTRN", [id, ...dict(NO_ATTRIBUTES), child, NONE, layer, 1, ...dict(frame)]);
}

function paletteChunk(swatches: readonly Swatch[]): Part[] {
  const records = new Uint8Array(4 * 256).fill(255);
  for (let index = 1; index <= 255; index++) {
    records.set(swatches[index - 1]?.rgb ?? defaultColor(index), 4 * (index - 1));
  }
  return chunk("RGBA", [records]);
}

function* chunksOf(tiles: readonly Tile[], swatches: readonly Swatch[]): Generator<Part[]> {
  const worldToVox = voxToWorld().inverse();
  for (const { box, pieces } of tiles) {
    const count = pieces.reduce((sum, piece) => sum + piece.looks.length, 0);
    yield chunk("SIZE", box.transform(worldToVox).size());
    yield chunk("XYZI", [count, ...pieces.map((piece) => ({ piece, box }))]);
  }
  const transformIds = tiles.map((_, model) => GROUP + 1 + 2 * model);
  yield transformNode(ROOT, GROUP, NONE, NO_ATTRIBUTES);
  yield chunk("nGRP", [GROUP, ...dict(NO_ATTRIBUTES), tiles.length, ...transformIds]);
  for (const [model, id] of transformIds.entries()) {
    const cells = tiles[model].box.transform(worldToVox);
    const pivot = pivotOf(cells.size()).map((half, axis) => cells.lower[axis] + half);
    yield transformNode(id, id + 1, LAYER, new Map([["_t", pivot.join(" ")]]));
    yield chunk("nSHP", [id + 1, ...dict(NO_ATTRIBUTES), 1, model, ...dict(NO_ATTRIBUTES)]);
  }
  yield chunk("LAYR", [LAYER, ...dict(NO_ATTRIBUTES), NONE]);
  yield paletteChunk(swatches);
  for (const [position, { material }] of swatches.entries()) {
    if (material.size > 0) yield chunk("MATL", [position + 1, ...dict(material)]);
  }
}

/** The records of a piece, in the model that covers `box`. Our z is the file's y, reversed. */
function encodeVoxels(piece: Piece, box: GridAab, indexOfLook: Uint8Array, out: Uint8Array): void {
  const { positions, looks, region: { lower } } = piece;
  const x = lower[0] - box.lower[0], y = box.upper[2] - 1 - lower[2], z = lower[1] - box.lower[1];
  for (let i = 0; i < looks.length; i++) {
    out[4 * i] = x + positions[3 * i];
    out[4 * i + 1] = y - positions[3 * i + 2];
    out[4 * i + 2] = z + positions[3 * i + 1];
    out[4 * i + 3] = indexOfLook[looks[i]];
  }
}

export function* encodeFile(
  tiles: readonly Tile[],
  palette: VoxPalette,
): Steps<Uint8Array<ArrayBuffer>> {
  // Readers expect a model, so an empty space gets an empty one.
  if (tiles.length === 0) tiles = [{ box: GridAab.ORIGIN_CUBE, pieces: [] }];
  const chunks: Part[][] = [];
  let length = 0;
  for (const parts of chunksOf(tiles, palette.swatches)) {
    chunks.push(parts);
    length += lengthOf(parts);
    yield;
  }
  if (length > MAX_CHUNK_BYTES) {
    throw new RangeError(`Cannot write .vox: ${length} bytes is over the format's limit of 2 GiB`);
  }

  const bytes = new Uint8Array(FILE_HEADER_BYTES + length);
  const view = new DataView(bytes.buffer);
  const ascii = new TextEncoder();
  let at = 0;
  for (const parts of [["VOX ", VERSION, "MAIN", 0, length], ...chunks]) {
    for (const part of parts) {
      if (typeof part === "number") view.setInt32(at, part, true);
      else if (typeof part === "string") bytes.set(ascii.encode(part), at);
      else if (part instanceof Uint8Array) bytes.set(part, at);
      else encodeVoxels(part.piece, part.box, palette.indexOfLook, bytes.subarray(at));
      at += lengthOf([part]);
      yield;
    }
  }
  return bytes;
}
