// Makes .vox files chunk by chunk, sound or not. It shares no code with the library's writer.
import { constants, deflateSync } from "node:zlib";
import type { Vec3 } from "../../math/mod.ts";
import type { EvaluatedBlock, Space } from "../../space/mod.ts";

/** Bytes of a file. */
export type Bytes = number[];
/** x, y, z and colour index. */
export type Cell = readonly [number, number, number, number];
type Attributes = Record<string, string>;

export function ints(...values: number[]): Bytes {
  return values.flatMap((value) => [0, 8, 16, 24].map((shift) => value >> shift & 255));
}

export function floats(...values: number[]): Bytes {
  return ints(...new Int32Array(Float32Array.from(values).buffer));
}

export function text(value: string): Bytes {
  return [...new TextEncoder().encode(value)];
}

export function dict(attributes: Attributes = {}): Bytes {
  const strings = Object.entries(attributes).flat().map(text);
  return [...ints(strings.length / 2), ...strings.flatMap((s) => [...ints(s.length), ...s])];
}

export function chunk(id: string, ...content: Bytes[]): Bytes {
  const bytes = content.flat();
  return [...text(id), ...ints(bytes.length, 0), ...bytes];
}

export function model(size: Vec3, cells: readonly Cell[]): Bytes {
  return [...chunk("SIZE", ints(...size)), ...chunk("XYZI", ints(cells.length), cells.flat())];
}

/** A `TDCZ` chunk of a colour index for each cell, whose stream ends in a flush as real ones do. */
export function packedVoxels(size: Vec3, colors: ArrayLike<number>): Bytes {
  const stream = deflateSync(Uint8Array.from(colors), { finishFlush: constants.Z_SYNC_FLUSH });
  return chunk("TDCZ", ints(...size), [...stream]);
}

/** A copy of a chunk or file with another integer at a byte. */
export function withInt(bytes: ArrayLike<number>, at: number, value: number): Bytes {
  return Array.from(bytes).toSpliced(at, 4, ...ints(value));
}

/** A model of one voxel, which lands on the cell that its transform names. */
export function dot(color = 1): Bytes {
  return model([1, 1, 1], [[0, 0, 0, color]]);
}

/** An `RGBA` chunk from colours by record number; the others are black. */
export function palette(records: Record<number, Vec3>): Bytes {
  return chunk("RGBA", ...Array.from({ length: 256 }, (_, i) => [...records[i] ?? [0, 0, 0], 255]));
}

export function material(index: number, attributes: Attributes): Bytes {
  return chunk("MATL", ints(index), dict(attributes));
}

export function transform(
  id: number,
  child: number,
  frames: Attributes | Attributes[] = {},
  { layer = -1, hidden = false } = {},
): Bytes {
  const list = [frames].flat();
  const attributes = dict(hidden ? { _hidden: "1" } : {});
  return chunk(
    "nTRN",
    ints(id),
    attributes,
    ints(child, -1, layer, list.length),
    ...list.map(dict),
  );
}

export function group(id: number, children: number[]): Bytes {
  return chunk("nGRP", ints(id), dict(), ints(children.length, ...children));
}

/** A shape of one model, or of keyframes given as model and frame number. */
export function shape(id: number, models: number | [model: number, frame: number][]): Bytes {
  const entries = typeof models === "number"
    ? [[...ints(models), ...dict()]]
    : models.map(([model, frame]) => [...ints(model), ...dict({ _f: `${frame}` })]);
  return chunk("nSHP", ints(id), dict(), ints(entries.length), ...entries);
}

export function layer(id: number, hidden: boolean): Bytes {
  return chunk("LAYR", ints(id), dict({ _hidden: hidden ? "1" : "0" }), ints(-1));
}

/** A graph that places each model by its frame, in order. */
export function scene(...instances: [model: number, frame: Attributes][]): Bytes {
  return [
    transform(0, 1),
    group(1, instances.map((_, i) => 2 + 2 * i)),
    ...instances.flatMap(([model, frame], i) => [
      transform(2 + 2 * i, 3 + 2 * i, frame),
      shape(3 + 2 * i, model),
    ]),
  ].flat();
}

export function voxFile(...chunks: Bytes[]): Uint8Array {
  const children = chunks.flat();
  const header = [...text("VOX "), ...ints(150), ...text("MAIN"), ...ints(0, children.length)];
  return Uint8Array.from(header.concat(children));
}

/** Calls `visit` with each visible cube of a space, as a cell on MagicaVoxel's axes. */
export function forEachCell(
  space: Space,
  visit: (cell: Vec3, block: EvaluatedBlock) => void,
): void {
  const blocks = space.blockData().map(({ evaluated }) => evaluated.visible && evaluated);
  for (const region of space.occupiedRegions()) {
    const indices = space.readBlockIndices(region);
    const [[x, y, z], [, sizeY, sizeZ]] = [region.lower, region.size()];
    for (let at = 0; at < indices.length; at++) {
      const block = blocks[indices[at]];
      if (!block) continue;
      const row = Math.floor(at / sizeZ);
      visit([x + Math.floor(row / sizeY), -1 - (z + at % sizeZ), y + row % sizeY], block);
    }
  }
}

/** The sRGB colour of each visible cell, such as `{ "1,0,-2": "255,0,0" }`. */
export function colorsByCell(space: Space): Record<string, string> {
  const colors: Record<string, string> = {};
  forEachCell(space, (cell, { color }) => colors[`${cell}`] = `${color.toRgb().toSrgb8()}`);
  return colors;
}

/** The content of each chunk with this id, in a sound file. */
export function chunksIn(file: Uint8Array, id: string): Bytes[] {
  const view = new DataView(file.buffer, file.byteOffset), found: Bytes[] = [];
  for (let at = 20, end; at < file.length; at = end) {
    end = at + 12 + view.getInt32(at + 4, true);
    if (`${file.subarray(at, at + 4)}` === `${text(id)}`) {
      found.push([...file.subarray(at + 12, end)]);
    }
  }
  return found;
}

/** The colour index of every voxel of a sound file, in order. */
export function indicesIn(file: Uint8Array): number[] {
  return chunksIn(file, "XYZI").flatMap((content) =>
    content.filter((_, i) => i > 3 && i % 4 === 3)
  );
}
