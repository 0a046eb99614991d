// Gathers the chunks of a file. They come in any order, so nothing is resolved here.
import { GridAab, type Vec3 } from "../math/mod.ts";
import { Cursor, type Dict, quote, readDict, voxError } from "./_vox_cursor.ts";
import { isHidden, readNode, type VoxNode } from "./_vox_nodes.ts";
import type { Steps } from "./_vox_steps.ts";

/** The most cells that a model has on one axis. */
export const MAX_MODEL_SIZE = 256;

/** The most models, and the most nodes, in a file. It bounds the memory that they take. */
const MAX_PARTS = 2 ** 20;

const VOXELS_PER_STEP = 1024;
const OLD_MATERIAL_TYPES = ["_diffuse", "_metal", "_glass", "_emit"];
const OLD_POWER_BIT = 5;

export interface VoxModel {
  readonly size: Vec3;
  /** Four bytes a voxel: x, y, z and colour index. */
  readonly voxels: Uint8Array;
  /** The box round its voxels, if it has any. */
  readonly occupied: GridAab | undefined;
}

export interface VoxFile {
  readonly models: VoxModel[];
  readonly nodes: Map<number, VoxNode>;
  readonly hiddenLayers: Set<number>;
  /** By colour index. */
  readonly materials: Map<number, Dict>;
  /** Four bytes a colour, starting with that of index 1. */
  palette?: Uint8Array;
}

/** Checks the header, and returns the stretch that holds every other chunk. */
export function openMainChunk(bytes: Uint8Array): Cursor {
  if (bytes.length === 0) throw voxError(0, "the file is empty");
  const file = new Cursor(bytes, "the file");
  const magic = file.id();
  if (magic !== "VOX ") {
    throw voxError(0, `not a MagicaVoxel file: it starts with ${quote(magic)}, not "VOX "`);
  }
  const [_version, id, contentLength, childrenLength] = [
    file.int(),
    file.id(),
    file.int(),
    file.int(),
  ];
  if (id !== "MAIN") throw voxError(8, `expected chunk "MAIN", got ${quote(id)}`);
  file.take(contentLength, 'chunk "MAIN"');
  return file.take(childrenLength, 'chunk "MAIN"');
}

export function* parseChunks(main: Cursor): Steps<VoxFile> {
  const file: VoxFile = {
    models: [],
    nodes: new Map(),
    hiddenLayers: new Set(),
    materials: new Map(),
  };
  let sizeChunk: Cursor | undefined;
  while (main.remaining > 0) {
    const [id, contentLength, childrenLength] = [main.id(), main.int(), main.int()];
    const name = `chunk ${quote(id)}`;
    const chunk = main.take(contentLength, name);
    main.take(childrenLength, name);
    if (id === "SIZE") {
      if (sizeChunk) break;
      sizeChunk = chunk;
    } else if (id === "XYZI") {
      if (!sizeChunk) throw voxError(chunk.start, `${name} has no "SIZE" before it`);
      file.models.push(yield* readModel(sizeChunk, chunk));
      sizeChunk = undefined;
    } else if (id === "nTRN" || id === "nGRP" || id === "nSHP") {
      const node = yield* readNode(id, chunk);
      if (file.nodes.has(node.id)) throw voxError(chunk.start, `node ${node.id} is defined twice`);
      file.nodes.set(node.id, node);
    } else if (id === "LAYR") {
      const layer = chunk.int();
      if (isHidden(readDict(chunk)) && layer !== -1) file.hiddenLayers.add(layer);
    } else if (id === "MATL" || id === "MATT") {
      const index = chunk.int();
      const material = id === "MATL" ? readDict(chunk) : readOldMaterial(chunk);
      if (index >= 1 && index <= 255) file.materials.set(index, material);
    } else if (id === "RGBA") {
      file.palette = chunk.bytes(4 * 256);
    }
    if (Math.max(file.models.length, file.nodes.size, file.hiddenLayers.size) > MAX_PARTS) {
      throw voxError(chunk.start, `${name} is over the limit of ${MAX_PARTS} of its kind`);
    }
    yield;
  }
  if (sizeChunk) throw voxError(sizeChunk.start, 'chunk "SIZE" has no "XYZI" after it');
  if (file.models.length === 0) throw voxError(main.start, "the file has no model");
  return file;
}

function* readModel(sizeChunk: Cursor, chunk: Cursor): Steps<VoxModel> {
  const size: Vec3 = [sizeChunk.int(), sizeChunk.int(), sizeChunk.int()];
  if (size.some((extent) => extent < 0 || extent > MAX_MODEL_SIZE)) {
    throw voxError(
      sizeChunk.start,
      `model size ${size.join("x")} is not from 0 to ${MAX_MODEL_SIZE} on each axis`,
    );
  }
  const voxels = chunk.bytes(4 * chunk.count("voxel count", 4));
  const extent = new ModelExtent();
  for (let start = 0; start < voxels.length; start += 4 * VOXELS_PER_STEP) {
    extent.include(voxels.subarray(start, start + 4 * VOXELS_PER_STEP));
    yield;
  }
  return { size, voxels, occupied: extent.box() };
}

/** Finds the box round voxel records. */
class ModelExtent {
  readonly #least: [number, number, number] = [255, 255, 255];
  readonly #greatest: [number, number, number] = [-1, -1, -1];

  include(voxels: Uint8Array): void {
    const least = this.#least, greatest = this.#greatest;
    for (let at = 0; at < voxels.length; at += 4) {
      if (voxels[at + 3] === 0) continue;
      for (let axis = 0; axis < 3; axis++) {
        const value = voxels[at + axis];
        if (value < least[axis]) least[axis] = value;
        if (value > greatest[axis]) greatest[axis] = value;
      }
    }
  }

  box(): GridAab | undefined {
    const [x, y, z] = this.#greatest;
    return x < 0 ? undefined : GridAab.fromLowerUpper(this.#least, [x + 1, y + 1, z + 1]);
  }
}

/** A `MATT` chunk, as the dictionary that `MATL` would have for it. */
function readOldMaterial(chunk: Cursor): Dict {
  const type = OLD_MATERIAL_TYPES[chunk.int()] ?? "_diffuse";
  const material = new Map([["_type", type], ["_weight", chunk.float().toPrecision(6)]]);
  const properties = chunk.int();
  for (let bit = 0; bit <= OLD_POWER_BIT && chunk.remaining >= 4; bit++) {
    if (!(properties >> bit & 1)) continue;
    const value = chunk.float();
    if (bit === OLD_POWER_BIT) material.set("_flux", String(value));
  }
  return material;
}
