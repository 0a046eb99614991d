// Gathers the chunks of a file. They come in any order, so nothing is resolved here.
import { counted } from "../../_internal/describe.ts";
import type { Vec3 } from "../../math/mod.ts";
import { type ChunkReader, isAmong, PALETTE_BYTES, SETTINGS } from "./chunks.ts";
import { type Cursor, type Dict, readDict, readLastDict } from "./cursor.ts";
import type { Repairs } from "./faults.ts";
import { emptyModel, MAX_MODEL_SIZE, readPlainModel, readSize, type VoxModel } from "./model.ts";
import { isHidden, MAX_PARTS, NONE, readNode, type VoxNode } from "./nodes.ts";
import { readPackedModel } from "./packed_model.ts";
import type { Steps } from "./steps.ts";

const OLD_MATERIAL_TYPES = ["_diffuse", "_metal", "_glass", "_emit"];
const OLD_MATERIAL_KEYS = ["_plastic", "_rough", "_spec", "_ior", "_att", "_flux", "_glow"];
/** An editor writes some 30 chunks of settings, each of a few hundred bytes. */
const MAX_SETTINGS = 1024, MAX_SETTING_BYTES = 2 ** 16;
const MAX_SKIPPED_KINDS = 16;

/** A chunk as it stood in a file. */
export interface RawChunk {
  readonly id: string;
  readonly content: Uint8Array;
}

/** The most that `TDCZ` chunks may say that they hold. */
export interface PackedLimits {
  readonly cellsEach: number;
  readonly cellsInAll: number;
}

export class VoxFile {
  readonly models: VoxModel[] = [];
  readonly nodes = new Map<number, VoxNode>();
  readonly hiddenLayers = new Set<number>();
  /** By colour index. */
  readonly materials = new Map<number, Dict>();
  /** Four bytes a colour, starting with that of index 1. It may stop early. */
  palette: Uint8Array = new Uint8Array();
  readonly settings: RawChunk[] = [];
  /** The ids of the first few kinds of chunk that nothing here reads. */
  readonly skipped = new Set<string>();
  /** How many nodes and layers have a name, and the first such name. */
  readonly names = { count: 0, first: "" };
  /** The number of the last keyframe, if any node has several. */
  lastFrame: number | undefined;

  constructor(readonly version: number, readonly repairs: Repairs) {}
}

/** With a `frame` of -Infinity, each node has its first keyframe. */
export function* parseChunks(
  chunks: ChunkReader,
  repairs: Repairs,
  frame: number,
  limits: PackedLimits,
): Steps<VoxFile> {
  const file = new VoxFile(chunks.version, repairs);
  const models = new ModelReader(file.models, limits);
  for (let chunk; (chunk = yield* chunks.next()); yield) {
    const { id } = chunk.span;
    if (id === "SIZE") models.readSize(chunk);
    else if (id === "XYZI" || id === "TDCZ") models.readVoxels(chunk);
    else if (id === "nTRN" || id === "nGRP" || id === "nSHP") yield* addNode(file, chunk, frame);
    else if (isAmong("LAYR MATL MATT", id) && chunk.remaining === 0 && chunk.span.isLengthRight) {
      chunk.note(`${chunk.name} is empty`, "it is skipped");
    } else if (id === "LAYR") addLayer(file, chunk);
    else if (id === "MATL" || id === "MATT") yield* addMaterial(file, chunk);
    else if (id === "RGBA") file.palette = readPalette(chunk);
    else if (id !== "PACK") setAside(file, chunk);
    if (Math.max(file.models.length, file.nodes.size, file.hiddenLayers.size) > MAX_PARTS) {
      throw chunk.error(`${chunk.name} is over the limit of ${MAX_PARTS} of its kind`);
    }
  }
  models.finish(chunks.endsEarly);
  if (file.models.length + file.nodes.size === 0) {
    repairs.note(chunks.offset, "the file has no model", "the scene is empty");
  }
  return file;
}

/** Pairs each chunk of voxels with the `SIZE` before it. */
class ModelReader {
  readonly #models: VoxModel[];
  readonly #limits: PackedLimits;
  #size: Vec3 | undefined;
  /** The chunk of `#size`, until its voxels come. */
  #waiting: Cursor | undefined;
  #packedCells = 0;

