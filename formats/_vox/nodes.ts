// Reads the three kinds of scene graph chunk, each at one frame of its animation.
import { isInt32 } from "../../_internal/check.ts";
import { Face6, GridRotation, type Vec3 } from "../../math/mod.ts";
import { type Cursor, type Dict, numberIn, readDict, readLastList } from "./cursor.ts";
import { quote } from "./faults.ts";
import type { Motion } from "./motion.ts";
import type { Steps } from "./steps.ts";

/** The most models, nodes or layers in a file. It bounds the memory that they take. */
export const MAX_PARTS = 2 ** 20;
/** In place of a node, model or layer. */
export const NONE = -1;

const MAX_KEYFRAMES = 2 ** 16;

/** A transform, group or shape, in one form. */
export interface VoxNode {
  readonly id: number;
  /** Where its chunk's content is in the file. */
  readonly offset: number;
  readonly children: readonly number[];
  readonly name?: string | undefined;
  readonly hidden?: boolean;
  readonly layer?: number;
  readonly motion?: Motion;
  readonly model?: number | undefined;
  /** The number of its last keyframe, if it has several. */
  readonly lastFrame?: number | undefined;
}

export function isHidden(attributes: Dict): boolean {
  return attributes.get("_hidden") === "1";
}

/** Reads a list of keyframes, and picks the latest that has begun by `frame`, or else the first. */
function* readKeyframes<T extends { dict: Dict }>(
  chunk: Cursor,
  frame: number,
  readKeyframe: () => T,
): Steps<{ picked: T | undefined; lastFrame: number | undefined }> {
  const keyframes = yield* readLastList(chunk, "keyframe count", readKeyframe, MAX_KEYFRAMES);
  let picked: T | undefined;
  let [pickedAt, last] = [Infinity, -Infinity];
  for (const keyframe of keyframes) {
    const at = numberIn(keyframe.dict, "_f") ?? 0;
    const isBetter = pickedAt > frame ? at < pickedAt : at > pickedAt && at <= frame;
    if (isBetter) [picked, pickedAt] = [keyframe, at];
    last = Math.max(last, at);
    yield;
  }
  return { picked, lastFrame: keyframes.length > 1 ? last : undefined };
}

function rotationOf(bits: number): GridRotation | undefined {
  const columns = [bits & 3, bits >> 2 & 3];
  if (bits !== (bits & 255) || columns.includes(3) || columns[0] === columns[1]) return undefined;
  columns.push(3 - columns[0] - columns[1]);
  const basis = [Face6.PX, Face6.PY, Face6.PZ];
  for (const [row, face] of [...basis].entries()) {
    basis[columns[row]] = bits >> 4 + row & 1 ? face.opposite() : face;
  }
  return GridRotation.fromBasis(basis);
}

function parseRotation(text: string, chunk: Cursor): GridRotation {
  // The format's notes call it a byte, and some exporters write it as one.
  const asByte = /^\D$/.test(text) ? rotationOf(text.charCodeAt(0)) : undefined;
  const rotation = asByte ?? (text.trim() ? rotationOf(Number(text)) : GridRotation.IDENTITY);
  if (rotation && !asByte) return rotation;
  const fault = `_r ${quote(text)} is not the number of one of the 48 rotations`;
  if (!asByte && Number(text) !== 0) throw chunk.error(fault);
  chunk.note(fault, asByte ? "read it as a byte" : "took it for no rotation");
  return asByte ?? GridRotation.IDENTITY;
}

function parseTranslation(text: string, chunk: Cursor): Vec3 {
  const parts = (text.trim() || "0 0 0").split(/,?\s+|,/).map((part) => Number(part || NaN));
  const [x, y, z] = parts.map(Math.round);
  const fault = () => `_t ${quote(text)} is not three 32-bit integers between spaces`;
  if (parts.length !== 3 || ![x, y, z].every(isInt32)) throw chunk.error(fault());
  if (text.includes(",") || !parts.every(isInt32)) chunk.note(fault(), "took the nearest cell");
  return [x, y, z];
}

/** With a `frame` of -Infinity, each node has its first keyframe. */
export function* readNode(chunk: Cursor, frame: number): Steps<VoxNode> {
  const [offset, id, attributes] = [chunk.span.start, chunk.int(), readDict(chunk)];
  const name = attributes.get("_name");
  if (chunk.span.id === "nGRP") {
    const children = yield* readLastList(chunk, "child count", (isSurplus) => {
      const child = chunk.int();
      if (isSurplus && (child <= 0 || child > MAX_PARTS)) throw chunk.error("not a node");
      return child;
    });
    return { id, offset, name, children };
  }
  if (chunk.span.id === "nSHP") {
    const readEntry = () => ({ model: chunk.int(), dict: readDict(chunk) });
    const { picked, lastFrame } = yield* readKeyframes(chunk, frame, readEntry);
    const model = picked && orNothing(picked.model, "model", chunk);
    return { id, offset, name, children: [], model, lastFrame };
  }
  const child = orNothing(chunk.int(), "child", chunk);
  const [_reserved, layer] = [chunk.intOr(NONE), chunk.intOr(NONE)];
  const readFrame = () => ({ dict: readDict(chunk) });
  const { picked, lastFrame } = yield* readKeyframes(chunk, frame, readFrame);
  const motion = {
    rotation: parseRotation(picked?.dict.get("_r") ?? "", chunk),
    translation: parseTranslation(picked?.dict.get("_t") ?? "", chunk),
  };
  const children = child === undefined ? [] : [child];
  return { id, offset, name, children, hidden: isHidden(attributes), layer, motion, lastFrame };
}

function orNothing(reference: number, kind: string, chunk: Cursor): number | undefined {
  if (reference !== NONE) return reference;
  chunk.note(`${chunk.name} has ${kind} ${NONE}`, "the node is empty");
}
