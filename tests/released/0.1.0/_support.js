import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { Block, GridAab, Rgb, Rgba, Space } from "@cubespace/core";

export const FIXTURE = readFileSync(
  new URL("../../fixtures/version_1.alliscubesjson", import.meta.url),
);

export const same = assert.deepEqual;
export const plain = (value) => JSON.parse(JSON.stringify(value));
export const sameJson = (actual, expected) => same(plain(actual), expected);
export const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not near ${expected}`);

export const parse = (bytes) => JSON.parse(new TextDecoder().decode(bytes));
export const unpack = (blob) => [...gunzipSync(Buffer.from(blob.Base64Gzip, "base64"))];
export const glbJson = (bytes) =>
  parse(bytes.subarray(20, 20 + Buffer.from(bytes).readUint32LE(12)));

export const box = (lower, size) => GridAab.fromLowerSize(lower, size);
export const paint = (r, g, b, a = 1) => Block.fromColor(new Rgba(r, g, b, a));
export const GREY = paint(0.5, 0.5, 0.5), RED = paint(1, 0, 0);
export const LAMP = Block.builder().color(Rgba.WHITE).lightEmission(new Rgb(8, 4, 2)).build();

/** A floor with a post, a lamp and a pane on it. Its light is queued. */
export function yard() {
  const space = Space.emptyPositive(8, 4, 8);
  space.fillUniform(box([0, 0, 0], [8, 1, 8]), GREY);
  space.fillUniform(box([1, 1, 1], [1, 2, 1]), RED);
  space.set([5, 1, 5], LAMP);
  space.set([5, 1, 2], paint(0, 0, 1, 0.5));
  return space;
}

/** What `work` passes to `console.warn`. */
export async function warningsOf(work) {
  const { warn } = console, warnings = [];
  console.warn = (message) => warnings.push(message);
  try {
    await work();
  } finally {
    console.warn = warn;
  }
  return warnings;
}

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const text = (value) => Buffer.concat([ints(value.length), Buffer.from(value)]);
const dict = (fields = {}) =>
  Buffer.concat([ints(Object.keys(fields).length), ...Object.entries(fields).flat().map(text)]);
function chunk(id, ...parts) {
  const content = Buffer.concat(parts);
  return Buffer.concat([Buffer.from(id), ints(content.length, 0), content]);
}

/** A `.vox` file of single voxels at these cells. Colours 1 and 2 are the same red. */
export function voxFile(...cells) {
  const transform = (id, child, frame) =>
    chunk("nTRN", ints(id), dict(), ints(child, -1, -1, 1), dict(frame));
  const body = Buffer.concat([
    ...[1, 2].flatMap((color) => [
      chunk("SIZE", ints(1, 1, 1)),
      chunk("XYZI", ints(1), Buffer.from([0, 0, 0, color])),
    ]),
    transform(0, 1),
    chunk("nGRP", ints(1), dict(), ints(cells.length, ...cells.map((_, i) => 2 + 2 * i))),
    ...cells.flatMap((cell, i) => [
      transform(2 + 2 * i, 3 + 2 * i, { _t: cell.join(" ") }),
      chunk("nSHP", ints(3 + 2 * i), dict(), ints(1, i % 2), dict()),
    ]),
    chunk("RGBA", Buffer.alloc(1024, Buffer.from([255, 0, 0, 255]))),
  ]);
  return Buffer.concat([
    Buffer.from("VOX "),
    ints(150),
    Buffer.from("MAIN"),
    ints(0, body.length),
    body,
  ]);
}