  constructor(models: VoxModel[], limits: PackedLimits) {
    [this.#models, this.#limits] = [models, limits];
  }

  readSize(chunk: Cursor): void {
    this.finish(false);
    [this.#size, this.#waiting] = [readSize(chunk), chunk];
    chunk.finish();
  }

  readVoxels(chunk: Cursor): void {
    if (chunk.span.id === "TDCZ") this.#readPacked(chunk);
    else {
      const remedy = this.#size ? "took the last size" : "took the size of its voxels";
      if (!this.#waiting) chunk.note(`${chunk.name} has no "SIZE" before it`, remedy);
      this.#models.push(readPlainModel(chunk, this.#size));
    }
    this.#waiting = undefined;
  }

  finish(endsEarly: boolean): void {
    const chunk = this.#waiting, fault = 'chunk "SIZE" has no "XYZI" after it';
    if (!chunk) return;
    if (endsEarly) throw chunk.error(`the file is cut short: ${fault}`);
    chunk.note(fault, "the model is empty");
    this.#models.push(emptyModel(chunk.span.start));
  }

  #readPacked(chunk: Cursor): void {
    const model = readPackedModel(chunk, this.#waiting && this.#size);
    const { cellsEach, cellsInAll } = this.#limits;
    if (model.cells > Math.max(cellsEach, MAX_MODEL_SIZE ** 3)) {
      throw chunk.error(`${chunk.name} has ${model.cells} cells, over maxVolume (${cellsEach})`);
    }
    if ((this.#packedCells += model.cells) > cellsInAll) {
      throw chunk.error(`packed models have over ${cellsInAll} cells; raise maxVolume`);
    }
    this.#models.push(model);
  }
}

function addName({ names }: VoxFile, name: string | undefined): void {
  if (name && names.count++ === 0) names.first = name;
}

function* addNode(file: VoxFile, chunk: Cursor, frame: number): Steps {
  const node = yield* readNode(chunk, frame), twin = file.nodes.get(node.id);
  if (twin) {
    const fault = `node ${node.id} is defined twice`;
    if (!(yield* areAlike(node, twin))) throw chunk.error(`${fault}, in two ways`);
    return chunk.note(fault, "both say the same");
  }
  file.nodes.set(node.id, node);
  addName(file, node.name);
  if (node.lastFrame !== undefined) file.lastFrame = Math.max(file.lastFrame ?? 0, node.lastFrame);
}

function* areAlike(a: VoxNode, b: VoxNode): Steps<boolean> {
  const summary = (node: VoxNode) =>
    JSON.stringify({ ...node, offset: 0, children: node.children.length });
  for (const [i, child] of a.children.entries()) {
    if (child !== b.children[i]) return false;
    yield;
  }
  return summary(a) === summary(b);
}

function addLayer(file: VoxFile, chunk: Cursor): void {
  const [layer, attributes] = [chunk.int(), readDict(chunk)];
  chunk.intOr(NONE);
  chunk.finish();
  if (isHidden(attributes) && layer !== NONE) file.hiddenLayers.add(layer);
  // The editor names a layer after its number until the artist says otherwise.
  if (attributes.get("_name") !== String(layer)) addName(file, attributes.get("_name"));
}

function* addMaterial(file: VoxFile, chunk: Cursor): Steps {
  const index = chunk.int();
  const material = chunk.span.id === "MATL" ? yield* readLastDict(chunk) : readOldMaterial(chunk);
  if (index >= 1 && index <= 255) file.materials.set(index, material);
}

/** A `MATT` chunk, as the dictionary that `MATL` would have for it. */
function readOldMaterial(chunk: Cursor): Dict {
  const material = new Map([["_type", OLD_MATERIAL_TYPES[chunk.intOr(0)] ?? "_diffuse"]]);
  if (chunk.remaining > 0) material.set("_weight", chunk.float().toPrecision(6));
  const properties = chunk.intOr(0);
  for (const [bit, key] of OLD_MATERIAL_KEYS.entries()) {
    if (properties >> bit & 1 && chunk.remaining >= 4) material.set(key, String(chunk.float()));
  }
  return material;
}

function readPalette(chunk: Cursor): Uint8Array {
  const held = Math.min(chunk.remaining, PALETTE_BYTES), length = held - held % 4;
  if (length !== held && !chunk.span.isLengthRight) {
    throw chunk.error(`${chunk.name} is cut short: ${held} bytes are not whole colours`);
  }
  if (length < PALETTE_BYTES) {
    const fault = `${chunk.name} has ${counted(length / 4, "colour")}, not 256`;
    chunk.note(fault, "the others are those of the default palette");
  }
  const palette = chunk.bytes(length);
  chunk.finish();
  return palette;
}

function setAside({ settings, skipped }: VoxFile, chunk: Cursor): void {
  const { id } = chunk.span;
  const isSmall = settings.length < MAX_SETTINGS && chunk.remaining <= MAX_SETTING_BYTES;
  if (isSmall && isAmong(SETTINGS, id)) {
    settings.push({ id, content: chunk.bytes(chunk.remaining) });
  } else if (chunk.remaining > 0 && skipped.size < MAX_SKIPPED_KINDS) skipped.add(id);
}
