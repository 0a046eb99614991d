// The pictures on a textured block's faces: checking, comparing and turning them.
import { Face6, FaceMap, type GridRotation } from "../../math/mod.ts";
import { checkObject, outOfRange, wrongType } from "../../_internal/check.ts";
import { describe, isList } from "../../_internal/describe.ts";
import type { Work } from "./work.ts";
import type { Picture } from "../evaluated_block.ts";

/** The sides that a block or a picture may have. */
export const RESOLUTIONS: readonly number[] = [1, 2, 4, 8, 16, 32, 64, 128];

const KEYS = ["all", "sides", "top", "bottom", "NX", "NY", "NZ", "PX", "PY", "PZ"];

/** A `FaceMap` that cannot be changed. */
export function frozenFaces<V>(valueFor: (face: Face6) => V): FaceMap<V> {
  const map = FaceMap.fromFn(valueFor);
  Object.freeze(map);
  return map;
}

/** The directions in which a picture's columns and its rows count up. */
export function axesOf(face: Face6): [right: Face6, down: Face6] {
  if (face === Face6.PY) return [Face6.PX, Face6.PZ];
  if (face === Face6.NY) return [Face6.PX, Face6.NZ];
  return [Face6.fromNormalVector(Face6.PY.cross(face).normalVector())!, Face6.NY];
}

/** Each pixel of one of our own pictures as one number. */
export function pixelsOf({ data }: Picture): Uint32Array {
  return new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
}

function copyPicture(picture: unknown, action: string): Picture {
  const { width, height, data } = checkObject(picture, action);
  if (typeof width !== "number" || typeof height !== "number" || !isList(data)) {
    throw wrongType(picture, "a picture { width, height, data }", action);
  }
  if (width !== height || !RESOLUTIONS.includes(width)) {
    throw new RangeError(
      `Cannot ${action}: a picture must be square, with a side that is a power of two from 1 to ` +
        `128, got ${width} × ${height}`,
    );
  }
  if (data.length !== 4 * width * height) {
    const expected = `${4 * width * height} RGBA bytes for ${width} × ${height} pixels`;
    throw outOfRange(data.length, expected, action);
  }
  if (!(data instanceof Uint8Array || data instanceof Uint8ClampedArray)) {
    for (const value of Array.from(data)) {
      if (typeof value === "number" && (value & 255) === value) continue;
      throw outOfRange(value, "bytes from 0 to 255", action);
    }
  }
  return Object.freeze({ width, height, data: new Uint8Array(data as ArrayLike<number>) });
}

/** A checked copy of the most specific picture for each face. Faces that share one still do. */
export function copyFaces(faces: unknown): FaceMap<Picture> {
  const given = checkObject(faces, "set faces"), copies = new Map<unknown, Picture>();
  const unknown = Object.keys(given).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) {
    throw new TypeError(`Cannot set faces: ${describe(unknown)} is none of ${KEYS.join(", ")}`);
  }
  for (const key of KEYS) {
    const picture = given[key];
    if (picture === undefined || copies.has(picture)) continue;
    copies.set(picture, copyPicture(picture, `set the picture for "${key}"`));
  }
  const pictureFor = (face: Face6): Picture | undefined => {
    const group = face === Face6.PY ? "top" : face === Face6.NY ? "bottom" : "sides";
    return copies.get(given[face.name] ?? given[group] ?? given.all);
  };
  const bare = Face6.ALL.filter((face) => !pictureFor(face)).map((face) => face.name);
  if (bare.length === 0) return frozenFaces((face) => pictureFor(face)!);
  throw new TypeError(
    `Cannot set faces: there is no picture for ${bare.join(", ")}; give "all" for the rest`,
  );
}

const texts = /* @__PURE__ */ new WeakMap<Picture, string>();

function textOf(picture: Picture): string {
  let text = texts.get(picture);
  if (text === undefined) {
    const units = new Uint16Array(picture.data.buffer);
    text = `${picture.width}:`;
    for (let at = 0; at < units.length; at += 4096) {
      text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + 4096));
    }
    texts.set(picture, text);
  }
  return text;
}

/** A string that two sets of pictures share exactly when all their bytes are the same. */
export function picturesKey(pictures: FaceMap<Picture>): string {
  const faces = pictures.values().map(textOf);
  return faces.map((text, i) => faces.indexOf(text) < i ? faces.indexOf(text) : text).join();
}

/** `picture` of `face`, read with columns along `right` and rows along `down`. */
function reread(picture: Picture, face: Face6, right: Face6, down: Face6): Picture {
  const size = picture.width, [ownRight, ownDown] = axesOf(face);
  if (size === 1 || (right === ownRight && down === ownDown)) return picture;
  const [across, along] = [right, down].map((direction) =>
    ownRight.dot(direction.normalVector()) + size * ownDown.dot(direction.normalVector())
  );
  const start = (1 - size) * (Math.min(across, 0) + Math.min(along, 0));
  const from = pixelsOf(picture), pixels = new Uint32Array(size * size);
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      pixels[at++] = from[start + row * along + column * across];
    }
  }
  return Object.freeze({ width: size, height: size, data: new Uint8Array(pixels.buffer) });
}

/** The pictures of a block that has been turned. One that stays upright is the same object. */
export function* rotatePictures(
  pictures: FaceMap<Picture>,
  rotation: GridRotation,
): Work<FaceMap<Picture>> {
  const back = rotation.inverse(), turned = new Map<Face6, Picture>();
  for (const face of Face6.ALL) {
    const source = back.transform(face), picture = pictures.get(source);
    const [right, down] = axesOf(face).map((direction) => back.transform(direction));
    yield picture.width ** 2;
    turned.set(face, reread(picture, source, right, down));
  }
  return frozenFaces((face) => turned.get(face)!);
}
