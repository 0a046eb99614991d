// Reads the three kinds of scene graph chunk.
import { Face6, Gridgid, GridRotation } from "../math/mod.ts";
import { type Cursor, type Dict, numberIn, quote, readDict, voxError } from "./_vox_cursor.ts";
import type { Steps } from "./_vox_steps.ts";

/** A transform, group or shape, in one form. */
export interface VoxNode {
  readonly id: number;
  /** Where its chunk's content is in the file. */
  readonly offset: number;
  readonly children: ArrayLike<number>;
  readonly hidden?: boolean;
  readonly layer?: number;
  readonly transform?: Gridgid;
  readonly model?: number | undefined;
}

export function isHidden(attributes: Dict): boolean {
  return attributes.get("_hidden") === "1";
}

/** Reads a list of keyframes, and returns the one with the least frame number. */
function* firstKeyframe<T extends { dict: Dict }>(
  chunk: Cursor,
  readKeyframe: () => T,
): Steps<T | undefined> {
  let first: T | undefined;
  let least = Infinity;
  for (let left = chunk.count("keyframe count", 4); left > 0; left--) {
    const keyframe = readKeyframe();
    const frame = numberIn(keyframe.dict, "_f") ?? 0;
    if (frame < least) [first, least] = [keyframe, frame];
    yield;
  }
  return first;
}

function parseRotation(text: string, offset: number): GridRotation {
  const bits = /^\d+$/.test(text) ? Number(text) : -1;
  const columns = [bits & 3, bits >> 2 & 3];
  if (bits < 0 || bits > 255 || columns.includes(3) || columns[0] === columns[1]) {
    throw voxError(offset, `_r ${quote(text)} is not one of the 48 rotations`);
  }
  columns.push(3 - columns[0] - columns[1]);
  const basis = [Face6.PX, Face6.PY, Face6.PZ];
  for (const [row, face] of [...basis].entries()) {
    basis[columns[row]] = bits >> 4 + row & 1 ? face.opposite() : face;
  }
  return GridRotation.fromBasis(basis);
}

function parseTransform(frame: Dict | undefined, offset: number): Gridgid {
  const text = frame?.get("_t")?.trim() || "0 0 0";
  const parts = text.split(/\s+/).map(Number);
  if (parts.length !== 3 || parts.some((part) => part !== (part | 0))) {
    throw voxError(offset, `_t ${quote(text)} is not three 32-bit integers`);
  }
  const rotation = parseRotation(frame?.get("_r")?.trim() || "4", offset);
  return new Gridgid(rotation, [parts[0], parts[1], parts[2]]);
}

export function* readNode(type: "nTRN" | "nGRP" | "nSHP", chunk: Cursor): Steps<VoxNode> {
  const node = { offset: chunk.start, id: chunk.int() };
  const attributes = readDict(chunk);
  if (type === "nGRP") {
    const children = new Int32Array(chunk.count("child count", 4));
    for (let i = 0; i < children.length; i++) {
      children[i] = chunk.int();
      yield;
    }
    return { ...node, children };
  }
  if (type === "nSHP") {
    const entry = yield* firstKeyframe(chunk, () => ({ id: chunk.int(), dict: readDict(chunk) }));
    return { ...node, children: [], model: entry?.id };
  }
  const [child, _reserved, layer] = [chunk.int(), chunk.int(), chunk.int()];
  const frame = yield* firstKeyframe(chunk, () => ({ dict: readDict(chunk) }));
  const transform = parseTransform(frame?.dict, node.offset);
  return { ...node, children: [child], hidden: isHidden(attributes), layer, transform };
}
