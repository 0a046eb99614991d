// Lays models, their scene graph and a palette out as the bytes of a file.
import { GridAab, type Vec3 } from "../../math/mod.ts";
import { checkFileLength, FILE_HEADER_BYTES, PALETTE_BYTES } from "./chunks.ts";
import { type Dict, EMPTY_DICT } from "./cursor.ts";
import type { Surroundings } from "./kept.ts";
import { MAX_COLORS, type Swatch, swatchAt } from "./material.ts";
import { pivotOf } from "./motion.ts";
import { NONE } from "./nodes.ts";
import type { VoxPalette } from "./palette.ts";
import type { Piece, Tile } from "./scan.ts";
import type { Steps } from "./steps.ts";

const VERSION = 150;
const ROOT = 0, GROUP = 1, LAYER = 0;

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
  const strings = [...pairs].flat().map((text) => new TextEncoder().encode(text));
  return [pairs.size, ...strings.flatMap((bytes) => [bytes.length, bytes])];
}

function transformNode(id: number, child: number, layer: number, frame: Dict): Part[] {
  return chunk("nTRN", [id, ...dict(EMPTY_DICT), child, NONE, layer, 1, ...dict(frame)]);
}

/** The least cell and the size of a box, on the file's axes. Our z is its y, reversed. */
function cellsOf(box: GridAab): { lower: Vec3; size: Vec3 } {
  const [x, y, z] = box.size();
  return { lower: [box.lower[0], -box.upper[2], box.lower[1]], size: [x, z, y] };
}

function* sceneChunks(tiles: readonly Tile[]): Generator<Part[]> {
  const children = new DataView(new ArrayBuffer(4 * tiles.length));
  const transformId = (model: number) => GROUP + 1 + 2 * model;
  for (const [model, { box, pieces }] of tiles.entries()) {
    const count = pieces.reduce((sum, piece) => sum + piece.looks.length, 0);
    yield chunk("SIZE", cellsOf(box).size);
    yield chunk("XYZI", [count, ...pieces.map((piece) => ({ piece, box }))]);
    children.setInt32(4 * model, transformId(model), true);
  }
  yield transformNode(ROOT, GROUP, NONE, EMPTY_DICT);
  yield chunk("nGRP", [GROUP, ...dict(EMPTY_DICT), tiles.length, new Uint8Array(children.buffer)]);
  for (const [model, { box }] of tiles.entries()) {
    const id = transformId(model), { lower, size } = cellsOf(box);
    const pivot = pivotOf(size).map((half, axis) => lower[axis] + half);
    yield transformNode(id, id + 1, LAYER, new Map([["_t", pivot.join(" ")]]));
    yield chunk("nSHP", [id + 1, ...dict(EMPTY_DICT), 1, model, ...dict(EMPTY_DICT)]);
  }
  yield chunk("LAYR", [LAYER, ...dict(EMPTY_DICT), NONE]);
}

function* chunksOf(
  tiles: readonly Tile[],
  inUse: ReadonlyMap<number, Swatch>,
  kept: Surroundings | undefined,
): Generator<Part[]> {
  yield* sceneChunks(tiles);
  const records = new Uint8Array(PALETTE_BYTES).fill(255), noRecords = new Uint8Array();
  const materials: Dict[] = [];
  for (let index = 1; index <= MAX_COLORS; index++) {
    const swatch = inUse.get(index) ?? kept?.swatches[index - 1] ?? swatchAt(noRecords, index);
    records.set([...swatch.rgb, swatch.alpha ?? 255], 4 * (index - 1));
    materials.push(swatch.material);
  }
  yield chunk("RGBA", [records]);
  for (const [position, material] of materials.entries()) {
    if (material.size > 0) yield chunk("MATL", [position + 1, ...dict(material)]);
  }
  for (const { id, content } of kept?.settings ?? []) yield chunk(id, [content]);
}

/** The records of a piece, in the model that covers `box`. */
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
  kept: Surroundings | undefined,
): Steps<Uint8Array<ArrayBuffer>> {
  // Readers expect a model, so an empty space gets an empty one.
  if (tiles.length === 0) tiles = [{ box: GridAab.ORIGIN_CUBE, pieces: [] }];
  const chunks: Part[][] = [];
  let length = 0;
  for (const parts of chunksOf(tiles, palette.swatches, kept)) {
    chunks.push(parts);
    length += lengthOf(parts);
    yield;
  }
  checkFileLength(length);

  const bytes = new Uint8Array(FILE_HEADER_BYTES + length);
  const view = new DataView(bytes.buffer);
  const ascii = new TextEncoder();
  let at = 0;
  for (const parts of [["VOX ", kept?.version ?? VERSION, "MAIN", 0, length], ...chunks]) {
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
