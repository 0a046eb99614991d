// A .glb is a header, a JSON chunk and a binary chunk. Both are kept in the small pieces that they
// came in and copied once at the end, so that no step is long, however large the file.
import type { Job } from "../../_internal/job.ts";
import { TextMap } from "../../_internal/text_map.ts";
import type { Vec3 } from "../../math/mod.ts";

const MAGIC = 0x46546c67, VERSION = 2, JSON_CHUNK = 0x4e4f534a, BINARY_CHUNK = 0x004e4942;
const FILE_HEADER = 12, CHUNK_HEADER = 8, SPACE = 0x20;
const BYTES_PER_PIECE = 1 << 19, CHARACTERS_PER_PIECE = 1 << 15;

/** The top-level lists of a glTF document. */
export type List =
  | "accessors"
  | "bufferViews"
  | "images"
  | "materials"
  | "meshes"
  | "nodes"
  | "samplers"
  | "textures";

/** The numbers of one vertex attribute, or the indices, in pieces of one type. */
export type Pieces = readonly (Uint8Array | Uint16Array | Uint32Array | Float32Array)[];

const ARRAY_BUFFER = 34962, ELEMENT_ARRAY_BUFFER = 34963;

function componentTypeOf(array: Pieces[number]): number {
  if (array instanceof Float32Array) return 5126;
  return array instanceof Uint32Array ? 5125 : array instanceof Uint16Array ? 5123 : 5121;
}

function aligned(length: number): number {
  return 4 * Math.ceil(length / 4);
}

/** A file in the making. */
export class GlbFile {
  /** The JSON of each entry. All text in it is ours, and ASCII. */
  readonly #lists = new Map<List, string[]>();
  readonly #indices = new TextMap<number>();
  /** For each extension in use, whether a viewer must know it. */
  readonly #extensions = new Map<string, boolean>();
  readonly #data: { at: number; bytes: Uint8Array }[] = [];
  #dataLength = 0;

  /** Appends an entry to a list and returns its index. */
  add(list: List, entry: object): number {
    return this.addText(list, JSON.stringify(entry));
  }

  /** As `add`, for an entry that is JSON already. */
  addText(list: List, json: string): number {
    if (!this.#lists.has(list)) this.#lists.set(list, []);
    return this.#lists.get(list)!.push(json) - 1;
  }

  /** As `add`, but equal entries share an index. */
  addOnce(list: List, entry: object): number {
    const json = JSON.stringify(entry);
    return this.#indices.get(list + json, () => this.addText(list, json));
  }

  /** Adds a buffer view of `pieces`, one after another, and returns its index. */
  addView(pieces: readonly ArrayBufferView[], settings: object = {}): number {
    const byteOffset = this.#dataLength;
    let at = byteOffset;
    for (const { buffer, byteOffset, byteLength } of pieces) {
      this.#data.push({ at, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
      at += byteLength;
    }
    this.#dataLength = aligned(at);
    const view = { buffer: 0, byteOffset, byteLength: at - byteOffset };
    return this.add("bufferViews", { ...view, ...settings });
  }

  /**
   * Adds an accessor whose elements have `size` numbers, and returns its index. Those of size 1 are
   * indices. Any other element is padded to a multiple of four bytes.
   */
  addAccessor(pieces: Pieces, size: number, settings: object = {}): number {
    const bytes = size * pieces[0].BYTES_PER_ELEMENT, stride = size === 1 ? bytes : aligned(bytes);
    const bufferView = this.addView(pieces, {
      target: size === 1 ? ELEMENT_ARRAY_BUFFER : ARRAY_BUFFER,
      byteStride: stride > bytes ? stride : undefined,
    });
    return this.add("accessors", {
      bufferView,
      componentType: componentTypeOf(pieces[0]),
      count: pieces.reduce((sum, piece) => sum + piece.byteLength, 0) / stride,
      type: size === 1 ? "SCALAR" : `VEC${size}`,
      ...settings,
    });
  }

  /** Adds the node that holds all else, in cubes from `origin`, and returns its index. */
  addRoot(origin: Vec3, scale: number, mesh: number | undefined, children: number[]): number {
    return this.add("nodes", {
      name: "space",
      translation: origin.some((n) => n !== 0) ? origin.map((n) => n * scale) : undefined,
      scale: scale === 1 ? undefined : [scale, scale, scale],
      mesh,
      children: children.length > 0 ? children : undefined,
    });
  }

  /** Declares an extension. */
  use(extension: string, isRequired = false): void {
    this.#extensions.set(extension, isRequired);
  }

  /** Puts the file together, with one scene that holds the node `root`. */
  *pack(root: number): Job<Uint8Array<ArrayBuffer>> {
    const texts = [""];
    for (const text of this.#json(root)) {
      if ((texts[texts.length - 1] += text).length < CHARACTERS_PER_PIECE) continue;
      texts.push("");
      yield 0;
    }
    const textLength = aligned(texts.reduce((sum, { length }) => sum + length, 0));
    const textStart = FILE_HEADER + CHUNK_HEADER, textEnd = textStart + textLength;
    const dataStart = textEnd + CHUNK_HEADER, dataLength = this.#dataLength;
    const file = new Uint8Array(dataLength > 0 ? dataStart + dataLength : textEnd);
    const view = new DataView(file.buffer);
    const writeWords = (start: number, ...words: number[]): void =>
      words.forEach((word, i) => view.setUint32(start + 4 * i, word, true));

    writeWords(0, MAGIC, VERSION, file.length, textLength, JSON_CHUNK);
    if (dataLength > 0) writeWords(textEnd, dataLength, BINARY_CHUNK);
    let written = textStart;
    for (const text of texts) {
      file.set(new TextEncoder().encode(text), written);
      yield (written += text.length) / file.length;
    }
    file.fill(SPACE, written, textEnd);
    // Each piece is let go once it is copied, so that the data is not held twice.
    for (this.#data.reverse(); this.#data.length > 0;) {
      const { at, bytes } = this.#data.pop()!;
      for (let from = 0; from < bytes.length; from += BYTES_PER_PIECE) {
        file.set(bytes.subarray(from, from + BYTES_PER_PIECE), dataStart + at + from);
        yield (dataStart + at + from) / file.length;
      }
    }
    return file;
  }

  *#json(root: number): Generator<string> {
    const used = [...this.#extensions.keys()];
    const required = used.filter((name) => this.#extensions.get(name));
    yield JSON.stringify({
      asset: { version: "2.0", generator: "cubespace" },
      extensionsUsed: used.length > 0 ? used : undefined,
      extensionsRequired: required.length > 0 ? required : undefined,
      scene: 0,
      scenes: [{ nodes: [root] }],
      buffers: this.#dataLength > 0 ? [{ byteLength: this.#dataLength }] : undefined,
    }).slice(0, -1);
    for (const [list, entries] of this.#lists) {
      for (let i = 0; i < entries.length; i++) yield (i === 0 ? `,"${list}":[` : ",") + entries[i];
      yield "]";
    }
    yield "}";
  }
}
